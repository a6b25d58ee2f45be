import type { Rect } from '../geometry/rects.js';
import type { Item } from './items.js';
import { IDENTITY, sameMatrix, type Matrix } from './matrix.js';
import type { SVGStyle } from './style.js';
import type { Size } from './viewport.js';

/** All that an element's items depend on besides the element. The size is that of the nearest viewport. */
export interface Context extends Size {
  /** From user units to the outer `<svg>`. */
  readonly matrix: Matrix;
  /** Within a clip path, where only geometry counts. */
  readonly clipping: boolean;
  /** What `context-fill` and `context-stroke` stand for. */
  readonly fill: string;
  readonly stroke: string;
}

export const PLAIN_CONTEXT: Context = {
  matrix: IDENTITY,
  width: 0,
  height: 0,
  clipping: false,
  fill: 'none',
  stroke: 'none',
};

export const sameContext = (a: Context, b: Context): boolean =>
  sameMatrix(a.matrix, b.matrix) &&
  a.width === b.width &&
  a.height === b.height &&
  a.clipping === b.clipping &&
  a.fill === b.fill &&
  a.stroke === b.stroke;

/** An element that is being turned into items, as the readers of gradients, markers, clips and the like see it. */
export interface Subject {
  readonly style: SVGStyle;
  /** The bounds of its geometry, in its user units. */
  objectBounds(): Rect;
  /** The element that a `url()` or an `href` of `from` names. The subject is read again when that changes. */
  find(url: string, from?: Element): Element | null;
  /** The style of such an element, or of one in it. */
  styleOf(element: Element): SVGStyle;
  /** The children of such an element. */
  contentOf(element: Element, context: Context): Item | null;
}
