import { isFirefox } from '../realm/browser-kind.js';
import { edges, heightOf, rectAt, widthOf, type Rect } from '../geometry/rects.js';
import type { FieldSelection } from '../realm/input-marks.js';
import { TextBox, type Box } from './box.js';
import { textRects } from './client-rects.js';
import { textGhost } from './ghost-style.js';
import { highlightRects, lineHeightOf } from './highlight.js';
import { updateTextInk } from './ink.js';
import { Style } from '../css/style.js';
import { truncate } from './truncation.js';
import { graphemesOf, readWords } from './words.js';

const TEXT_TYPES = /^(text|search|url|tel|email|password|number|textarea)$/;
const BUTTON_LABELS: Record<string, string> = { button: '', submit: 'Submit', reset: 'Reset' };
/** Chromium's room before a native drop-down's text, for its arrow, and for a number's spin buttons. */
const [SELECT_INDENT, SELECT_ARROW] = [4, 16];
export const SPIN_WIDTH = 15;

type Field = HTMLInputElement;

/** The text that an IME is still composing, in a field's content. */
export const composedRects = new WeakMap<Box, Rect[]>();

export const isDropDown = (element: Element): boolean =>
  element.localName === 'select' && !(element as HTMLSelectElement).multiple && (element as HTMLSelectElement).size < 2;

/** Firefox leaves the inside of a date or time field out of an image, so there we write its value ourselves. */
export const showsDate = (element: Element): boolean =>
  isFirefox() && /^(date|time|datetime-local)$/.test((element as Field).type);

function dateTextOf({ type, value, valueAsNumber }: Field): string {
  const day = type === 'time' ? {} : ({ year: 'numeric', month: '2-digit', day: '2-digit' } as const);
  const clock = type === 'date' ? {} : ({ hour: '2-digit', minute: '2-digit' } as const);
  const text = new Intl.DateTimeFormat(undefined, { ...day, ...clock, timeZone: 'UTC' }).format(valueAsNumber || 0);
  return value ? text : text.replace(/[\p{L}\d]/gu, '-');
}

/** Whether the control shows one text that we lay out. */
export const showsText = (element: Element): boolean =>
  isDropDown(element) ||
  showsDate(element) ||
  TEXT_TYPES.test((element as Field).type) ||
  (element as Field).type in BUTTON_LABELS;

function textOf(field: Field): string {
  if (isDropDown(field)) return (field as unknown as HTMLSelectElement).selectedOptions[0]?.label ?? '';
  if (showsDate(field)) return dateTextOf(field);
  if (field.type in BUTTON_LABELS) return field.getAttribute('value') ?? BUTTON_LABELS[field.type];
  return field.type === 'password' ? (isFirefox() ? '●' : '•').repeat(graphemesOf(field.value).length) : field.value;
}

/** The part of a control that its text may use. */
export function fieldRect(box: Box): Rect {
  const { left, top, right, bottom } = box.contentRect;
  if (!isDropDown(box.element) || box.style.get('appearance') === 'none') return box.contentRect;
  // Firefox has the indent in the padding.
  const sides = isFirefox() ? [0, SELECT_ARROW - 2] : [SELECT_INDENT, SELECT_ARROW];
  const [before, after] = box.style.get('direction') === 'rtl' ? sides.reverse() : sides;
  return edges(left + before, top, right - after, bottom);
}

/** Lays out the value or placeholder of a control, with its selection and caret. */
export function layOutField(box: Box, selection: FieldSelection | null): void {
  const field = box.element as Field;
  const { scratch, watcher, fonts } = box.scope;
  const value = textOf(field);
  const placeholder = !value && TEXT_TYPES.test(field.type) && !field.validity.badInput ? field.placeholder : '';
  box.children = [];
  box.caret = null;
  composedRects.delete(box);
  if (!value && !placeholder && !selection) return;

  const style = placeholder ? new Style(field, '::placeholder') : box.style;
  const lineHeight = selection ? lineHeightOf(box) : 0;
  const ghost = textGhost(scratch.open(watcher), style);
  const room = fieldRect(box);
  const multiline = field.type === 'textarea';
  const hasSpin =
    field.type === 'number' && box.style.get('appearance') === 'auto' && !field.readOnly && !field.disabled;
  const width = widthOf(room) - (hasSpin ? SPIN_WIDTH : 0);
  ghost.style.cssText += `;position:absolute;left:0;top:0;width:${width}px`;
  if (!multiline) ghost.style.whiteSpace = 'pre';
  const { ascent, descent } = style.derive(fonts.of);
  const dropDown = isDropDown(field);
  const bare = style.get('appearance') === 'none';
  // A drop-down's line has no gap, and only a bare one heeds `line-height`.
  if (dropDown && !(bare && style.has('line-height'))) ghost.style.lineHeight = `${ascent + descent}px`;
  // A placeholder stands on the baseline that the value would have.
  else if (TEXT_TYPES.test(field.type) && !multiline)
    ghost.style.lineHeight = box.style.px('line-height') < ascent + descent ? 'normal' : box.style.get('line-height');
  // The zero-width space keeps a line for the caret where there is no text.
  const node = ghost.appendChild(ghost.ownerDocument.createTextNode(`${value || placeholder}\u200b`));

  scratch.layOut(ghost, () => {
    const spare = multiline ? 0 : heightOf(room) - ghost.getBoundingClientRect().height;
    const [x, y] = [-room.left, -room.top - Math.max(spare / 2, dropDown ? +!bare : -Infinity)];
    const text = new TextBox(box, null, value || placeholder);
    text.style = placeholder ? style : null;
    text.lines = textRects(node, 0, text.text.length, x, y);
    text.words = readWords({ node, start: 0, text: text.text, style, font: style.derive(fonts.of), x, y });

    text.measured = true;
    if (!selection && !multiline && box.style.get('text-overflow') === 'ellipsis')
      truncate(box, [{ text, x: 0, y: 0 }]);
    updateTextInk(text);
    box.children = [text];
    if (!selection) return;
    const place = (at: number): number =>
      field.type === 'password' ? graphemesOf(field.value.slice(0, at)).length : Math.min(at, value.length);
    const [start, end] = [place(selection.start), place(selection.end)];
    if (selection.composing)
      composedRects.set(box, textRects(node, place(selection.composing[0]), place(selection.composing[1]), x, y));
    if (start !== end) {
      const goesOn = value[end - 1] === '\n';
      const rects = textRects(node, start, end, x, y);
      text.selected = highlightRects(rects, box, lineHeight, goesOn);
      return;
    }

    if (placeholder) node.data = '\u200b';
    const rect = textRects(node, start, start, x, y).at(-1);
    if (rect) box.caret = rectAt(Math.min(rect.left, room.left + width + box.scrollX - 1), rect.top, 1, heightOf(rect));
  });
}
