/** Clip paths and masks (CSS Masking 1). A clip that is a box costs nothing, and any other needs a layer. */
import { contains, inflate, intersect, isEmpty, rectAt, type Rect } from '../geometry/rects.js';
import type { Context, Subject } from './context.js';
import { OPAQUE } from './ink.js';
import { gapOf, groupOf, Unsupported, type Item, type Shape } from './items.js';
import {
  invert,
  keepsAxes,
  keepsCircles,
  mapBounds,
  multiply,
  scaleOf,
  translated,
  unitsOf,
  type Matrix,
} from './matrix.js';
import { rectData } from './outline.js';
import { parsePath } from './path-data.js';
import type { SVGStyle } from './style.js';
import { regionOf, UNIT_SQUARE } from './viewport.js';

/** A clip may cut this many CSS px off and still be left out. */
const SLACK = 0.25;

export function rectShape(matrix: Matrix, rect: Rect, ink = OPAQUE): Shape {
  const path = parsePath(rectData(rect.right - rect.left, rect.bottom - rect.top));
  const bounds = mapBounds(matrix, rect);
  matrix = translated(matrix, rect.left, rect.top);
  return { ...ink, kind: 'shape', bounds, matrix, path, rule: 'nonzero', radius: 0, crisp: false };
}

/** Whether `item` lies in `rect`, where `toRect` leads from the outer `<svg>` to that. */
function liesIn(item: Item, toRect: Matrix, rect: Rect): boolean {
  if (item.kind === 'group' && !item.filters) return item.items.every((each) => liesIn(each, toRect, rect));
  if (item.kind !== 'shape') return contains(rect, mapBounds(toRect, item.bounds));
  return contains(
    rect,
    mapBounds(multiply(toRect, item.matrix), inflate(item.path.bounds, (item.stroke?.width ?? 0) / 2)),
  );
}

function masked(item: Item, mask: Item | null, byLuminance = false): Item | null {
  const gap = gapOf(mask);
  const bounds = mask && intersect(item.bounds, mask.bounds);
  if (!bounds || isEmpty(bounds)) return gap || gapOf(item) ? groupOf([], gap || gapOf(item)) : null;
  const group = { ...groupOf([item], gap), bounds };
  if (!byLuminance && mask.kind === 'shape' && mask.paint === OPAQUE.paint && mask.radius !== undefined) {
    const { matrix, radius, path } = mask;
    if (keepsAxes(matrix) && (!radius || keepsCircles(matrix)))
      return { ...group, clip: { rect: mask.bounds, radii: radius ? Array(8).fill(radius * scaleOf(matrix)) : null } };
    if (!radius && liesIn(item, invert(matrix), inflate(path.bounds, SLACK / scaleOf(matrix)))) return item;
  }
  return { ...group, mask, byLuminance };
}

export const clipToRect = (item: Item | null, matrix: Matrix, rect: Rect): Item | null =>
  item && masked(item, rectShape(matrix, rect));

/** Applies the `overflow` of an inner `<svg>`, a `<symbol>` or a `<marker>`. */
export const clipToViewport = (
  item: Item | null,
  style: SVGStyle,
  matrix: Matrix,
  width: number,
  height: number,
): Item | null =>
  /visible|auto/.test(style.get('overflow-x')) ? item : clipToRect(item, matrix, rectAt(0, 0, width, height));

const inUnits = (subject: Subject, matrix: Matrix, ofObject: boolean): Matrix =>
  ofObject ? multiply(matrix, unitsOf(subject.objectBounds())) : matrix;

export function applyClipPath(item: Item, subject: Subject, value: string, context: Context): Item | null {
  if (!value.startsWith('url')) throw new Unsupported('a clip-path that is a CSS shape');
  const source = subject.find(value);
  if (source?.localName !== 'clipPath') return item;
  if (subject.styleOf(source).has('clip-path')) throw new Unsupported('a clip path that is clipped');
  const matrix = inUnits(subject, context.matrix, source.getAttribute('clipPathUnits') === 'objectBoundingBox');
  return masked(item, subject.contentOf(source, { ...context, matrix, clipping: true }));
}

export function applyMask(item: Item, subject: Subject, value: string, context: Context): Item | null {
  const source = subject.find(value);
  if (!value.includes('#') || value.includes('data:')) throw new Unsupported('a mask that is a CSS image');
  if (source?.localName !== 'mask') return item;
  const ofObject = source.getAttribute('maskUnits') !== 'userSpaceOnUse';
  const matrix = inUnits(subject, context.matrix, source.getAttribute('maskContentUnits') === 'objectBoundingBox');
  const content = subject.contentOf(source, { ...context, matrix });
  const result = masked(item, content && groupOf([content]), subject.styleOf(source).get('mask-type') !== 'alpha');
  return clipToRect(
    result,
    inUnits(subject, context.matrix, ofObject),
    regionOf(source, ofObject ? UNIT_SQUARE : context),
  );
}
