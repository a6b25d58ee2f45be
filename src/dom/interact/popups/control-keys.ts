/** What keys do to form controls, editable content, dialogs and the clipboard. */
import { hasPicker, isDateField, isDropDown, isEditable, isTextField, kindOf } from '../../realm/control-kinds.js';
import { clearSearch, radioKey, sliderKey, spin, submitImplicitly } from '../controls/form-controls.js';
import { closeTopmost } from '../controls/light-dismiss.js';
import { isTypingAhead } from '../controls/select-options.js';
import { fire, fireChange, setValue } from '../events/dispatch.js';
import { breakLine, editKey, shortcut, typeText } from '../text/editing.js';
import { clearDate, typeDate } from './date-typing.js';

export function opensPicker(target: Element, { key, altKey }: KeyboardEvent): boolean {
  if (key === 'ArrowDown' && isTextField(target) && (target as HTMLInputElement).list) return true;
  if (!hasPicker(target)) return false;
  if (key === 'F4' || (altKey && /^Arrow(Up|Down)$/.test(key))) return true;
  return isDropDown(target)
    ? key === 'Enter' || (key === ' ' && !isTypingAhead(target))
    : key === ' ' && isDateField(target);
}

/** The default action of `keydown`. False if the key has none here. */
export function controlKey(event: KeyboardEvent, target: HTMLElement): boolean {
  const { key } = event;
  const input = target as HTMLInputElement;
  const kind = kindOf(target);
  if (key === 'Escape') {
    if (kind !== 'search' || !input.value) return closeTopmost(target);
    clearSearch(input);
    return true;
  }
  if ((event.ctrlKey || event.metaKey) && !event.altKey && shortcut(target, event)) return true;
  if (kind === 'range') return sliderKey(input, key);
  if (kind === 'radio') return radioKey(input, key);

  if ((kind === 'number' || isDateField(target)) && /^Arrow(Up|Down)$/.test(key)) {
    if (spin(input, key === 'ArrowUp' ? 1 : -1)) fireChange(input);
    return true;
  }
  if (isDateField(target) && /^(Backspace|Delete)$/.test(key)) {
    clearDate(input);
    return true;
  }
  return isEditable(target) && editKey(target, event);
}

/** Types a character, or text from an on-screen keyboard. False unless `target` has a caret. */
export function typeInto(target: HTMLElement, text: string): boolean {
  const input = target as HTMLInputElement;
  if (isDateField(target)) typeDate(input, text);
  else if (kindOf(target) === 'color' && /^#[\da-f]{6}$/i.test(text) && setValue(input, text)) fireChange(target);
  return typeText(target, text);
}

/** Enter, anywhere but on a button or a link. `commit` ends the edit of a field. */
export function pressEnter(target: HTMLElement, shiftKey: boolean, commit: () => void): boolean {
  if (target.localName !== 'input') return breakLine(target, shiftKey || isTextField(target));
  if (isTextField(target)) {
    fire(target, 'InputEvent', 'beforeinput', { inputType: 'insertLineBreak' });
    commit();
  }
  submitImplicitly(target as HTMLInputElement);
  return true;
}
