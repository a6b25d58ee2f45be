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
import type { Box } from '../read/box.js';
import { filterReachOf } from '../read/ink.js';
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

/** Whether a child of a `preserve-3d` box is a plane of its own. */
export const isLifted = (box: Box): boolean =>
  !!box.anchor?.traits.preserves3d &&
  box.anchor === box.parent &&
  !box.traits.hidden &&
  (!!box.matrix || box.style.get('backface-visibility') === 'hidden');
