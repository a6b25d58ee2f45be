/** Edits for keys that the browser never saw. Its own editing commands do the work, so undo and `maxlength` hold. */
import { moveCaret } from './caret-moves.js';
import { selectedRange } from './caret.js';
import { copiedText } from './clipboard.js';
import { fire } from '../events/dispatch.js';
import { revealCaret } from './field-selection.js';
import { isEditable, isTextField } from '../../realm/control-kinds.js';
import { findScroller, scrollBy } from '../scroll/scrolling.js';
import { windowOf } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

function edit(target: HTMLElement, inputType: string, command: string, data?: string): boolean {
  if (!isEditable(target) || (target as HTMLInputElement).readOnly) return false;
  if (fire(target, 'InputEvent', 'beforeinput', { inputType, data }))
    target.ownerDocument.execCommand(command, false, data);
  return true;
}

/** Types `text` over the selection. False if `target` takes no text. */
export const typeText = (target: HTMLElement, text: string, inputType = 'insertText'): boolean =>
  edit(target, inputType, 'insertText', text);

export const breakLine = (target: HTMLElement, soft: boolean): boolean =>
  soft ? edit(target, 'insertLineBreak', 'insertLineBreak') : edit(target, 'insertParagraph', 'insertParagraph');

function paste(target: HTMLElement, text: string): void {
  const clipboardData = new (windowOf(target).DataTransfer)();
  clipboardData.setData('text/plain', text);
  if (fire(target, 'ClipboardEvent', 'paste', { clipboardData }) && text) typeText(target, text, 'insertFromPaste');
}

function copy(target: HTMLElement, command: 'copy' | 'cut'): void {
  // The command needs a recent real gesture. Without one, only our own clipboard gets the text.
  if (target.ownerDocument.execCommand(command) || (target as HTMLInputElement).type === 'password') return;
  const clipboardData = new (windowOf(target).DataTransfer)();
  const proceeds = fire(target, 'ClipboardEvent', command, { clipboardData });
  if (proceeds && command === 'cut' && `${windowOf(target).getSelection()}`) edit(target, 'deleteByCut', 'delete');
}

/** A key with Control or Command. False if it is no editing shortcut. */
export function shortcut(target: HTMLElement, { key, shiftKey }: KeyboardEvent): boolean {
  const letter = key.toLowerCase();
  if (letter === 'z' && !shiftKey) return edit(target, 'historyUndo', 'undo');
  if (letter === 'z' || letter === 'y') return edit(target, 'historyRedo', 'redo');
  const format = { b: 'Bold', i: 'Italic', u: 'Underline' }[letter];
  if (format) return !isTextField(target) && edit(target, `format${format}`, format);
  if (letter === 'a') target.ownerDocument.execCommand('selectAll');
  else if (letter === 'c' || letter === 'x') copy(target, letter === 'c' ? 'copy' : 'cut');
  else if (letter !== 'v') return false;
  else if (copiedText) paste(target, copiedText);
  else
    navigator.clipboard?.readText().then(
      (text) => paste(target, text),
      () => {},
    );
  return true;
}

const MOVES: Record<string, [direction: string, unit: string, unitWithControl: string]> = {
  ArrowLeft: ['left', 'character', 'word'],
  ArrowRight: ['right', 'character', 'word'],
  ArrowUp: ['backward', 'line', 'line'],
  ArrowDown: ['forward', 'line', 'line'],
  PageUp: ['backward', 'line', 'line'],
  PageDown: ['forward', 'line', 'line'],
  Home: ['backward', 'lineboundary', 'documentboundary'],
  End: ['forward', 'lineboundary', 'documentboundary'],
};
const LINES_IN_A_PAGE = 10;

function revealSelection(target: HTMLElement): void {
  if (isTextField(target)) return revealCaret(target);
  const caret = selectedRange(target.ownerDocument)?.getClientRects()[0];
  const box = target.getBoundingClientRect();
  const hidden = caret ? caret.top - clamp(caret.top, box.top, box.bottom - caret.height) : 0;
  if (findScroller(target, 0, hidden) === target) scrollBy(target, 0, hidden);
}

/** A key that deletes or moves the caret in an editable `target`. False for any other. */
export function editKey(target: HTMLElement, { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const selection = target.ownerDocument.getSelection()!;
  const byWord = ctrlKey || altKey;
  if (key === 'Backspace' || key === 'Delete') {
    const way = key === 'Delete' ? 'Forward' : 'Backward';
    if (byWord && !`${selection}`) moveCaret(target, true, way, 'word');
    return edit(target, `delete${byWord ? 'Word' : 'Content'}${way}`, key === 'Delete' ? 'forwardDelete' : 'delete');
  }
  if (!MOVES[key]) return false;
  const [direction, plain, larger] = MOVES[key];
  const unit = metaKey && plain === 'character' ? 'lineboundary' : byWord || metaKey ? larger : plain;
  for (let left = key.startsWith('Page') ? LINES_IN_A_PAGE : 1; left > 0; left--) {
    moveCaret(target, shiftKey, direction, unit);
  }
  revealSelection(target);
  return true;
}
