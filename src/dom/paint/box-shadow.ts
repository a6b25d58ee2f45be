import { parseColor } from '../css/color.js';
import { blurReach, parseShadows, type Shadow } from '../css/shadows.js';
import {
  allSides,
  clearOfCorners,
  cornerReach,
  inflate,
  inset,
  insetRounded,
  offset,
  rectAt,
  rounded,
  roundOut,
  traceRounded,
  union,
} from '../geometry/rects.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import { drawBlurred } from '../raster/canvas.js';
import type { Box } from '../read/box.js';
import type { Pen } from './pen.js';
import { innerShape } from './shapes.js';
import { drawRaster } from './sprites.js';

/** A small radius grows less than the spread, so that corners go smoothly from square to round (Backgrounds 3, 7.1.1). */
function spreadOut({ rect, radii }: RoundedRect, spread: number): RoundedRect {
  if (spread <= 0) return insetRounded({ rect, radii }, allSides(-spread));
  const grow = (radius: number): number => radius + spread * (radius < spread ? 1 + (radius / spread - 1) ** 3 : 1);
  return rounded(inflate(rect, spread), radii && radii.map(grow));
}

function paintShadow(pen: Pen, { rect, radii }: RoundedRect, shadow: Shadow): void {
  const { scale, space } = pen;
  const [x, y, blur, spread] = [
    shadow.x * space.scaleX,
    shadow.y * space.scaleY,
    shadow.blur * scale,
    shadow.spread * scale,
  ];
  const reach = blurReach(blur);
  const area = shadow.inset ? rect : roundOut(union(rect, inflate(offset(rect, x, y), spread + reach)));
  const outside = [rect.top - area.top, area.right - rect.right, area.bottom - rect.bottom, rect.left - area.left];
  const shift = [y, -x, -y, x].map((towardsMiddle) => towardsMiddle + (shadow.inset ? spread : -spread));
  drawRaster(pen, area, {
    key: `shadow${[x, y, blur, spread, shadow.inset, outside, radii]}`,
    tint: parseColor(shadow.color),
    stretch: cornerReach(radii).map(
      (corner, i) =>
        outside[i] + corner + Math.ceil(Math.max(0, shift[i] + reach + (radii ? Math.abs(spread) : 0))) + 1,
    ),
    middle: 'empty',
    hole: shadow.inset ? undefined : clearOfCorners({ rect, radii }),
    draw(context, width, height) {
      const whole = rectAt(0, 0, width, height);
      const box = { rect: inset(whole, outside), radii };
      const cast = spreadOut({ rect: offset(box.rect, x, y), radii }, shadow.inset ? -spread : spread);
      const around = (hole: Rect): RoundedRect => ({ rect: inflate(union(whole, hole), reach + 1), radii: null });
      if (!shadow.inset) traceRounded(context, around(whole));
      traceRounded(context, box);
      context.clip('evenodd');
      drawBlurred(context, '#fff', blur, () => {
        context.beginPath();
        if (shadow.inset) traceRounded(context, around(cast.rect));
        traceRounded(context, cast);
        context.fill('evenodd');
      });
    },
  });
}

/** Paints the outer or the inset shadows of a box whose border shape is `shape`. */
export function paintBoxShadows(pen: Pen, box: Box, shape: RoundedRect, inner: boolean): void {
  for (const shadow of parseShadows(box.style.get('box-shadow'))) {
    if (shadow.inset !== inner || !parseColor(shadow.color)[3]) continue;
    paintShadow(pen, pen.snapRounded(inner ? innerShape(box, shape, 'padding-box') : shape), shadow);
  }
}
