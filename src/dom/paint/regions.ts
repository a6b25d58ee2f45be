import { edges, EVERYWHERE, inflate, intersect, overlaps, roundOut, type Rect } from '../geometry/rects.js';
import { addRect } from '../read/damage.js';
import { toView } from '../read/ink.js';
import type { Tree } from '../read/box-tree.js';

/** Takes the tree's damage, as disjoint rectangles of device px within `view`. */
export function takeRegions(tree: Tree, scale: number, view: Rect): Rect[] {
  const toDevice = ({ left, top, right, bottom }: Rect): Rect =>
    intersect(view, roundOut(edges(left * scale, top * scale, right * scale, bottom * scale)));
  const regions: Rect[] = [];
  for (const rect of tree.damage.take()) addRect(regions, toDevice(rect));
  if (!regions.length) return regions;
  // A backdrop filter reads all that is behind its box, so a region takes in the whole of each one that it touches.
  const backdrops = Array.from(tree.backdropFilters, (box) => toDevice(toView(box, inflate(box.rect, 1))));
  for (let next; (next = backdrops.findIndex((rect) => regions.some((region) => overlaps(region, rect)))) >= 0;) {
    addRect(regions, backdrops.splice(next, 1)[0]);
  }
  return regions;
}

/** A region in CSS px, and open towards each edge of `view` that it touches. */
export function coveredBy(region: Rect, scale: number, view: Rect): Rect {
  const edge = (side: keyof Rect): number => (region[side] === view[side] ? EVERYWHERE[side] : region[side] / scale);
  return edges(edge('left'), edge('top'), edge('right'), edge('bottom'));
}
