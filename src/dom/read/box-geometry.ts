/** Reads one box's rectangle, scrollbars and scroll offset from the DOM. */
import { edges, rectAt, type Rect } from '../geometry/rects.js';
import { borderWidths, paddings, type Box } from './box.js';
import { relativeTo, sameRects, toLayoutUnit } from './client-rects.js';
import { scrollerOf } from './polls.js';
import type { Tree } from './box-tree.js';

interface Geometry {
  x: number;
  y: number;
  width: number;
  height: number;
  fragments: Rect[] | null;
}

export function readScroll(tree: Tree, box: Box): void {
  const { scrollLeft, scrollTop } = scrollerOf(box);
  if (scrollLeft === box.scrollX && scrollTop === box.scrollY) return;
  if (box.measured) tree.damage.scroll(box);
  [box.scrollX, box.scrollY] = [scrollLeft, scrollTop];
}

export function readGeometry(tree: Tree, box: Box): Geometry {
  const { kind, parent, scope } = box;
  if (kind === 'element' && !box.traits.contents) return readElement(tree, box);
  if (box.isPseudo) return readPositionedPseudo(box);
  const empty = { x: 0, y: 0, width: 0, height: 0, fragments: null };
  if (kind === 'element') {
    [box.clientX, box.clientY] = [parent!.contentX, parent!.contentY];
    return empty;
  }
  const { innerWidth: width, innerHeight: height } = scope.document.defaultView ?? { innerWidth: 0, innerHeight: 0 };
  const frame = kind === 'viewport' ? parent?.contentRect : null;
  return { ...empty, x: frame?.left ?? 0, y: frame?.top ?? 0, width, height };
}

export function readElement(tree: Tree, box: Box): Geometry {
  const { element, traits, style } = box;
  const anchor = box.anchor!;
  // A percentage in a transform follows the size, which we are about to read.
  if (traits.transformed && box.measured && !tree.flattener.has(box) && style.refresh(['transform']).length) {
    tree.damage.change(box);
  }
  const before = traits.transformed && style.has('translate') ? element.getBoundingClientRect() : null;
  const [shiftX, shiftY] = tree.flattener.flatten(box, before?.width, before?.height);
  const { left, top, width, height } = element.getBoundingClientRect();
  [box.clientX, box.clientY] = [left, top];
  let fragments: Rect[] | null = null;
  if (traits.inline || traits.columns) {
    const rects = element.getClientRects();
    if (rects.length > 1) fragments = Array.from(rects, (rect) => relativeTo(rect, left, top));
  }
  return {
    x: toLayoutUnit(left - shiftX - anchor.contentX),
    y: toLayoutUnit(top - shiftY - anchor.contentY),
    width: toLayoutUnit(width),
    height: toLayoutUnit(height),
    fragments,
  };
}

/** True if the room for the content changed, as when a scrollbar appears. */
export function readPort(tree: Tree, box: Box): boolean {
  if (tree.flattener.holds(box)) return false;
  const { traits, kind } = box;
  const old = box.port;
  box.port = traits.clipsX || traits.clipsY ? box.paddingRect : null;
  let scrollable = false;
  if (
    box.port &&
    (kind === 'page' || (kind === 'element' && !/^(img|svg|canvas|video|iframe)$/.test(box.element.localName)))
  ) {
    const scroller = scrollerOf(box);
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = scroller;
    const { left, top, right, bottom } = box.port;
    const hasBars = kind === 'page' || /auto|scroll/.test(box.style.get('overflow'));
    // The client size is rounded, so a difference of one px is no scrollbar.
    const bar = (room: number): number => (hasBars && room > 1.5 ? Math.round(room) : 0);
    const [barX, barY] = [bar(right - left - clientWidth), bar(bottom - top - clientHeight)];
    const onLeft = kind === 'page' || !barX ? 0 : Math.max(0, Math.min(barX, scroller.clientLeft - Math.round(left)));
    box.port = edges(left + onLeft, top, right - barX + onLeft, bottom - barY);
    if ((barX || barY) && (scrollWidth !== box.scrollWidth || scrollHeight !== box.scrollHeight)) {
      if (box.measured) tree.damage.bars(box);
    }
    [box.scrollWidth, box.scrollHeight] = [scrollWidth, scrollHeight];
    const idleBar = (barY && scrollWidth <= clientWidth) || (barX && scrollHeight <= clientHeight);
    box.idleBarSize = idleBar ? clientWidth + clientHeight : 0;
    scrollable = scrollWidth > clientWidth || scrollHeight > clientHeight || !!idleBar;
    if (scrollable || box.scrollX || box.scrollY) readScroll(tree, box);
  } else box.scrollX = box.scrollY = 0;
  tree.polls.setScrollable(box, scrollable);
  const changed = !sameRects(old && [old], box.port && [box.port]);
  if (changed && box.measured) tree.damage.change(box);
  return changed;
}

/** The computed insets and size of a positioned pseudo-element are its used ones, so it needs no rectangle. */
function readPositionedPseudo(box: Box): Geometry {
  const { style } = box;
  const anchor = box.anchor!;
  const px = (name: string): number => parseFloat(style.live(name)) || 0;
  const [border, padding] = [style.derive(borderWidths), style.derive(paddings)];
  const around = (side: number): number =>
    style.live('box-sizing') === 'border-box' ? 0 : border[side] + border[side + 2] + padding[side] + padding[side + 2];
  const origin = anchor.fragments?.[0] ?? rectAt(0, 0, 0, 0);
  const inner = anchor.port ?? anchor.paddingRect;
  return {
    x: toLayoutUnit(origin.left + inner.left + px('left') + px('margin-left')),
    y: toLayoutUnit(origin.top + inner.top + px('top') + px('margin-top')),
    width: toLayoutUnit(px('width') + around(1)),
    height: toLayoutUnit(px('height') + around(0)),
    fragments: null,
  };
}
