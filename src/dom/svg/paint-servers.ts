/** Gradients and patterns (SVG 2, chapter 14). */
import { fade, parseColor } from '../css/color.js';
import { isEmpty } from '../geometry/rects.js';
import type { Context, Subject } from './context.js';
import { isColor, Unsupported, type Gradient, type Item, type Paint, type Shape } from './items.js';
import { IDENTITY, isInvertible, matrixOfList, multiply, translated, unitsOf, type Matrix } from './matrix.js';
import { attributeLength, UNIT_SQUARE, viewportOf } from './viewport.js';

const SPREADS = ['pad', 'reflect', 'repeat'];

export const hrefOf = (element: Element): string => (element as SVGUseElement).href?.animVal ?? '';

/** A paint server and those that it takes its missing attributes and content from. */
class Templates {
  private readonly chain = new Set<Element>();

  constructor(subject: Subject, server: Element) {
    for (
      let at: Element | null = server;
      at && !this.chain.has(at);
      at = hrefOf(at) ? subject.find(hrefOf(at), at) : null
    )
      this.chain.add(at);
  }

  /** The first that passes `test`, or else the server itself. */
  first(test: (element: Element) => unknown): Element {
    const all = [...this.chain];
    return all.find(test) ?? all[0];
  }

  with(attribute: string): Element {
    return this.first((element) => element.hasAttribute(attribute));
  }

  get(attribute: string): string | null {
    return this.with(attribute).getAttribute(attribute);
  }
}

function stopsOf(subject: Subject, templates: Templates): Gradient['stops'] {
  let offset = 0;
  return Array.from(templates.first((each) => each.querySelector('stop')).querySelectorAll('stop'), (stop) => {
    const style = subject.styleOf(stop);
    offset = Math.min(1, Math.max(offset, stop.offset.animVal));
    return { offset, color: fade(parseColor(style.get('stop-color')), style.alpha('stop-opacity')) };
  });
}

function readGradient(subject: Subject, server: Element, context: Context): Paint | null {
  const templates = new Templates(subject, server);
  const stops = stopsOf(subject, templates);
  const inUserSpace = templates.get('gradientUnits') === 'userSpaceOnUse';
  const units = inUserSpace ? IDENTITY : unitsOf(subject.objectBounds());
  if (!stops.length || !isInvertible(units)) return null;
  const length = (name: string, initial: string): number =>
    attributeLength(templates.with(name), name, inUserSpace ? context : UNIT_SQUARE, initial);
  let shape: Matrix;
  let focus: Gradient['focus'] = null;
  if (server.localName === 'linearGradient') {
    const [x, y] = [length('x1', '0%'), length('y1', '0%')];
    const [dx, dy] = [length('x2', '100%') - x, length('y2', '0%') - y];
    shape = [dx, dy, -dy, dx, x, y];
  } else {
    const [x, y, radius] = [length('cx', '50%'), length('cy', '50%'), length('r', '50%')];
    const [dx, dy] = [length('fx', `${x}`) - x, length('fy', `${y}`) - y];
    const angle = Math.atan2(dy, dx);
    const [cos, sin] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    shape = [cos, sin, -sin, cos, x, y];
    focus = [Math.hypot(dx, dy) / radius, length('fr', '0%') / radius];
  }
  const own = matrixOfList((templates.with('gradientTransform') as SVGGradientElement).gradientTransform);
  const matrix = [units, own, shape].reduce(multiply, context.matrix);
  if (stops.length === 1 || !isInvertible(matrix)) return stops.at(-1)!.color;
  return { matrix, focus, stops, spread: Math.max(0, SPREADS.indexOf(templates.get('spreadMethod')!)) };
}

function plainShapes(item: Item): Shape[] {
  if (item.kind === 'shape' && isColor(item.paint)) return [item];
  if (item.kind === 'group' && !(item.gap || item.clip || item.mask || item.filters || item.opacity || item.blend))
    return item.items.flatMap(plainShapes);
  throw new Unsupported('a pattern of more than plain shapes');
}

function readPattern(subject: Subject, server: Element, context: Context): Paint | null {
  const templates = new Templates(subject, server);
  const inUserSpace = templates.get('patternUnits') === 'userSpaceOnUse';
  const bounds = subject.objectBounds();
  const [a, , , d, e, f] = inUserSpace ? IDENTITY : unitsOf(bounds);
  const length = (name: string): number =>
    attributeLength(templates.with(name), name, inUserSpace ? context : UNIT_SQUARE);
  const [width, height] = [a * length('width'), d * length('height')];
  if (!(width > 0 && height > 0)) return null;
  let inner = viewportOf(templates.with('viewBox'), width, height).matrix;
  if (!templates.get('viewBox') && templates.get('patternContentUnits') === 'objectBoundingBox' && !isEmpty(bounds))
    inner = [bounds.right - bounds.left, 0, 0, bounds.bottom - bounds.top, 0, 0];
  const content = subject.contentOf(
    templates.first((each) => each.firstElementChild),
    { ...context, matrix: inner },
  );
  const own = matrixOfList((templates.with('patternTransform') as SVGPatternElement).patternTransform);
  const matrix = translated(multiply(context.matrix, own), e + a * length('x'), f + d * length('y'));
  return content && isInvertible(matrix) ? { matrix, width, height, shapes: plainShapes(content) } : null;
}

/** A value of `fill` or `stroke`. Null paints nothing. */
export function readPaint(subject: Subject, value: string, context: Context): Paint | null {
  if (value.startsWith('context-')) value = value === 'context-fill' ? context.fill : context.stroke;
  if (value.startsWith('url')) {
    const server = subject.find(value);
    if (server?.localName === 'pattern') return readPattern(subject, server, context);
    if (server?.localName.endsWith('Gradient')) return readGradient(subject, server, context);
    value = value.replace(/^url\(("[^"]*"|[^)]*)\)\s*/, '');
  }
  return value && value !== 'none' ? parseColor(value) : null;
}
