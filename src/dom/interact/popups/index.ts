/** All that only pages with form controls, editors or dialogs need. It is fetched on demand. */
import { isDateField, kindOf } from '../../realm/control-kinds.js';
import type { Picker } from './picker.js';
import { openColorPicker } from './color-picker.js';
import { openDatePicker } from './date-picker.js';
import { openSelectList, openSuggestions } from './option-list.js';

export { pressSlider, sliderThumbAt } from '../controls/form-controls.js';
export { dismiss, dismissedBy } from '../controls/light-dismiss.js';
export { selectKey } from '../controls/select-options.js';
export { readSelection } from '../text/field-selection.js';
export { controlKey, opensPicker, pressEnter, typeInto } from './control-keys.js';
export { pressControl } from './press-control.js';
export { startDragAndDrop } from './drag-and-drop.js';
export { openValidationMessage } from './validation-message.js';

/** Undefined if there is nothing to choose from. */
export function openPicker(owner: HTMLElement): Picker | undefined {
  const input = owner as HTMLInputElement;
  if (kindOf(owner) === 'select') return openSelectList(owner as HTMLSelectElement);
  if (kindOf(owner) === 'color') return openColorPicker(input);
  return isDateField(owner) ? openDatePicker(input) : openSuggestions(input);
}
