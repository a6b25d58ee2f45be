/** Sorts the boxes that a pen can see into the phases of CSS 2.1, appendix E. */
import { edges, type Rect } from '../geometry/rects.js';
import { CHUNK, TextBox, type Box } from '../read/box.js';
import { clipOf, isStacked, movesWhole } from '../read/ink.js';
import { fallbackReason } from './gaps.js';
import { guarded } from './guard.js';
import { legacyClip } from './shapes.js';
import type { Pen } from './pen.js';

import { borderShape, innerShape } from './shapes.js';
import { isLifted } from './warp.js';
import { readExtras } from '../read/extras.js';

/** A box, and a pen at its origin. */
export interface Item {
  box: Box;
  pen: Pen;
}

export type InlineItem = { text: TextBox; pen: Pen } | (Item & { part: 'decoration' | 'content' | 'caret' }) | Group;

/** Boxes that are painted together: a stacking context, or a float, inline block or positioned box that acts as one. */
export interface Group extends Item {
  part: 'group';
  /** Block backgrounds. A list stands for the cells of a table, whose collapsed borders are due. */
  blocks: (Item | Item[])[];
  floats: Group[];
  inlines: InlineItem[];
  outlines: Item[];
  /** It will not be painted, and is only searched for positioned boxes and stacking contexts. */
  isMuted: boolean;
}

/** Boxes that can be shown from a picture of them. */
export interface CachedBoxes {
  has(box: Box): boolean;
  /** `pen` is at the box's origin, before its transform. `paint` paints it upright and unfaded. False if it has to be painted. */
  draw(box: Box, pen: Pen, paint: (pen: Pen) => void): boolean;
}

/** `fallbackReason`, kept until the box changes. */
export function fallbackOf(box: Box): string {
  if (box.fallbackAt !== box.version) box.fallback = fallbackReason(box);
  box.fallbackAt = box.version;
  return box.fallback;
}

/** Collects one stacking context. Those within it are only listed, and collected when their turn comes. */
export class Collector {
  /** Its positioned boxes and stacking contexts, in tree order. */
  readonly stacked: (Group | Item)[] = [];

  /**
   * `pens` has the pen for the content of each box seen so far, which is what boxes anchored to it start from. The boxes
   * in `path` are collected even where they cannot be seen.
   */
  constructor(
    private readonly pens: Map<Box, Pen>,
    private readonly cached: CachedBoxes,
    private readonly path?: ReadonlySet<Box>,
  ) {}

  group(box: Box, pen: Pen, list?: (Group | Item)[] | InlineItem[], isMuted = false): Group {
    const group: Group = { part: 'group', box, pen, blocks: [], floats: [], inlines: [], outlines: [], isMuted };
    (list as Group[] | undefined)?.push(group);
    if (!fallbackOf(box)) this.enter(box, pen, group, null);
    if (box.kind !== 'viewport' && box.kind !== 'image' && box.style.outlined) group.outlines.push({ box, pen });
    return group;
  }

  private enter(box: Box, pen: Pen, group: Group, outerCells: Item[] | null): void {
    const { traits } = box;
    if (box.needsGhost) guarded(pen.frame, box, () => pen.frame.reader.reveal(box));
    const inner = contentPen(box, pen);
    this.pens.set(box, inner);
    const startsTable = traits.collapsed && traits.display.endsWith('table');
    const cells = startsTable || (traits.collapsed && !outerCells) ? [] : outerCells;
    if (traits.collapsed && traits.display === 'table-cell') cells!.push({ box, pen });
    if (traits.replaced || box.kind === '::marker') group.inlines.push({ box, pen, part: 'content' });

    const chunks = this.path?.has(box) ? null : box.chunks;
    const children = box.chunks || box.children.length < 2 ? box.children : inOrder(box);
    for (let i = 0; i < children.length; i++) {
      if (chunks && i % CHUNK === 0 && chunks[i / CHUNK].right < 1e8 && !inner.sees(chunks[i / CHUNK])) {
        i += CHUNK - 1;
        continue;
      }
      const child = children[i];
      if (!(child instanceof TextBox)) this.visit(child, group, cells);
      else if (!group.isMuted && inner.sees(child.outer)) group.inlines.push({ text: child, pen: inner });
    }
    if (box.caret) group.inlines.push({ box, pen: inner, part: 'caret' });
    if (cells?.length && cells !== outerCells) group.blocks.push(cells);
  }

