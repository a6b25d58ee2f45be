/** Markers at the corners of a path (SVG 2, section 13.7). */
import { resolve } from '../css/values.js';
import { clipToViewport } from './clip.js';
import type { Context, Subject } from './context.js';
import type { Item } from './items.js';
import { multiply, rotated, translated } from './matrix.js';
import { Verb, type Path } from './path.js';
import { attributeLength, lengthOf, viewportOf } from './viewport.js';

interface Vertex {
  x: number;
  y: number;
  /** The directions of the path, in radians. */
  arriving?: number;
  leaving?: number;
}

const PROPERTIES = ['marker-start', 'marker-mid', 'marker-end'];

function verticesOf({ verbs, points }: Path): Vertex[] {
  const vertices: Vertex[] = [];
  /** From the first of `starts` that is elsewhere than `end`, to that. */
  const direction = (end: number, ...starts: number[]): number => {
    const start = starts.find((at) => points[at] !== points[end] || points[at + 1] !== points[end + 1]) ?? end;
    const sign = Math.sign(end - start);
    return Math.atan2(sign * (points[end + 1] - points[start + 1]), sign * (points[end] - points[start]));
  };
  let first: Vertex | undefined;
  let from = -2;
  verbs.forEach((verb, i) => {
    const to = from + (verb >= Verb.Curve ? 6 : 2);
    const vertex: Vertex = { x: points[to], y: points[to + 1] };
    if (verb === Verb.Move) first = vertex;
    else {
      const controls = verb >= Verb.Curve ? [from + 2, from + 4] : [];
      if (verbs[i - 1] !== Verb.Bend) vertices.at(-1)!.leaving = direction(from, ...controls, to);
      vertex.arriving = direction(to, ...controls.reverse(), from);
      if (verb === Verb.Close) [vertex.leaving, first!.arriving] = [first!.leaving, vertex.arriving];
    }
    if (verb !== Verb.Bend) vertices.push(vertex);
    from = to;
  });
  return vertices;
}

function angleAt({ arriving, leaving }: Vertex): number {
  if (arriving === undefined || leaving === undefined) return arriving ?? leaving ?? 0;
  return (arriving + leaving) / 2 + (Math.abs(leaving - arriving) > Math.PI ? Math.PI : 0);
}

/** What puts `marker` on a vertex. */
function readMarker(
  subject: Subject,
  marker: Element,
  isStart: boolean,
  context: Context,
): (at: Vertex) => Item | null {
  const { style } = subject;
  const [width, height] = ['markerWidth', 'markerHeight'].map((name) => attributeLength(marker, name, context, '3'));
  const viewport = viewportOf(marker, width, height);
  const [, , , , x, y] = translated(
    viewport.matrix,
    attributeLength(marker, 'refX', viewport),
    attributeLength(marker, 'refY', viewport),
  );
  const scale =
    marker.getAttribute('markerUnits') === 'userSpaceOnUse'
      ? 1
      : lengthOf(style.get('stroke-width'), 'stroke-width', context, style.element);
  const orient = marker.getAttribute('orient') ?? '0';
  const turn = isStart && orient === 'auto-start-reverse' ? Math.PI : (resolve(orient) * Math.PI) / 180;
  const paints = { fill: style.get('fill'), stroke: style.get('stroke') };
  return (vertex) => {
    const turned = rotated(
      translated(context.matrix, vertex.x, vertex.y),
      turn + (orient.startsWith('auto') ? angleAt(vertex) : 0),
    );
    const matrix = multiply(turned, [scale, 0, 0, scale, -x * scale, -y * scale]);
    const content = subject.contentOf(marker, {
      ...context,
      ...viewport,
      ...paints,
      matrix: multiply(matrix, viewport.matrix),
    });
    return clipToViewport(content, subject.styleOf(marker), matrix, width, height);
  };
}

/** Adds the markers of `path` to `items`. */
export function markerItems(subject: Subject, path: Path, context: Context, items: Item[]): void {
  const { style } = subject;
  const [start, middle, end] = PROPERTIES.map((name, i) => {
    const marker = style.has(name) ? subject.find(style.get(name)) : null;
    return marker?.localName === 'marker' ? readMarker(subject, marker, !i, context) : null;
  });
  if (!start && !middle && !end) return;
  verticesOf(path).forEach((vertex, i, { length }) => {
    const item = (!i ? start : i < length - 1 ? middle : end)?.(vertex);
    if (item) items.push(item);
  });
}
