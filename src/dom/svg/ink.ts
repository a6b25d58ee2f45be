/** Fills and strokes (SVG 2, chapter 13). */
import { WHITE } from '../css/color.js';
import { split } from '../css/values.js';
import type { Context, Subject } from './context.js';
import { isColor, type Ink, type Stroke } from './items.js';
import { readPaint } from './paint-servers.js';
import type { SVGStyle } from './style.js';
import { lengthOf } from './viewport.js';

export const OPAQUE: Ink = { paint: WHITE, opacity: 1, stroke: null };
const PAINT_ORDER = ['fill', 'stroke', 'markers'];

/** `unit` gives how long the path's `pathLength` makes one unit of its dashes. */
function readStroke(style: SVGStyle, context: Context, unit: () => number): Stroke {
  const length = (name: string, text = style.get(name)): number => lengthOf(text, name, context, style.element);
  let dashes = style.has('stroke-dasharray')
    ? split(style.get('stroke-dasharray').replaceAll(',', ' '), ' ').map((dash) => length('', dash))
    : [];
  if (dashes.some((dash) => dash < 0) || !dashes.some(Boolean)) dashes = [];
  const scale = dashes.length && unit();
  return {
    width: length('stroke-width'),
    cap: (style.get('stroke-linecap') || 'butt') as CanvasLineCap,
    join: (/round|bevel/.exec(style.get('stroke-linejoin'))?.[0] ?? 'miter') as CanvasLineJoin,
    miterLimit: +style.get('stroke-miterlimit') || 4,
    dashes: (dashes.length % 2 ? [...dashes, ...dashes] : dashes).map((dash) => dash * scale),
    dashOffset: scale && length('stroke-dashoffset') * scale,
  };
}

/** The `fill` or the `stroke` of `style`, or null if it paints nothing. */
export function readInk(
  subject: Subject,
  style: SVGStyle,
  name: string,
  context: Context,
  unit = (): number => 1,
): Ink | null {
  if (context.clipping) return name === 'fill' ? OPAQUE : null;
  const paint = readPaint(subject, style.get(name), context);
  const opacity = paint && (!isColor(paint) || paint[3]) ? style.alpha(`${name}-opacity`) : 0;
  if (!opacity) return null;
  const stroke = name === 'stroke' ? readStroke(style, context, unit) : null;
  return !stroke || stroke.width > 0 ? { paint: paint!, opacity, stroke } : null;
}

export const paintOrder = (style: SVGStyle): readonly string[] =>
  style.has('paint-order') ? [...new Set([...style.get('paint-order').split(/\s+/), ...PAINT_ORDER])] : PAINT_ORDER;

/** How far a stroke can lie from its path. */
export const reachOf = (stroke: Stroke | null): number =>
  stroke ? (stroke.width / 2) * Math.max(stroke.join === 'miter' ? stroke.miterLimit : 1, Math.SQRT2) : 0;
