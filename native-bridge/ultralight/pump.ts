/** Decides when the engine runs, and hands its events on. */
import { type ShimEvent, Op } from './records.js';
import { type Shim, Status } from './shim.js';

/** The longest that Node waits for the engine. Past it the frame goes on, and the results come with a later one. */
const PATIENCE_MS = 50;
const FRAME_MS = 16;
/** While a page loads, each step of its network and parser needs an update. */
const HURRIED_MS = 2;
/** Without a frame from the host for this long, our own timer renders. */
const HOST_SILENCE_MS = 100;
/** The process stays alive this long after a request, for the page's answer. */
const LINGER_MS = 1000;

export interface PumpClient {
  handle(event: ShimEvent): void;
  /** Called before each tick. Whether any sink is ready for another frame. */
  beforeTick(now: number): boolean;
  /** Whether someone awaits a load, an evaluation or a frame. */
  isAwaited(): boolean;
  hasViews(): boolean;
}

export class Pump {
  /** While true no page runs, since their output has nowhere to go. */
  isHeld = false;
  private timer: NodeJS.Timeout | undefined;
  private timerDelay = 0;
  private isWaking = false;
  private exchanging = false;
  private lastHostFrame = -Infinity;
  private lastRender = -Infinity;
  private lastRequest = -Infinity;
  private stopped = false;
  private readonly marks = new Map<number, () => void>();
  private lastMark = 0;

  constructor(
    private readonly shim: Shim,
    private readonly client: PumpClient,
  ) {}

  /** The host's frame: one tick serves all views. */
  frame(): void {
    this.lastHostFrame = performance.now();
    this.tick(this.lastHostFrame, true);
  }

  /** Something was posted. It goes with the next frame, or as soon as the caller's task is over. */
  wake(): void {
    this.lastRequest = performance.now();
    if (this.isWaking) return;
    this.isWaking = true;
    setImmediate(() => {
      this.isWaking = false;
      if (this.shim.hasPosts || !this.shim.isIdle) this.exchange(true);
      this.schedule();
    });
  }

  /** Calls `then` once everything posted so far has run. */
  mark(then: () => void): void {
    this.marks.set(++this.lastMark, then);
    this.shim.post(Op.Mark, 0, [this.lastMark]);
    this.wake();
  }

  /** Takes the event that answers `mark`. */
  marked(event: ShimEvent): void {
    const then = this.marks.get(event.n[0]);
    this.marks.delete(event.n[0]);
    then?.();
  }

  /** Renders now, ready sink or not, and calls `then` once that frame has been handed on. */
  renderNow(then: () => void): void {
    if (this.stopped) return then();
    this.shim.postTick(true);
    this.mark(then);
  }

  /** Whoever still waits for a mark is let go. */
  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    for (const then of this.marks.values()) then();
    this.marks.clear();
  }

  private tick(now: number, mayRender: boolean): void {
    if (this.exchanging || this.isHeld) return;
    const { shim, client } = this;
    if (!shim.isIdle) this.exchange(false);
    if (!shim.isIdle || !client.hasViews()) return;
    const render = client.beforeTick(now) && mayRender;
    if (render) this.lastRender = now;
    shim.postTick(render);
    this.exchange(true);
  }

  private exchange(patient: boolean): void {
    if (this.exchanging || this.stopped) return;
    this.exchanging = true;
    try {
      // An engine that is still busy may be waiting for this very process, as in a synchronous request.
      const { shim } = this;
      const wait = patient && shim.status !== Status.Busy ? PATIENCE_MS : 0;
      shim.exchange(wait).forEach(this.client);
    } finally {
      this.exchanging = false;
    }
  }

  private readonly onTimer = (): void => {
    this.timer = undefined;
    const now = performance.now();
    const isUnattended = now - this.lastHostFrame > HOST_SILENCE_MS;
    if (isUnattended || this.isHurried()) this.tick(now, isUnattended && now - this.lastRender > FRAME_MS - 1);
    this.schedule();
  };

  private isHurried(): boolean {
    return !this.shim.isIdle || this.client.isAwaited();
  }

  /** An idle engine never keeps the process alive. */
  private schedule(): void {
    const { client } = this;
    if (this.stopped || !(client.hasViews() || this.marks.size)) return;
    const delay = this.isHurried() ? HURRIED_MS : FRAME_MS;
    if (!this.timer || delay < this.timerDelay) {
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onTimer, (this.timerDelay = delay));
    }
    if (this.marks.size || client.isAwaited() || performance.now() - this.lastRequest < LINGER_MS) this.timer.ref();
    else this.timer.unref();
  }
}
