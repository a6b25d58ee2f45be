import type { Diagnosis } from '../../backend/contract.js';
import { areaOf, subtract, type Rect } from '../geometry/rects.js';
import type { Box } from '../read/box.js';
import { toView } from '../read/ink.js';

/** The boxes of a view that fell back or could not be drawn, as of their last paint. */
export class Diagnostics {
  private readonly entries = new Map<Box, Diagnosis & { version: number }>();

  note(box: Box, status: Diagnosis['status'], reason: string): void {
    this.entries.set(box, { element: box.element, status, reason, version: box.version });
  }

  /** Drops what no longer holds: a box that has changed is noted again when it is painted. */
  sweep(): void {
    for (const [box, { version }] of this.entries) if (box.removed || box.version !== version) this.entries.delete(box);
  }

  list(): Diagnosis[] {
    return Array.from(this.entries.values(), ({ element, status, reason }) => ({ element, status, reason }));
  }

  /** The share of `view` that fallback rasters cover. */
  fallbackShare(view: Rect): number {
    let rest = [view];
    for (const [box, { status }] of this.entries) {
      if (status === 'fallback' && !box.removed) rest = rest.flatMap((part) => subtract(part, toView(box, box.rect)));
    }
    return 1 - rest.reduce((sum, part) => sum + areaOf(part), 0) / areaOf(view);
  }
}
