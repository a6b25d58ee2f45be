/** Keeps the painter told of the selection and of the caret's blinking. */
import type { InputMarks, RangeSelection, TextField } from '../../realm/input-marks.js';
import type { readSelection, Span } from './field-selection.js';
import type { Hooks } from '../../realm/hooks.js';
import { isEditable, isTextField } from '../../realm/control-kinds.js';
import type { PageWindow } from '../../realm/flat-tree.js';
import { watcherOf } from '../../watch/shadow-roots.js';

const BLINK_MS = 500;

const endsOf = (range: Range): unknown[] => [
  range.startContainer,
  range.startOffset,
  range.endContainer,
  range.endOffset,
];

export class Caret {
  #marks: InputMarks;
  #focused: () => HTMLElement | null;
  #reader: () => typeof readSelection | undefined;
  #stale = false;
  /** What the painter was last told, to compare with. */
  #shown: unknown[] = [];
  #range: Range | undefined;
  #field: TextField | null = null;
  #blinks = false;
  #visible = false;
  #blinkStartMs: number | undefined;
  /** For a field with no selection API. Measuring would end a composition and split the undo history. */
  #measured: Span | undefined;
  #charactersAfter = 0;
  /** The length of the text that an IME is composing, and how much of the value follows it. */
  #composition: { length: number; after: number } | undefined;

  /**
   * @param focused Gives the focused element or a body, and null while the view has no focus.
   * @param reader Gives `readSelection`, once that has been fetched.
   */
  constructor(marks: InputMarks, focused: () => HTMLElement | null, reader: () => typeof readSelection | undefined) {
    this.#reader = reader;
    this.#marks = marks;
    this.#focused = focused;
  }

  attach(page: PageWindow, hooks: Hooks): void {
    hooks.on(page, 'selectionchange', () => (this.#stale = true));
    hooks.on(page, 'focusin focusout', () => this.moved());
    hooks.on<KeyboardEvent>(page, 'keydown', ({ key, ctrlKey, metaKey }) => {
      if (ctrlKey || metaKey || /^(Arrow|Home|End|Page)/.test(key)) this.moved();
      this.#stale = true;
    });
    hooks.on<CompositionEvent>(page, 'compositionupdate compositionend', ({ type, data }) => {
      if (this.#stale) this.#update();
      const after = this.#composition?.after ?? this.#charactersAfter;
      this.#composition = type === 'compositionend' ? undefined : { length: data.length, after };
      this.#stale = true;
    });
    hooks.on<InputEvent>(page, 'input', ({ inputType }) => {
      // Typing and Backspace leave alone what follows the caret.
      const caret = (this.#field?.value.length ?? 0) - this.#charactersAfter;
      const known = this.#measured && caret >= 0 && /^insert|Backward$/.test(inputType);
      this.#measured = known ? [caret, caret] : undefined;
      this.#stale = true;
    });
  }

  /** Says that the selection may be anywhere now. */
  moved(): void {
    this.#measured = this.#blinkStartMs = undefined;
    this.#stale = true;
  }

  tick(timeMs: number): void {
    // A script's change is announced only in a later task, too late for this frame.
    const field = this.#field;
    const start = field?.selectionStart ?? null;
    if (start !== null && (start !== this.#shown[1] || field!.selectionEnd !== this.#shown[2])) this.#stale = true;
    if (this.#stale) this.#update();
    if (!this.#blinks) return;
    const visible = (timeMs - (this.#blinkStartMs ??= timeMs)) % (2 * BLINK_MS) < BLINK_MS;
    if (visible !== this.#visible) this.#marks.setCaretVisible((this.#visible = visible));
  }

  #update(): void {
    this.#stale = false;
    const element = this.#focused();
    const read = this.#reader();
    const field = (this.#field = read && isTextField(element) ? element : null);
    if (field) {
      const span = field.selectionStart === null ? (this.#measured ??= read!(field)) : read!(field);
      const { value } = field;
      const [start, end] = span.map((offset) => Math.min(offset, value.length)).sort((a, b) => a - b);
      this.#charactersAfter = value.length - end;
      this.#blinks = start === end && !field.readOnly;
      const { length = 0, after = 0 } = this.#composition ?? {};
      const composing: Span | undefined = length
        ? [Math.max(0, value.length - after - length), value.length - after]
        : undefined;
      this.#show(
        [field, start, end, value, length],
        start < end || this.#blinks ? { field, start, end, composing } : null,
      );
      return;
    }
    const range = element && selectedRange(element.ownerDocument);
    this.#blinks = !!range?.collapsed && isEditable(element);
    if (!range || (range.collapsed && !this.#blinks)) return this.#show([], null);
    // The painter's range is live. An editor that wraps the selected text collapses it, and then selects the same again.
    if (this.#range) this.#shown = endsOf(this.#range);
    this.#show(endsOf(range), { range });
  }

  #show(identity: unknown[], selection: Parameters<InputMarks['setSelection']>[0]): void {
    if (identity.length === this.#shown.length && identity.every((part, i) => part === this.#shown[i])) return;
    this.#shown = identity;
    this.#range = (selection as RangeSelection | null)?.range;
    this.#blinkStartMs = undefined;
    this.#marks.setSelection(selection);
  }
}

/** A copy of the selected range, which may lie in a shadow tree. */
export function selectedRange(document: Document): Range | undefined {
  const selection = document.getSelection();
  if (!selection?.rangeCount) return undefined;
  const shadowRoots = [...watcherOf(document).roots].filter((root) => root !== document) as ShadowRoot[];
  const found = selection.getComposedRanges?.({ shadowRoots })[0] ?? selection.getRangeAt(0);
  const range = document.createRange();
  range.setStart(found.startContainer, found.startOffset);
  range.setEnd(found.endContainer, found.endOffset);
  return range;
}
