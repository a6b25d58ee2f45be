import {
  areaOf,
  contains,
  EVERYWHERE,
  inflate,
  isEmpty,
  NOTHING,
  offset,
  overlaps,
  subtract,
  union,
  type Rect,
} from '../geometry/rects.js';
import { Box, type TreeNode } from './box.js';
import { movesWhole, toView, viewBounds } from './ink.js';

/** Each rectangle costs a walk of the tree and a few draws. */
const MAX_RECTS = 6;

/** How much the bounds of both cover that neither does. */
const waste = (a: Rect, b: Rect): number => areaOf(union(a, b)) - areaOf(a) - areaOf(b);

/** Adds `rect` to a list of disjoint rectangles, merging those that overlap or would be too many. */
export function addRect(rects: Rect[], rect: Rect): void {
  if (isEmpty(rect)) return;
  let partner = -1;
  let least = rects.length >= MAX_RECTS ? Infinity : 2048;
  for (let i = 0; i < rects.length; i++) {
    if (contains(rects[i], rect)) return;
    const lost = overlaps(rects[i], rect) ? -Infinity : waste(rects[i], rect);
    if (lost >= least) continue;
    partner = i;
    least = lost;
  }
  if (partner < 0) rects.push(rect);
  else addRect(rects, union(rect, rects.splice(partner, 1)[0]));
}

/** What must be painted again, in the view's CSS px. */
export interface Harm {
  rects: Rect[];
  /** Boxes that have only moved or faded as a whole, each with where it was. */
  moves: Map<Box, Rect>;
  /** Boxes with an animation of their transform or opacity that runs, and with one that has stopped. */
  animated: Set<Box>;
  rests: Box[];
  /** Boxes that have scrolled, each with the offset that it had. */
  scrolls: Map<Box, [x: number, y: number]>;
}

const noHarm = (): Harm => ({ rects: [], moves: new Map(), animated: new Set(), rests: [], scrolls: new Map() });

/** The parts of the view that must be painted again. */
export class Damage {
  private covered = NOTHING;
  private harm = noHarm();
  private readonly changed = new Set<TreeNode>();

  get isEmpty(): boolean {
    const { rects, moves, rests, scrolls } = this.harm;
    return !(rects.length || moves.size || rests.length || scrolls.size || this.changed.size);
  }

  /** Runs `paint`, which paints `rect`, so that what it finds changed there needs no damage. */
  whilePainting(rect: Rect, paint: () => void): void {
    this.covered = rect;
    try {
      paint();
    } finally {
      this.covered = NOTHING;
    }
  }

  add(rect: Rect): void {
    if (!contains(this.covered, rect)) addRect(this.harm.rects, rect);
  }

  /** What `box` shows has changed, though not where it is seen now. */
  touch(box: Box | null): void {
    for (; box; box = box.parent) {
      box.version++;
      box.inkVersion++;
    }
  }

  /** Damages where `node` is now. */
  now(node: TreeNode): void {
    this.spoil(node instanceof Box ? node : node.parent);
    this.addBounds(node);
  }

  /** Call before a change to `node`: damages where it is, and where it will be once the tree is up to date. */
  change(node: TreeNode): void {
    this.touch(node instanceof Box ? node : node.parent);
    this.addTwice(node);
  }

  /** Like `change`, for a box that only moves or fades as a whole. */
  move(box: Box): void {
    this.touch(box.parent);
    if (!movesWhole(box)) this.addTwice(box);
    else if (!this.harm.moves.has(box)) this.harm.moves.set(box, viewBounds(box));
  }

  animate(box: Box, stopped: boolean): void {
    if (stopped) this.harm.rests.push(box);
    else this.harm.animated.add(box);
  }

  /** Call before the scroll offset of `box` changes. */
  scroll(box: Box): void {
    if (!this.harm.scrolls.has(box)) this.harm.scrolls.set(box, [box.scrollX, box.scrollY]);
    this.touch(box);
  }

  /** Damages a part of the content of `box`. */
  part(box: Box, rect: Rect): void {
    this.spoil(box);
    this.add(toView(box, inflate(offset(rect, -box.scrollX, -box.scrollY), 1)));
  }

  /** Damages the scrollbars of `box`. */
  bars(box: Box): void {
    this.spoil(box);
    for (const bar of subtract(box.paddingRect, box.port!)) this.add(toView(box, inflate(bar, 1)));
  }

  take(): Harm {
    for (const node of this.changed) if (!node.removed && !node.parent?.removed) this.addBounds(node);
    this.changed.clear();
    const { harm } = this;
    this.harm = noHarm();
    return harm;
  }

  private addTwice(node: TreeNode): void {
    if (this.changed.has(node)) return;
    this.changed.add(node);
    this.addBounds(node);
  }

  private spoil(box: Box | null): void {
    for (; box; box = box.parent) box.inkVersion++;
  }

  private addBounds(node: TreeNode): void {
    if (this.harm.rects.length === 1 && contains(this.harm.rects[0], EVERYWHERE)) return;
    this.add(viewBounds(node));
    if (node instanceof Box) node.escapees?.forEach((box) => this.add(viewBounds(box)));
  }
}
