/** The little vector algebra that the core needs, so that it depends on neither engine. */

export type Vec3 = [x: number, y: number, z: number];
/** Sixteen numbers with the translation at 12 to 14, as three, Babylon and WebXR all store them. */
export type Mat4 = ArrayLike<number>;

export interface Ray {
  origin: Vec3;
  /** Of length 1. */
  direction: Vec3;
}

export const IDENTITY: Mat4 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
export const scale = (a: Vec3, k: number): Vec3 => [a[0] * k, a[1] * k, a[2] * k];
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / (length(a) || 1));
/** `a + b * k`. */
export const add = (a: Vec3, b: Vec3, k = 1): Vec3 => [a[0] + b[0] * k, a[1] + b[1] * k, a[2] + b[2] * k];
export const subtract = (a: Vec3, b: Vec3): Vec3 => add(a, b, -1);
export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Transforms a point, or with `w` 0 a direction. `out` may be `a`. */
export function transform(m: Mat4, a: Vec3, w = 1, out: Vec3 = [0, 0, 0]): Vec3 {
  const x = a[0];
  const y = a[1];
  const z = a[2];
  for (let i = 0; i < 3; i++) out[i] = m[i] * x + m[i + 4] * y + m[i + 8] * z + m[i + 12] * w;
  return out;
}

/** `out` must be neither `a` nor `b`. */
export function multiply(a: Mat4, b: Mat4, out = new Float64Array(16)): Float64Array {
  for (let i = 0; i < 16; i++) {
    const row = i & 3;
    const column = i - row;
    out[i] = a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  }
  return out;
}

/** Inverts an affine matrix. A flattened one gives numbers that are not finite. */
export function invert(m: Mat4, out = new Float64Array(16)): Float64Array {
  for (let i = 0; i < 9; i++) {
    const row = i % 3;
    const column = (i - row) / 3;
    const a = ((row + 1) % 3) * 4;
    const b = ((row + 2) % 3) * 4;
    const c = (column + 1) % 3;
    const d = (column + 2) % 3;
    out[column * 4 + row] = m[a + c] * m[b + d] - m[a + d] * m[b + c];
  }
  const determinant = m[0] * out[0] + m[1] * out[4] + m[2] * out[8];
  out[3] = out[7] = out[11] = 0;
  for (let i = 0; i < 11; i++) out[i] /= determinant;
  for (let i = 0; i < 3; i++) out[12 + i] = -(out[i] * m[12] + out[i + 4] * m[13] + out[i + 8] * m[14]);
  out[15] = 1;
  return out;
}

export const fromAxes = (x: Vec3, y: Vec3, z: Vec3, at: Vec3): Mat4 => [...x, 0, ...y, 0, ...z, 0, ...at, 1];

/** Column 0 to 2 is an axis, and 3 the position. */
export const columnOf = (m: Mat4, column: number): Vec3 => [m[column * 4], m[column * 4 + 1], m[column * 4 + 2]];

/** Copies `from` into `to`, and says whether that changed it. */
export function copyChanged(from: Mat4, to: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < 16; i++) {
    changed ||= to[i] !== from[i];
    to[i] = from[i];
  }
  return changed;
}
