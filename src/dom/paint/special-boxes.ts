/** The backgrounds, borders and rules of tables, fieldsets and columns. */
import { edges, EVERYWHERE, offset, rectAt, subtract, widthOf } from '../geometry/rects.js';
import { Box, isInFlow } from '../read/box.js';
import { hasBackground, paintBackground } from './background.js';
import { paintRing, uniformSides } from './border.js';
import { paintBoxShadows } from './box-shadow.js';
import { paintDecoration, paintFragments } from './box.js';
import type { Pen } from './pen.js';
import { borderShape } from './shapes.js';
import { isTable, tableRect } from './table.js';

/** A fieldset's top border runs through the middle of its legend, and not behind it. */
function paintFieldset(pen: Pen, box: Box, legend: Box): void {
  const top = Math.max(0, legend.y + (legend.height - box.borders[0]) / 2);
  const gap = rectAt(legend.x, Math.min(0, legend.y), legend.width, Math.max(legend.y + legend.height, box.borders[0]));
  paintDecoration(pen, box, edges(0, top, box.width, box.height), gap);
}

/** Rows, their groups and columns show their background only behind cells. */
function paintBehindCells(pen: Pen, box: Box, within: Box, x = 0, y = 0): void {
  for (const child of within.children) {
    if (!(child instanceof Box) || child.traits.hidden) continue;
    const rect = offset(child.rect, x + child.x, y + child.y);
    if (!pen.sees(offset(child.outer, x, y)) || !child.traits.display.startsWith('table-')) continue;
    if (child.traits.display !== 'table-cell') paintBehindCells(pen, box, child, rect.left, rect.top);
    else paintBackground(pen, box, { rect: box.rect, radii: null }, box.style, pen.snap(rect));
  }
}

function paintTablePart(pen: Pen, box: Box): void {
  paintBoxShadows(pen, box, borderShape(box), false);
  if (hasBackground(box.style) && box.traits.display.includes('column')) {
    let [table, x, y] = [box, 0, 0];
    for (; table.traits.display.includes('column'); table = table.parent!) [x, y] = [x - table.x, y - table.y];
    paintBehindCells(pen.clippedTo(box.rect), box, table, x, y);
  } else if (hasBackground(box.style)) paintBehindCells(pen, box, box);
  paintBoxShadows(pen, box, borderShape(box), true);
}

export function paintColumnRules(pen: Pen, box: Box): void {
  const { style, contentRect } = box;
  const width = style.px('column-rule-width');
  if (!width || !style.has('column-rule-style')) return;
  const room = widthOf(contentRect);
  const gap = style.has('column-gap') ? style.px('column-gap', room) : style.px('font-size');
  const fitting = style.has('column-width')
    ? Math.max(1, Math.floor((room + gap) / (style.px('column-width') + gap)))
    : Infinity;
  const count = Math.min(fitting, style.px('column-count') || Infinity);
  const filled = Math.max(...box.children.map((child) => child.outer.right));
  const spanners = box.children.filter(
    (child): child is Box => child instanceof Box && child.style.get('column-span') === 'all',
  );
  for (let i = 1; i < count; i++) {
    const middle = contentRect.left + (i * (room + gap)) / count - gap / 2;
    if (filled < middle + gap + style.px('font-size')) break;
    let parts = [edges(middle - width / 2, contentRect.top, middle + width / 2, contentRect.bottom)];
    for (const { y, height, style: own } of spanners) {
      const margin = own.sides('margin');
      parts = parts.flatMap((part) =>
        subtract(part, { ...EVERYWHERE, top: y - margin[0], bottom: y + height + margin[2] }),
      );
    }
    for (const part of parts)
      paintRing(
        pen,
        { rect: pen.snap(part), radii: null },
        [0, 0, 0, width],
        uniformSides(style.get('column-rule-style'), style.color('column-rule-color')),
      );
  }
}

export function paintTableOrFieldset(pen: Pen, box: Box): void {
  const { style, traits, kind, element } = box;
  if (
    traits.display === 'table-cell' &&
    !box.children.length &&
    !traits.collapsed &&
    style.get('empty-cells') === 'hide'
  )
    return;
  const legend =
    element.localName === 'fieldset' &&
    box.children.find(
      (child) =>
        child instanceof Box && child.element.localName === 'legend' && isInFlow(child) && !child.traits.floating,
    );
  if (box.fragments) paintFragments(pen, box, box.fragments);
  else if (legend && kind === 'element') paintFieldset(pen, box, legend as Box);
  else if (/^table-(row|header|footer|column)/.test(traits.display)) paintTablePart(pen, box);
  else paintDecoration(pen, box, isTable(box) ? tableRect(box) : box.rect);
}
