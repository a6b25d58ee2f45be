import type { Box } from '../read/box.js';

/** A point in paint order: just before `box`. A walk of the tree paints what lies on one side of it. */
export class Split {
  /** `box` and its ancestors, which no walk may skip for being out of sight. */
  readonly path = new Set<Box>();
  /** Boxes that have been seen to be painted after the point. */
  readonly above = new WeakSet<Box>();
  private side: 'below' | 'above' = 'below';
  private isPassed = false;

  constructor(readonly box: Box) {
    for (let at: Box | null = box; at; at = at.parent) this.path.add(at);
  }

  /** Starts a walk. */
  paint(side: 'below' | 'above'): this {
    this.side = side;
    this.isPassed = false;
    return this;
  }

  /** Whether the walk is on the other side. */
  get isMuted(): boolean {
    return this.isPassed === (this.side === 'below');
  }

  /** Whether the walk is to go into this positioned box or stacking context, whose turn has come. */
  enters(box: Box): boolean {
    this.isPassed ||= box === this.box;
    if (this.isPassed && this.side === 'above') this.above.add(box);
    return !this.isMuted || (!this.isPassed && box.traits.stackingContext && this.path.has(box));
  }
}
