/** A stroke as polygons, to be filled by the non-zero rule: out along one side of the line, and back along the other. */
import { clamp } from '../../base/math.js';
import { dash, flatten, lengthOfLine, roughLength, TOLERANCE, type Polyline } from './flatten.js';
import type { Stroke } from './items.js';
import type { Path } from './path.js';

class Stroker {
  private readonly radius: number;
  /** The angle that one line of a round join or cap may span. */
  private readonly step: number;
  private out: number[] = [];

  constructor(
    private readonly stroke: Stroke,
    scale: number,
  ) {
    this.radius = stroke.width / 2;
    this.step = 2 * Math.acos(Math.max(0.5, 1 - TOLERANCE / (this.radius * scale))) || 1;
  }

  polygons(line: Polyline): number[][] {
    const [x, y] = line.points;
    if (line.points.length === 2) {
      if (this.stroke.cap === 'butt') return [];
      line = { points: [x, y, x + 1e-6, y], closed: false, smooth: null };
    }
    const forward = (this.out = []);
    this.side(line, 0, 2);
    if (line.closed) this.out = [];
    this.side(line, line.points.length - 2, -2);
    return line.closed ? [forward, this.out] : [forward];
  }

  /** Walks the line from index `start` in steps of `stride`, on its left. */
  private side({ points, closed, smooth }: Polyline, start: number, stride: number): void {
    const { out, radius } = this;
    const end = points.length - 2 - start;
    let dx = 0;
    let dy = 0;
    let length = 0;
    // A closed line is entered by its last stretch, so that its start is a corner like any other.
    for (let at = closed ? end - stride : start, isEntry = true; at !== end; isEntry = false) {
      const x = points[at];
      const y = points[at + 1];
      const nextLength = Math.sqrt((points[at + stride] - x) ** 2 + (points[at + stride + 1] - y) ** 2);
      const nextX = (points[at + stride] - x) / nextLength;
      const nextY = (points[at + stride + 1] - y) / nextLength;
      if (!isEntry) this.join(x, y, dx, dy, nextX, nextY, Math.min(length, nextLength), !!smooth?.has(at));
      else if (!closed) out.push(x + nextY * radius, y - nextX * radius);
      dx = nextX;
      dy = nextY;
      length = nextLength;
      at = closed && isEntry ? start : at + stride;
    }
    if (!closed) this.cap(points[end], points[end + 1], dx * radius, dy * radius);
  }

  /** From the direction `ax`, `ay` to `bx`, `by`. The shorter of the two stretches is `room` long. */
  private join(
    x: number,
    y: number,
    ax: number,
    ay: number,
    bx: number,
    by: number,
    room: number,
    isSmooth: boolean,
  ): void {
    const { out, radius, stroke } = this;
    const sin = ax * by - ay * bx;
    const cos = ax * bx + ay * by;
    const isInner = sin < 0;
    const join = isSmooth ? 'round' : stroke.join;
    // Where the two edges meet. Inside a corner that avoids an overlap, whose edge pixels would count twice.
    const meets = isInner
      ? -sin * radius <= (room * (1 + cos)) / 2
      : cos > 0.98 || (join === 'miter' && (1 + cos) * stroke.miterLimit ** 2 >= 2);
    if (meets) return void out.push(x + ((ay + by) * radius) / (1 + cos), y - ((ax + bx) * radius) / (1 + cos));
    out.push(x + ay * radius, y - ax * radius);
    if (isInner) out.push(x, y);
    else if (join === 'round') this.arc(x, y, ay * radius, -ax * radius, Math.atan2(Math.abs(sin), cos));
    out.push(x + by * radius, y - bx * radius);
  }

  /** `dx`, `dy` leads on from the end, by half the width. The other side adds the last corner. */
  private cap(x: number, y: number, dx: number, dy: number): void {
    const { out, stroke } = this;
    out.push(x + dy, y - dx);
    if (stroke.cap === 'round') this.arc(x, y, dy, -dx, Math.PI);
    else if (stroke.cap === 'square') out.push(x + dy + dx, y - dx + dy, x - dy + dx, y + dx + dy);
  }

  /** The points between the ends of an arc about `x`, `y` that starts at the offset `u`, `v`. */
  private arc(x: number, y: number, u: number, v: number, angle: number): void {
    const count = Math.ceil(angle / this.step);
    const cos = Math.cos(angle / count);
    const sin = Math.sin(angle / count);
    for (let i = 1; i < count; i++) {
      const turned = u * cos - v * sin;
      v = u * sin + v * cos;
      u = turned;
      this.out.push(x + u, y + v);
    }
  }
}

/** `scale` is device px in one unit of the path. */
export function strokePolygons(path: Path, stroke: Stroke, scale: number): number[][] {
  const stroker = new Stroker(stroke, scale);
  // The end of a wide stroke shows the direction of its last line, so that must be closer to the curve's.
  const fineness = stroke.cap === 'round' ? 1 : clamp((stroke.width * scale) / 2, 1, 16);
  let lines = flatten(path, scale * fineness);
  if (stroke.dashes.length) {
    const stretch = lines.reduce((sum, line) => sum + lengthOfLine(line), 0) / roughLength(path, scale) || 1;
    const dashes = stroke.dashes.map((length) => length * stretch);
    lines = lines.flatMap((line) => dash(line, dashes, stroke.dashOffset * stretch));
  }
  return lines.flatMap((line) => stroker.polygons(line));
}
