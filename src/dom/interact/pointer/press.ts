/** The default actions of `mousedown`, which the browser runs only for real input. */
import type { Drag } from '../events/context.js';
import { fire, type PointerSample } from '../events/dispatch.js';
import { isEditable, LINK } from '../../realm/control-kinds.js';
import type { Pickers } from '../popups/opener.js';
import { isSelectable, pressText, selectInDocument } from '../text/select-text.js';
import { chainOf, closest } from '../../realm/flat-tree.js';

/** The element that a drag from `target` would carry. */
export const draggableAt = (target: Element): HTMLElement | undefined =>
  isEditable(target) || target.matches('input,select,option')
    ? undefined
    : (chainOf(target) as HTMLElement[]).find(({ draggable }) => draggable);

/**
 * Starts what the main button does on `target`, which has been given the focus.
 * @param closedOwner The control whose popup this press has just closed, and should not open again.
 */
export function pressDefault(
  target: Element,
  sample: PointerSample,
  clicks: number,
  pickers: Pickers,
  closedOwner?: Element,
): Drag | undefined {
  if (closest(target, 'input,textarea,select'))
    return pickers.code?.pressControl(target, sample, clicks, pickers, closedOwner);
  if (!isSelectable(target) || (!isEditable(target) && (closest(target, LINK) || draggableAt(target))))
    return undefined;
  // Pages cancel this to keep their text from being selected.
  if (!fire(target, 'Event', 'selectstart', { composed: false })) return undefined;
  return pressText(target, sample, selectInDocument(target, clicks, !!sample.shiftKey));
}
