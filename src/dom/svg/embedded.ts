import { rectAt } from '../geometry/rects.js';
import type { Context } from './context.js';
import { Unsupported, type Item } from './items.js';
import { mapBounds, translated } from './matrix.js';
import { hrefOf } from './paint-servers.js';
import type { SVGStyle } from './style.js';
import { lengthOf } from './viewport.js';

/** An `<image>` or a `<foreignObject>`. */
export function embeddedItem(style: SVGStyle, context: Context): Item | null {
  const { element } = style;
  if (style.get('visibility') !== 'visible') return null;
  if (element.localName === 'foreignObject') {
    if (element.firstChild) throw new Unsupported('<foreignObject>');
    return null;
  }
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) =>
    lengthOf(style.live(name), name, context, element),
  );
  if (!hrefOf(element) || context.clipping) return null;
  if (!width || !height) throw new Unsupported('an <image> without a size');
  const matrix = translated(context.matrix, x, y);
  const { href: url } = new URL(hrefOf(element), element.baseURI);
  return {
    kind: 'picture',
    bounds: mapBounds(matrix, rectAt(0, 0, width, height)),
    matrix,
    element,
    url,
    width,
    height,
  };
}
