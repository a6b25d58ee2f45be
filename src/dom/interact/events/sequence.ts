/**
 * A browser runs microtasks between the events of one press, and frameworks render in those: `mousedown` closes a menu
 * before the focus moves. Events that a script dispatches get no such pauses, so we make them while real input is handled.
 */

/** Yields after each event whose handlers must have their full effect before the next step. */
export type Steps = Generator<undefined, void>;

/** Enough for a framework's own chain of promises. */
const MICROTASKS = 8;

export class Sequencer {
  #waiting: (() => boolean) | undefined;

  /** Calls `step` until it says that it is done: at once for a script, which expects the result on return. */
  run(step: () => boolean): void {
    const { isTrusted, type } = window.event ?? {};
    if (isTrusted && /^(pointer|select)/.test(type!)) void this.#pace(step);
    else while (!step());
  }

  /** Takes the steps that are left, since other input has come. */
  finish(): void {
    const step = this.#waiting;
    this.#waiting = undefined;
    if (step) while (!step());
  }

  async #pace(step: () => boolean): Promise<void> {
    while (!step()) {
      this.#waiting = step;
      for (let i = 0; i < MICROTASKS; i++) await Promise.resolve();
      if (this.#waiting !== step) return;
      this.#waiting = undefined;
    }
  }
}
