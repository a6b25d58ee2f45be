/** However late it is, a paint takes this many steps, so that it gets somewhere and a small change is never put off. */
const LEAST_STEPS = 24;

/** When reading and painting must stop, to go on in a later frame. */
export class Deadline {
  private end = Infinity;
  private steps = 0;

  /** `end` is on the clock of `performance.now()`. */
  set(end: number): void {
    this.end = end;
    this.steps = 0;
  }

  get msLeft(): number {
    return this.end - performance.now();
  }

  /** Whether next to nothing has been done since it was set. */
  get isUnused(): boolean {
    return this.steps <= LEAST_STEPS;
  }

  /** Runs work that cannot be left half done. */
  without(work: () => void): void {
    const { end } = this;
    this.end = Infinity;
    work();
    this.end = end;
  }

  /** Call before each step of work. */
  isOver(): boolean {
    return ++this.steps > LEAST_STEPS && this.end !== Infinity && performance.now() >= this.end;
  }
}
