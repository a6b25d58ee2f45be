/** Shapes whose coverage the GPU works out, so that a new one costs neither a raster nor much of an upload. */
import { DomFill } from '../../../stream/dom-fills.js';
import { fade, WHITE, type Color } from '../../css/color.js';
import {
  edges,
  heightOf,
  inflate,
  intersect,
  isEmpty,
  offset,
  overlaps,
  roundOut,
  sameRect,
  widthOf,
  type Rect,
} from '../../geometry/rects.js';
import { uniqueKey } from '../../raster/canvas.js';
import { flatten } from '../../svg/flatten.js';
import { isColor, type Gradient, type Shape } from '../../svg/items.js';
import {
  invert,
  keepsAxes,
  keepsCircles,
  mapBounds,
  mapPoints,
  multiply,
  scaleOf,
  type Matrix,
} from '../../svg/matrix.js';
import { Verb } from '../../svg/path.js';
import { packStrips } from '../../svg/strips.js';
import { strokePolygons } from '../../svg/stroke.js';
import { quadOf } from '../surface.js';
import { inPicture, toPicture, type Easel, type Plan } from './easel.js';

/** Thicker than any box, which makes a ring a fill. */
const FILLED = 1e6;

/** Without anti-aliasing, a pixel belongs to a shape whose top or left edge goes through its centre. */
const snap = (position: number): number => Math.ceil(position - 0.501);

const snapped = ({ left, top, right, bottom }: Rect): Rect => edges(snap(left), snap(top), snap(right), snap(bottom));

function boxPlan(rect: Rect, radius: number, thickness: number, color: Color): Plan {
  const area = roundOut(rect);
  if (!radius && thickness === FILLED && sameRect(area, rect))
    return (pen, x, y) => pen.fill(offset(area, x, y), color);
  const texels = offset(area, -(rect.left + rect.right) / 2, -(rect.top + rect.bottom) / 2);
  const data = [widthOf(rect) / 2, heightOf(rect) / 2, radius, thickness];
  return ({ surface, clip, frame }, x, y) => {
    const { textureId } = frame.resources.atlas.white().page;
    surface.add({ ...quadOf(DomFill.Box, offset(area, x, y), textureId, texels, color), data }, clip);
  };
}

/** For a rectangle, a circle or a straight grid line in one colour, which need no upload at all. */
export function planBox({ path, radius, stroke, paint, opacity, crisp }: Shape, matrix: Matrix): Plan | null {
  if (!isColor(paint) || stroke?.dashes.length || !keepsAxes(matrix)) return null;
  const color = fade(paint, opacity);
  const place = (rect: Rect): Rect => (crisp ? snapped(mapBounds(matrix, rect)) : mapBounds(matrix, rect));
  const half = (stroke?.width ?? 0) / 2;
  const [across, down] = [widthOf(path.bounds), heightOf(path.bounds)];
  if (path.verbs.length === 2 && path.verbs[1] === Verb.Line && !across !== !down) {
    if (!stroke) return () => {};
    if (stroke.cap === 'round') return null;
    const cap = stroke.cap === 'square' ? half : 0;
    return boxPlan(place(inflate(path.bounds, across ? cap : half, across ? half : cap)), 0, FILLED, color);
  }
  if (radius === undefined || ((radius || stroke) && !keepsCircles(matrix))) return null;
  const scale = scaleOf(matrix);
  if (!stroke) return boxPlan(place(path.bounds), radius * scale, FILLED, color);
  const isBevelled = stroke.join === 'bevel' || stroke.miterLimit < Math.SQRT2;
  if (path.verbs.at(-1) !== Verb.Close || (!radius && (isBevelled || crisp))) return null;
  const outer = radius || stroke.join === 'round' ? radius + half : 0;
  return boxPlan(place(inflate(path.bounds, half)), outer * scale, stroke.width * scale, color);
}

function isRectilinear(points: readonly number[]): boolean {
  for (let at = 2; at < points.length; at += 2)
    if (Math.min(Math.abs(points[at] - points[at - 2]), Math.abs(points[at + 1] - points[at - 1])) > 1e-3) return false;
  return true;
}

function gradientData({ stops, spread, focus, matrix }: Gradient, easel: Easel, origin: Rect): number[] {
  const toUnit = multiply(invert(toPicture(easel, matrix)), [1, 0, 0, 1, origin.left, origin.top]);
  return [stops.length, spread, +!!focus, 0, ...toUnit, ...(focus ?? [0, 0])];
}

/** For any shape in a colour or a gradient. Null if it has too many edges. */
export function planPath(shape: Shape, paint: Color | Gradient, matrix: Matrix, easel: Easel): Plan | null {
  const { path, stroke, opacity } = shape;
  const area = intersect(roundOut(inflate(inPicture(easel, shape.bounds), 1)), easel.window);
  if (isEmpty(area)) return () => {};
  const scale = Math.max(Math.hypot(matrix[0], matrix[1]), Math.hypot(matrix[2], matrix[3]));
  const placed = multiply([1, 0, 0, 1, -area.left, -area.top], matrix);
  const polygons = (stroke ? strokePolygons(path, stroke, scale) : flatten(path, scale).map((line) => line.points))
    .map((points) => mapPoints(placed, points))
    .map((points) => (shape.crisp && isRectilinear(points) ? points.map(snap) : points));
  const strips = packStrips(polygons, widthOf(area), heightOf(area), isColor(paint) ? [] : paint.stops);
  if (!strips) return null;
  const { texels, width, height, columns } = strips;
  const key = `strips${uniqueKey()}`;
  const color = fade(isColor(paint) ? paint : WHITE, opacity);
  const [fill, more] = isColor(paint) ? [DomFill.Path, []] : [DomFill.GradientPath, gradientData(paint, easel, area)];
  return ({ surface, clip, frame: { resources } }, x, y) => {
    const [left, top] = [area.left + x, area.top + y];
    const seen = offset(intersect(clip.rect, surface.bounds), -left, -top);
    if (!columns.some((column) => overlaps(column, seen))) return;
    const sprite = resources.atlas.get(key) ?? resources.atlas.add(key, width, height, texels);
    const data = [sprite.x, sprite.y, Math.log2(width), +(shape.rule === 'evenodd'), ...more];
    for (const column of columns) {
      const quad = quadOf(fill, offset(column, left, top), sprite.page.textureId, column, color);
      quad.data = data;
      surface.add(quad, clip);
    }
  };
}
