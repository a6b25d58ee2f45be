import { edges, overlaps, subtract, union, type Rect } from '../geometry/rects.js';
import type { BorderSide } from '../raster/border.js';
import { Box, borderWidths } from '../read/box.js';
import { borderSides, paintRing, uniformSides } from './border.js';
import type { Pen } from './pen.js';

interface Edge extends BorderSide {
  width: number;
  rank: number;
}

const STYLE_RANK = ['inset', 'groove', 'outset', 'ridge', 'dotted', 'dashed', 'solid', 'double'];
const EDGE_NAMES = ['top', 'right', 'bottom', 'left'] as const;

export const isTable = (box: Box): boolean => box.traits.display.endsWith('table');

/** A table's rectangle includes its captions, but its background and border do not. */
export function tableRect(table: Box): Rect {
  let [top, bottom] = [0, table.height];
  for (const caption of [table.children[0], table.children[1], table.children.at(-1)]) {
    if (!(caption instanceof Box) || caption.traits.display !== 'table-caption') continue;
    const margin = caption.style.sides('margin');
    if (caption.style.get('caption-side') === 'bottom') bottom = caption.y - margin[0];
    else top = caption.y + caption.height + margin[2];
  }
  return edges(0, top, table.width, bottom);
}

/** The strongest border on one side of a cell, among its own and those of the row, group and table that end there. */
function strongest(cell: Box, side: number): Edge | null {
  let best: Edge | null = null;
  const name = EDGE_NAMES[side];
  let position = cell.rect[name];
  const tolerance = Math.min(8, (side % 2 ? cell.width : cell.height) / 2);
  for (let [box, depth] = [cell, 0]; box.traits.collapsed; box = box.parent!, depth++) {
    if (Math.abs((isTable(box) ? tableRect(box) : box.rect)[name] - position) <= tolerance) {
      const border = box.style.derive(borderSides)[side];
      const width = box.style.derive(borderWidths)[side];
      // CSS 2.1, section 17.6.2.1: hidden, then the width, the style, the kind of box, and last the top or left one.
      const rank =
        border.style === 'hidden'
          ? Infinity
          : width * 1000 + STYLE_RANK.indexOf(border.style) * 10 - 2 * depth + +(side === 1 || side === 2);
      if ((width || rank === Infinity) && rank > (best?.rank ?? -1)) best = { ...border, width, rank };
    }
    if (isTable(box)) break;
    position += side % 2 ? box.x : box.y;
  }
  return best;
}

interface PlacedEdge {
  edge: Edge;
  pen: Pen;
  vertical: boolean;
  /** In device px: what it fills, joints included, and the stretch of its grid line that it claims. */
  rect: Rect;
  claim: Rect;
}

function edgesOf(box: Box, pen: Pen, lines: Map<string, PlacedEdge[]>): void {
  const around = [0, 1, 2, 3].map((side) => strongest(box, side));

  around.forEach((edge, side) => {
    if (!edge) return;
    const vertical = side % 2 === 1;
    // An edge takes in the joint at its end if it is the stronger there, and else stops short of it.
    const half = (other: number): number =>
      ((around[other]?.width ?? 0) / 2) * ((around[other]?.rank ?? 0) >> 1 > edge.rank >> 1 ? -1 : 1);
    const across = box.rect[EDGE_NAMES[side]];
    const [near, far] = [across - edge.width / 2, across + edge.width / 2];
    const rect = vertical
      ? edges(near, -half(0), far, box.height + half(2))
      : edges(-half(3), near, box.width + half(1), far);
    const key = `${vertical}${Math.round(4 * (across + (vertical ? pen.x : pen.y)))}`;
    if (!lines.has(key)) lines.set(key, []);
    lines.get(key)!.push({
      edge,
      pen,
      vertical,
      rect: pen.snap(rect),
      claim: pen.snap(vertical ? edges(near - 64, 0, far + 64, box.height) : edges(0, near - 64, box.width, far + 64)),
    });
  });
}

/** Paints the borders between `cells`, each stretch of a grid line once, in the style that wins there. */
export function paintCollapsedBorders(cells: readonly { box: Box; pen: Pen }[]): void {
  const lines = new Map<string, PlacedEdge[]>();
  for (const { box, pen } of cells) edgesOf(box, pen, lines);
  const shown = [...lines.values()].flatMap((line) =>
    line.flatMap((placed, i) => {
      let parts = [placed.rect];
      line.forEach(({ edge, claim, rect }, j) => {
        const beats = edge.rank > placed.edge.rank || (edge.rank === placed.edge.rank && j < i);
        const contested = overlaps(claim, placed.claim);
        // Neighbours of one kind must not both draw the joint between them, or a translucent one would show twice.
        if (beats && (contested || edge.width === placed.edge.width))
          parts = parts.flatMap((part) => subtract(part, contested ? union(claim, rect) : rect));
      });
      return placed.edge.style === 'hidden' ? [] : parts.map((part) => ({ ...placed, part }));
    }),
  );
  shown.sort((a, b) => (a.edge.rank >> 1) - (b.edge.rank >> 1) || +b.vertical - +a.vertical);
  for (const { edge, pen, rect, vertical, part } of shown) {
    const style = { inset: 'ridge', outset: 'groove' }[edge.style] ?? edge.style;
    const widths = vertical ? [0, 0, 0, edge.width] : [edge.width, 0, 0, 0];
    paintRing(pen.clipped({ rect: part, radii: null }), { rect, radii: null }, widths, uniformSides(style, edge.color));
  }
}
