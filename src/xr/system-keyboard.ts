/**
 * Quest's keyboard opens empty, whatever the field holds, and its keys replace the whole value with what has been typed
 * since. So while it may be up, the text on both sides of the caret is remembered, and put back before the page looks.
 */
import type { Router } from '../input/router.js';

type Field = HTMLInputElement | HTMLTextAreaElement;

/** Whether the session has a keyboard of its own, which a focused field raises. */
export const hasSystemKeyboard = (session: XRSession): boolean =>
  !!(session as { isSystemKeyboardSupported?: boolean }).isSystemKeyboardSupported;

function focusedIn(root: Document | ShadowRoot): HTMLElement | null {
  const active = root.activeElement as HTMLIFrameElement | null;
  const inner = active?.shadowRoot ?? active?.contentDocument;
  return (inner && focusedIn(inner)) ?? active;
}

export class SystemKeyboard {
  private element: HTMLElement | null = null;
  private listening: AbortController | undefined;
  /** The text before and after what the keyboard has typed. */
  private around = ['', ''];
  /** The field's value and selection when they were last seen. */
  private seen = '';
  private value = '';
  /** The caret of an editable element that is no field. */
  private range: Range | null = null;

  /** The press and the session's state at the last frame. Either may change as the keyboard opens anew. */
  private opening: unknown[] = [];

  constructor(private readonly router: Router) {}

  /** Once a frame. A change that is seen here was the page's or a pointer's, since the keyboard's come as events. */
  update(session: XRSession): void {
    const { focused } = this.router.stage;
    const document = hasSystemKeyboard(session) && focused?.inputFocus.focused && focused.page.document;
    const element = (document && focusedIn(document)) || null;
    if (element !== this.element) this.listen(element);
    if (element?.isContentEditable) {
      const selection = element.ownerDocument.getSelection();
      this.range = selection?.rangeCount ? selection.getRangeAt(0).cloneRange() : null;
    } else if (element) {
      const opening = [this.router.lastPress, session.visibilityState];
      if (opening.some((part, i) => part !== this.opening[i])) this.seen = '';
      this.opening = opening;
      // While the keyboard is up the hands are its own, so no pointer can have selected the text.
      this.catchUp(element as Field, session.visibilityState !== 'visible');
    }
  }

  stop(): void {
    this.listen(null);
  }

  private listen(element: HTMLElement | null): void {
    this.listening?.abort();
    this.element = element;
    this.seen = this.value = '';
    this.around = ['', ''];
    if (!element) return;
    const options = { capture: true, signal: (this.listening = new AbortController()).signal };
    const window = element.ownerDocument.defaultView!;
    const field = element as Field;
    const onBefore = (event: InputEvent): void =>
      element.isContentEditable ? this.keepText(element, event) : this.catchUp(field, true);
    window.addEventListener('beforeinput', onBefore, options);
    if (!element.isContentEditable)
      window.addEventListener('input', (event) => this.merge(field, event as InputEvent), options);
  }

  /** With `byKeyboard`, a selection of everything that is new is the keyboard's, which is about to type over it. */
  private catchUp(field: Field, byKeyboard: boolean): void {
    const { value, selectionStart, selectionEnd } = field;
    if (stateOf(field) === this.seen) return;
    if (!byKeyboard || selectionStart || selectionEnd !== value.length) return this.remember(field);
    if (value !== this.value) this.around = [(this.value = value), ''];
  }

  private remember(field: Field): void {
    // Fields for numbers and addresses tell no caret.
    const { value, selectionStart, selectionEnd } = field;
    this.around = [value.slice(0, selectionStart ?? value.length), value.slice(selectionEnd ?? value.length)];
    this.value = field.value;
    this.seen = stateOf(field);
  }

  private merge(field: Field, event: InputEvent): void {
    if (event.composedPath()[0] !== field) return;
    const [before, after] = this.around;
    const { value } = field;
    const isWhole = value === event.data;
    const isKept = value.length > before.length + after.length && value.startsWith(before) && value.endsWith(after);
    // Other edits, such as a deletion, work on the true text. An event that is no InputEvent is the page's own.
    const isTyped = /^insert(Text|CompositionText)$/.test(event.inputType ?? '') || event.inputType === '';
    const isEmptied = !value && event.inputType?.startsWith('delete') && [...(before + after)].length > 1;
    if (!isTyped && !isEmptied) return this.remember(field);
    if (isWhole || !isKept) {
      // Frameworks watch the field's own setter, and would take this for a change that they have made.
      Reflect.set(Object.getPrototypeOf(field), 'value', before + value + after, field);
      const caret = before.length + value.length;
      if (field.selectionStart !== null) field.setSelectionRange(caret, caret);
    }
    this.value = field.value;
    this.seen = stateOf(field);
  }

  /** The keyboard has selected everything, to type over it. */
  private keepText(element: HTMLElement, { inputType }: InputEvent): void {
    const selection = element.ownerDocument.getSelection()!;
    if (!this.range?.collapsed || selection.isCollapsed || !inputType.startsWith('insert')) return;
    selection.collapse(this.range.startContainer, this.range.startOffset);
  }
}

const stateOf = ({ value, selectionStart, selectionEnd }: Field): string =>
  `${selectionStart} ${selectionEnd} ${value}`;
