/** The default actions of `mousedown`, which the browser runs only for real input. */
import type { Drag } from '../events/context.js';
import { inEndButton, pressFieldButton, pressSlider } from '../controls/form-controls.js';
import { fire, type PointerSample } from '../events/dispatch.js';
import { elementAt } from '../events/hit-test.js';
import { isDateField, isDropDown, isEditable, isTextField, kindOf, LINK } from '../../realm/control-kinds.js';
import type { Pickers } from '../popups/opener.js';
import { pressOption } from '../controls/select-options.js';
import { isSelectable, pressText } from '../text/select-text.js';
import { chainOf, closest } from '../../realm/flat-tree.js';

const PICKER_ICON_WIDTH = 24;

/** The element that a drag from `target` would carry. */
export const draggableAt = (target: Element): HTMLElement | undefined =>
  isEditable(target) || target.matches('input,select,option')
    ? undefined
    : (chainOf(target) as HTMLElement[]).find(({ draggable }) => draggable);

/** The list opens on the press, so one stroke can go on to an option and pick it. */
function pressDropDown(select: HTMLElement, pickers: Pickers): Drag {
  let over: Element | undefined;
  pickers.open(select);
  return {
    move(point) {
      const target = elementAt(select.ownerDocument, point);
      over = target && pickers.current?.box.contains(target) ? target : undefined;
      if (over) pickers.current!.hover?.(over);
    },
    end: (cancelled) => over && pickers.current?.press?.(over, { x: 0, y: 0 })?.end?.(cancelled),
  };
}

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
  const input = target as HTMLInputElement;
  const select = closest(target, 'select');
  if (select && isDropDown(select)) return select === closedOwner ? undefined : pressDropDown(select, pickers);
  if (kindOf(target) === 'option') return pressOption(target as HTMLOptionElement, sample);
  if (kindOf(target) === 'range') return pressSlider(input, sample);
  if (isDateField(target)) {
    // Only a mouse is sure to come with a keyboard for typing the date.
    const opens = window.event?.type !== 'pointerdown' || inEndButton(input, sample, PICKER_ICON_WIDTH);
    return { end: (cancelled) => void (opens && !cancelled && target !== closedOwner && pickers.open(input)) };
  }
  if (isTextField(target)) {
    if (input.list && target !== closedOwner) pickers.open(input);
    return pressFieldButton(input, sample) ?? pressText(target, sample, clicks, !!sample.shiftKey);
  }
  if (!isSelectable(target) || (!isEditable(target) && (closest(target, LINK) || draggableAt(target))))
    return undefined;
  // Pages cancel this to keep their text from being selected.
  if (!fire(target, 'Event', 'selectstart', { composed: false })) return undefined;
  return pressText(target, sample, clicks, !!sample.shiftKey);
}
