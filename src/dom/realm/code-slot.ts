/** The place of code that is fetched when a page needs it. */
export class CodeSlot<Parts> {
  /** Grows whenever work was left undone for want of such code. */
  static misses = 0;
  parts: Parts | undefined;

  /** The parts, for work that cannot do without them. */
  get needed(): Parts | undefined {
    if (!this.parts) CodeSlot.misses++;
    return this.parts;
  }
}
