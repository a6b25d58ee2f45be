/**
 * Turns the everyday parts of inline SVG (shapes, strokes, gradients, plain text) into canvas calls, so that icons and
 * charts change in the same frame as the rest. An SVG with anything else is left to the browser.
 */
import type { ClipShape } from '../css/clip-shape.js';
import { cssColor, fade, parseColor } from '../css/color.js';
import { callOf, commaList, resolve, unquote } from '../css/values.js';
import { heightOf, widthOf, type Rect } from '../geometry/rects.js';
import type { Context2D } from './canvas.js';

type Step = (context: Context2D) => void;
type Graphic = SVGGraphicsElement & SVGTextContentElement;

export interface SVGDrawing {
  /** Equal for SVGs that look the same. */
  key: string;
  draw: Step;
}

const IGNORED =
  /^(defs|title|desc|metadata|style|script|symbol|clipPath|mask|filter|pattern|marker|(linear|radial)Gradient|animate.*|set)$/;
const UNSUPPORTED_STYLES = [
  'filter',
  'mask-image',
  'marker-start',
  'marker-mid',
  'marker-end',
  'vector-effect',
  'mix-blend-mode',
];

class Unsupported extends Error {}

const referenced = (element: Element, value: string): Element | null =>
  (element.getRootNode() as Document).getElementById(/#([^"]*)"/.exec(value)?.[1] ?? '');

/** A shape as path data. Null for an element that is not one. */
function pathDataOf(element: Element): string | null {
  const length = (name: string): number =>
    (element as unknown as Record<string, SVGAnimatedLength>)[name].animVal.value;
  const arc = (rx: number, ry: number, x: number, y: number): string => `a${rx} ${ry} 0 0 1 ${x} ${y}`;
  switch (element.localName) {
    case 'path': {
      const data = getComputedStyle(element).getPropertyValue('d');
      return data.startsWith('path') ? unquote(callOf(data)[1]) : (element.getAttribute('d') ?? '');
    }
    case 'line':
      return `M${length('x1')} ${length('y1')} ${length('x2')} ${length('y2')}`;
    case 'polyline':
    case 'polygon':
      return `M${element.getAttribute('points')}${element.localName === 'polygon' ? 'z' : ''}`;
    case 'circle':
    case 'ellipse': {
      const [rx, ry] = element.localName === 'circle' ? [length('r'), length('r')] : [length('rx'), length('ry')];
      return rx && ry
        ? `M${length('cx') + rx} ${length('cy')}${arc(rx, ry, -2 * rx, 0)}${arc(rx, ry, 2 * rx, 0)}z`
        : '';
    }
    case 'rect': {
      const [width, height] = [length('width'), length('height')];
      const [rx, ry] = [
        Math.min(width / 2, length('rx') || length('ry')),
        Math.min(height / 2, length('ry') || length('rx')),
      ];
      const [across, down] = [width - 2 * rx, height - 2 * ry];
      const outline = `h${across}${arc(rx, ry, rx, ry)}v${down}${arc(rx, ry, -rx, ry)}h${-across}${arc(rx, ry, -rx, -ry)}v${-down}${arc(rx, ry, rx, -ry)}z`;
      return width && height ? `M${length('x') + rx} ${length('y')}${outline}` : '';
    }
  }
  return null;
}

const matrixValues = ({ a, b, c, d, e, f }: DOMMatrix2DInit): [number, number, number, number, number, number] =>
  [a, b, c, d, e, f].map((value) => +value!.toFixed(4)) as never;

/** The shapes of a `<clipPath>` for something with the bounds `rect`; null for each that is no plain shape. */
export function svgClipShapes(clipPath: Element, rect: Rect): (ClipShape | null)[] {
  const units = new DOMMatrix();
  if (clipPath.getAttribute('clipPathUnits') === 'objectBoundingBox')
    units.translateSelf(rect.left, rect.top).scaleSelf(widthOf(rect), heightOf(rect));
  const own = (element: Element): DOMMatrix =>
    Array.from((element as Graphic).transform?.baseVal ?? []).reduce(
      (product, { matrix }) => product.multiplySelf(new DOMMatrix(matrixValues(matrix))),
      new DOMMatrix(),
    );
  return Array.from(clipPath.children, (child) => {
    const data = pathDataOf(child);
    if (data === null) return null;
    const path = new Path2D();
    path.addPath(new Path2D(data), own(clipPath).multiplySelf(units).multiplySelf(own(child)));
    return { path, rule: getComputedStyle(child).clipRule as CanvasFillRule };
  });
}

class Recorder {
  readonly steps: Step[] = [];
  readonly description: unknown[] = [];

  constructor(private readonly fromScreen: DOMMatrix) {}

  walk(element: Element, opacity: number): void {
    const { localName } = element;
    const style = getComputedStyle(element);
    if (IGNORED.test(localName) || style.display === 'none') return;
    for (const name of UNSUPPORTED_STYLES)
      if (!/^(none|normal|)$/.test(style.getPropertyValue(name))) throw new Unsupported(name);
    opacity *= +style.opacity;
    if (!opacity) return;
    const data = pathDataOf(element);
    if (data === null && !/^(g|a|text|tspan)$/.test(localName)) throw new Unsupported(`<${localName}>`);
    if (+style.opacity < 1 && element.childElementCount > 1) throw new Unsupported('opacity on a group');
    const screen = (element as Graphic).getScreenCTM();
    if (!screen) return;
    const matrix = matrixValues(this.fromScreen.multiply(new DOMMatrix(matrixValues(screen))));
    const clips = style.clipPath !== 'none';
    if (clips) this.clip(element, style.clipPath, matrix);
    if (data && style.visibility === 'visible') {
      const path = new Path2D(data);
      const rule = style.fillRule as CanvasFillRule;
      this.paint(element, style, matrix, opacity, [data, rule], (context, stroke) =>
        stroke ? context.stroke(path) : context.fill(path, rule),
      );
    } else if (/^(text|tspan)$/.test(localName)) this.text(element as Graphic, style, matrix, opacity);
    for (const child of element.children) this.walk(child, opacity);
    if (clips) this.steps.push((context) => context.restore());
  }

  private clip(element: Element, value: string, matrix: number[]): void {
    const source = referenced(element, value);
    const { x, y, width, height } = (element as Graphic).getBBox();
    const [shape, ...more] = source
      ? svgClipShapes(source, { left: x, top: y, right: x + width, bottom: y + height })
      : [];
    if (!shape || more.length) throw new Unsupported('clip-path');
    const path = new Path2D();
    path.addPath(shape.path, new DOMMatrix(matrix));
    this.description.push(source!.innerHTML, matrix);
    this.steps.push((context) => {
      context.save();
      context.clip(path, shape.rule);
    });
  }

  private text(element: Graphic, style: CSSStyleDeclaration, matrix: number[], opacity: number): void {
    const text = [...element.childNodes]
      .map((node) => (node.nodeType === Node.TEXT_NODE ? node.nodeValue : ''))
      .join('')
      .trim()
      .replace(/\s+/g, ' ');
    if (!text || style.visibility !== 'visible' || !element.getNumberOfChars()) return;
    const scattered = ['x', 'y', 'dx', 'dy', 'rotate', 'textLength'].some((name, i) =>
      (i < 4 ? /\S[ ,]+\S/ : /./).test(element.getAttribute(name) ?? ''),
    );
    if (
      element.childElementCount ||
      scattered ||
      style.direction === 'rtl' ||
      style.textDecorationLine !== 'none' ||
      style.textShadow !== 'none' ||
      style.textTransform !== 'none'
    ) {
      throw new Unsupported('text with positions, spans or decorations');
    }
    const [{ x }, { y, height }] = [element.getStartPositionOfChar(0), element.getExtentOfChar(0)];
    const font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    const letterSpacing = `${resolve(style.letterSpacing)}px`;
    const onBaseline =
      /auto|alphabetic/.test(style.dominantBaseline) && /auto|baseline/.test(style.alignmentBaseline || 'auto');
    const baseline = onBaseline ? element.getStartPositionOfChar(0).y : undefined;
    this.paint(element, style, matrix, opacity, [text, font, letterSpacing, x, y], (context, stroke) => {
      Object.assign(context, { font, letterSpacing });
      const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = context.measureText(text);
      context[stroke ? 'strokeText' : 'fillText'](text, x, baseline ?? y + (height * ascent) / (ascent + descent));
    });
  }

  private paint(
    element: Element,
    style: CSSStyleDeclaration,
    matrix: number[],
    opacity: number,
    what: unknown,
    draw: (context: Context2D, stroke: boolean) => void,
  ): void {
    const order = style.paintOrder.startsWith('stroke') ? [true, false] : [false, true];
    for (const stroke of order) {
      const value = stroke ? style.stroke : style.fill;
      const lineWidth = resolve(style.strokeWidth);
      if (value === 'none' || (stroke && !lineWidth)) continue;
      const perUnit = element.hasAttribute('pathLength')
        ? (element as SVGPathElement).getTotalLength() / +element.getAttribute('pathLength')!
        : 1;
      const settings = {
        globalAlpha: opacity * +(stroke ? style.strokeOpacity : style.fillOpacity),
        ...(stroke && {
          lineWidth,
          lineCap: style.strokeLinecap,
          lineJoin: style.strokeLinejoin,
          miterLimit: +style.strokeMiterlimit,
          lineDashOffset: resolve(style.strokeDashoffset) * perUnit,
        }),
      };
      if (stroke && /%/.test(style.strokeDasharray + style.strokeWidth + style.strokeDashoffset))
        throw new Unsupported('a stroke in percent');
      const dashes =
        stroke && style.strokeDasharray !== 'none'
          ? commaList(style.strokeDasharray).map((dash) => resolve(dash) * perUnit)
          : [];
      const gradient = value.startsWith('url') ? this.gradient(element, value) : null;
      this.description.push(what, matrix, value, settings, dashes);
      this.steps.push((context) => {
        context.save();
        context.transform(...(matrix as [number, number, number, number, number, number]));
        Object.assign(context, settings).setLineDash(dashes);
        context.fillStyle = context.strokeStyle = gradient?.(context) ?? value;
        draw(context, stroke);
        context.restore();
      });
    }
  }

  private gradient(user: Element, value: string): (context: Context2D) => CanvasGradient {
    const source = referenced(user, value) as SVGLinearGradientElement | null;
    if (source?.localName !== 'linearGradient' || source.matches('[gradientTransform],[spreadMethod],[*|href]'))
      throw new Unsupported('a paint server other than a plain linear gradient');
    const inUserSpace = source.getAttribute('gradientUnits') === 'userSpaceOnUse';
    let [x1, y1, x2, y2] = (['x1', 'y1', 'x2', 'y2'] as const).map((name) =>
      inUserSpace ? source[name].animVal.value : resolve(source[name].animVal.valueAsString, 1),
    );
    if (!inUserSpace) {
      // Stretched with the box, the lines of equal colour are no longer at right angles to the two points.
      const { x, y, width, height } = (user as Graphic).getBBox();
      const [dx, dy] = [(x2 - x1) / (width || 1), (y2 - y1) / (height || 1)];
      const reach = ((x2 - x1) ** 2 + (y2 - y1) ** 2) / (dx * dx + dy * dy || 1);
      [x1, y1] = [x + x1 * width, y + y1 * height];
      [x2, y2] = [x1 + dx * reach, y1 + dy * reach];
    }
    const stops = Array.from(source.querySelectorAll('stop'), (stop): [number, string] => {
      const { stopColor, stopOpacity } = getComputedStyle(stop);
      return [Math.min(1, Math.max(0, stop.offset.animVal)), cssColor(fade(parseColor(stopColor), +stopOpacity))];
    });
    this.description.push(x1, y1, x2, y2, stops);
    return (context) => {
      const gradient = context.createLinearGradient(x1, y1, x2, y2);
      for (const stop of stops) gradient.addColorStop(...stop);
      return gradient;
    };
  }
}

/** The content of `svg`, from the corner of its border box, or else the name of what stands in the way. */
export function recordSVG(svg: SVGSVGElement): SVGDrawing | string {
  const { left, top } = svg.getBoundingClientRect();
  const recorder = new Recorder(new DOMMatrix().translateSelf(-left, -top));
  try {
    for (const child of svg.children) recorder.walk(child, 1);
  } catch (error) {
    if (error instanceof Unsupported) return error.message;
    throw error;
  }
  return {
    key: JSON.stringify(recorder.description),
    draw: (context) => recorder.steps.forEach((step) => step(context)),
  };
}
