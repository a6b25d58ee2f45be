/** Places the caret and selects text with a pointer: by character, word or paragraph, as the click count says. */
import type { Drag } from '../events/context.js';
import { caretAt, distance, pointInDocument, rectInView, type Point } from '../events/hit-test.js';
import { isEditable, isTextField } from '../../realm/control-kinds.js';
import { findScroller, isRoot, scrollBy, scrollRange } from '../scroll/scrolling.js';
import { chainOf, closest, styleOf, windowOf } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

type Position = [Node, number];

export const isSelectable = (element: Element): boolean =>
  isEditable(element) ||
  (!closest(element, 'button,input,select') &&
    chainOf(element)
      .map((at) => styleOf(at).userSelect)
      .find((value) => value !== 'auto') !== 'none');

/** The word at `offset`. `before` says that the pointer is over the character before it. */
export function wordAround(text: string, offset: number, before: boolean): [start: number, end: number] {
  const word = new Intl.Segmenter(undefined, { granularity: 'word' })
    .segment(text)
    .containing(clamp(offset - +before, 0, text.length - 1));
  return word ? [word.index, word.index + word.segment.length] : [0, 0];
}

export function selectInDocument(target: Element, clicks: number, extend: boolean): (point: Point) => void {
  const document = target.ownerDocument;
  const selection = document.getSelection()!;
  const editor = chainOf(target).findLast((element) => (element as HTMLElement).isContentEditable);
  const whole = chainOf(target).findLast((element) => styleOf(element).userSelect === 'all');
  const anchor = (): Position => [selection.anchorNode!, selection.anchorOffset];
  const focus = (): Position => [selection.focusNode!, selection.focusOffset];
  let origin = extend && selection.anchorNode ? [anchor(), anchor()] : undefined;

  const unitAt = ([node, offset]: Position): Position[] => {
    if (whole) return [0, whole.childNodes.length].map((end) => [whole, end]);
    if (clicks > 2) {
      selection.collapse(node, offset);
      selection.modify('move', 'backward', 'paragraphboundary');
      selection.modify('extend', 'forward', 'paragraphboundary');
      selection.modify('extend', 'forward', 'character');
      return [anchor(), focus()];
    }
    if (clicks < 2) return [0, 1].map(() => [node, offset]);
    // The character after the caret decides, and may lie in another node.
    selection.collapse(node, offset);
    selection.modify('extend', 'forward', 'character');
    const atEnd = !/[^\n]/.test(`${selection}`);
    if (atEnd && !editor && !selection.isCollapsed) return [anchor(), focus()];
    const [text, end] = atEnd ? [node, offset] : focus();
    return wordAround(text.nodeValue ?? '', end, true).map((at) => [text, at]);
  };
  return ({ x, y }) => {
    const box =
      editor?.getBoundingClientRect() ?? new DOMRect(0, 0, windowOf(target).innerWidth, windowOf(target).innerHeight);
    const position = caretAt(target, {
      x: clamp(x, box.left + 1, box.right - 2),
      y: clamp(y, box.top + 1, box.bottom - 2),
    });
    if (!position || isTextField(position[0] as Element)) return;
    const unit = unitAt(position);
    origin ??= unit;
    try {
      const start = document.createRange();
      start.setStart(...origin[0]);
      if (start.comparePoint(...unit[0]) < 0) selection.setBaseAndExtent(...origin[1], ...unit[0]);
      else selection.setBaseAndExtent(...origin[0], ...unit[1]);
    } catch {
      // The pointer has left the shadow tree where the selection began, or the page has changed the text.
    }
  };
}

/** Starts a selection at a press on `target`. While held beyond the edge of a scroller, it scrolls that. */
export function pressText(target: Element, start: Point, selectAt: (point: Point) => void): Drag {
  const select = (point: Point): void => selectAt(pointInDocument(target.ownerDocument, point));
  const scroller = chainOf(target).find((element) => scrollRange(element, true) || scrollRange(element, false));
  let point = start;
  select(point);
  return {
    move(to) {
      if (distance(to, point) > 0) select((point = { x: to.x, y: to.y }));
    },
    tick() {
      if (!scroller || point === start || !windowOf(scroller)) return;
      const { innerWidth, innerHeight } = windowOf(scroller);
      const box = isRoot(scroller) ? new DOMRect(0, 0, innerWidth, innerHeight) : rectInView(scroller);
      const deltaX = (point.x - clamp(point.x, box.left, box.right)) / 4;
      const deltaY = (point.y - clamp(point.y, box.top, box.bottom)) / 4;
      if (findScroller(scroller, deltaX, deltaY) !== scroller) return;
      scrollBy(scroller, deltaX, deltaY);
      select(point);
    },
  };
}
