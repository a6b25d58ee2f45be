/** The default actions of `mousedown` on form controls. */
import { isDateField, isDropDown, isTextField, kindOf } from '../../realm/control-kinds.js';
import { closest } from '../../realm/flat-tree.js';
import { inEndButton, pressFieldButton, pressSlider } from '../controls/form-controls.js';
import { pressOption } from '../controls/select-options.js';
import type { Drag } from '../events/context.js';
import type { PointerSample } from '../events/dispatch.js';
import { elementAt } from '../events/hit-test.js';
import { selectInField } from '../text/select-in-field.js';
import { pressText } from '../text/select-text.js';
import type { Picker } from './picker.js';

interface Pickers {
  readonly current: Picker | undefined;
  open(owner: HTMLElement): void;
}

const PICKER_ICON_WIDTH = 24;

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

/** @param closedOwner The control whose popup this press has just closed, and should not open again. */
export function pressControl(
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
    return (
      pressFieldButton(input, sample) ?? pressText(target, sample, selectInField(target, clicks, !!sample.shiftKey))
    );
  }
  return undefined;
}
