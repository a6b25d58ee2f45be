/** Reads and sets the selection in a text field, number and email fields included, which offer no API for it. */
import { isFirefox } from '../../realm/browser-kind.js';
import type { TextField } from '../../realm/input-marks.js';
import { caretAt, type Point } from '../events/hit-test.js';
import { kindOf } from '../../realm/control-kinds.js';
import { styleOf } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

export type Span = [anchor: number, focus: number];

function extendBy(selection: Selection, characters: number): void {
  for (let left = Math.abs(characters); left > 0; left--) {
    selection.modify('extend', characters < 0 ? 'backward' : 'forward', 'character');
  }
}

/** The selection in the focused `field`. Where there is no API, it is measured by moving it and putting it back. */
export function readSelection(field: TextField): Span {
  const { selectionStart: start, selectionEnd: end } = field;
  if (start !== null) return field.selectionDirection === 'backward' ? [end!, start] : [start, end!];
  // Firefox does not let the document's selection into a field.
  if (isFirefox()) return [field.value.length, field.value.length];
  const selection = field.ownerDocument.getSelection()!;
  const selected = (): number => `${selection}`.length;
  const length = selected();
  extendBy(selection, -1);
  const forwards = selected() < length;
  selection.modify('extend', 'backward', 'lineboundary');
  const anchor = selected();
  const focus = anchor + (forwards ? length : -length);
  extendBy(selection, focus);
  return [anchor, focus];
}

/** Selects in the focused `field`. */
export function writeSelection(field: TextField, [anchor, focus]: Span): void {
  if (field.selectionStart !== null) {
    field.setSelectionRange(Math.min(anchor, focus), Math.max(anchor, focus), focus < anchor ? 'backward' : 'forward');
    return;
  }
  if (isFirefox()) return;
  const selection = field.ownerDocument.getSelection()!;
  selection.modify('move', 'backward', 'lineboundary');
  extendBy(selection, anchor);
  if (anchor) selection.modify('move', 'forward', 'character');
  extendBy(selection, focus - anchor);
}

/** The offset in `field` nearest to a point in its document's client coordinates. */
export function offsetAt(field: TextField, { x, y }: Point): number | undefined {
  const { left, top, right, bottom, height } = field.getBoundingClientRect();
  const style = styleOf(field);
  const [insetX, insetY] = [field.clientLeft + 1, field.clientTop + 1];
  const scrollbar = Math.max(0, field.offsetWidth - field.clientWidth - 2 * field.clientLeft);
  const position = caretAt(field, {
    x: clamp(x, left + insetX, right - insetX - scrollbar - parseFloat(style.paddingRight)),
    y: kindOf(field) === 'textarea' ? clamp(y, top + insetY, bottom - insetY) : top + height / 2,
  });
  return position?.[0] === field ? Math.min(position[1], field.value.length) : undefined;
}

function revealAcross(field: TextField, caret: number): void {
  const style = styleOf(field);
  const before = field.value.slice(0, caret).split('\n').at(-1)!;
  const context = new OffscreenCanvas(1, 1).getContext('2d')!;
  context.font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.letterSpacing = style.letterSpacing;
  const x = context.measureText(field.type === 'password' ? '•'.repeat(before.length) : before).width;
  const visible = field.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  const sign = style.direction === 'rtl' ? -1 : 1;
  field.scrollLeft = sign * clamp(sign * field.scrollLeft, Math.ceil(x - visible + 1), Math.floor(x));
}

function revealDown(field: TextField, caret: number): void {
  const { left, right, top } = field.getBoundingClientRect();
  const line = parseFloat(styleOf(field).lineHeight) || parseFloat(styleOf(field).fontSize) * 1.15;
  const [firstY, lastY] = [line - 1, field.clientHeight - line + 1].map((y) => top + field.clientTop + y);
  const isAbove = (): boolean => caret < (offsetAt(field, { x: left, y: firstY }) ?? 0);
  const isBelow = (): boolean => caret > (offsetAt(field, { x: right, y: lastY }) ?? Infinity);
  const hidden = [isAbove, isBelow].find((test) => test());
  if (!hidden) return;
  // Soft wraps give no rectangle for the caret, so search for the nearest offset that shows it.
  let [near, far] = [field.scrollTop, hidden === isAbove ? 0 : field.scrollHeight];
  while (Math.abs(far - near) > 1) {
    const middle = Math.round((near + far) / 2);
    field.scrollTop = middle;
    if (hidden()) near = middle;
    else far = middle;
  }
  field.scrollTop = far;
}

/** Scrolls `field` so that its caret shows, which the browser does only for real keys. */
export function revealCaret(field: TextField): void {
  const [, caret] = readSelection(field);
  if (field.scrollWidth > field.clientWidth) revealAcross(field, caret);
  if (kindOf(field) === 'textarea' && field.scrollHeight > field.clientHeight) revealDown(field, caret);
}
