/** Passes the cause of a call on to its timers and animation frames, and runs those frames when a headset stops them. */
import type { Hooks } from '../../realm/hooks.js';
import { currentCause, runFor, type Cause } from './cause.js';

type Callback = (...args: unknown[]) => unknown;

const FRAME_MS = 16;
/** What a nested timer waits at least. */
const MIN_DELAY_MS = 4;

/** The frame callbacks that work for views, by their id. */
const waiting = new Map<number, Callback>();
/** Callbacks that have updated the views before, so that a panel which wakes the render loop does not own it. */
const renderLoops = new WeakSet<Callback>();

function continuing(cause: Cause, delayMs: number, callback: Callback): Callback {
  return function (this: unknown, ...args) {
    if (!cause.loan) return callback.apply(this, args);
    const run = (): void => {
      const own = currentCause();
      callback.apply(this, args);
      if (own && !own.loan) renderLoops.add(callback);
    };
    return runFor(cause.loan, run, cause.ageMs + delayMs);
  };
}

const causeFor = (callback: unknown): Cause | undefined =>
  typeof callback === 'function' && !renderLoops.has(callback as Callback) ? currentCause() : undefined;

export function followTimers(hooks: Hooks): void {
  hooks.wrap(window, 'setTimeout', (_window, args, native) => {
    const cause = causeFor(args[0]);
    if (cause) args[0] = continuing(cause, Math.max(MIN_DELAY_MS, Number(args[1]) || 0), args[0] as Callback);
    return native(...args);
  });
  hooks.wrap(window, 'requestAnimationFrame', (_window, [callback], native) => {
    const cause = causeFor(callback);
    if (!cause) return native(callback);
    const run = continuing(cause, FRAME_MS, callback as Callback);
    const id = native((timeMs: number) => (waiting.delete(id), run(timeMs))) as number;
    waiting.set(id, run);
    return id;
  });
  hooks.wrap(window, 'cancelAnimationFrame', (_window, [id], native) => (waiting.delete(id as number), native(id)));
  hooks.defer(() => waiting.clear());
}

/** Runs the frame callbacks that are waiting, in place of the browser. */
export function runWaitingFrames(): void {
  if (!waiting.size) return;
  const timeMs = performance.now();
  for (const [id, run] of Array.from(waiting)) {
    if (!waiting.has(id)) continue;
    cancelAnimationFrame(id);
    try {
      run(timeMs);
    } catch (error) {
      reportError(error);
    }
  }
}
