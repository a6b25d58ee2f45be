import { cssColor, fade, WHITE, type Color } from '../../css/color.js';
import { inflate, offset, roundOut } from '../../geometry/rects.js';
import { drawBlurred, type Context2D } from '../../raster/canvas.js';
import type { Glyphs } from '../../svg/items.js';
import { mapBounds, multiply, scaleOf, type Matrix } from '../../svg/matrix.js';
import { drawRaster } from '../sprites.js';
import { keyOfStroke, splitOffset, useStroke, type Easel, type Plan } from './easel.js';

/** As in the browser, text is set at the size that it shows at, and only the rest of its transform is applied to that. */
export function planGlyphs(glyphs: Glyphs, color: Color, matrix: Matrix, { box }: Easel): Plan {
  const { text, font, stroke, shadow, extent } = glyphs;
  const isLevel = !matrix[1] && !matrix[2];
  const [left, top, rest] = splitOffset(isLevel ? (matrix.with(5, Math.round(matrix[5])) as never) : matrix, 4);
  const scale = scaleOf(rest);
  const area = roundOut(inflate(mapBounds(rest, extent), 1));
  const style = cssColor(color);
  const show = (context: Context2D): void => context[stroke ? 'strokeText' : 'fillText'](text, 0, 0);
  const raster = {
    key: `glyphs${font.key},${rest},${area.left},${area.top},${shadow ? shadow.color + shadow.blur : style},${keyOfStroke(stroke)},${text}`,
    tint: fade(WHITE, glyphs.opacity),
    context: font.context,
    draw(context: Context2D): void {
      // The font's own size has the page's zoom in it, and so has the matrix.
      const factor = scale / (box.element.currentCSSZoom ?? 1);
      const enlarge = (value: string): string => value.replace(/[\d.e+-]+(?=px)/, (size) => `${+size * factor}`);
      font.use(context);
      context.font = enlarge(context.font);
      if (context.letterSpacing) context.letterSpacing = enlarge(context.letterSpacing);
      context.translate(-area.left, -area.top);
      context.transform(...multiply(rest, [1 / scale, 0, 0, 1 / scale, 0, 0]));
      context.fillStyle = context.strokeStyle = style;
      if (stroke) useStroke(context, stroke, scale);
      if (shadow) drawBlurred(context, shadow.color, shadow.blur * scale, () => show(context));
      else show(context);
    },
  };
  return (pen, x, y) => drawRaster(pen, offset(area, left + x, top + y), raster);
}
