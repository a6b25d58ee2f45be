/** Where boxes draw: the bounds that cull painting and size the damage. They may be too large, never too small. */
import { filterReach, parseFilters } from '../css/filters.js';
import { parseShadows, shadowBounds } from '../css/shadows.js';
import {
  EVERYWHERE,
  inflate,
  intersect,
  isEmpty,
  edges,
  mapRect,
  NOTHING,
  offset,
  sameRect,
  union,
} from '../geometry/rects.js';
import type { Rect } from '../geometry/rects.js';
import { Box, CHUNK, type TextBox, type TreeNode } from './box.js';
import type { Style } from '../css/style.js';
import { Matrix } from '../geometry/matrix.js';
import { Group } from '../watch/impact.js';

/** Room for a pseudo-element that has not been laid out yet. */
const GHOST_ROOM = 48;
/** Half of any ordinary collapsed border, whichever cell or row it comes from. */
const COLLAPSED_ROOM = 6;
/** An SVG filter's region, as a share of the box. */
export const SVG_FILTER_ROOM = 0.5;

export function filterReachOf(box: Box): number {
  if (!box.traits.effects) return 0;
  const filters = parseFilters(box.style.get('filter'));
  const room = filters.some((filter) => 'url' in filter) ? SVG_FILTER_ROOM * Math.max(box.width, box.height) : 0;
  return filterReach(filters) + Math.ceil(room);
}

function outlineReach(style: Style): number {
  return style.get('outline-style') === 'none' ? 0 : style.px('outline-width') + style.px('outline-offset') + 3;
}

export function ownInk(box: Box): Rect {
  const { style, traits, kind } = box;
  if (traits.hidden || traits.contents) return NOTHING;
  if (kind === 'viewport' || kind === 'page' || kind === 'image') return box.rect;
  // The root's background covers the canvas.
  if (box.parent?.kind === 'page') return EVERYWHERE;
  if (!traits.collapsed && !style.mayHave(Group.Outline | Group.BorderImage | Group.Shadow))
    return edges(-2, -2, box.width + 2, box.height + 2);
  let reach = Math.max(1, outlineReach(style));
  if (traits.collapsed) reach = Math.max(reach, COLLAPSED_ROOM, ...style.sides('border-width'));
  if (style.has('border-image-source')) {
    const widest = Math.max(1, ...box.borders);
    reach = Math.max(reach, ...style.sides('border-image-outset').map((outset) => outset * widest));
  }
  if (traits.replaced && !traits.clipsX && box.element.localName === 'svg') reach = Math.max(box.width, box.height);
  const rect = inflate(box.rect, 1);
  return union(inflate(rect, reach), shadowBounds(rect, parseShadows(style.get('box-shadow'))));
}

/** What a box clips its content to, from its own origin. */
export function clipOf(box: Box): Rect | null {
  const { port, traits } = box;
  if (!port) return null;
  const [x, y] = [traits.clipsX ? port : EVERYWHERE, traits.clipsY ? port : EVERYWHERE];
  const clip = edges(x.left, y.top, x.right, y.bottom);
  if (box.kind !== 'element' || box.style.get('overflow') !== 'clip' || traits.replaced) return clip;
  return inflate(clip, box.style.px('overflow-clip-margin'));
}

/** Where `rect`, given in the content of `box`, shows in `box`. */
function throughPort(box: Box, rect: Rect): Rect {
  const clip = clipOf(box);
  return clip ? intersect(offset(rect, -box.scrollX, -box.scrollY), inflate(clip, 1)) : rect;
}

/** From the box's own origin to its anchor's content, after `outer`. */
export function placement(box: Box, outer = Matrix.IDENTITY): Matrix {
  const moved = outer.translate(box.x, box.y);
  return box.matrix ? moved.multiply(box.matrix) : moved;
}

/** In a 3D context, each box is projected by the product of the matrices above it. */
function projectedInk(box: Box, outer?: Matrix): Rect {
  const reach = inflate(box.ink, filterReachOf(box) + 1);
  if (!outer && !box.traits.preserves3d) return offset(mapRect(box.matrix!, reach), box.x, box.y);
  const matrix = placement(box, outer);
  let ink = mapRect(matrix, reach);
  if (!box.traits.preserves3d) return ink;
  for (const child of box.children) if (child instanceof Box) ink = union(ink, projectedInk(child, matrix));
  return ink;
}

export function updateTextInk(text: TextBox): void {
  const style = text.style ?? text.parent.style;
  let ink = NOTHING;
  // Glyphs, decorations and the caret reach beyond a line's rectangle.
  for (const line of text.lines) ink = union(ink, inflate(line, 2 + 0.5 * Math.min(line.bottom - line.top, 400)));
  if (style.has('text-shadow') && !isEmpty(ink))
    ink = union(ink, shadowBounds(ink, parseShadows(style.get('text-shadow'))));
  text.outer = ink;
}

