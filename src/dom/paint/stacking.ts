/** Paints stacking contexts: their transform, their group effects, and their phases in order. */
import { parseFilters } from '../css/filters.js';
import { inflate, intersect, isEmpty, roundOut, sameRect, type Rect } from '../geometry/rects.js';
import type { Box } from '../read/box.js';
import { filterReachOf } from '../read/ink.js';

import { isVisible, paintBox, paintCanvas } from './box.js';
import { paintGroup } from './frame.js';
import { guarded } from './guard.js';
import {
  clippedPen,
  Collector,
  fallbackOf,
  penFor,
  type CachedBoxes,
  type Group,
  type InlineItem,
  type Item,
} from './order.js';
import { paintOutline } from './outline.js';
import type { Pen } from './pen.js';
import { borderShape } from './shapes.js';
import { clipTo } from './surface.js';
import { paintText } from './text.js';
import { showsBack, withTransform } from './warp.js';
import type { Split } from './split.js';
import { paintExtras } from './extras.js';

const blends = ({ box }: Item): boolean => box.traits.effects && box.style.has('mix-blend-mode');

/** Whether `box` has room for scrollbars, or a resizer. */
const hasBars = (box: Box): boolean => !!box.port && (!sameRect(box.port, box.paddingRect) || box.style.has('resize'));

function paintBackdrop(pen: Pen, box: Box): () => void {
  const shape = pen.snapRounded(borderShape(box));
  const bounds = intersect(intersect(shape.rect, pen.clip.rect), pen.surface.bounds);
  const extras = paintExtras.needed;
  if (isEmpty(bounds) || !isVisible(box) || !extras) return () => {};
  const filters = parseFilters(box.style.get('backdrop-filter'));
  if (filters.some((filter) => 'url' in filter))
    pen.frame.notDrawn(box, 'An SVG filter is not supported in backdrop-filter.');
  const backdrop = extras.applyFilters(pen.surface.copy(bounds), filters, pen.scale, true);
  return () => pen.surface.draw(backdrop, pen.clipped(shape).clip);
}

/** One walk of the tree, for one damaged rectangle. */
export class StackingPainter {
  private readonly pens = new Map<Box, Pen>();

  constructor(
    private readonly cached: CachedBoxes,
    private readonly split?: Split,
  ) {}

  /** `pen` is at the origin of `box`, before its transform. */
  paintContext(box: Box, pen: Pen): void {
    const { matrix, traits } = box;
    if (matrix && !traits.preserves3d && showsBack(box, matrix)) return;
    if (this.cached.draw(box, pen, (inner) => this.paintEffects(box, clippedPen(box, inner), 1))) return;
    const upright = (plane: Box) => (inner: Pen) => this.paintEffects(plane, clippedPen(plane, inner));
    if (!matrix) upright(box)(pen);
    else if (!traits.preserves3d) withTransform(pen, box, matrix, upright(box));
    else
      for (const plane of paintExtras.needed?.planesOf(box) ?? [])
        withTransform(pen, plane.box, plane.matrix, upright(plane.box));
  }

  private paintEffects(box: Box, pen: Pen, opacity = box.traits.faded ? box.style.px('opacity') : 1): void {
    const { style } = box;
    if (!box.traits.effects) return this.paintContents(box, pen);
    if (!opacity) return;
    const { frame, surface } = pen;
    const rasterised = !!fallbackOf(box);
    const filters = rasterised ? [] : parseFilters(style.get('filter'));
    const reach = Math.ceil(filterReachOf(box) * pen.scale);
    // A filter needs what lies just outside the clip. Boxes that escape may be anywhere.
    const extent: Rect = inflate(roundOut(pen.exact(box.ink)), reach + 1);
    const needed = inflate(intersect(pen.clip.rect, surface.bounds), reach && reach + 16);
    const bounds = box.escapees ? surface.bounds : intersect(extent, needed);
    if (isEmpty(bounds)) return;
    const backdrop = style.has('backdrop-filter') ? paintBackdrop(pen, box) : null;
    let group = paintGroup(frame, bounds, () => {
      backdrop?.();
      this.paintContents(box, filters.length ? pen.withClip(clipTo(bounds)) : pen);
    });
    if (group.isBlank) return;
    const isOnlyFaded =
      !filters.length && !['clip-path', 'mask-image', 'mix-blend-mode'].some((name) => style.has(name));
    const extras = isOnlyFaded ? undefined : paintExtras.needed;
    if (!extras) return surface.draw(group, undefined, opacity);
    group = extras.applyFilters(group, filters, pen.scale);
    guarded(frame, box, () => extras.applyMasks(pen, box, group));
    extras.blendOnto(surface, group, style.get('mix-blend-mode'), filters.length ? pen.clip : undefined, opacity);
  }

