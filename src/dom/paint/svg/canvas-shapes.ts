/** Shapes that canvas 2D rasterises: small ones that come again and again, patterns, and those with too many edges. */
import { cssColor, fade, WHITE, type Color } from '../../css/color.js';
import { inflate, offset, roundOut } from '../../geometry/rects.js';
import { uniqueKey, type Context2D } from '../../raster/canvas.js';
import { reachOf } from '../../svg/ink.js';
import { isColor, type Pattern, type Shape } from '../../svg/items.js';
import { invert, mapBounds, multiply, type Matrix } from '../../svg/matrix.js';
import { drawRaster } from '../sprites.js';
import { keyOfStroke, splitOffset, toPicture, useStroke, type Easel, type Plan } from './easel.js';

const MAX_TILE = 2048;

function trace(context: Context2D, { path, stroke, rule }: Shape, style: string | CanvasPattern): void {
  context.fillStyle = context.strokeStyle = style;
  if (!stroke) return context.fill(path.path2D, rule);
  useStroke(context, stroke);
  context.stroke(path.path2D);
}

/** `matrix` is the shape's, to picture px. */
function createPattern(pattern: Pattern, matrix: Matrix, easel: Easel): CanvasPattern {
  const placed = toPicture(easel, pattern.matrix);
  const pixels = (length: number, x: number, y: number): number =>
    Math.min(MAX_TILE, Math.round(length * Math.hypot(x, y)) || 1);
  const [width, height] = [pixels(pattern.width, placed[0], placed[1]), pixels(pattern.height, placed[2], placed[3])];
  const tile = Object.assign(document.createElement('canvas'), { width, height });
  const context = tile.getContext('2d', { willReadFrequently: true })!;
  const toTile: Matrix = [width / pattern.width, 0, 0, height / pattern.height, 0, 0];
  for (const shape of pattern.shapes) {
    context.setTransform(...multiply(toTile, shape.matrix));
    trace(context, shape, cssColor(fade(shape.paint as Color, shape.opacity)));
  }
  const result = context.createPattern(tile, 'repeat')!;
  result.setTransform(new DOMMatrix([...[placed, invert(toTile)].reduce(multiply, invert(matrix))]));
  return result;
}

/** One colour tints a white raster, which so serves every colour. */
export function planRaster(shape: Shape, paint: Color | Pattern, matrix: Matrix, easel: Easel): Plan {
  const { path, stroke, rule, opacity } = shape;
  const [left, top, rest] = splitOffset(matrix, 8);
  const area = roundOut(inflate(mapBounds(rest, inflate(path.bounds, reachOf(stroke))), 1));
  let style: string | CanvasPattern | undefined;
  const raster = {
    key: isColor(paint) ? `path${path.key},${rest},${rule},${keyOfStroke(stroke)}` : `pattern${uniqueKey()}`,
    tint: fade(isColor(paint) ? paint : WHITE, opacity),
    draw(context: Context2D): void {
      context.translate(-area.left, -area.top);
      context.transform(...rest);
      trace(context, shape, (style ??= isColor(paint) ? '#fff' : createPattern(paint, matrix, easel)));
    },
  };
  return (pen, x, y) => drawRaster(pen, offset(area, left + x, top + y), raster);
}
