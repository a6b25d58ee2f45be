/** Typing into a date or time field with `sendKey` and `insertText`. Its inner segments take only real keys. */
import { fireChange, setValue } from '../events/dispatch.js';
import { valueFromTyping } from './date-values.js';

const typed = new WeakMap<Element, string>();

export function commitValue(field: HTMLInputElement, value: string): void {
  if (!field.readOnly && setValue(field, value)) fireChange(field);
}

/** A detached field like `field`, to ask the browser about `value`. */
export function trialField(field: HTMLInputElement, value: string): HTMLInputElement {
  const { type, min, max, step } = field;
  return Object.assign(field.ownerDocument.createElement('input'), { type, min, max, step, value });
}

export function clearDate(field: HTMLInputElement): void {
  typed.delete(field);
  commitValue(field, '');
}

/** Takes a whole value (2031-04-09), or characters in the order that the field shows its parts. */
export function typeDate(field: HTMLInputElement, text: string): void {
  if (!typed.has(field)) field.addEventListener('blur', () => typed.delete(field), { once: true });
  let before = typed.get(field) ?? '';
  // A digit after a complete value starts the next one.
  if (/^\d/.test(text) && valueFromTyping(field.type, before)) before = '';
  typed.set(field, before + text);
  const value = [text, before + text, valueFromTyping(field.type, before + text) ?? ''].find(
    (candidate) => trialField(field, candidate).value,
  );
  if (value) commitValue(field, value);
}
