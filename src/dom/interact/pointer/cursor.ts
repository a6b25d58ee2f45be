import { caretAt, pointInDocument, type Point } from '../events/hit-test.js';
import { isEditable } from '../../realm/control-kinds.js';
import { scrollbarAt } from '../scroll/scrollbar-drag.js';
import { isSelectable } from '../text/select-text.js';
import { styleOf } from '../../realm/flat-tree.js';

function isOverText(element: Element, point: Point): boolean {
  const { x, y } = pointInDocument(element.ownerDocument, point);
  const node = caretAt(element, { x, y })?.[0];
  if (node?.nodeName !== '#text') return false;
  const range = element.ownerDocument.createRange();
  range.selectNode(node);
  return [...range.getClientRects()].some((box) => x >= box.left && x < box.right && y >= box.top && y < box.bottom);
}

/** The cursor keyword that the browser would show at `point`, which is over `element`. */
export function cursorAt(element: Element, point: Point): string {
  if (scrollbarAt(element, point)) return 'default';
  // Images come first in the list, and a keyword always ends it.
  const keyword = styleOf(element).cursor.split(' ').at(-1)!;
  if (keyword !== 'auto') return keyword || 'default';
  return isEditable(element) || (isSelectable(element) && isOverText(element, point)) ? 'text' : 'default';
}
