/**
 * Stands in for the browser's own frames while they are stopped, as they are in an immersive session. Only in those
 * does a browser start animations, raise their events and `scroll` and `resize`, and serve observers.
 */
import type { PageWindow } from '../../realm/flat-tree.js';
import type { ObservedElements } from '../observed.js';
import { AnimationEvents } from './animation-events.js';
import { serveObservers } from './observers.js';
import { ScrollEvents } from './scroll-events.js';

export class StalledFrames {
  private readonly animations: AnimationEvents;
  private readonly scrolls: ScrollEvents;
  private width: number;
  private height: number;
  private isAwake = true;
  private wasStalled = true;

  constructor(
    private readonly window: PageWindow,
    roots: ReadonlySet<Document | ShadowRoot>,
    private readonly observed: ObservedElements,
    signal: AbortSignal,
  ) {
    this.animations = new AnimationEvents(window, roots, signal);
    this.scrolls = new ScrollEvents(window);
    this.width = window.innerWidth;
    this.height = window.innerHeight;
  }

  /** The page has changed, so the next frame has something to look at. */
  wake(): void {
    this.isAwake = true;
  }

  tick(isStalled: boolean): void {
    if (isStalled !== this.wasStalled) {
      this.wasStalled = this.isAwake = isStalled;
      this.scrolls.setActive(isStalled);
      this.animations.forget();
    }
    if (!isStalled) return;
    const hasScrolled = this.scrolls.dispatch();
    if (!hasScrolled && !this.isAwake && !this.animations.isBusy && !this.observed.hasNew) return;
    this.isAwake = this.observed.hasNew = false;
    const { window } = this;
    if (window.innerWidth !== this.width || window.innerHeight !== this.height) {
      this.width = window.innerWidth;
      this.height = window.innerHeight;
      window.dispatchEvent(new window.Event('resize'));
    }
    this.animations.dispatch();
    serveObservers(window, this.observed);
  }
}
