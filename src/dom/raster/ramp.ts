import { parseColor, type Color } from '../css/color.js';
import type { Gradient, Stop } from '../css/gradient.js';
import { clamp } from '../../base/math.js';

/** Outside sRGB, the browser mixes this many colours between two stops, and we go straight between those. */
const STEPS = 24;

const premultiply = ([red, green, blue, alpha]: Color): number[] => [
  red * alpha,
  green * alpha,
  blue * alpha,
  alpha * 255,
];

function mixes(from: Stop, to: Stop, method: string): number[][] {
  if (method === 'in srgb') return [from, to].map((stop) => premultiply(parseColor(stop.color)));
  return Array.from({ length: STEPS + 1 }, (_, i) =>
    premultiply(parseColor(`color-mix(${method}, ${from.color}, ${to.color} ${(100 * i) / STEPS}%)`)),
  );
}

/** Browsers follow the curve of a hint only at nine points, most of them on its longer side. */
function eased(share: number, hint: number): number {
  const curve = (at: number): number => at ** (Math.log(0.5) / Math.log(hint));
  const before = hint > 0.5 ? [7, 8, 9, 10, 11, 12].map((step) => step / 13) : [1 / 3, 2 / 3];
  const after = hint > 0.5 ? [1 / 3, 2 / 3] : [1, 2, 3, 4, 5, 6].map((step) => step / 13);
  const points = [0, ...before.map((part) => part * hint), hint, ...after.map((part) => hint + part * (1 - hint)), 1];
  const next = Math.max(
    1,
    points.findIndex((point) => point >= share),
  );
  const [low, high] = [points[next - 1], points[next]];
  return curve(low) + ((curve(high) - curve(low)) * (share - low)) / (high - low);
}

/** `length` premultiplied pixels of a gradient's colours, between the positions `start` and `end`. */
export function rampPixels({ stops, method }: Gradient, start: number, end: number, length: number): Uint8Array {
  const pixels = new Uint8Array(length * 4);
  let next = 0;
  let colors: number[][] = [];
  for (let i = 0; i < length; i++) {
    const position = start + ((i + 0.5) / length) * (end - start);
    const previous = next;
    while (next < stops.length && stops[next].position <= position) next++;
    const [from, to] = [stops[Math.max(0, next - 1)], stops[Math.min(next, stops.length - 1)]];
    if (!i || next !== previous) colors = mixes(from, to, from === to ? 'in srgb' : method);
    const span = to.position - from.position || 1;
    let share = clamp((position - from.position) / span, 0, 1);
    if (to.hint !== undefined) share = eased(share, clamp((to.hint - from.position) / span, 1e-6, 1 - 1e-6));
    const at = share * (colors.length - 1);
    const low = Math.min(Math.floor(at), colors.length - 2);
    for (let channel = 0; channel < 4; channel++) {
      pixels[i * 4 + channel] =
        colors[low][channel] + (colors[low + 1][channel] - colors[low][channel]) * (at - low) + 0.5;
    }
  }
  return pixels;
}
