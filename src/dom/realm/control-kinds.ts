/** Tells the kinds of control apart. */
import type { TextField } from './input-marks.js';

type Maybe = Element | null | undefined;

/** An input's type, or else the element's name. */
export const kindOf = (element: Maybe): string =>
  element?.localName === 'input' ? (element as HTMLInputElement).type : (element?.localName ?? '');

export const isTextField = (element: Maybe): element is TextField =>
  /^(textarea|input)$/.test(element?.localName ?? '') &&
  /^(text|search|url|tel|email|password|number|textarea)$/.test(kindOf(element));

export const isDateField = (element: Maybe): boolean =>
  element?.localName === 'input' && /^(date|datetime-local|month|week|time)$/.test(kindOf(element));

/** Whether a caret can stand in it. */
export const isEditable = (element: Maybe): boolean =>
  isTextField(element) ||
  (!!(element as HTMLElement | null)?.isContentEditable && !element!.matches('input,select,button'));

/** Whether keys are text to it, and so none of the game's business. */
export const takesTyping = (element: Maybe): boolean =>
  isEditable(element) || isDateField(element) || kindOf(element) === 'select';

/** A select that shows its options in a popup. */
export function isDropDown(element: Maybe): boolean {
  const select = element as HTMLSelectElement;
  return kindOf(element) === 'select' && !select.multiple && select.size < 2;
}

/** Whether the browser would answer it with a window of its own. */
export const hasPicker = (element: Maybe): boolean =>
  isDropDown(element) || isDateField(element) || kindOf(element) === 'color';

export const LINK = 'a[href],area[href]';

/** What a press or the Tab key may focus, unless it is disabled, hidden or inert. */
export const FOCUSABLE = `${LINK},button,input,select,textarea,details>summary:first-of-type,iframe,[tabindex],audio[controls],video[controls],[contenteditable]:read-write`;
