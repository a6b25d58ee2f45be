import { inflate } from '../geometry/rects.js';
import type { Context, Subject } from './context.js';
import { roughLength } from './flatten.js';
import { paintOrder, reachOf, readInk } from './ink.js';
import type { Item } from './items.js';
import { markerItems } from './markers.js';
import { IDENTITY, mapBounds, translated } from './matrix.js';
import type { Outline } from './outline.js';
import { ComputedStyle } from './style.js';

/** The fill, the stroke and the markers of a path or a basic shape. */
export function shapeItems(subject: Subject, outline: Outline, context: Context): Item[] {
  const { style } = subject;
  const { element } = style;
  const items: Item[] = [];
  if (!outline.path.verbs.length || style.get('visibility') !== 'visible') return items;
  const dashUnit = (): number => {
    const stated = parseFloat(element.getAttribute('pathLength')!);
    if (!(stated > 0)) return 1;
    // Browsers measure curves differently, and tell how for what they have laid out.
    const length = style instanceof ComputedStyle ? (element as SVGGeometryElement).getTotalLength() : 0;
    return (length || roughLength(outline.path, 1)) / stated;
  };
  for (const name of paintOrder(style)) {
    if (name === 'markers') {
      if (!context.clipping && /^(path|line|poly)/.test(element.localName))
        markerItems(subject, outline.path, context, items);
      continue;
    }
    const ink =
      name === 'fill' && element.localName === 'line' ? null : readInk(subject, style, name, context, dashUnit);
    if (!ink) continue;
    let { path, radius } = outline;
    let matrix = translated(context.matrix, outline.x, outline.y);
    if (ink.stroke && style.get('vector-effect') === 'non-scaling-stroke')
      [path, matrix, radius] = [path.transformed(matrix), IDENTITY, undefined];
    items.push({
      kind: 'shape',
      bounds: mapBounds(matrix, inflate(path.bounds, reachOf(ink.stroke))),
      matrix,
      path,
      rule:
        !ink.stroke && style.get(context.clipping ? 'clip-rule' : 'fill-rule') === 'evenodd' ? 'evenodd' : 'nonzero',
      radius,
      crisp: /^(crisp|optimizes)/i.test(style.get('shape-rendering')),
      paint: ink.paint,
      opacity: ink.opacity,
      stroke: ink.stroke,
    });
  }
  return items;
}
