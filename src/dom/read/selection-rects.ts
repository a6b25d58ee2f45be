/** Where a selection or a caret in the document lies. */
import { heightOf, rectAt, type Rect } from '../geometry/rects.js';
import { lineContainerOf, type Box, type TextBox } from './box.js';
import { textRects } from './client-rects.js';
import { highlightRects, lineHeightOf } from './highlight.js';

/** The rectangles of the part of `text` that `range` covers. */
export function selectedRects(text: TextBox, range: Range, origin: () => [x: number, y: number]): TextBox['selected'] {
  const { node, start } = text;
  if (!node || !range.intersectsNode(node)) return null;
  const from = Math.max(start, range.startContainer === node ? range.startOffset : 0);
  const to = Math.min(start + text.text.length, range.endContainer === node ? range.endOffset : Infinity);
  if (from >= to) return null;
  const rects = textRects(node, from, to, ...origin());
  const goesOn = to === node.length && range.endContainer !== node && endsLine(node, range);
  return highlightRects(rects, text.parent, lineHeightOf(lineContainerOf(text.parent)), goesOn);
}

/** Whether `range` takes in the break that follows `node`. */
function endsLine(node: Text, range: Range): boolean {
  for (let at: Node = node; at.parentElement; at = at.parentElement) {
    let next = at.nextSibling;
    while (next && next.nodeType !== Node.ELEMENT_NODE && !(next.nodeType === Node.TEXT_NODE && next.nodeValue!.trim()))
      next = next.nextSibling;
    if (next) return next.nodeType === Node.ELEMENT_NODE && (next.nodeName === 'BR' || !isInline(next as Element));
    if (!isInline(at.parentElement)) return !at.parentElement.contains(range.endContainer);
  }
  return false;
}

const isInline = (element: Element): boolean => /^(inline|contents|none|ruby)/.test(getComputedStyle(element).display);

export function caretIn(
  box: Box,
  { startContainer: node, startOffset }: Range,
  origin: [x: number, y: number],
  boxOf: (element: Element) => Box | undefined,
): Rect {
  const { ascent, descent } = box.style.derive(box.scope.fonts.of);
  const [before, after] = [node.childNodes[startOffset - 1], node.childNodes[startOffset]];
  const [text, offset] = after ? [after, 0] : before ? [before, before.nodeValue?.length ?? 0] : [node, startOffset];
  const rect = text.nodeType === Node.TEXT_NODE ? textRects(text as Text, offset, offset, ...origin).at(-1) : undefined;
  const beside = rect ? undefined : boxOf(text as Element);
  const { left, top } = box.contentRect;
  const leading = Math.floor(((box.style.px('line-height') || ascent + descent) - ascent - descent) / 2);
  if (rect) return rectAt(rect.left, rect.top, 1, heightOf(rect));
  if (beside && beside !== box && beside.traits.inline)
    return rectAt(beside.x + (after ? 0 : beside.width), beside.y, 1, beside.height);
  return rectAt(left, top + leading, 1, ascent + descent);
}
