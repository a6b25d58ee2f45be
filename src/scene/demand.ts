/** Tells an app that renders on demand when a frame is due. A page can change with no event, so it has to be asked. */

/** How often the pages are asked while no frames are drawn, in ms. */
const INTERVAL = 16;

export class Demand {
  private readonly listeners = new Set<() => void>();
  private timer: ReturnType<typeof setInterval> | undefined;
  /** The app has been told, and has not drawn since. */
  private isAsking = false;
  private hasDrawn = false;
  private requested = 0;

  /** `advance` lets the pages run, and `isDue` says whether the last frame is out of date. */
  constructor(
    private readonly advance: () => void,
    private readonly isDue: () => boolean,
  ) {}

  /** Returns the function that unsubscribes. */
  on(listener: () => void): () => void {
    const own = (): void => listener();
    this.listeners.add(own);
    this.isAsking = false;
    this.timer ??= setInterval(() => this.look(), INTERVAL);
    return () => void (this.listeners.delete(own) && !this.listeners.size && this.dispose());
  }

  /** Makes this many frames due, though no page has changed. */
  request(frames: number): void {
    this.requested = frames;
  }

  /** Call after each update. An animation so gets its next frame without waiting for the timer. */
  drawn(): void {
    if (!this.listeners.size) return;
    this.isAsking = false;
    this.hasDrawn = true;
    if (this.requested) this.requested--;
    // A listener that draws at once would never return, were it told here or in a microtask.
    if (this.isDue()) setTimeout(() => this.ask());
  }

  dispose(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.listeners.clear();
  }

  private look(): void {
    if (!this.hasDrawn && !this.isAsking) this.advance();
    this.hasDrawn = false;
    this.ask();
  }

  private ask(): void {
    if (this.isAsking || !this.listeners.size || !(this.requested || this.isDue())) return;
    this.isAsking = true;
    for (const listener of this.listeners) listener();
  }
}
