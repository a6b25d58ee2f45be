import { resolve, spaceList } from './values.js';

/** The part of a style that a transform is read from. */
interface Declarations {
  get(name: string): string;
  has(name: string): boolean;
}

const AXES: Record<string, number[]> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** A computed `transform`. `DOMMatrix` could read it, but only by way of the slow CSS parser. */
const parseMatrix = (text: string): DOMMatrix =>
  new DOMMatrix(
    text
      .slice(text.indexOf('(') + 1, -1)
      .split(',')
      .map(Number),
  );

/** `translate`, `rotate`, `scale` and `transform` as one matrix, about the transform's origin. */
export function ownTransform(style: Declarations, width: number, height: number): DOMMatrix {
  const matrix = new DOMMatrix();
  if (style.has('translate')) {
    const [x, y = '0', z = '0'] = spaceList(style.get('translate'));
    matrix.translateSelf(resolve(x, width), resolve(y, height), resolve(z));
  }
  if (style.has('rotate')) {
    const parts = spaceList(style.get('rotate'));
    const [x, y, z] = parts.length > 2 ? parts.map(Number) : (AXES[parts[0]] ?? AXES.z);
    matrix.rotateAxisAngleSelf(x, y, z, resolve(parts.at(-1)!));
  }
  if (style.has('scale')) {
    const [x, y = x, z = 1] = spaceList(style.get('scale')).map((factor) => resolve(factor, 1));
    matrix.scaleSelf(x, y, z);
  }
  return style.has('transform') ? matrix.multiplySelf(parseMatrix(style.get('transform'))) : matrix;
}
