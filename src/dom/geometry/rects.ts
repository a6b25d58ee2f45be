/** Rectangles and rounded rectangles. Whether they are in CSS px or device px is told by the name that holds them. */

import type { Matrix } from './matrix.js';

export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Top, right, bottom, left. */
export type Sides = readonly number[];
/** The x and y radius of each corner, clockwise from the top left. */
export type Radii = readonly number[];

export interface RoundedRect {
  readonly rect: Rect;
  /** Null for square corners. */
  readonly radii: Radii | null;
}

export const edges = (left: number, top: number, right: number, bottom: number): Rect => ({ left, top, right, bottom });
export const rectAt = (x: number, y: number, width: number, height: number): Rect => edges(x, y, x + width, y + height);
export const widthOf = (rect: Rect): number => rect.right - rect.left;
export const heightOf = (rect: Rect): number => rect.bottom - rect.top;
export const areaOf = (rect: Rect): number => (isEmpty(rect) ? 0 : widthOf(rect) * heightOf(rect));
export const isEmpty = (rect: Rect): boolean => !(rect.right > rect.left && rect.bottom > rect.top);

const { min, max } = Math;

export const NOTHING = edges(0, 0, 0, 0);
export const EVERYWHERE = edges(-1e8, -1e8, 1e8, 1e8);

export const offset = (rect: Rect, x: number, y: number): Rect =>
  edges(rect.left + x, rect.top + y, rect.right + x, rect.bottom + y);

export const inflate = (rect: Rect, x: number, y = x): Rect =>
  edges(rect.left - x, rect.top - y, rect.right + x, rect.bottom + y);

export const inset = (rect: Rect, sides: Sides): Rect =>
  edges(rect.left + sides[3], rect.top + sides[0], rect.right - sides[1], rect.bottom - sides[2]);

export const roundOut = (rect: Rect): Rect =>
  edges(Math.floor(rect.left), Math.floor(rect.top), Math.ceil(rect.right), Math.ceil(rect.bottom));

export const intersect = (a: Rect, b: Rect): Rect =>
  edges(Math.max(a.left, b.left), Math.max(a.top, b.top), Math.min(a.right, b.right), Math.min(a.bottom, b.bottom));

export function union(a: Rect, b: Rect): Rect {
  if (isEmpty(b)) return a;
  if (isEmpty(a)) return b;
  return edges(min(a.left, b.left), min(a.top, b.top), max(a.right, b.right), max(a.bottom, b.bottom));
}

export const overlaps = (a: Rect, b: Rect): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const contains = (a: Rect, b: Rect): boolean =>
  a.left <= b.left && a.top <= b.top && a.right >= b.right && a.bottom >= b.bottom;

export const sameRect = (a: Rect, b: Rect): boolean =>
  a.left === b.left && a.top === b.top && a.right === b.right && a.bottom === b.bottom;

/** The up to four parts of `rect` that lie outside `hole`. */
export function subtract(rect: Rect, hole: Rect): Rect[] {
  const cut = intersect(rect, hole);
  if (isEmpty(cut)) return [rect];
  return [
    edges(rect.left, rect.top, rect.right, cut.top),
    edges(rect.left, cut.top, cut.left, cut.bottom),
    edges(cut.right, cut.top, rect.right, cut.bottom),
    edges(rect.left, cut.bottom, rect.right, rect.bottom),
  ].filter((part) => !isEmpty(part));
}

/** The bounds of `rect` under a 2D or 3D transform. */
export function mapRect(matrix: Matrix | DOMMatrix, rect: Rect): Rect {
  if (isEmpty(rect)) return NOTHING;
  const { m11, m12, m14, m21, m22, m24, m41, m42, m44 } = matrix;
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const x = corner & 1 ? rect.right : rect.left;
    const y = corner & 2 ? rect.bottom : rect.top;
    const w = m14 * x + m24 * y + m44;
    // A corner behind the eye may land anywhere.
    if (!(w > 1e-9)) return EVERYWHERE;
    const mappedX = (m11 * x + m21 * y + m41) / w;
    const mappedY = (m12 * x + m22 * y + m42) / w;
    left = Math.min(left, mappedX);
    right = Math.max(right, mappedX);
    top = Math.min(top, mappedY);
    bottom = Math.max(bottom, mappedY);
  }
  return edges(left, top, right, bottom);
}

/** Shrinks radii until neighbouring corners no longer overlap (Backgrounds 3, section 4.5). */
export function rounded(rect: Rect, radii: Radii | null): RoundedRect {
  if (!radii) return { rect, radii };
  const r = radii.map((radius, i) => (radii[i ^ 1] > 0 ? Math.max(radius, 0) : 0));
  const [width, height] = [widthOf(rect), heightOf(rect)];
  const fit = Math.min(1, width / Math.max(r[0] + r[2], r[4] + r[6]), height / Math.max(r[1] + r[7], r[3] + r[5]));
  return { rect, radii: fit > 0 && r.some(Boolean) ? r.map((radius) => radius * fit) : null };
}

/** The side that each radius is measured from. */
const SIDE_OF_RADIUS = [3, 0, 1, 0, 1, 2, 3, 2];

/** Moves the edges in (or out, for negative `sides`), and the curves with them. */
export function insetRounded({ rect, radii }: RoundedRect, sides: Sides): RoundedRect {
  return rounded(inset(rect, sides), radii && radii.map((radius, i) => radius && radius - sides[SIDE_OF_RADIUS[i]]));
}

export const allSides = (value: number): Sides => [value, value, value, value];

/** How far the corners reach in from each side. */
export function cornerReach(radii: Radii | null): Sides {
  const r = radii?.map(Math.ceil);
  if (!r) return allSides(0);
  return [Math.max(r[1], r[3]), Math.max(r[2], r[4]), Math.max(r[5], r[7]), Math.max(r[0], r[6])];
}

/** A rectangle of whole px that lies in a shape of whole px, and touches no anti-aliased pixel of its corners. */
export const clearOfCorners = ({ rect, radii }: RoundedRect): Rect =>
  inset(
    rect,
    cornerReach(radii).map((reach) => reach && Math.ceil(reach * (1 - Math.SQRT1_2)) + 1),
  );

export function traceRounded(path: CanvasPath, { rect, radii }: RoundedRect): void {
  if (isEmpty(rect)) return;
  const corners = radii ? [0, 2, 4, 6].map((i) => ({ x: radii[i], y: radii[i + 1] })) : 0;
  path.roundRect(rect.left, rect.top, widthOf(rect), heightOf(rect), corners);
}
