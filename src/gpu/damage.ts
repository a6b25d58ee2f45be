import type { IntRect } from '../stream/types.js';

export const MAX_RECTS = 24;

/** The changed part of a texture: a short list of rectangles that cover it. They are reused, to make no garbage. */
export class Damage {
  /** Only the first `count` are valid. */
  readonly rects: IntRect[] = [];
  count = 0;

  /** A rectangle costs about as much as `rectCost` pixels, so two are joined if that wastes no more. */
  constructor(private readonly rectCost = 256) {}

  add(left: number, top: number, right: number, bottom: number): void {
    if (left >= right || top >= bottom) return;
    const area = (right - left) * (bottom - top);
    let nearest = -1;
    let leastWaste = this.count < MAX_RECTS ? this.rectCost : Infinity;
    for (let i = 0; i < this.count; i++) {
      const rect = this.rects[i];
      const width = Math.max(right, rect.right) - Math.min(left, rect.left);
      const height = Math.max(bottom, rect.bottom) - Math.min(top, rect.top);
      const rectArea = (rect.right - rect.left) * (rect.bottom - rect.top);
      if (width * height === rectArea) return;
      const waste = width * height - area - rectArea;
      if (waste > leastWaste) continue;
      nearest = i;
      leastWaste = waste;
    }
    if (nearest < 0) {
      const rect = (this.rects[this.count++] ??= { left, top, right, bottom });
      rect.left = left;
      rect.top = top;
      rect.right = right;
      rect.bottom = bottom;
      return;
    }
    // The union may now reach others, so it is added afresh.
    const joined = this.rects[nearest];
    this.rects[nearest] = this.rects[--this.count];
    this.rects[this.count] = joined;
    this.add(
      Math.min(left, joined.left),
      Math.min(top, joined.top),
      Math.max(right, joined.right),
      Math.max(bottom, joined.bottom),
    );
  }

  /** The sum of the rectangles, which seldom overlap. */
  get area(): number {
    let area = 0;
    for (let i = 0; i < this.count; i++) {
      const { left, top, right, bottom } = this.rects[i];
      area += (right - left) * (bottom - top);
    }
    return area;
  }

  clear(): void {
    this.count = 0;
  }
}
