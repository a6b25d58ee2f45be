/** Lengths, and the `viewBox` that their percentages refer to. */
import { resolve } from '../css/values.js';
import { rectAt, type Rect } from '../geometry/rects.js';
import { IDENTITY, type Matrix } from './matrix.js';

/** In user units. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A coordinate system that an element sets up. `matrix` leads from it to that of the element. */
export interface Viewport extends Size {
  readonly matrix: Matrix;
}

export const UNIT_SQUARE: Size = { width: 1, height: 1 };
const PX: Record<string, number> = { in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 4 / 3, pc: 16 };
const PRESERVE_NONE = 1;
const SLICE = 2;

/** What a percentage of the attribute or property `name` refers to (SVG 2, section 8.9). */
function basisOf(name: string, { width, height }: Size): number {
  if (/^([cfr]?x\d?|refX|.*[wW]idth)$/.test(name) && name !== 'stroke-width') return width;
  return /^([cfr]?y\d?|refY|.*[hH]eight)$/.test(name) ? height : Math.hypot(width, height) / Math.SQRT2;
}

/** `text` as the value of `name` on `element`, in user units. Attributes keep units that computed values have lost. */
export function lengthOf(text: string, name: string, size: Size, element: Element): number {
  if (text.includes('%') || text.includes('(')) return resolve(text, basisOf(name, size));
  const value = parseFloat(text) || 0;
  if (!value || text.endsWith('px')) return value;
  if (!text.endsWith('em')) return value * (PX[text.slice(-2)] ?? 1);
  const owner = text.endsWith('rem') ? element.ownerDocument.documentElement : element;
  return value * (parseFloat(getComputedStyle(owner).fontSize) || 16);
}

/** A length that is an attribute and no property, with any SMIL animation of it. */
export function attributeLength(element: Element, name: string, size: Size, initial?: string): number {
  const { valueAsString } = (element as unknown as Record<string, SVGAnimatedLength>)[name]?.animVal ?? {};
  const text = initial && !element.hasAttribute(name) ? initial : (valueAsString ?? element.getAttribute(name) ?? '');
  return lengthOf(text, name, size, element);
}

/** The rectangle of a mask or a filter, which by default reaches a tenth beyond what it is applied to. */
export function regionOf(element: Element, size: Size): Rect {
  const length = (name: string, initial: string): number => attributeLength(element, name, size, initial);
  return rectAt(length('x', '-10%'), length('y', '-10%'), length('width', '120%'), length('height', '120%'));
}

/** Fits `box` into `width` by `height`, as the `preserveAspectRatio` of `element` says. */
export function fit(element: Element, box: Size & { x: number; y: number }, width: number, height: number): Matrix {
  const { align, meetOrSlice } = (element as SVGSVGElement).preserveAspectRatio.animVal;
  const [x, y] = [width / box.width, height / box.height];
  if (align === PRESERVE_NONE) return [x, 0, 0, y, -box.x * x, -box.y * y];
  const scale = meetOrSlice === SLICE ? Math.max(x, y) : Math.min(x, y);
  // From xMinYMin on, the constants go through the three places across, and then down.
  const [across, down] = [((align - 2) % 3) / 2, Math.floor((align - 2) / 3) / 2];
  const left = (width - box.width * scale) * across - box.x * scale;
  return [scale, 0, 0, scale, left, (height - box.height * scale) * down - box.y * scale];
}

/** The coordinates within an `<svg>`, `<symbol>`, `<marker>` or `<pattern>` of the given size. */
export function viewportOf(element: Element, width: number, height: number): Viewport {
  const box = (element as SVGSVGElement).viewBox.animVal;
  if (!(box?.width > 0 && box.height > 0)) return { matrix: IDENTITY, width, height };
  return { matrix: fit(element, box, width, height), width: box.width, height: box.height };
}
