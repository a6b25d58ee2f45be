/** `Selection.modify`, also inside Firefox's text fields, which it does not reach. */
import { isFirefox } from '../../realm/browser-kind.js';
import { readSelection, writeSelection } from './field-selection.js';
import { isTextField } from '../../realm/control-kinds.js';

/** The offset one `unit` on from `at`, or back from it. Lines are those that the text itself breaks. */
export function offsetAfterMove(text: string, at: number, forwards: boolean, unit: string): number {
  const startOfLine = (offset: number): number => text.slice(0, offset).lastIndexOf('\n') + 1;
  const endOfLine = (offset: number): number => `${text}\n`.indexOf('\n', offset);
  if (unit === 'lineboundary') return forwards ? endOfLine(at) : startOfLine(at);
  if (unit === 'line' && (forwards ? endOfLine(at) < text.length : startOfLine(at) > 0)) {
    const start = forwards ? endOfLine(at) + 1 : startOfLine(startOfLine(at) - 1);
    return Math.min(start + at - startOfLine(at), endOfLine(start));
  }
  if (unit === 'word' || unit === 'character') {
    const segments = new Intl.Segmenter(undefined, { granularity: unit === 'word' ? unit : 'grapheme' }).segment(text);
    for (let next; (next = segments.containing(forwards ? at : at - 1));) {
      at = next.index + (forwards ? next.segment.length : 0);
      if (next.isWordLike !== false) return at;
    }
  }
  return forwards ? text.length : 0;
}

/** Moves the caret in the focused `target`, or extends the selection. */
export function moveCaret(target: HTMLElement, extend: boolean, direction: string, unit: string): void {
  if (!isFirefox() || !isTextField(target)) {
    return target.ownerDocument.getSelection()!.modify(extend ? 'extend' : 'move', direction, unit);
  }
  const [anchor, focus] = readSelection(target);
  const forwards = /forward|right/i.test(direction);
  const collapses = !extend && anchor !== focus && unit === 'character';
  const to = collapses
    ? Math[forwards ? 'max' : 'min'](anchor, focus)
    : offsetAfterMove(target.value, focus, forwards, unit);
  writeSelection(target, [extend ? anchor : to, to]);
}
