/** Computed CSS values, which the browser has already made regular: lengths in px, colours resolved, no comments. */
import type { Radii } from '../geometry/rects.js';

const MEMO_SIZE = 2000;

/** Remembers the results of a parser, for a bounded number of inputs. */
export function memoize<Result>(parse: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    let result = results.get(text);
    if (result !== undefined) return result;
    if (results.size >= MEMO_SIZE) results.clear();
    results.set(text, (result = parse(text)));
    return result;
  };
}

/** Splits at `separator`, except inside brackets and strings. */
export function split(text: string, separator: ',' | ' ' | '/'): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let i = 0; i <= text.length; i++) {
    const char = text[i];
    if (char === '"') {
      while (++i < text.length - 1 && text[i] !== '"') if (text[i] === '\\') i++;
    } else if (char === '(') depth++;
    else if (char === ')') depth--;
    else if (i === text.length || (char === separator && !depth)) {
      const part = text.slice(start, i).trim();
      if (part) parts.push(part);
      start = i + 1;
    }
  }
  return parts;
}

export const commaList = memoize((text) => split(text, ','));
export const spaceList = memoize((text) => split(text, ' '));

/** `name(inner)` as its name and inner text. */
export function callOf(text: string): [name: string, inner: string] {
  const open = text.indexOf('(');
  return open < 0 ? [text, ''] : [text.slice(0, open), text.slice(open + 1, text.lastIndexOf(')'))];
}

export function unquote(text: string): string {
  if (text[0] !== '"') return text;
  return text
    .slice(1, -1)
    .replace(/\\([\da-f]{1,6}) ?|\\(.)/gis, (_, hex, char) => char ?? String.fromCodePoint(parseInt(hex, 16)));
}

const DEGREES: Record<string, number> = { turn: 360, rad: 180 / Math.PI, grad: 0.9 };

/** A length in px or an angle in degrees, with percentages of `basis`. Keywords give 0. */
export function resolve(text: string, basis = 0): number {
  if (!text.includes('(')) {
    const value = parseFloat(text) || 0;
    if (!value || text.endsWith('px')) return value;
    return text.endsWith('%') ? (value * basis) / 100 : value * (DEGREES[text.replace(/^[^a-z]+/, '')] ?? 1);
  }
  const [name, inner] = callOf(text);
  const values = commaList(inner).map((sum) => resolveSum(sum, basis));
  if (name === 'clamp') return Math.max(values[0], Math.min(values[1], values[2]));
  return name === 'max' ? Math.max(...values) : Math.min(...values);
}

function resolveSum(text: string, basis: number): number {
  const parts = spaceList(text);
  let [sum, term] = [0, resolve(parts[0], basis)];
  for (let i = 1; i + 1 < parts.length; i += 2) {
    const value = resolve(parts[i + 1], basis);
    if (parts[i] === '*') term *= value;
    else if (parts[i] === '/') term /= value;
    else [sum, term] = [sum + term, parts[i] === '-' ? -value : value];
  }
  return sum + term;
}

/** One to four values, as top, right, bottom and left. */
export function fourSides<Value>(values: readonly Value[]): Value[] {
  const [top, right = top, bottom = top, left = right] = values;
  return [top, right, bottom, left];
}

/** A `<position>` within `width` by `height`. */
export function resolvePosition(parts: readonly string[], width: number, height: number): [number, number] {
  const position: [number, number] = [width / 2, height / 2];
  const verticalFirst = /top|bottom/.test(parts[0] ?? '') || (parts.length === 2 && /left|right/.test(parts[1]));
  for (let i = 0, seen = 0; i < parts.length; i++, seen++) {
    const part = parts[i];
    const axis = verticalFirst ? 1 - seen : seen;
    const size = axis ? height : width;
    if (/^(left|right|top|bottom)$/.test(part)) {
      const hasOffset = parts.length > 2 && /\d/.test(parts[i + 1] ?? '');
      const distance = hasOffset ? resolve(parts[++i], size) : 0;
      position[axis] = /right|bottom/.test(part) ? size - distance : distance;
    } else if (part !== 'center') position[axis] = resolve(part, size);
  }
  return position;
}

/** A `border-radius` value on a box of the given size. */
export function resolveRadii(text: string, width: number, height: number): Radii | null {
  if (text === '0px' || !text) return null;
  const { parts, fixed } = radiusParts(text);
  return fixed ?? parts.map((part, i) => resolve(part, i % 2 ? height : width));
}

const radiusParts = memoize((text) => {
  const [xs, ys = xs] = split(text, '/').map((half) => fourSides(spaceList(half)));
  const parts = xs.flatMap((x, i) => [x, ys[i]]);
  return { parts, fixed: text.includes('%') ? null : parts.map((part) => resolve(part)) };
});
