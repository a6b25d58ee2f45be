/** How much of a picture that is spread over frames each of them takes on. */
import { areaOf, edges, heightOf, widthOf, type Rect } from '../geometry/rects.js';

/** Device px in a ms for content that has never been painted, which is what a strip is first judged by. */
const SLOW_RATE = 12_000;
const LEAST_ROWS = 8;
/** After this many frames without a picture the budget grows, as the page may change faster than it can be read. */
const PATIENCE = 240;

export class Pace {
  private rate = SLOW_RATE;
  /** The multiple of the budget that a page needs which changes in every frame. */
  private allowance = 1;
  private framesBehind = 0;

  /** The deadline for this frame, given the one that was asked for. */
  begin(deadline: number): number {
    if (++this.framesBehind > PATIENCE) this.allowance *= 1.05;
    const now = performance.now();
    return this.allowance === 1 ? deadline : now + Math.max(deadline - now, 1) * this.allowance;
  }

  /** Much is new. */
  expectSlowness(): void {
    this.rate = SLOW_RATE;
  }

  /** The page has changed again while its picture was being painted. */
  fellBehind(): void {
    this.allowance *= 2;
  }

  shown(): void {
    this.framesBehind = 0;
    this.allowance = Math.max(1, this.allowance * 0.9);
  }

  /** The page has stopped changing. */
  rested(): void {
    this.allowance = 1;
  }

  /** The top of `region`, as far as `ms` may be enough for it. */
  stripOf(region: Rect, ms: number): Rect {
    const rows = Math.max(LEAST_ROWS, Math.floor((this.rate * ms) / widthOf(region)));
    return rows >= heightOf(region) ? region : edges(region.left, region.top, region.right, region.top + rows);
  }

  painted(strip: Rect, ms: number): void {
    // An empty strip says little of the next one.
    this.rate = Math.max(SLOW_RATE / 4, Math.min(this.rate * 2, areaOf(strip) / Math.max(ms, 0.05)));
  }
}
