/** Paths as moves, lines and cubic curves, in absolute coordinates. */
import { edges, NOTHING, type Rect } from '../geometry/rects.js';
import { uniqueKey } from '../raster/canvas.js';
import { mapPoints, type Matrix } from './matrix.js';

/** `Bend` is a curve that ends in the middle of an arc, where no marker goes. `Close` carries the point that it goes to. */
export const Verb = { Move: 0, Line: 1, Close: 2, Curve: 3, Bend: 4 } as const;

/** Where, between 0 and 1, one coordinate of a cubic curve turns back. */
function turningPoints(p0: number, p1: number, p2: number, p3: number): number[] {
  const [a, b, c] = [p3 - p0 + 3 * (p1 - p2), 2 * (p0 - 2 * p1 + p2), p1 - p0];
  const root = Math.sqrt(b * b - 4 * a * c);
  const roots = Math.abs(a) < 1e-9 ? [-c / b] : [(root - b) / (2 * a), (-root - b) / (2 * a)];
  return roots.filter((t) => t > 0 && t < 1);
}

/** One coordinate of the curve whose start is at index `at`. */
export function curveAt(points: readonly number[], at: number, t: number): number {
  const s = 1 - t;
  return s * s * (s * points[at] + 3 * t * points[at + 2]) + t * t * (3 * s * points[at + 4] + t * points[at + 6]);
}

export class Path {
  readonly bounds: Rect;
  private traced?: Path2D;

  /** `key` is equal only for equal paths. */
  constructor(
    readonly verbs: readonly number[],
    readonly points: readonly number[],
    readonly key = uniqueKey(),
  ) {
    const [left, right] = this.extent(0);
    const [top, bottom] = this.extent(1);
    this.bounds = verbs.length ? edges(left, top, right, bottom) : NOTHING;
  }

  /** Whether it goes once round its bounds. */
  get isRect(): boolean {
    const { verbs, points } = this;
    return verbs.length < 7 && verbs.every((verb, i) => verb < Verb.Curve && (!i || verb)) && isRectangle(points);
  }

  get path2D(): Path2D {
    if (this.traced) return this.traced;
    const path = (this.traced = new Path2D());
    const p = this.points;
    let at = 0;
    this.verbs.forEach((verb, i) => {
      if (verb === Verb.Move) path.moveTo(p[at], p[at + 1]);
      else if (verb >= Verb.Curve) path.bezierCurveTo(p[at], p[at + 1], p[at + 2], p[at + 3], p[at + 4], p[at + 5]);
      // SVG gives caps to a line of no length, which icons use for dots. A canvas drops it.
      else if (this.verbs[i - 1] === Verb.Move && p[at] === p[at - 2] && p[at + 1] === p[at - 1])
        path.lineTo(p[at] + 1e-3, p[at + 1]);
      else if (verb === Verb.Line) path.lineTo(p[at], p[at + 1]);
      else path.closePath();
      at += verb >= Verb.Curve ? 6 : 2;
    });
    return path;
  }

  transformed(matrix: Matrix): Path {
    return new Path(this.verbs, mapPoints(matrix, this.points), `${this.key}*${matrix}`);
  }

  private extent(axis: number): [number, number] {
    const { verbs, points: p } = this;
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0, at = axis; i < verbs.length; i++, at += 2) {
      const isCurve = verbs[i] >= Verb.Curve;
      if (isCurve) at += 4;
      low = Math.min(low, p[at]);
      high = Math.max(high, p[at]);
      if (!isCurve || (Math.min(p[at - 4], p[at - 2]) >= low && Math.max(p[at - 4], p[at - 2]) <= high)) continue;
      for (const t of turningPoints(p[at - 6], p[at - 4], p[at - 2], p[at])) {
        low = Math.min(low, curveAt(p, at - 6, t));
        high = Math.max(high, curveAt(p, at - 6, t));
      }
    }
    return [low, high];
  }
}

/** Whether a list of x and y is the four corners of an upright rectangle, after which it may repeat the first. */
function isRectangle(p: readonly number[]): boolean {
  const same = (i: number, j: number): boolean => Math.abs(p[i] - p[j]) < 1e-6;
  if (p.length < 8) return false;
  for (let i = 8; i < p.length; i++) if (!same(i, i & 1)) return false;
  return (
    (same(1, 3) && same(2, 4) && same(5, 7) && same(6, 0)) || (same(0, 2) && same(3, 5) && same(4, 6) && same(7, 1))
  );
}
