/** Runs the page's smooth scrolling from `tick`, since a headset stops the frames that the browser would use. */
import type { Hooks, Wrapper } from '../../realm/hooks.js';

import { scrollerOf } from './scrolling.js';
import { chainOf, styleOf, type PageWindow } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

/** Moves a scroller a little, and says whether there is more to come. */
export type Motion = (timeMs: number) => boolean;

const offsetsOf = (scroller: Element): number[] => [scroller.scrollLeft, scroller.scrollTop];
const isViewport = (scroller: Element): boolean => scroller === scroller.ownerDocument.scrollingElement;
const styledBox = (scroller: Element): Element =>
  isViewport(scroller) ? scroller.ownerDocument.documentElement : scroller;

export class SmoothScroll {
  #motions = new Map<Element, Motion>();
  /** Snapping would turn each step into a jump. An animation switches it off without touching the DOM. */
  #unsnapped = new Map<Element, Animation>();

  #stepping = false;

  attach(page: PageWindow, hooks: Hooks): void {
    const { prototype } = page.Element;
    const scroll: Wrapper<Element | PageWindow> = (self, args, native) => {
      const options = (args.length > 1 ? { left: args[0], top: args[1] } : args[0]) as ScrollToOptions | undefined;
      const scroller = self === page ? scrollerOf(page.document.documentElement) : (self as Element);
      return this.#request([scroller], options?.behavior, () => native({ ...options, behavior: 'instant' }));
    };
    for (const owner of [prototype, page]) hooks.wrap(owner, 'scroll scrollTo scrollBy', scroll);
    hooks.wrap(prototype, 'scrollIntoView', (element, [given], native) => {
      const options = (given === false ? { block: 'end' } : Object(given)) as ScrollIntoViewOptions;
      return this.#request(chainOf(element), options.behavior, () => native({ ...options, behavior: 'instant' }));
    });
    for (const side of ['Left', 'Top']) {
      hooks.wrap(prototype, `scroll${side}`, (element, [offset], native) => {
        if (this.#isSmooth(element)) return element.scrollTo({ [side.toLowerCase()]: offset });
        this.#request([element], 'instant', () => native(offset));
      });
    }
    hooks.on(page, 'hashchange', () => {
      const target = page.document.querySelector(':target');
      if (chainOf(target).some((element) => this.#isSmooth(element))) target!.scrollIntoView();
    });
  }

  /** Takes a scroller into the hand: it stops, and does not snap until it is released. */
  hold(scroller: Element): void {
    this.#motions.delete(scroller);
    const box = styledBox(scroller);
    if (this.#unsnapped.has(scroller) || styleOf(box).scrollSnapType === 'none') return;
    this.#unsnapped.set(scroller, box.animate({ scrollSnapType: 'none' }, { fill: 'forwards' }));
  }

  /** Lets a scroller go on with `motion`, if any, and then glide to its snap position. */
  release(scroller: Element, motion?: Motion): void {
    if (!motion) return void this.#request([scroller], 'smooth', () => this.#snap(scroller));
    this.#motions.set(scroller, (timeMs) => {
      if (motion(timeMs)) return true;
      this.#stepping = false;
      this.release(scroller);
      return this.#motions.has(scroller);
    });
  }

  /** Stops those of `elements` that are moving, and says whether there were any. */
  stop(elements: Element[]): boolean {
    const moving = elements.map(scrollerOf).filter((scroller) => this.#motions.delete(scroller));
    for (const scroller of moving) this.#snap(scroller);
    return moving.length > 0;
  }

  tick(timeMs: number): void {
    if (this.#motions.size === 0) return;
    for (const [scroller, motion] of this.#motions) {
      this.#stepping = true;
      if (!scroller.isConnected || !motion(timeMs)) this.stop([scroller]);
      this.#stepping = false;
    }
  }

  dispose(): void {
    this.stop([...this.#motions.keys()]);
  }

  #isSmooth(scroller: Element, behavior?: string): boolean {
    if (behavior === 'smooth' || behavior === 'instant') return behavior === 'smooth';
    return styleOf(styledBox(scroller)).scrollBehavior === 'smooth';
  }

  #snap(scroller: Element): void {
    this.#unsnapped.get(scroller)?.cancel();
    this.#unsnapped.delete(scroller);
  }

  /** Lets `jump` find the destinations at once, then takes the smooth scrollers back and moves them there in time. */
  #request(scrollers: Element[], behavior: string | undefined, jump: () => unknown): unknown {
    const starts = scrollers.map(offsetsOf);
    if (!this.#stepping) this.stop(scrollers);
    const result = jump();
    scrollers.forEach((scroller, index) => {
      const [from, to] = [starts[index], offsetsOf(scroller)];
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length && this.#isSmooth(scroller, behavior)) this.#glide(scroller, from, to, length);
    });
    return result;
  }

  #glide(scroller: Element, from: number[], to: number[], length: number): void {
    const place = (share: number): void => {
      const [left, top] = from.map((start, axis) => start + (to[axis] - start) * share);
      scroller.scrollTo({ left, top, behavior: 'instant' });
    };
    this.hold(scroller);
    place(0);
    // Chromium takes a frame for each step of the distance's square root.
    const durationMs = clamp(Math.sqrt(length) * 16, 100, 700);
    let startMs: number | undefined;
    this.#motions.set(scroller, (timeMs) => {
      const time = Math.min(1, (timeMs - (startMs ??= timeMs - 16)) / durationMs);
      place(time * time * (3 - 2 * time));
      return time < 1;
    });
  }
}
