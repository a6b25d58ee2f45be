/** 2D transforms as plain numbers. A `DOMMatrix` costs a call into the browser for every step. */
import { edges, type Rect } from '../geometry/rects.js';

export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export const fromDOM = ({ a, b, c, d, e, f }: DOMMatrixReadOnly): Matrix => [a, b, c, d, e, f];

/** `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  if (inner === IDENTITY) return outer;
  return [
    outer[0] * inner[0] + outer[2] * inner[1],
    outer[1] * inner[0] + outer[3] * inner[1],
    outer[0] * inner[2] + outer[2] * inner[3],
    outer[1] * inner[2] + outer[3] * inner[3],
    outer[0] * inner[4] + outer[2] * inner[5] + outer[4],
    outer[1] * inner[4] + outer[3] * inner[5] + outer[5],
  ];
}

export const translated = (matrix: Matrix, x: number, y: number): Matrix =>
  x || y ? multiply(matrix, [1, 0, 0, 1, x, y]) : matrix;

export function rotated(matrix: Matrix, radians: number): Matrix {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return radians ? multiply(matrix, [cos, sin, -sin, cos, 0, 0]) : matrix;
}

export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const area = a * d - b * c;
  return [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
}

/** False for one that flattens the plane, or holds no numbers. */
export const isInvertible = (matrix: Matrix): boolean => Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]) > 0;

export const sameMatrix = (a: Matrix, b: Matrix): boolean => a === b || a.every((value, i) => value === b[i]);

/** Whether level and upright lines stay level or upright. */
export const keepsAxes = (matrix: Matrix): boolean =>
  Math.min(Math.abs(matrix[1]) + Math.abs(matrix[2]), Math.abs(matrix[0]) + Math.abs(matrix[3])) < 1e-6;

/** Whether circles stay circles. */
export function keepsCircles([a, b, c, d]: Matrix): boolean {
  const [across, down] = [a * a + b * b, c * c + d * d];
  return Math.abs(across - down) + Math.abs(a * c + b * d) < 1e-4 * across;
}

/** How much it enlarges lengths, on average. */
export const scaleOf = ([a, b, c, d]: Matrix): number => Math.sqrt((a * a + b * b + c * c + d * d) / 2);

/** From the unit square to `rect`, which is what `objectBoundingBox` units mean. */
export const unitsOf = ({ left, top, right, bottom }: Rect): Matrix => [right - left, 0, 0, bottom - top, left, top];

/** The bounds of `rect` under `matrix`. It may have no width or height, as a line has. */
export function mapBounds(matrix: Matrix, { left, top, right, bottom }: Rect): Rect {
  const { min, max } = Math;
  const [a, b, c, d, e, f] = matrix;
  return edges(
    min(a * left, a * right) + min(c * top, c * bottom) + e,
    min(b * left, b * right) + min(d * top, d * bottom) + f,
    max(a * left, a * right) + max(c * top, c * bottom) + e,
    max(b * left, b * right) + max(d * top, d * bottom) + f,
  );
}

/** A list of x and y under `matrix`. */
export function mapPoints([a, b, c, d, e, f]: Matrix, points: readonly number[]): number[] {
  const mapped = points.slice();
  for (let i = 0; i < points.length; i += 2) {
    mapped[i] = a * points[i] + c * points[i + 1] + e;
    mapped[i + 1] = b * points[i] + d * points[i + 1] + f;
  }
  return mapped;
}

/** The matrix of a `transform`, `gradientTransform` or `patternTransform` attribute. */
export function matrixOfList(list: SVGAnimatedTransformList | undefined): Matrix {
  let matrix = IDENTITY;
  for (const item of list?.animVal ?? []) matrix = multiply(matrix, fromDOM(item.matrix));
  return matrix;
}