  private paintContents(box: Box, pen: Pen): void {
    const { split } = this;
    const isMuted = !!split?.isMuted;
    const collector = new Collector(this.pens, this.cached, split?.path);
    const group = collector.group(box, pen, undefined, isMuted);
    const stacked = collector.stacked.sort((a, b) => a.box.traits.zIndex - b.box.traits.zIndex);
    const paintStacked = (item: Item | Group): void => {
      if (split && !split.enters(item.box)) return;
      if ('part' in item) this.paintGroup(item);
      else this.paintContext(item.box, item.pen);
    };
    const paint = (): void => {
      if (box.parent?.kind === 'page' && !isMuted) paintCanvas(pen, box);
      if (!isMuted)
        this.paintGroup(group, () => stacked.filter((item) => item.box.traits.zIndex < 0).forEach(paintStacked));
      stacked.filter((item) => item.box.traits.zIndex >= 0).forEach(paintStacked);
    };
    // What blends, blends only with its own stacking context.
    if (stacked.some(blends)) pen.surface.draw(paintGroup(pen.frame, pen.surface.bounds, paint));
    else paint();
    if (box.kind === 'viewport' && !split?.isMuted) this.paintTopLayer(box);
  }

  private paintTopLayer({ scope }: Box): void {
    const shownAt = (box: Box): number => 2 * (scope.watcher.shownAt.get(box.element) ?? 0) + +(box.kind === 'element');
    for (const box of [...scope.topLayer].sort((a, b) => shownAt(a) - shownAt(b))) {
      const pen = penFor(box, this.pens);
      if (box.staleImpact) pen?.frame.reader.catchUp(box);
      if (pen) this.paintContext(box, pen);
    }
    // Fixed boxes and the top layer are not clipped to the page's port, but lie under its scrollbars.
    const pen = scope.page && penFor(scope.page, this.pens);
    if (pen && hasBars(scope.page)) paintExtras.needed?.paintScrollbars(pen, scope.page);
  }

  private paintGroup({ box, pen, blocks, floats, inlines, outlines }: Group, paintNegative?: () => void): void {
    const reason = fallbackOf(box);
    if (!reason) paintBlock(pen, box);
    else if (isVisible(box)) paintExtras.needed?.paintFallback(pen, box, reason);
    paintNegative?.();
    for (const block of blocks) {
      if (Array.isArray(block)) paintExtras.needed?.paintCollapsedBorders(block);
      else paintBlock(block.pen, block.box);
    }
    for (const float of floats) this.paintGroup(float);
    for (const inline of inlines) {
      if ('part' in inline && inline.part === 'group') this.paintGroup(inline);
      else guarded(pen.frame, 'text' in inline ? inline.text.parent : inline.box, () => paintInline(inline));
    }
    for (const outline of outlines) if (isVisible(outline.box)) paintOutline(outline.pen, outline.box);
  }
}

function paintInline(item: Exclude<InlineItem, Group>): void {
  const { pen } = item;
  if ('text' in item) return paintText(pen, item.text);
  const { box } = item;
  if (item.part === 'decoration') paintBox(pen, box);
  else if (!isVisible(box)) return;
  else if (item.part === 'caret') {
    if (pen.frame.caretVisible)
      pen.fill(pen.snap(box.caret!), box.style.color(box.style.has('caret-color') ? 'caret-color' : 'color'));
  } else if (box.kind === '::marker') paintExtras.needed?.paintMarkerSymbol(pen, box);
  else paintExtras.needed?.paintReplaced(pen, box);
}

function paintBlock(pen: Pen, box: Box): void {
  guarded(pen.frame, box, () => paintBox(pen, box));
  if (hasBars(box) && box.kind !== 'page' && isVisible(box)) paintExtras.needed?.paintScrollbars(pen, box);
}
