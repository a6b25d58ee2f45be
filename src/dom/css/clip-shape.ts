import { heightOf, inset, rounded, traceRounded, widthOf, type Rect } from '../geometry/rects.js';
import {
  callOf,
  commaList,
  fourSides,
  resolve,
  resolvePosition,
  resolveRadii,
  spaceList,
  split,
  unquote,
} from './values.js';

export interface ClipShape {
  path: Path2D;
  rule: CanvasFillRule;
}

function traceEllipse(path: Path2D, circle: boolean, inner: string, width: number, height: number): void {
  const [size, at = ''] = inner.split(/\bat /);
  const [x, y] = resolvePosition(spaceList(at), width, height);
  const radius = (text: string | undefined, basis: number, sides: number[]): number => {
    if (text && /\d/.test(text)) return resolve(text, basis);
    return Math[text === 'farthest-side' ? 'max' : 'min'](...sides.map(Math.abs));
  };
  const [first, second] = spaceList(size);
  const rx = circle
    ? radius(first, Math.hypot(width, height) / Math.SQRT2, [x, width - x, y, height - y])
    : radius(first, width, [x, width - x]);
  path.ellipse(x, y, rx, circle ? rx : radius(second, height, [y, height - y]), 0, 0, 2 * Math.PI);
}

/** The commands of `shape()`, as SVG path data (Shapes 2, section 3.1). */
function shapeAsPath(inner: string, width: number, height: number): string {
  let [at, start] = [
    [0, 0],
    [0, 0],
  ];
  const commands = commaList(inner.replace(/^(evenodd|nonzero) /, '').replace('from', 'move to')).map((command) => {
    const [verb, way, target, extra = ''] = /^(\w+) ?(to|by)? ?(.*?)(?: (?:with|of) (.*))?$/.exec(command)!.slice(1);
    const point = (text: string, base: number[]): number[] =>
      resolvePosition(spaceList(text), width, height).map((value, i) => value + base[i]);
    const [from, origin] = [at, way === 'by' ? at : [0, 0]];
    if (verb === 'close') at = start;
    else if (verb === 'hline') at = [point(`${target} 0`, origin)[0], at[1]];
    else if (verb === 'vline') at = [at[0], point(`0 ${target}`, origin)[1]];
    else at = point(target, origin);
    if (verb === 'move') start = at;
    if (verb === 'arc') {
      const [rx, ry] = spaceList(extra.split('rotate')[0]).filter((part) => /\d/.test(part));
      const radii = ry
        ? [resolve(rx, width), resolve(ry, height)]
        : [0, 0].fill(resolve(rx, Math.hypot(width, height) / Math.SQRT2));
      return `A${[radii, resolve(extra.split('rotate ')[1] ?? '0'), +extra.includes('large'), +/\bcw/.test(extra), at]}`;
    }
    const controls = split(extra, '/').map((control) => {
      const [text, anchor] = control.split(' from ');
      return point(text, anchor === 'end' ? at : anchor === 'start' ? from : anchor ? [0, 0] : origin);
    });
    const letter = { close: 'Z', move: 'M', curve: ' QC'[controls.length], smooth: 'TS'[controls.length] }[verb] ?? 'L';
    return verb === 'close' ? letter : letter + [...controls, at];
  });
  return commands.join('');
}

/** A `<basic-shape>` in its reference box, or null for one that we do not know. */
export function parseClipShape(text: string, reference: Rect): ClipShape | null {
  const [name, inner] = callOf(text);
  const [width, height] = [widthOf(reference), heightOf(reference)];
  const items = commaList(inner).filter((item) => !/^(evenodd|nonzero)$/.test(item));
  const shape = new Path2D(
    name === 'path' ? unquote(items[0]) : name === 'shape' ? shapeAsPath(inner, width, height) : '',
  );
  if (name === 'polygon') {
    for (const [x, y] of items.map(spaceList)) shape.lineTo(resolve(x, width), resolve(y, height));
  } else if (name === 'circle' || name === 'ellipse') traceEllipse(shape, name === 'circle', inner, width, height);
  else if (name === 'inset') {
    const [lengths, radii = ''] = inner.split(' round ');
    const sides = fourSides(spaceList(lengths)).map((side, i) => resolve(side, i % 2 ? width : height));
    const rect = inset({ left: 0, top: 0, right: width, bottom: height }, sides);
    traceRounded(shape, rounded(rect, resolveRadii(radii, width, height)));
  } else if (name !== 'path' && name !== 'shape') return null;
  const path = new Path2D();
  path.addPath(shape, { e: reference.left, f: reference.top });
  return { path, rule: inner.startsWith('evenodd') ? 'evenodd' : 'nonzero' };
}
