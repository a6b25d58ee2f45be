/** Copying runs in short turns between frames, which all copies share. */

const TURN_MS = 1.5;
/** Between two turns, so that a frame holds few of them. */
const PAUSE_MS = 4;

let turnEnd = 0;
let nextTurn: Promise<void> | undefined;

/** Await it before each step. Only a timer starts a turn, so no step runs within an `update()`, or straight after one. */
export async function rest(): Promise<void> {
  // A hidden tab has no frames to spare, and its timers are slow.
  if (document.hidden || performance.now() < turnEnd) return;
  do {
    await (nextTurn ??= new Promise((begin) => {
      setTimeout(() => {
        nextTurn = undefined;
        turnEnd = Infinity;
        begin();
      }, PAUSE_MS);
    }));
    // The first to go on starts the clock, and so always gets its step.
    if (turnEnd === Infinity) return void (turnEnd = performance.now() + TURN_MS);
  } while (performance.now() >= turnEnd);
}
