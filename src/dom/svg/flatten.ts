/** Paths as straight lines, whole or in dashes. */
import { curveAt, Verb, type Path } from './path.js';

export interface Polyline {
  /** x and y in turn. No point repeats the one before it. A closed one ends at its start. */
  readonly points: number[];
  closed: boolean;
  /** The indices in `points` that lie within a curve, and so are no corners. */
  readonly smooth: Set<number> | null;
}

/** How far a line may lie from its curve, in device px. */
export const TOLERANCE = 0.06;
const MAX_STEPS = 256;
/** Past this many dashes a line is drawn solid, as browsers do at some count. */
const MAX_DASHES = 100_000;

function extend(points: number[], x: number, y: number): void {
  if (Math.abs(x - points[points.length - 2]) + Math.abs(y - points[points.length - 1]) > 1e-9) points.push(x, y);
}

/** `scale` is device px in one unit of the path. A subpath that is only a move is left out. */
export function flatten({ verbs, points: p }: Path, scale: number): Polyline[] {
  const lines: Polyline[] = [];
  let line!: { points: number[]; closed: boolean; smooth: Set<number> | null };
  for (let i = 0, at = 0; i < verbs.length; i++, at += 2) {
    const verb = verbs[i];
    if (verb === Verb.Move) continue;
    if (verbs[i - 1] === Verb.Move)
      lines.push((line = { points: [p[at - 2], p[at - 1]], closed: false, smooth: null }));
    if (verb >= Verb.Curve) {
      const from = at - 2;
      const bend = (k: number): number =>
        (p[k] - 2 * p[k + 2] + p[k + 4]) ** 2 + (p[k + 1] - 2 * p[k + 3] + p[k + 5]) ** 2;
      // Wang's formula.
      const steps = Math.min(
        MAX_STEPS,
        Math.ceil(Math.sqrt((0.75 * Math.sqrt(Math.max(bend(from), bend(at))) * scale) / TOLERANCE)),
      );
      for (let step = 1; step < steps; step++) {
        (line.smooth ??= new Set()).add(line.points.length);
        extend(line.points, curveAt(p, from, step / steps), curveAt(p, from + 1, step / steps));
      }
      at += 4;
    }
    extend(line.points, p[at], p[at + 1]);
    line.closed = verb === Verb.Close;
  }
  return lines;
}

const distance = (points: readonly number[], at: number): number =>
  Math.sqrt((points[at] - points[at - 2]) ** 2 + (points[at + 1] - points[at - 1]) ** 2);

export function lengthOfLine({ points }: Polyline): number {
  let length = 0;
  for (let at = 2; at < points.length; at += 2) length += distance(points, at);
  return length;
}

/** The length of a path as browsers measure it for dashes: by halving each curve until its chords are within half a px. */
export function roughLength({ verbs, points: p }: Path, scale: number): number {
  const chords = (at: number, from: number, to: number): number => {
    const [x0, x, x1, y0, y, y1] = [at, at + 1].flatMap((axis) =>
      [from, (from + to) / 2, to].map((t) => curveAt(p, axis, t)),
    );
    const isStraight = Math.max(Math.abs(x0 + x1 - 2 * x), Math.abs(y0 + y1 - 2 * y)) * scale <= 1;
    // The middle of a whole curve may lie on its chord, as that of an S does.
    if ((isStraight && to - from < 1) || to - from < 1 / MAX_STEPS) return Math.hypot(x1 - x0, y1 - y0);
    return chords(at, from, (from + to) / 2) + chords(at, (from + to) / 2, to);
  };
  let length = 0;
  for (let i = 0, at = 0; i < verbs.length; at += verbs[i++] >= Verb.Curve ? 6 : 2)
    if (verbs[i] !== Verb.Move) length += verbs[i] >= Verb.Curve ? chords(at - 2, 0, 1) : distance(p, at);
  return length;
}

/** The dashes of `line`. One of no length gets a trace of one, which gives its caps their direction. */
export function dash(line: Polyline, dashes: readonly number[], offset: number): Polyline[] {
  const { points } = line;
  const period = dashes.reduce((sum, length) => sum + length, 0);
  if (!(lengthOfLine(line) / period < MAX_DASHES)) return [line];
  const pieces: Polyline[] = [];
  let index = 0;
  let left = dashes[0] - (((offset % period) + period) % period);
  while (left < 0 || (!left && dashes[index])) left += dashes[(index = (index + 1) % dashes.length)];
  const begin = (x: number, y: number): Polyline => {
    pieces.push({ points: [x, y], closed: false, smooth: line.smooth && new Set() });
    return pieces.at(-1)!;
  };
  let piece = index % 2 ? null : begin(points[0], points[1]);
  const first = piece;
  for (let at = 2; at < points.length; at += 2) {
    const length = distance(points, at);
    const [x, y] = [points[at - 2], points[at - 1]];
    const [dx, dy] = [(points[at] - x) / length, (points[at + 1] - y) / length];
    for (; left < length; left += dashes[(index = (index + 1) % dashes.length)]) {
      if (piece) extend(piece.points, x + dx * (left + 1e-6), y + dy * (left + 1e-6));
      piece = piece ? null : begin(x + dx * left, y + dy * left);
    }
    left -= length;
    if (line.smooth?.has(at)) piece?.smooth!.add(piece.points.length);
    if (piece) extend(piece.points, points[at], points[at + 1]);
  }
  if (!line.closed || !first || !piece) return pieces;
  if (piece === first) return [line];
  // A dash goes on round the corner at which a closed line starts.
  for (let at = 2; at < first.points.length; at += 2) extend(piece.points, first.points[at], first.points[at + 1]);
  return pieces.slice(1);
}
