/**
 * Packs polygons for the GPU to fill, so that the main thread works by the edge and not by the pixel.
 *
 * The picture is cut into upright strips. Each has a list of the edges that cross it, and a pixel's coverage is the sum of the
 * signed areas that those leave above them (`stream/shape-fills/path.glsl`). All of it goes into RGBA8 texels:
 *
 *     for each stop of a gradient:   its straight colour; its offset in 24 bits
 *     for each strip:                the index and the number of its points; its first and last row, all in 16 bits
 *     for each point:                x within the strip in 8 bits, y in 23 bits, and whether an edge leads to it
 */
import { edges, type Rect } from '../geometry/rects.js';
import type { Gradient } from './items.js';

export interface Strips {
  readonly texels: Uint8Array;
  /** A power of two. */
  readonly width: number;
  readonly height: number;
  /** Rectangles that cover all that is filled. */
  readonly columns: readonly Rect[];
}

const STRIP = 4;
const X_STEPS = 63;
const Y_STEPS = 128;
/** Row 0 lies in the middle of what 23 bits hold. */
const Y_ORIGIN = 2 ** 22;
const DRAWS = 1 << 31;
const STRIPS_IN_COLUMN = 16;
const MAX_SIDE = 256;
/** Of edges times pixels. A phone's GPU takes a few milliseconds for this many, and a canvas takes over from there. */
const MAX_WORK = 16e6;

/** Each point, and its strip, in the order of the polygons. They are kept, to make no garbage. */
const found = new Int32Array(MAX_SIDE ** 2);
const homes = new Uint16Array(MAX_SIDE ** 2);

const pack = (x: number, y: number): number =>
  (x * X_STEPS + 0.5) | 0 | (Math.max(0, Math.min(2 * Y_ORIGIN - 1, y * Y_STEPS + Y_ORIGIN + 0.5)) << 8);

const rowOf = (point: number): number => (((point & ~DRAWS) >> 8) - Y_ORIGIN) / Y_STEPS;

/** Cuts the edges at the strips' borders into `found` and `homes`. Returns how many points that makes, or -1 for too many. */
function cut(polygons: readonly (readonly number[])[], strips: number): number {
  const last = new Int32Array(strips).fill(-1);
  let count = 0;
  for (const points of polygons) {
    let x0 = points[points.length - 2];
    let y0 = points[points.length - 1];
    for (let at = 0; at < points.length; x0 = points[at++], y0 = points[at++]) {
      const x1 = points[at];
      const y1 = points[at + 1];
      const slope = (y1 - y0) / (x1 - x0);
      const end = Math.min(strips, Math.ceil(Math.max(x0, x1) / STRIP));
      for (let strip = Math.max(0, Math.floor(Math.min(x0, x1) / STRIP)); strip < end && x0 !== x1; strip++) {
        const left = strip * STRIP;
        const from = Math.max(left, Math.min(left + STRIP, x0));
        const to = Math.max(left, Math.min(left + STRIP, x1));
        const start = pack(from - left, y0 + (from - x0) * slope);
        const stop = pack(to - left, y1 + (to - x1) * slope);
        // An upright edge has no area above it.
        if (!((start ^ stop) & 255)) continue;
        if (count + 2 > found.length) return -1;
        if (last[strip] !== start) {
          homes[count] = strip;
          found[count++] = start;
        }
        homes[count] = strip;
        found[count++] = stop | DRAWS;
        last[strip] = stop;
      }
    }
  }
  return count;
}

/** The part of `polygons` within `width` by `height` px of the origin. Null if that is too much for the GPU. */
export function packStrips(
  polygons: readonly (readonly number[])[],
  width: number,
  height: number,
  stops: Gradient['stops'],
): Strips | null {
  const strips = Math.ceil(width / STRIP);
  const count = Math.max(width, height) < Y_ORIGIN / Y_STEPS ? cut(polygons, strips) : -1;
  const headers = 2 * stops.length;
  const length = headers + 2 * strips + count;
  if (count < 0 || length >= MAX_SIDE ** 2) return null;
  // The atlas has shelves of every fourth height.
  const side = Math.min(MAX_SIDE, 2 ** Math.ceil(Math.log2(Math.ceil(length / 4))));
  const rows = Math.ceil(length / side);
  const texels = new Int32Array(side * rows);
  stops.forEach(({ offset, color: [red, green, blue, alpha] }, i) => {
    texels[2 * i] = red | (green << 8) | (blue << 16) | (Math.round(alpha * 255) << 24);
    texels[2 * i + 1] = offset * (2 ** 24 - 1);
  });
  const next = new Int32Array(strips);
  const tops = new Int32Array(strips).fill(height);
  const bottoms = new Int32Array(strips);
  for (let i = 0; i < count; i++) {
    const strip = homes[i];
    const row = rowOf(found[i]);
    next[strip]++;
    tops[strip] = Math.max(0, Math.min(tops[strip], row));
    bottoms[strip] = Math.min(height, Math.max(bottoms[strip], Math.ceil(row)));
  }
  let work = 0;
  for (let strip = 0, at = headers + 2 * strips; strip < strips; strip++) {
    const points = next[strip];
    texels[headers + 2 * strip] = at | (points << 16);
    texels[headers + 2 * strip + 1] = tops[strip] | (bottoms[strip] << 16);
    work += points * STRIP * (bottoms[strip] - tops[strip]);
    next[strip] = at;
    at += points;
  }
  if (work > MAX_WORK) return null;
  for (let i = 0; i < count; i++) texels[next[homes[i]]++] = found[i];
  const columns: Rect[] = [];
  for (let first = 0; first < strips; first += STRIPS_IN_COLUMN) {
    const end = Math.min(strips, first + STRIPS_IN_COLUMN);
    let [top, bottom] = [height, 0];
    for (let strip = first; strip < end; strip++) {
      top = Math.min(top, tops[strip]);
      bottom = Math.max(bottom, bottoms[strip]);
    }
    if (bottom > top) columns.push(edges(first * STRIP, top, Math.min(width, end * STRIP), bottom));
  }
  return { texels: new Uint8Array(texels.buffer), width: side, height: rows, columns };
}
