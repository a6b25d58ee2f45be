import { Matrix } from '../geometry/matrix.js';
import type { Style } from './style.js';
import { memoize, resolve, spaceList } from './values.js';

const AXES: Record<string, number[]> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** A computed `transform`, which is a `matrix()` or a `matrix3d()`. */
function parseMatrix(text: string): Matrix {
  const m = text
    .slice(text.indexOf('(') + 1, -1)
    .split(',')
    .map(Number);
  return m.length === 6 ? Matrix.affine(m[0], m[1], m[2], m[3], m[4], m[5]) : new Matrix(m);
}

/** `translate`, `rotate`, `scale` and `transform` as one matrix, about the transform's origin. */
export function ownTransform(style: Pick<Style, 'get' | 'has'>, width: number, height: number): Matrix {
  let matrix = Matrix.IDENTITY;
  if (style.has('translate')) {
    const [x, y = '0', z = '0'] = spaceList(style.get('translate'));
    matrix = matrix.translate(resolve(x, width), resolve(y, height), resolve(z));
  }
  if (style.has('rotate')) {
    const parts = spaceList(style.get('rotate'));
    const [x, y, z] = parts.length > 2 ? parts.map(Number) : (AXES[parts[0]] ?? AXES.z);
    const turn = new DOMMatrix().rotateAxisAngleSelf(x, y, z, resolve(parts.at(-1)!));
    matrix = matrix.multiply(new Matrix([...turn.toFloat64Array()]));
  }
  if (style.has('scale')) {
    const [x, y = x, z = 1] = spaceList(style.get('scale')).map((factor) => resolve(factor, 1));
    matrix = matrix.scale(x, y, z);
  }
  return style.has('transform') ? matrix.multiply(parseMatrix(style.get('transform'))) : matrix;
}

const parsePoint = memoize((text) => spaceList(text).map((length) => resolve(length)));

/** `matrix` about the point that `property` names, less `dx`, `dy`. */
export function about(matrix: Matrix, style: Style, property: string, dx = 0, dy = 0): Matrix {
  const origin = parsePoint(style.get(property));
  const x = origin[0] - dx;
  const y = origin[1] - dy;
  const z = origin[2] ?? 0;
  const { m11, m12, m21, m22, m41, m42 } = matrix;
  if (matrix.is2D) return Matrix.affine(m11, m12, m21, m22, m41 + x - m11 * x - m21 * y, m42 + y - m12 * x - m22 * y);
  return Matrix.IDENTITY.translate(x, y, z).multiply(matrix).translate(-x, -y, -z);
}
