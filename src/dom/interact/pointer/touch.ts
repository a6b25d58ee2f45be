/** Fingers: touch events, and panning with momentum. */
import { fire, inputTime, modifiersOf, type PointerSample } from '../events/dispatch.js';
import { distance, pointInDocument, type Point } from '../events/hit-test.js';
import { findScroller, scrollBy, scrollerOf, scrollRange } from '../scroll/scrolling.js';
import type { SmoothScroll } from '../scroll/smooth-scroll.js';
import { chainOf, styleOf, windowOf, type PageWindow } from '../../realm/flat-tree.js';

/** A finger that stays this near to where it landed is tapping. */
const SLOP = 15;
/** The speed at release is that of the moves within this time. */
const VELOCITY_WINDOW_MS = 100;
/** In px per ms. A fling starts above the first and ends below the second. */
const [FLING_SPEED, REST_SPEED] = [0.05, 0.02];
/** A fling loses all but 1/e of its speed in this time. */
const FRICTION_MS = 325;

function allowsPan(target: Element, vertical: boolean): boolean {
  const allowed = vertical ? /auto|manipulation|pan-(y|up|down)/ : /auto|manipulation|pan-(x|left|right)/;
  for (const element of chainOf(target)) {
    if (!allowed.test(styleOf(element).touchAction)) return false;
    if (scrollRange(element, true) || scrollRange(element, false)) break;
  }
  return true;
}

/** WebKit's own ways to make touches. Its `Touch` has no constructor, and its `TouchEvent` takes no arrays. */
interface WebKitDocument extends Document {
  createTouch?(view: Window, target: EventTarget, identifier: number, ...pageAndScreen: (number | undefined)[]): Touch;
  createTouchList?(...touches: Touch[]): TouchList;
}

function createTouch(page: PageWindow, init: TouchInit): Touch {
  const { target, identifier, pageX, pageY, screenX, screenY } = init;
  const document = page.document as WebKitDocument;
  return document.createTouch?.(page, target, identifier, pageX, pageY, screenX, screenY) ?? new page.Touch(init);
}

export class Finger {
  /** Nothing has ruled out a tap yet. */
  taps: boolean;
  /** The page's touch handlers have claimed the gesture. */
  prevented = false;
  panning = false;
  readonly target: Element;
  #sample: PointerSample;
  #all: Set<Finger>;
  #smooth: SmoothScroll;
  #start: Point;
  #last: Point | undefined;
  #scroller: Element | null | undefined;
  #trail: (Point & { timeMs: number })[] = [];

  /** @param all The fingers that are down, which this one joins. */
  constructor(target: Element, sample: PointerSample, all: Set<Finger>, smooth: SmoothScroll) {
    this.target = target;
    this.#sample = sample;
    this.#start = { x: sample.x, y: sample.y };
    this.#all = all.add(this);
    this.#smooth = smooth;
    // A finger that catches a fling only stops it.
    this.taps = !smooth.stop(chainOf(target));
    if (all.size > 1) for (const finger of all) finger.taps = false;
    this.#remember();
    if (!this.#fire('touchstart')) this.prevented = true;
  }

  /** Follows the sample. `beforePan` runs once, when the move turns out to be a pan. */
  move(beforePan: () => void): void {
    const { x, y } = this.#sample;
    this.#remember();
    const away = distance(this.#sample, this.#start);
    if (!this.#last && away <= SLOP && !this.prevented) return;
    const allowed = this.#fire('touchmove');
    if (!this.#last) {
      const [deltaX, deltaY] = [x - this.#start.x, y - this.#start.y];
      const vertical = Math.abs(deltaY) > Math.abs(deltaX);
      // The slop is not scrolled, so that content does not jump.
      this.#last = { x: this.#start.x + (deltaX * SLOP) / away, y: this.#start.y + (deltaY * SLOP) / away };
      this.taps = false;
      this.panning = allowed && !this.prevented && allowsPan(this.target, vertical);
      if (!this.panning) return;
      beforePan();
      this.#scroller = findScroller(this.target, vertical ? 0 : -deltaX, vertical ? -deltaY : 0);
      if (this.#scroller) this.#smooth.hold(scrollerOf(this.#scroller));
    }
    if (this.#scroller) scrollBy(this.#scroller, this.#last.x - x, this.#last.y - y);
    this.#last = { x, y };
  }

  /** Says whether the gesture was a tap. */
  lift(cancelled: boolean): boolean {
    this.#all.delete(this);
    const allowed = this.#fire(cancelled ? 'touchcancel' : 'touchend');
    if (this.#scroller) this.#fling(this.#scroller, cancelled);
    return this.taps && allowed && !this.prevented && !cancelled;
  }

  #remember(): void {
    const timeMs = inputTime();
    const recent = this.#trail.filter(
      (point, i, all) => timeMs - point.timeMs < VELOCITY_WINDOW_MS || i === all.length - 1,
    );
    this.#trail = [...recent, { x: this.#sample.x, y: this.#sample.y, timeMs }];
  }

  #fling(element: Element, cancelled: boolean): void {
    const [first, last] = [this.#trail[0], this.#trail.at(-1)!];
    const elapsedMs = Math.max(last.timeMs - first.timeMs, 8);
    let [speedX, speedY] = [(first.x - last.x) / elapsedMs, (first.y - last.y) / elapsedMs];
    const rested = cancelled || inputTime() - last.timeMs > VELOCITY_WINDOW_MS;
    if (rested || Math.hypot(speedX, speedY) < FLING_SPEED) return this.#smooth.release(scrollerOf(element));
    let lastMs: number | undefined;
    this.#smooth.release(scrollerOf(element), (timeMs) => {
      const kept = Math.exp(-(timeMs - (lastMs ?? timeMs - 16)) / FRICTION_MS);
      lastMs = timeMs;
      scrollBy(element, speedX * FRICTION_MS * (1 - kept), speedY * FRICTION_MS * (1 - kept));
      speedX *= kept;
      speedY *= kept;
      return Math.hypot(speedX, speedY) > REST_SPEED && findScroller(element, speedX, speedY) === element;
    });
  }

  #fire(type: string): boolean {
    try {
      return this.#fireTouch(type);
    } catch {
      // Desktop Firefox and Safari cannot make touch events. The pointer's and the mouse's still come.
      return true;
    }
  }

  #fireTouch(type: string): boolean {
    const { target } = this;
    const page = windowOf(target);
    const touchOf = (finger: Finger): Touch => {
      const { x, y } = pointInDocument(target.ownerDocument, finger.#sample);
      const position = {
        clientX: x,
        clientY: y,
        pageX: x + page.scrollX,
        pageY: y + page.scrollY,
        screenX: x,
        screenY: y,
      };
      return createTouch(page, { identifier: finger.#sample.pointerId!, target: finger.target, ...position });
    };
    const listOf = (list: Touch[]): unknown => (page.document as WebKitDocument).createTouchList?.(...list) ?? list;
    const touches = [...this.#all].map(touchOf);
    return fire(target, 'TouchEvent', type, {
      ...modifiersOf(this.#sample),
      cancelable: !this.panning && type !== 'touchcancel',
      touches: listOf(touches),
      targetTouches: listOf(touches.filter((touch) => touch.target === target)),
      changedTouches: listOf([touchOf(this)]),
    });
  }
}
