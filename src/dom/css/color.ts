import { clamp } from '../../base/math.js';
import { callOf, memoize } from './values.js';

/** sRGB red, green and blue from 0 to 255, and straight alpha from 0 to 1. */
export type Color = readonly [number, number, number, number];

export const WHITE: Color = [255, 255, 255, 1];

let probe: CanvasRenderingContext2D | undefined;

/** The browser converts every other colour space, so that our colours are its colours. */
function convert(text: string): Color {
  probe ??= Object.assign(document.createElement('canvas'), { width: 1, height: 1 }).getContext('2d', {
    willReadFrequently: true,
  })!;
  probe.fillStyle = 'transparent';
  probe.fillStyle = text;
  const normal = String(probe.fillStyle);
  if (normal.startsWith('rgb')) return parseColor(normal);
  // Privacy modes falsify pixels, so the numbers come first. Only a browser without relative colours has to draw.
  probe.fillStyle = `color(from ${text} srgb r g b / alpha)`;
  const numbers = /^color\(srgb (.*)\)$/.exec(String(probe.fillStyle))?.[1].split(/[ /]+/);
  if (numbers) {
    const [red, green, blue] = numbers.map((value) => Math.round(255 * clamp(+value || 0, 0, 1)));
    return [red, green, blue, +(numbers[3] ?? 1) || 0];
  }
  // A translucent pixel keeps few digits of its colour, so alpha goes round the canvas.
  const alpha = / \/ ([\d.e-]+)\)$/.exec(normal);
  if (alpha) probe.fillStyle = normal.replace(alpha[0], ')');
  probe.clearRect(0, 0, 1, 1);
  probe.fillRect(0, 0, 1, 1);
  const [red, green, blue, opacity] = probe.getImageData(0, 0, 1, 1).data;
  return [red, green, blue, alpha ? Number(alpha[1]) : opacity / 255];
}

/** Any CSS colour. */
export const parseColor = memoize((text): Color => {
  if (!/^rgba?\([\d., ]+,[\d. ]+\)$/.test(text)) return convert(text);
  const [red, green, blue, alpha = 1] = callOf(text)[1].split(',').map(Number);
  return [red, green, blue, alpha];
});

export const cssColor = (color: Color): string => `rgba(${color.join()})`;

export const fade = ([red, green, blue, alpha]: Color, opacity: number): Color => [red, green, blue, alpha * opacity];

/** WCAG's relative luminance. */
export function luminance(color: Color): number {
  const linear = (value: number): number => (value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(color[0]) + 0.7152 * linear(color[1]) + 0.0722 * linear(color[2]);
}

export function contrast(a: Color, b: Color): number {
  const [low, high] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (high + 0.05) / (low + 0.05);
}

export const isColor = (text: string): boolean => /^(#|(rgba?|hsla?|hwb|(ok)?l(ab|ch)|color(-mix)?)\()/.test(text);