  private visit(box: Box, group: Group, cells: Item[] | null): void {
    const { traits } = box;
    if (traits.hidden || traits.topLayer || isLifted(box)) return;
    if (group.isMuted && !box.holdsStacked && !isStacked(box)) return;
    const pen = penFor(box, this.pens, this.path?.has(box));
    if (!pen) return;
    if (box.staleImpact) pen.frame.reader.catchUp(box);
    if (traits.stackingContext || (this.cached.has(box) && movesWhole(box))) this.stacked.push({ box, pen });
    else if (traits.position !== 'static') this.group(box, clippedPen(box, pen), this.stacked);
    else if (traits.floating) this.group(box, pen, group.floats, group.isMuted);
    else if (traits.atomic || fallbackOf(box)) this.group(box, pen, group.inlines, group.isMuted);
    else {
      if (traits.inline) group.inlines.push({ box, pen, part: 'decoration' });
      else if (!traits.contents) group.blocks.push({ box, pen });
      this.enter(box, pen, group, traits.display.startsWith('table-') ? cells : null);
      if (!traits.contents && box.kind !== 'page' && box.style.outlined) group.outlines.push({ box, pen });
    }
  }
}

/** Flex and grid items are painted in the order that they are laid out in, and a line from left to right. */
function inOrder(box: Box): Box['children'] {
  if (!box.traits.hasItems) {
    const isText = (child: Box | TextBox): boolean =>
      child instanceof TextBox || (child.traits.inline && child.traits.position === 'static');
    return box.children.every(isText) && box.style.get('direction') === 'rtl'
      ? box.children.toReversed()
      : box.children;
  }
  const order = (child: Box | TextBox): number =>
    child instanceof TextBox || child.traits.outOfFlow ? 0 : child.style.px('order');
  return box.children.some(order) ? box.children.toSorted((a, b) => order(a) - order(b)) : box.children;
}

/** A pen at the origin of `box`, or null if nothing of it can be seen. */
export function penFor(box: Box, pens: Map<Box, Pen>, always = false): Pen | null {
  const anchor = pens.get(box.anchor!);
  if (!anchor || (!always && !box.escapees && !anchor.sees(box.outer))) return null;
  return anchor.moved(box.x, box.y);
}

/** Applies the legacy `clip`. */
export function clippedPen(box: Box, pen: Pen): Pen {
  const clip = legacyClip(box);
  return clip ? pen.clippedTo(clip) : pen;
}

/** A pen for what is in `box`, from one at its origin. */
export function contentPen(box: Box, pen: Pen): Pen {
  let clip: Rect | null = clipOf(box);
  const fields = box.traits.replaced && box.kind === 'element' && readExtras.needed;
  if (fields) {
    const { left, right, top, bottom } = fields.fieldRect(box);
    const padding = box.paddingRect;
    if (!fields.showsText(box.element))
      clip = box.children.some((child) => (child as Box).kind === 'viewport') ? box.contentRect : clip;
    else if (box.element.localName !== 'textarea')
      clip = edges(left, Math.min(top, padding.top), right, Math.max(bottom, padding.bottom));
  }
  if (clip) {
    const rounds = box.traits.clipsX && box.traits.clipsY && box.kind !== 'viewport' && box.kind !== 'page';
    const shape = rounds ? innerShape(box, borderShape(box), 'padding-box') : null;
    pen = pen.clippedTo(clip);
    if (shape?.radii) pen = pen.clipped(pen.snapRounded(shape));
  }
  // The browser scrolls by whole pixels.
  return pen.moved(-pen.toPixel(box.scrollX), -pen.toPixel(box.scrollY));
}
