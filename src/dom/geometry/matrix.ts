import { IDENTITY, multiply, type Mat4 } from '../../base/math.js';

/** A 4x4 matrix under `DOMMatrix`'s names. Each `DOMMatrix` is an object of the browser's, and far slower to make. */
export class Matrix {
  static readonly IDENTITY = new Matrix(IDENTITY);
  readonly m11: number;
  readonly m12: number;
  readonly m14: number;
  readonly m21: number;
  readonly m22: number;
  readonly m24: number;
  readonly m41: number;
  readonly m42: number;
  readonly m44: number;

  constructor(readonly m: Mat4) {
    this.m11 = m[0];
    this.m12 = m[1];
    this.m14 = m[3];
    this.m21 = m[4];
    this.m22 = m[5];
    this.m24 = m[7];
    this.m41 = m[12];
    this.m42 = m[13];
    this.m44 = m[15];
  }

  static affine(a: number, b: number, c: number, d: number, x: number, y: number, z = 0, depth = 1): Matrix {
    return new Matrix([a, b, 0, 0, c, d, 0, 0, 0, 0, depth, 0, x, y, z, 1]);
  }

  /** It leaves depth alone. */
  get is2D(): boolean {
    const { m } = this;
    return !(m[2] || m[3] || m[6] || m[7] || m[8] || m[9] || m[11] || m[14]) && m[10] === 1 && m[15] === 1;
  }

  /** Whether it only scales and moves the plane. */
  get isAxisAligned(): boolean {
    const { m11, m12, m14, m21, m22, m24, m44 } = this;
    const rest = Math.abs(m12) + Math.abs(m21) + Math.abs(m14) + Math.abs(m24) + Math.abs(m44 - 1);
    return m11 > 0 && m22 > 0 && rest < 1e-6;
  }

  get isTranslation(): boolean {
    return this.isAxisAligned && Math.abs(this.m11 - 1) + Math.abs(this.m22 - 1) < 1e-6;
  }

  multiply(other: Matrix): Matrix {
    if (this === Matrix.IDENTITY) return other;
    if (!this.is2D || !other.is2D) return new Matrix(Array.from(multiply(this.m, other.m)));
    const { m11: a, m12: b, m21: c, m22: d } = this;
    const { m11, m12, m21, m22, m41, m42 } = other;
    const x = a * m41 + c * m42 + this.m41;
    const y = b * m41 + d * m42 + this.m42;
    return Matrix.affine(a * m11 + c * m12, b * m11 + d * m12, a * m21 + c * m22, b * m21 + d * m22, x, y);
  }

  translate(x: number, y: number, z = 0): Matrix {
    return x || y || z ? this.multiply(Matrix.affine(1, 0, 0, 1, x, y, z)) : this;
  }

  scale(x: number, y = x, z = 1): Matrix {
    return this.multiply(Matrix.affine(x, 0, 0, y, 0, 0, 0, z));
  }

  /** Drops depth, and keeps what it does to the plane z = 0. */
  flat(): Matrix {
    const { m11, m12, m14, m21, m22, m24, m41, m42, m44 } = this;
    return this.is2D ? this : new Matrix([m11, m12, 0, m14, m21, m22, 0, m24, 0, 0, 1, 0, m41, m42, 0, m44]);
  }

  /** One that has no inverse gives NaN throughout. */
  inverse(): Matrix {
    const { m11: a, m12: b, m21: c, m22: d, m41: x, m42: y } = this;
    if (!this.is2D) return new Matrix([...new DOMMatrix(Array.from(this.m)).invertSelf().toFloat64Array()]);
    const k = 1 / (a * d - b * c || NaN);
    return Matrix.affine(d * k, -b * k, -c * k, a * k, (c * y - d * x) * k, (b * x - a * y) * k);
  }

  /** The z and w of a point of the plane. */
  depthAt(x: number, y: number): [z: number, w: number] {
    const { m } = this;
    return [m[2] * x + m[6] * y + m[14], m[3] * x + m[7] * y + m[15]];
  }
}
