/** Everything that draws inside the page. It is loaded when a page first needs it. */
import { isDateField, kindOf } from '../../realm/control-kinds.js';
import type { Picker } from './picker.js';
import { openColorPicker } from './color-picker.js';
import { openDatePicker } from './date-picker.js';
import { openSelectList, openSuggestions } from './option-list.js';

export { clearDate, typeDate } from './date-typing.js';
export { startDragAndDrop } from './drag-and-drop.js';
export { openValidationMessage } from './validation-message.js';

/** Undefined if there is nothing to choose from. */
export function openPicker(owner: HTMLElement): Picker | undefined {
  const input = owner as HTMLInputElement;
  if (kindOf(owner) === 'select') return openSelectList(owner as HTMLSelectElement);
  if (kindOf(owner) === 'color') return openColorPicker(input);
  return isDateField(owner) ? openDatePicker(input) : openSuggestions(input);
}
