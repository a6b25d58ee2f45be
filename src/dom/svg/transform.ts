import { ownTransform } from '../css/transform.js';
import { resolvePosition, spaceList } from '../css/values.js';
import { heightOf, rectAt, widthOf, type Rect } from '../geometry/rects.js';
import { fromDOM, IDENTITY, invert, matrixOfList, multiply, translated, type Matrix } from './matrix.js';
import { ComputedStyle, type SVGStyle } from './style.js';
import type { Size } from './viewport.js';

/** No style or attribute tells where SMIL has moved an element. */
function animatedTransform(element: Element): Matrix | null {
  if (
    !/^(animate|set)/.test(element.lastElementChild?.localName ?? '') &&
    !/^(animate|set)/.test(element.firstElementChild?.localName ?? '')
  )
    return null;
  const [own, outer] = [element, element.parentElement].map((each) => (each as SVGGraphicsElement).getScreenCTM?.());
  return own && outer && multiply(invert(fromDOM(outer)), fromDOM(own));
}

function parseTransform(text: string): Matrix {
  if (/^matrix\([^(]*$/.test(text)) return text.slice(7, -1).split(',').map(Number) as never;
  return fromDOM(new DOMMatrix(text));
}

/** An element's own transform. `bounds` gives those of its shapes, which a `transform-box` may refer to. */
export function readTransform(style: SVGStyle, size: Size, bounds: () => Rect): Matrix {
  const { element } = style;
  const animated = style instanceof ComputedStyle && animatedTransform(element);
  if (animated) return animated;
  const text = style.live('transform');
  let matrix = IDENTITY;
  // Not every browser shows the attribute in the property.
  if (text && text !== 'none') matrix = parseTransform(text);
  else if (element.hasAttribute('transform')) matrix = matrixOfList((element as SVGGraphicsElement).transform);
  const hasParts = style.has('translate') || style.has('rotate') || style.has('scale');
  if (!hasParts && matrix[0] === 1 && matrix[3] === 1 && !matrix[1] && !matrix[2]) return matrix;
  const box = /^(view-box|)$/.test(style.get('transform-box')) ? rectAt(0, 0, size.width, size.height) : bounds();
  const [width, height] = [widthOf(box), heightOf(box)];
  if (hasParts) {
    const parts = {
      get: (name: string) => style.get(name),
      has: (name: string) => name !== 'transform' && style.has(name),
    };
    const { m11, m12, m21, m22, m41, m42 } = ownTransform(parts, width, height);
    matrix = multiply([m11, m12, m21, m22, m41, m42], matrix);
  }
  const [x, y] = resolvePosition(spaceList(style.live('transform-origin') || '0 0').slice(0, 2), width, height);
  return translated(multiply([1, 0, 0, 1, box.left + x, box.top + y], matrix), -box.left - x, -box.top - y);
}
