import { parseColor, WHITE, type Color } from '../css/color.js';
import { fourSides, spaceList } from '../css/values.js';
import { clearOfCorners, cornerReach, inset, insetRounded, rectAt, subtract } from '../geometry/rects.js';
import type { RoundedRect, Sides } from '../geometry/rects.js';
import { drawBorder, isDashed, type BorderSide } from '../raster/border.js';
import type { Box } from '../read/box.js';
import type { Style } from '../css/style.js';
import type { Pen } from './pen.js';

import { drawRaster } from './sprites.js';

const SHADED = /^(inset|outset|groove|ridge)$/;
const DEFAULT_SHADE: Color = [238, 238, 238, 1];

const isPlain = (sides: readonly BorderSide[]): boolean =>
  sides.every((side) => side.style === 'solid' && `${side.color}` === `${sides[0].color}`);

export function borderSides(style: Style): BorderSide[] {
  const colors = fourSides(spaceList(style.get('border-color')));
  return fourSides(spaceList(style.get('border-style'))).map((name, i) => ({
    style: name,
    color: parseColor(colors[i]),
  }));
}

/** Paints a border inside `shape`, which is in device px. `cssWidths` are not. */
export function paintRing(pen: Pen, shape: RoundedRect, cssWidths: Sides, sides: readonly BorderSide[]): void {
  const { scaleX, scaleY } = pen.space;
  const widths = cssWidths.map((width, i) => width && Math.max(1, Math.round(width * (i % 2 ? scaleX : scaleY))));
  const drawn = sides.filter((_, i) => widths[i]);
  if (!drawn.some((side) => side.color[3])) return;
  const { rect, radii } = shape;
  const plain = isPlain(drawn);
  if (plain && !radii) return subtract(rect, inset(rect, widths)).forEach((part) => pen.fill(part, drawn[0].color));
  // A border of one colour is kept as a white mask, so that a change of colour rasterises nothing.
  const border = {
    widths,
    unit: pen.scale / pen.frame.pixelRatio,
    sides: plain ? sides.map(() => ({ style: 'solid', color: WHITE })) : sides,
  };
  const margins = cornerReach(radii).map((corner, i) => Math.max(corner, widths[i]) + 1);
  drawRaster(
    pen,
    rect,
    {
      key: `border${[widths, radii, border.unit, border.sides.map((side) => side.style + side.color)]}`,
      tint: plain ? drawn[0].color : WHITE,
      stretch: drawn.some(isDashed) ? undefined : margins,
      middle: 'empty',
      hole: clearOfCorners(insetRounded(shape, widths)),
      draw: (context, width, height) => drawBorder(context, { rect: rectAt(0, 0, width, height), radii }, border),
    },
    margins,
  );
}

/**
 * Chromium shades a 3D border that names no colour from a light grey. Computed styles do not tell whether one was named,
 * so we go by whether it is the text's. Black is too often both, except on elements that have such a border by default.
 */
function withDefaultShade(box: Box, side: BorderSide): BorderSide {
  if (!SHADED.test(side.style) || box.traits.display.includes('table')) return side;
  const [r, g, b] = side.color;
  const unnamed =
    `${side.color}` === `${box.style.color('color')}` && (r || g || b || /^(hr|iframe)$/.test(box.element.localName));
  return unnamed ? { ...side, color: DEFAULT_SHADE } : side;
}

export function paintBorder(pen: Pen, box: Box, shape: RoundedRect): void {
  const widths = box.borders;
  if (!widths.some(Boolean)) return;
  const sides = box.style.derive(borderSides).map((side) => withDefaultShade(box, side));
  if (pen.space.scaled && !shape.radii && isPlain(sides.filter((_, i) => widths[i]))) {
    const { color } = sides[widths.findIndex(Boolean)];
    for (const part of subtract(shape.rect, inset(shape.rect, widths))) pen.fillSmooth(part, color);
  } else paintRing(pen, pen.snapRounded(shape), widths, sides);
}

export const uniformSides = (style: string, color: Color): BorderSide[] => fourSides([{ style, color }]);
