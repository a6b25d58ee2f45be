import { contains, edges, sameRect, type Rect } from '../geometry/rects.js';
import type { Box } from './box.js';

/** Layout works in 64ths of a px. Rounding to them drops the noise that floats gather under translations. */
export const toLayoutUnit = (value: number): number => Math.round(value * 64) / 64;

export const relativeTo = (rect: Rect, x: number, y: number): Rect =>
  edges(
    toLayoutUnit(rect.left - x),
    toLayoutUnit(rect.top - y),
    toLayoutUnit(rect.right - x),
    toLayoutUnit(rect.bottom - y),
  );

export const sameRects = (a: readonly Rect[] | null, b: readonly Rect[] | null): boolean =>
  a === b || (!!a && a.length === b?.length && a.every((rect, i) => sameRect(rect, b[i])));

/** Every live range slows down its document's mutations, so each document gets just one. */
const ranges = new WeakMap<Document, Range>();

/** The rectangles of a part of a text node, from the origin `x`, `y`. */
export function textRects(node: Text, start: number, end: number, x: number, y: number): Rect[] {
  let range = ranges.get(node.ownerDocument);
  if (!range) ranges.set(node.ownerDocument, (range = node.ownerDocument.createRange()));
  range.setStart(node, start);
  range.setEnd(node, end);
  const rects: Rect[] = [];
  const list = range.getClientRects();
  for (let i = 0, { length } = list; i < length; i++) {
    const clientRect = list[i];
    const rect = relativeTo(clientRect, x, y);
    // Chromium lists text under an ellipsis twice: whole, then cut short.
    const repeats = rects.length && contains(rects[rects.length - 1], rect);
    if (!repeats && (start === end || (clientRect.width > 0 && clientRect.height > 0))) rects.push(rect);
  }
  return rects;
}

/** Sets `clientX` and `clientY` outside a measuring pass. The transforms above `box` must be flattened. */
export function locate(box: Box): void {
  if (box.traits.contents) {
    locate(box.parent!);
    [box.clientX, box.clientY] = [box.parent!.contentX, box.parent!.contentY];
  } else if (box.kind === 'element') {
    const { left, top } = box.element.getBoundingClientRect();
    [box.clientX, box.clientY] = [left, top];
  }
}
