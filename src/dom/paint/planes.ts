/** Sorts the flat parts of a 3D rendering context by depth. */
import type { Matrix } from '../geometry/matrix.js';
import { intersect, isEmpty, mapRect } from '../geometry/rects.js';
import { Box } from '../read/box.js';
import { placement } from '../read/ink.js';
import { hasBackground } from './background.js';
import { isLifted, showsBack } from './warp.js';

/** A flat part of a 3D rendering context. */
export interface Plane {
  box: Box;
  matrix: Matrix;
}

function collectPlanes(box: Box, matrix: Matrix, planes: Plane[]): void {
  planes.push({ box, matrix });
  if (!box.traits.preserves3d) return;
  const children = box.children.filter((child): child is Box => child instanceof Box && isLifted(child));
  for (const child of children.sort((a, b) => a.traits.zIndex - b.traits.zIndex))
    collectPlanes(child, placement(child, matrix), planes);
}

/** 1 if `other` lies wholly on the viewer's side of `plane`, -1 if wholly behind it, 0 if in it, else NaN. */
function sideOf(plane: Plane, other: Plane): number {
  const inverse = plane.matrix.inverse();
  const relative = inverse.multiply(other.matrix);
  const { width, height } = other.box;
  const depths = [
    [0, 0],
    [width, 0],
    [0, height],
    [width, height],
  ].map(([x, y]) => relative.depthAt(x, y)[0] * Math.sign(inverse.m[10]));
  const [front, back] = [depths.some((z) => z > 0.05), depths.some((z) => z < -0.05)];
  return front && back ? NaN : +front - +back;
}

function isInFront(a: Plane, b: Plane): boolean {
  const side = sideOf(b, a);
  if (!Number.isNaN(side)) return side > 0;
  const reverse = sideOf(a, b);
  const depth = ({ box, matrix }: Plane): number => {
    const [z, w] = matrix.depthAt(box.width / 2, box.height / 2);
    return z / w;
  };
  return Number.isNaN(reverse) ? depth(a) > depth(b) : reverse < 0;
}

/** The planes of the 3D context that `root` sets up, from back to front. Planes that cross are not cut. */
export function planesOf(root: Box): Plane[] {
  const planes: Plane[] = [];
  collectPlanes(root, root.matrix!, planes);
  const visible = planes.filter(({ box, matrix }) => !showsBack(box, matrix));
  const bounds = new Map(visible.map((plane) => [plane, mapRect(plane.matrix, plane.box.rect)]));
  const sorted: Plane[] = [];
  const placed = new Set<Plane>();
  const place = (plane: Plane): void => {
    if (placed.has(plane)) return;
    placed.add(plane);
    for (const other of visible) {
      if (!placed.has(other) && !isEmpty(intersect(bounds.get(plane)!, bounds.get(other)!)) && isInFront(plane, other))
        place(other);
    }
    sorted.push(plane);
  };
  // A box that only groups others draws nothing, and would tangle their order.
  for (const plane of visible) {
    if (
      !plane.box.traits.preserves3d ||
      !plane.box.children.every((child) => child instanceof Box && isLifted(child)) ||
      hasBackground(plane.box.style)
    )
      continue;
    placed.add(plane);
    sorted.push(plane);
  }
  visible.forEach(place);
  return sorted;
}
