import { callOf, resolveRadii } from '../css/values.js';
import type { Color } from '../css/color.js';
import { cornerReach, heightOf, insetRounded, rectAt, rounded, traceRounded, widthOf } from '../geometry/rects.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import { paddings, type Box } from '../read/box.js';
import type { Pen } from './pen.js';
import { drawRaster } from './sprites.js';

/** The border box of `box` with its corners. `rect` stands in for it when it is a piece of a broken box. */
export function borderShape(box: Box, rect: Rect = box.rect): RoundedRect {
  if (box.traits.borderless) return { rect, radii: null };
  return rounded(rect, resolveRadii(box.style.get('border-radius'), widthOf(rect), heightOf(rect)));
}

/** The `border-box`, `padding-box` or `content-box` within a border shape. */
export function innerShape(box: Box, shape: RoundedRect, name: string): RoundedRect {
  if (name === 'padding-box') return insetRounded(shape, box.borders);
  if (name !== 'content-box') return shape;
  const padding = box.style.derive(paddings);
  return insetRounded(
    shape,
    box.borders.map((width, i) => width + padding[i]),
  );
}

/** Fills a shape in device px. */
export function fillShape(pen: Pen, { rect, radii }: RoundedRect, color: Color): void {
  if (!color[3]) return;
  if (!radii) return pen.fill(rect, color);
  drawRaster(pen, rect, {
    key: `shape${radii}`,
    tint: color,
    stretch: cornerReach(radii),
    middle: 'solid',
    draw(context, width, height) {
      context.fillStyle = '#fff';
      traceRounded(context, { rect: rectAt(0, 0, width, height), radii });
      context.fill();
    },
  });
}

/** The legacy `clip` of a positioned box. */
export function legacyClip(box: Box): Rect | null {
  if (!box.traits.outOfFlow || !box.style.has('clip')) return null;
  const automatic = [0, box.width, box.height, 0];
  const [top, right, bottom, left] = callOf(box.style.get('clip'))[1]
    .split(/[ ,]+/)
    .map((edge, i) => (edge === 'auto' ? automatic[i] : parseFloat(edge)));
  return rectAt(left, top, right - left, bottom - top);
}
