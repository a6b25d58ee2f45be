/** What stays in sight through a scroll is copied to its new place, and only the rest is painted. */
import { parseShadows } from '../css/shadows.js';
import { areaOf, contains, cornerReach, inset, intersect, isEmpty, offset } from '../geometry/rects.js';
import { subtract, union, type Rect } from '../geometry/rects.js';
import { fallbackReason } from '../paint/gaps.js';
import { clippedPen, contentPen } from '../paint/order.js';
import type { Pen } from '../paint/pen.js';
import { borderShape, innerShape } from '../paint/shapes.js';
import { deviceMatrix } from '../paint/warp.js';
import { Box, type TreeNode } from '../read/box.js';
import { viewBounds } from '../read/ink.js';
import type { Movers } from './movers.js';

/** In a smaller scroller, in CSS px, painting is as quick. */
const LEAST_AREA = 100_000;

export interface ScrollCopy {
  /** In device px: what the copy fills, and how far its pixels move. */
  to: Rect;
  x: number;
  y: number;
  /** What is left to paint, of the scroller and of the damage that was given. */
  regions: Rect[];
}

/** `root` is the view's pen, `damage` is in device px, and `toDevice` takes the view's CSS px there. */
export function planScrollCopy(
  scroller: Box,
  [oldX, oldY]: number[],
  root: Pen,
  movers: Movers,
  damage: Rect[],
  toDevice: (rect: Rect) => Rect,
): ScrollCopy | null {
  const { frame } = root;
  const [x, y] = [oldX, oldY].map(
    (old, i) => (root.toPixel(old) - root.toPixel(i ? scroller.scrollY : scroller.scrollX)) * root.scale,
  );
  if (!Number.isInteger(x) || !Number.isInteger(y) || frame.pinned.size || areaOf(scroller.rect) < LEAST_AREA)
    return null;
  const pens = new Map<Box, Pen>();
  const pen = penAt(scroller, root, movers, pens);
  if (!pen || scroller.traits.replaced || (scroller.kind === 'element' && scroller.style.has('resize'))) return null;
  const { clip } = contentPen(scroller, pen);
  const port = (clip.round ?? []).reduce((rect, shape) => intersect(rect, belowCorners(shape)), clip.rect);
  const to = intersect(port, offset(port, x, y));
  if (isEmpty(to) || !hasEvenGround(scroller, port, pens)) return null;

  // Damage was noted before the scroll or after it, and what does not scroll is copied along wrongly.
  const standing = [...standingBy(scroller), ...frame.reader.tree.backdropFilters].map(viewBounds).map(toDevice);
  const trails = [...damage, ...standing]
    .map((rect) => intersect(rect, port))
    .filter((rect) => !isEmpty(rect))
    .map((rect) => intersect(union(rect, offset(rect, x, y)), port));
  if (trails.length > 12 || trails.reduce((sum, rect) => sum + areaOf(rect), 0) > areaOf(to) / 2) return null;
  const bars = subtract(pen.snap(scroller.paddingRect), pen.snap(scroller.port!));
  const regions = [
    ...subtract(clip.rect, to),
    ...bars.map((bar) => intersect(bar, frame.view)),
    ...trails,
    ...damage.filter((rect) => !contains(port, rect)),
  ];
  const isCovered = (rect: Rect, i: number): boolean =>
    regions.some((other, j) => contains(other, rect) && (j < i || !contains(rect, other)));
  return { to, x, y, regions: regions.filter((rect, i) => !isEmpty(rect) && !isCovered(rect, i)) };
}

function belowCorners({ rect, radii }: { rect: Rect; radii: readonly number[] | null }): Rect {
  const [top, , bottom] = cornerReach(radii);
  return inset(rect, [top, 0, bottom, 0]);
}

/** The pen at the origin of `box`, if it and all around it are painted straight onto the view. */
function penAt(box: Box, root: Pen, movers: Movers, pens: Map<Box, Pen>): Pen | null {
  if (!box.parent) return root;
  const { traits, matrix, anchor } = box;
  const isPlain = !traits.effects && !traits.preserves3d && !box.fragments && (!matrix || matrix.isTranslation);
  const outer = isPlain && !movers.has(box) && !fallbackReason(box) && penAt(box.parent, root, movers, pens);
  if (!outer) return null;
  let pen = contentPen(anchor!, pens.get(anchor!) ?? root).moved(box.x, box.y);
  if (matrix) {
    const [{ m41, m42 }, x, y] = deviceMatrix(pen, matrix);
    pen = pen.inSpace({ ...pen.space, x: m41, y: m42 }, x, y);
  }
  pens.set(box, (pen = clippedPen(box, pen)));
  return pen;
}

/** Whether the scroller and the boxes around it show one colour throughout `port`. */
function hasEvenGround(scroller: Box, port: Rect, pens: Map<Box, Pen>): boolean {
  let isHidden = false;
  for (let box: Box | null = scroller; box; box = box.parent) {
    const { style, traits } = box;
    if (box.kind !== 'element') continue;
    if (traits.collapsed || (style.outlined && style.px('outline-offset') < 0)) return false;
    const pen = pens.get(box)!;
    const covers = contains(belowCorners(pen.snapRounded(innerShape(box, borderShape(box), 'padding-box'))), port);
    if (!covers && (style.outlined || (box.decorated && !isHidden))) return false;
    if (isHidden) continue;
    const hasColor = style.color('background-color')[3];
    const isPatterned =
      style.has('background-image') ||
      style.has('border-image-source') ||
      traits.columns ||
      parseShadows(style.get('box-shadow')).some((shadow) => shadow.inset) ||
      (hasColor && style.get('background-clip') !== 'border-box');
    if (isPatterned) return false;
    isHidden = covers && hasColor === 1 && style.get('visibility') === 'visible';
  }
  return true;
}

/** All that does not scroll along: what is anchored above the scroller, and what is beside it or its ancestors. */
function standingBy(scroller: Box): TreeNode[] {
  const nodes: TreeNode[] = [...(scroller.escapees ?? [])];
  for (let box = scroller; box.parent; box = box.parent) {
    for (const other of box.parent.children) {
      if (other !== box) nodes.push(other, ...((other instanceof Box && other.escapees) || []));
    }
  }
  return nodes;
}
