import {
  areaOf,
  contains,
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
import { toView, viewBounds } from './ink.js';

/** Each rectangle costs a walk of the tree and a few draws. */
const MAX_RECTS = 6;

/** Adds `rect` to a list of disjoint rectangles, merging those that overlap or would be too many. */
export function addRect(rects: Rect[], rect: Rect): void {
  if (isEmpty(rect)) return;
  const waste = (other: Rect): number => areaOf(union(other, rect)) - areaOf(other) - areaOf(rect);
  let partner = rects.findIndex((other) => overlaps(other, rect) || waste(other) < 2048);
  if (partner < 0 && rects.length >= MAX_RECTS) {
    partner = rects.reduce((best, other, i) => (waste(other) < waste(rects[best]) ? i : best), 0);
  }
  if (partner < 0) rects.push(rect);
  else addRect(rects, union(rect, rects.splice(partner, 1)[0]));
}

/** The parts of the view, in CSS px, that must be painted again. */
export class Damage {
  /** What is being painted just now, and so needs no damage. */
  covered = NOTHING;
  private rects: Rect[] = [];
  private readonly changed = new Set<TreeNode>();

  get isEmpty(): boolean {
    return !this.rects.length && !this.changed.size;
  }

  add(rect: Rect): void {
    if (!contains(this.covered, rect)) addRect(this.rects, rect);
  }

  /** Damages where `node` is now. */
  now(node: TreeNode): void {
    this.add(viewBounds(node));
    if (node instanceof Box) node.escapees?.forEach((box) => this.add(viewBounds(box)));
  }

  /** Call before a change to `node`: damages where it is, and where it will be once the tree is up to date. */
  change(node: TreeNode): void {
    if (this.changed.has(node)) return;
    this.changed.add(node);
    this.now(node);
    for (let box = node instanceof Box ? node : node.parent; box; box = box.parent!) box.version++;
  }

  /** Damages a part of the content of `box`. */
  part(box: Box, rect: Rect): void {
    this.add(toView(box, inflate(offset(rect, -box.scrollX, -box.scrollY), 1)));
  }

  /** Damages the scrollbars of `box`. */
  bars(box: Box): void {
    for (const bar of subtract(box.paddingRect, box.port!)) this.add(toView(box, inflate(bar, 1)));
  }

  take(): Rect[] {
    for (const node of this.changed) if (!(node instanceof Box ? node : node.parent).removed) this.now(node);
    this.changed.clear();
    return this.rects.splice(0);
  }
}
