/** Transforms that do more than scale and move: the box is painted upright into a layer, which is then drawn turned. */
import { DomFill } from '../../stream/dom-fills.js';
import {
  edges,
  heightOf,
  inflate,
  intersect,
  isEmpty,
  mapRect,
  roundOut,
  widthOf,
  type Rect,
} from '../geometry/rects.js';
import { clamp } from '../../base/math.js';
import { Box } from '../read/box.js';
import { filterReachOf, placement } from '../read/ink.js';
import { hasBackground } from './background.js';
import { paintGroup } from './frame.js';
import { Pen } from './pen.js';
import { clipTo } from './surface.js';
import { Matrix } from '../geometry/matrix.js';
import type { Quad } from './commands.js';

const MAX_LAYER = 4096;

export const showsBack = (box: Box, matrix: Matrix): boolean =>
  !matrix.is2D && box.style.get('backface-visibility') === 'hidden' && matrix.inverse().m[10] < 0;

/** From the space of a box at the origin of `pen`, with this transform, to device px. Its origin there is `x`, `y`. */
export function deviceMatrix(pen: Pen, matrix: Matrix | null): [toDevice: Matrix, x: number, y: number] {
  const { scaleX, scaleY, x: left, y: top } = pen.space;
  // The browser rounds the origin before a transform, and carries the rest through only if that is a plain move.
  const [x, y] = matrix ? [pen.toPixel(pen.x), pen.toPixel(pen.y)] : [0, 0];
  const origin = Matrix.affine(scaleX, 0, 0, scaleY, left + x * scaleX, top + y * scaleY);
  const toDevice = matrix ? origin.multiply(matrix).flat() : origin;
  return !matrix || matrix.isTranslation ? [toDevice, pen.x - x, pen.y - y] : [toDevice, 0, 0];
}

/** `quad`, which shows a layer texel for pixel, under `matrix` and cut to `within`. */
export function warped(quad: Quad, matrix: Matrix, within: Rect): Quad {
  const { left, top, right, bottom } = quad.texels;
  const rect = intersect(within, roundOut(mapRect(matrix, quad.rect)));
  // Each pixel finds its own texel. A turned quad's corners would be rounded, differently for each damaged region.
  const m = Matrix.affine(1, 0, 0, 1, left - quad.rect.left, top - quad.rect.top).multiply(matrix.inverse());
  const data = [left, top, right, bottom, m.m11, m.m12, m.m14, 0, m.m21, m.m22, m.m24, 0, m.m41, m.m42, m.m44];
  return { ...quad, fill: DomFill.Warp, rect, texels: rect, data };
}

/** Calls `paint` with a pen at the origin of `box`, which `matrix` maps to the origin of `pen`. */
export function withTransform(pen: Pen, box: Box, matrix: Matrix, paint: (pen: Pen) => void): void {
  const { frame, space, clip } = pen;
  const [toDevice, restX, restY] = deviceMatrix(pen, matrix);
  if (toDevice.isAxisAligned) {
    const scaled = space.scaled || matrix.m11 !== 1 || matrix.m22 !== 1;
    const { m11: scaleX, m22: scaleY, m41, m42 } = toDevice;
    return paint(pen.inSpace({ scaleX, scaleY, x: m41, y: m42, scaled }, restX, restY));
  }
  const inverse = toDevice.inverse();
  if (Number.isNaN(inverse.m11)) return;
  const ink = inflate(box.ink, filterReachOf(box));
  const hasPerspective = !!(toDevice.m14 || toDevice.m24);
  const stretch = Math.max(Math.hypot(toDevice.m11, toDevice.m12), Math.hypot(toDevice.m21, toDevice.m22));
  // Steps in the scale let the atlas keep its words while a transform is animated.
  let scale = hasPerspective ? pen.scale : clamp(Math.ceil(stretch * 8 - 0.01) / 8, 0.125, 16);
  const seen = intersect(ink, mapRect(inverse, inflate(clip.rect, 1)));
  if (isEmpty(seen) || isEmpty(clip.rect)) return;
  scale = Math.min(
    scale,
    Math.min(MAX_LAYER, frame.resources.sink.maxTextureSize - 8) / Math.max(widthOf(seen), heightOf(seen)),
  );
  const bounds = inflate(
    roundOut(edges(seen.left * scale, seen.top * scale, seen.right * scale, seen.bottom * scale)),
    2,
  );
  const group = paintGroup(frame, bounds, () =>
    paint(new Pen(frame, { scaleX: scale, scaleY: scale, x: 0, y: 0 }, 0, 0, clipTo(bounds))),
  );
  if (group.isBlank) return;
  const { surface } = pen;
  surface.add(warped(surface.take(group), toDevice.scale(1 / scale), surface.bounds), clip);
}

/** A flat part of a 3D rendering context. */
export interface Plane {
  box: Box;
  matrix: Matrix;
}

/** Whether a child of a `preserve-3d` box is a plane of its own. */
export const isLifted = (box: Box): boolean =>
  !!box.anchor?.traits.preserves3d &&
  box.anchor === box.parent &&
  !box.traits.hidden &&
  (!!box.matrix || box.style.get('backface-visibility') === 'hidden');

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