export const isStacked = ({ traits }: Box): boolean => traits.stackingContext || traits.position !== 'static';

/** Whether `box` and all in it are painted in one go and in one plane, and so can be moved as one picture. */
export const movesWhole = (box: Box): boolean =>
  (box.traits.stackingContext || (box.traits.position !== 'static' && !box.holdsStacked && !box.traits.inline)) &&
  !(box.escapees || box.traits.preserves3d || box.anchor?.traits.preserves3d || box.traits.collapsed);

/** Recomputes the bounds of `box` from its children's. True if its parent's may have changed too. */
export function updateInk(box: Box): boolean {
  const { children } = box;
  const escapees: Box[] = [];
  const chunks: Rect[] = [];
  let content = NOTHING;
  let holdsStacked = false;
  for (let start = 0; start < children.length; start += CHUNK) {
    let chunk = NOTHING;
    let leaks = false;
    const take = (child: Box): void => {
      if (child.anchor === box) chunk = union(chunk, child.outer);
      else leaks = !!escapees.push(child);
    };
    for (let i = start; i < Math.min(start + CHUNK, children.length); i++) {
      const child = children[i];
      if (!(child instanceof Box)) chunk = union(chunk, child.outer);
      else {
        take(child);
        holdsStacked ||= child.holdsStacked || isStacked(child);
        child.escapees?.forEach(take);
      }
    }
    content = union(content, chunk);
    chunks.push(leaks ? EVERYWHERE : chunk);
  }
  if (box.caret) content = union(content, inflate(box.caret, 1));
  if (box.needsGhost) content = union(content, inflate(offset(box.rect, box.scrollX, box.scrollY), GHOST_ROOM));
  const before = box.outer;
  const hadEscapees = !!box.escapees;
  const restacked = holdsStacked !== box.holdsStacked || (isStacked(box) && !box.parent?.holdsStacked);
  box.holdsStacked = holdsStacked;
  box.chunks = chunks.length > 1 ? chunks : null;
  box.escapees = escapees.length ? escapees : null;
  // A box's own ink covers its port, so scrolling changes no bounds.
  box.ink = union(ownInk(box), throughPort(box, content));
  placeInk(box);
  return (
    hadEscapees ||
    restacked ||
    !!box.escapees ||
    box.anchor !== box.parent ||
    box.traits.preserves3d ||
    !!box.parent?.traits.preserves3d ||
    !sameRect(before, box.outer)
  );
}

/** Recomputes `outer` alone, for a box that has moved as it is. */
export function placeInk(box: Box): void {
  if (box.matrix || box.traits.preserves3d) box.outer = inflate(projectedInk(box), 1);
  else box.outer = isEmpty(box.ink) ? NOTHING : offset(inflate(box.ink, filterReachOf(box)), box.x, box.y);
}

export function updateInkUpwards(box: Box | null): void {
  while (box && updateInk(box)) box = box.parent;
}

/** Boxes whose bounds are out of date. A parent of many of them is then gone through once. */
export class InkQueue {
  private readonly byDepth: (Set<Box> | undefined)[] = [];

  /** For a box whose transform alone has changed. */
  moved(box: Box): void {
    placeInk(box);
    this.add(box.parent!);
  }

  add(box: Box): void {
    (this.byDepth[box.depth] ??= new Set()).add(box);
  }

  flush(): void {
    for (let boxes; this.byDepth.length;) {
      if (!(boxes = this.byDepth.pop())) continue;
      for (const box of boxes) if (!box.removed && updateInk(box) && box.parent) this.add(box.parent);
    }
  }
}

/** Where `rect`, given from the origin of `box`, shows in the view. */
export function toView(box: Box, rect: Rect): Rect {
  for (let at: Box | null = box; at && !isEmpty(rect); at = at.anchor) {
    if (at.anchor?.traits.preserves3d) {
      while (at.anchor?.traits.preserves3d) at = at.anchor;
      rect = at.outer;
    } else {
      rect = inflate(rect, filterReachOf(at));
      if (at.matrix) rect = inflate(mapRect(at.matrix, inflate(rect, 1)), 1);
      rect = offset(rect, at.x, at.y);
    }
    if (at.anchor) rect = throughPort(at.anchor, rect);
  }
  return rect;
}

/** Where a node and what is anchored to it show in the view. */
export function viewBounds(node: TreeNode): Rect {
  const anchor = node instanceof Box ? node.anchor : node.parent;
  // In a 3D context, a box does not lie in its anchor's plane.
  if (node instanceof Box && anchor?.traits.preserves3d) return toView(node, node.ink);
  return anchor ? toView(anchor, throughPort(anchor, node.outer)) : node.outer;
}
