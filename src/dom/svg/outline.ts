/** The geometry of paths and basic shapes (SVG 2, chapter 10). */
import { callOf, unquote } from '../css/values.js';
import { parsePath, SHORT_DATA } from './path-data.js';
import type { Path } from './path.js';
import type { SVGStyle } from './style.js';
import { attributeLength, lengthOf, type Size } from './viewport.js';

/** A circle or a rectangle is a path about its own origin and a place, so that equal ones share their rasters. */
export interface Outline {
  readonly data: string;
  readonly path: Path;
  readonly x: number;
  readonly y: number;
  /** For an outline that is a rectangle, the radius of its corners. A circle is one too. */
  readonly radius?: number;
}

export const SHAPES = /^(path|rect|circle|ellipse|line|polyline|polygon)$/;

const arc = (rx: number, ry: number, x: number, y: number): string => `A${rx} ${ry} 0 0 1 ${x} ${y}`;

export function rectData(width: number, height: number, rx = 0, ry = 0): string {
  if (!(width > 0 && height > 0)) return '';
  if (!rx || !ry) return `M0 0H${width}V${height}H0z`;
  return (
    `M${rx} 0H${width - rx}${arc(rx, ry, width, ry)}V${height - ry}${arc(rx, ry, width - rx, height)}` +
    `H${rx}${arc(rx, ry, 0, height - ry)}V${ry}${arc(rx, ry, rx, 0)}z`
  );
}

function pathData(style: SVGStyle): string {
  const { element } = style;
  const attribute = element.getAttribute('d') ?? '';
  // The browser takes long to write long data out, and only an animation is likely to have changed that.
  const isStill = (): boolean =>
    !element.querySelector('animate') && style.get('transition-duration') === '0s' && !style.has('animation-name');
  if (attribute.length >= SHORT_DATA && isStill()) return attribute;
  const computed = style.live('d');
  return computed.startsWith('path') ? unquote(callOf(computed)[1]) : attribute;
}

function polylineData(element: Element): string {
  const points = element.querySelector('animate')
    ? Array.from((element as SVGPolylineElement).animatedPoints, ({ x, y }) => `${x} ${y}`).join()
    : element.getAttribute('points');
  return `M${points}${element.localName === 'polygon' ? 'z' : ''}`;
}

/** Returns `known` if nothing differs from it. */
export function readOutline(style: SVGStyle, size: Size, known?: Outline): Outline {
  const { element } = style;
  const length = (name: string): number => lengthOf(style.live(name), name, size, element);
  const radii = (): number[] => {
    const [rx, ry] = ['rx', 'ry'].map((name) => (/^(auto|)$/.test(style.live(name)) ? undefined : length(name)));
    return [rx ?? ry ?? 0, ry ?? rx ?? 0];
  };
  const outline = (data: string, x = 0, y = 0, radius?: number): Outline => {
    if (known?.data === data && known.x === x && known.y === y) return known;
    const path = known?.data === data ? known.path : parsePath(data);
    return { data, path, x, y, radius: radius ?? (path.isRect ? 0 : undefined) };
  };
  switch (element.localName) {
    case 'path':
      return outline(pathData(style));
    case 'line': {
      const [x1, y1, x2, y2] = ['x1', 'y1', 'x2', 'y2'].map((name) => attributeLength(element, name, size));
      return outline(`M${x1} ${y1} ${x2} ${y2}`);
    }
    case 'rect': {
      const [width, height] = [length('width'), length('height')];
      const [rx, ry] = radii().map((radius, i) => Math.min(radius, (i ? height : width) / 2));
      return outline(rectData(width, height, rx, ry), length('x'), length('y'), rx === ry ? rx : undefined);
    }
    case 'circle':
    case 'ellipse': {
      const [rx, ry = rx] = element.localName === 'circle' ? [length('r')] : radii();
      const data = rx > 0 && ry > 0 ? `M${rx} 0${arc(rx, ry, -rx, 0)}${arc(rx, ry, rx, 0)}z` : '';
      return outline(data, length('cx'), length('cy'), rx === ry ? rx : undefined);
    }
  }
  return outline(polylineData(element));
}
