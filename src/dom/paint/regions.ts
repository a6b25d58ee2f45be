import {
  contains,
  edges,
  EVERYWHERE,
  inflate,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  union,
  type Rect,
} from '../geometry/rects.js';
import type { Tree } from '../read/box-tree.js';
import { addRect } from '../read/damage.js';
import { toView } from '../read/ink.js';

/** The device px within `view` that a rectangle of the view's CSS px touches. */
export const toDevice = ({ left, top, right, bottom }: Rect, scale: number, view: Rect): Rect =>
  intersect(view, roundOut(edges(left * scale, top * scale, right * scale, bottom * scale)));

/** The same for many, as a few disjoint rectangles. */
export function deviceRects(rects: readonly Rect[], scale: number, view: Rect): Rect[] {
  const regions: Rect[] = [];
  for (const rect of rects) addRect(regions, toDevice(rect, scale, view));
  return regions;
}

/** A backdrop filter reads all that is behind its box, so a region takes in the whole of each one that it touches. */
export function withBackdrops(tree: Tree, region: Rect, scale: number, view: Rect): Rect {
  if (!tree.backdropFilters.size) return region;
  const backdrops = Array.from(tree.backdropFilters, (box) => toDevice(toView(box, inflate(box.rect, 1)), scale, view));
  const sticksOut = (rect: Rect): boolean => overlaps(region, rect) && !contains(region, rect) && !isEmpty(rect);
  for (let next; (next = backdrops.find(sticksOut));) region = union(region, next);
  return region;
}

/** A region in CSS px, and open towards each edge of `view` that it touches. */
export function coveredBy(region: Rect, scale: number, view: Rect): Rect {
  const edge = (side: keyof Rect): number => (region[side] === view[side] ? EVERYWHERE[side] : region[side] / scale);
  return edges(edge('left'), edge('top'), edge('right'), edge('bottom'));
}
