import type { PageWindow } from '../realm/flat-tree.js';
import type { Enter } from '../realm/entrance.js';

/** Takes over a page's `requestAnimationFrame`, since a headset stops the browser's own. */
export class AnimationFrames {
  private readonly callbacks = new Map<number, FrameRequestCallback>();
  private lastId = 0;

  /** `onRequest` is called for each callback that starts to wait. */
  constructor(
    private readonly window: PageWindow,
    private readonly enter: Enter,
    onRequest: () => void,
  ) {
    const request = (callback: FrameRequestCallback): number => {
      if (typeof callback !== 'function') throw new window.TypeError('requestAnimationFrame needs a function.');
      this.callbacks.set(++this.lastId, callback);
      onRequest();
      return this.lastId;
    };
    const cancel = (id: number): void => void this.callbacks.delete(id);
    Object.assign(window, {
      requestAnimationFrame: request,
      cancelAnimationFrame: cancel,
      webkitRequestAnimationFrame: request,
      webkitCancelAnimationFrame: cancel,
    });
  }

  get isWaiting(): boolean {
    return this.callbacks.size > 0;
  }

  /** Runs the callbacks that were waiting before this call. */
  run(): void {
    if (this.callbacks.size) this.enter(this.runWaiting);
  }

  private readonly runWaiting = (): void => {
    const { lastId } = this;
    const time = this.window.performance.now();
    for (const [id, callback] of this.callbacks) {
      if (id > lastId) break;
      this.callbacks.delete(id);
      try {
        callback(time);
      } catch (error) {
        this.window.reportError(error);
      }
    }
  };

  dispose(): void {
    this.callbacks.clear();
  }
}
