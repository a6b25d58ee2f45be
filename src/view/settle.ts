/** Waiting for a view's picture without a render loop. */
import type { Display } from '../scene/display.js';
import { HolopaneError } from '../base/errors.js';
import type { Stage } from '../scene/stage.js';

/** An animated page always has more to decode, so the wait is bounded. */
const MAX_ROUNDS = 8;
/** How long an image or a font that never arrives is waited for, in ms. */
const PATIENCE = 10_000;
const LOST_POLL = 50;
/** A render loop that has not drawn for this many ms has stopped. */
const LOOP_PATIENCE = 100;
const FRAME = 11;

export const disposedError = (): HolopaneError =>
  new HolopaneError('disposed', 'The view has been disposed of.', 'Create a new one.');

/** Awaits `work` while the pages advance. Rejects as soon as the view is disposed of. */
export function untilDisposed<T>(stage: Stage, display: Display, work: Promise<T>): Promise<T> {
  return stage.pump(
    new Promise<T>((resolve, reject) => {
      if (display.disposed) reject(disposedError());
      const stop = display.events.on('dispose', () => reject(disposedError()));
      work.then(resolve, reject).finally(stop);
    }),
  );
}

/** `work`, or false after `ms`. */
async function within(stage: Stage, display: Display, ms: number, work?: Promise<boolean>): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, ms, false)));
  try {
    return await untilDisposed(stage, display, work ? Promise.race([work, late]) : late);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits for a picture that is spread over frames. Where no render loop paints it, it is painted here, a slice at a time. */
async function catchUp(stage: Stage, display: Display): Promise<void> {
  for (let looped = -Infinity; display.page.isBehind && display.needsPaint() && !stage.lost;) {
    const { frame } = stage;
    await within(stage, display, performance.now() - looped < LOOP_PATIENCE ? FRAME : 0);
    if (frame !== stage.frame) looped = performance.now();
    const isServed = display.inSight && performance.now() - looped < LOOP_PATIENCE;
    if (!isServed) stage.flush(display, display.stats, true);
  }
}

/** Paints until nothing is left to decode. The first picture of a page counts in `stats`, and waits for a context. */
export async function settle(stage: Stage, display: Display, isFirst = false): Promise<void> {
  const { page, stats } = display;
  for (let round = 1; ; round++) {
    while (isFirst && stage.lost) await within(stage, display, LOST_POLL);
    if (display.disposed) throw disposedError();
    if (isFirst && stats.frame !== stage.frame) {
      Object.assign(stats, { frame: stage.frame, drawCalls: 0, uploadedBytes: 0, repaintedPixels: 0, milliseconds: 0 });
    }
    const spreads = isFirst && stage.spreads;
    stage.flush(display, isFirst ? stats : undefined, spreads);
    if (spreads) await catchUp(stage, display);
    if (round === MAX_ROUNDS || !(await within(stage, display, PATIENCE, page.settled()))) return;
  }
}
