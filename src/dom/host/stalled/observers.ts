/** Works out the entries of resize and intersection observers. */
import type { PageWindow } from '../../realm/flat-tree.js';
import type { FrameObserver, Observation, ObservedElements } from '../observed.js';

/** An entry, and a text that changes when the observer must be told. */
type Reading = [entry: object, state: string];

function readSize(window: PageWindow, target: Element): Reading {
  const style = window.getComputedStyle(target);
  const [top, right, bottom, left] = [style.paddingTop, style.paddingRight, style.paddingBottom, style.paddingLeft].map(
    (side) => parseFloat(side) || 0,
  );
  const width = Math.max(0, target.clientWidth - left - right);
  const height = Math.max(0, target.clientHeight - top - bottom);
  const { offsetWidth = width, offsetHeight = height } = target as HTMLElement;
  const size = (inlineSize: number, blockSize: number): ResizeObserverSize[] => [{ inlineSize, blockSize }];
  const entry = {
    target,
    contentRect: new window.DOMRectReadOnly(left, top, width, height),
    contentBoxSize: size(width, height),
    borderBoxSize: size(offsetWidth, offsetHeight),
    devicePixelContentBoxSize: size(width * window.devicePixelRatio, height * window.devicePixelRatio),
  };
  return [entry, `${width} ${height} ${offsetWidth} ${offsetHeight}`];
}

function readIntersection(
  window: PageWindow,
  target: Element,
  { root, rootMargin, thresholds }: IntersectionObserver,
): Reading {
  const box = target.getBoundingClientRect();
  const area =
    (root as Element | null)?.getBoundingClientRect?.() ?? new DOMRect(0, 0, window.innerWidth, window.innerHeight);
  const [up, east, down, west] = rootMargin
    .split(' ')
    .map((side, i) => parseFloat(side) * (side.endsWith('%') ? (i % 2 ? area.width : area.height) / 100 : 1));
  const rootBounds = new window.DOMRectReadOnly(
    area.x - west,
    area.y - up,
    area.width + west + east,
    area.height + up + down,
  );
  const clips = [box, rootBounds];
  for (
    let parent = target.parentElement;
    parent && parent !== root && parent !== window.document.body;
    parent = parent.parentElement
  ) {
    if (window.getComputedStyle(parent).overflow !== 'visible') clips.push(parent.getBoundingClientRect());
  }
  const left = Math.max(...clips.map((clip) => clip.left));
  const top = Math.max(...clips.map((clip) => clip.top));
  const width = Math.min(...clips.map((clip) => clip.right)) - left;
  const height = Math.min(...clips.map((clip) => clip.bottom)) - top;
  const touches = width >= 0 && height >= 0 && target.getClientRects().length > 0;
  const intersectionRatio = touches ? (box.width * box.height ? (width * height) / (box.width * box.height) : 1) : 0;
  const passed = touches ? thresholds.filter((threshold) => threshold <= intersectionRatio).length : 0;
  const entry = {
    target,
    time: window.performance.now(),
    rootBounds,
    boundingClientRect: box,
    intersectionRect: touches ? new window.DOMRectReadOnly(left, top, width, height) : new window.DOMRectReadOnly(),
    intersectionRatio,
    isIntersecting: passed > 0,
  };
  return [entry, String(passed)];
}

/** Calls each observer with what has changed since it was last called from here. */
export function serveObservers(window: PageWindow, { elements, observations }: ObservedElements): void {
  const due = new Map<FrameObserver, { callback: Observation['callback']; entries: object[] }>();
  for (const ref of elements) {
    const target = ref.deref();
    for (const [observer, observation] of (target && observations.get(target)) ?? []) {
      const [entry, state] =
        'thresholds' in observer ? readIntersection(window, target!, observer) : readSize(window, target!);
      if (state === observation.last) continue;
      observation.last = state;
      if (!due.has(observer)) due.set(observer, { callback: observation.callback, entries: [] });
      due.get(observer)!.entries.push(entry);
    }
  }
  for (const [observer, { callback, entries }] of due) {
    try {
      callback.call(observer, entries, observer);
    } catch (error) {
      window.reportError(error);
    }
  }
}
