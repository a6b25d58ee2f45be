import { edges, inflate, offset, roundOut, type Rect } from '../../geometry/rects.js';
import type { Box } from '../../read/box.js';
import type { Stroke } from '../../svg/items.js';
import type { Matrix } from '../../svg/matrix.js';
import type { Context2D } from '../../raster/canvas.js';
import type { Pen } from '../pen.js';

/**
 * Where one SVG is painted. Its origin is a whole device px, and *picture px* are device px from there, so that what is
 * worked out for an item holds wherever the SVG moves.
 */
export interface Easel {
  readonly box: Box;
  readonly x: number;
  readonly y: number;
  readonly scaleX: number;
  readonly scaleY: number;
  /** All that can show, in picture px. */
  readonly window: Rect;
  readonly isIcon: boolean;
}

/** Paints an item with the SVG's origin at `x`, `y`. */
export type Plan = (pen: Pen, x: number, y: number) => void;

/** From an item's own coordinates to picture px. */
export const toPicture = ({ scaleX, scaleY }: Easel, [a, b, c, d, e, f]: Matrix): Matrix => [
  a * scaleX,
  b * scaleY,
  c * scaleX,
  d * scaleY,
  e * scaleX,
  f * scaleY,
];

export const inPicture = (
  { scaleX, scaleY }: Pick<Easel, 'scaleX' | 'scaleY'>,
  { left, top, right, bottom }: Rect,
): Rect => edges(left * scaleX, top * scaleY, right * scaleX, bottom * scaleY);

/** The device px that something with these bounds can touch. A hairline is a px wide, however thin. */
export const touchedBy = (easel: Easel, bounds: Rect): Rect =>
  offset(roundOut(inflate(inPicture(easel, bounds), 1)), easel.x, easel.y);

/** Parts a matrix into whole px and the rest, which is rounded to `steps` in a px so that rasters come again. */
export function splitOffset([a, b, c, d, e, f]: Matrix, steps: number): [x: number, y: number, rest: Matrix] {
  const [x, y] = [e, f].map((value) => Math.round(value * steps) / steps);
  const short = (value: number): number => Math.round(value * 1e5) / 1e5;
  return [Math.floor(x), Math.floor(y), [short(a), short(b), short(c), short(d), x - Math.floor(x), y - Math.floor(y)]];
}

export const keyOfStroke = (stroke: Stroke | null): string => (stroke ? Object.values(stroke).join() : '');

/** With `scale`, for coordinates that are that many times larger than the stroke's. */
export function useStroke(context: Context2D, stroke: Stroke, scale = 1): void {
  context.lineWidth = stroke.width * scale;
  context.lineCap = stroke.cap;
  context.lineJoin = stroke.join;
  context.miterLimit = stroke.miterLimit;
  context.lineDashOffset = stroke.dashOffset * scale;
  context.setLineDash(stroke.dashes.map((length) => length * scale));
}
