/**
 * Stands in for the browser's own frames while they are stopped, as they are in an immersive session. Only in those
 * does a browser start animations, raise many of its events, serve observers and bring in lazy content.
 */
import type { PageWindow } from '../../realm/flat-tree.js';
import { Hooks } from '../../realm/hooks.js';
import type { PageWatcher } from '../../watch/page-watcher.js';
import type { ObservedElements } from '../observed.js';
import { ANIMATION_EVENTS, AnimationEvents } from './animation-events.js';
import { LazyContent } from './lazy-content.js';
import { serveObservers } from './observers.js';
import { Repeats } from './repeats.js';
import { ScrollEvents } from './scroll-events.js';
import { WindowEvents } from './window-events.js';

const RAISED = [...ANIMATION_EVENTS, 'scroll', 'scrollend', 'close'];

/** `decode`, which Chromium leaves to its compositor. A view decodes the image when it draws it. */
const loaded = (image: HTMLImageElement, { DOMException }: PageWindow): Promise<void> =>
  new Promise((resolve, reject) => {
    const settle = (): void =>
      image.naturalWidth ? resolve() : reject(new DOMException('The source image cannot be decoded.', 'EncodingError'));
    if (image.complete) return settle();
    for (const type of ['load', 'error']) image.addEventListener(type, settle, { once: true });
  });

export class StalledFrames {
  private readonly repeats = new Repeats();
  private readonly animations: AnimationEvents;
  private readonly scrolls: ScrollEvents;
  private readonly events: WindowEvents;
  private readonly lazy: LazyContent;
  private known = new WeakSet<Node>();
  private isAwake = false;
  private wasStalled = false;

  constructor(
    private readonly window: PageWindow,
    private readonly watcher: PageWatcher,
    private readonly observed: ObservedElements,
  ) {
    this.animations = new AnimationEvents(window, watcher.roots, this.repeats);
    this.scrolls = new ScrollEvents(window, this.repeats);
    this.events = new WindowEvents(window, observed, this.repeats);
    this.lazy = new LazyContent(window, watcher);
    const hooks = new Hooks();
    // Without its animation, the browser runs the page's callback in a task.
    hooks.wrap(window.Document.prototype, 'startViewTransition', (_document, args, native) => {
      const transition = native(...args) as ViewTransition;
      if (!this.wasStalled) return transition;
      transition.ready.catch(() => {});
      transition.skipTransition();
      return transition;
    });
    // An animation calls its listeners in the order of their coming, so the guard has to be its first.
    hooks.wrap(window.Element.prototype, 'animate', (_element, args, native) => {
      const animation = native(...args) as Animation;
      this.repeats.guard(animation, ['finish', 'cancel']);
      return animation;
    });
    hooks.wrap(window.HTMLImageElement.prototype, 'decode', (image, _args, native) =>
      this.wasStalled ? loaded(image, window) : native(),
    );
  }

  /** The page has changed, so the next frame has something to look at. */
  wake(): void {
    this.isAwake = true;
  }

  tick(isStalled: boolean): void {
    if (isStalled !== this.wasStalled) this.change(isStalled);
    if (!isStalled) return;
    const hasScrolled = this.scrolls.dispatch();
    const hasChanged = hasScrolled || this.isAwake || this.events.isBusy || this.observed.hasNew;
    if (!hasChanged && !this.animations.isBusy) return;
    this.isAwake = this.observed.hasNew = false;
    for (const root of this.watcher.roots) {
      if (this.known.has(root)) continue;
      this.known.add(root);
      this.repeats.guard(root === this.window.document ? this.window : root, RAISED);
      this.events.watch(root);
    }
    this.events.dispatch();
    this.animations.dispatch();
    if (hasChanged) this.lazy.reveal();
    serveObservers(this.window, this.observed);
  }

  private change(isStalled: boolean): void {
    this.wasStalled = this.isAwake = isStalled;
    this.known = new WeakSet();
    this.scrolls.setActive(isStalled);
    this.repeats.forget();
    this.animations.forget();
    this.events.reset();
    this.lazy.release();
  }
}
