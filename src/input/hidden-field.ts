/** Stands in for the text field of a page in another process, so that IME, clipboard and system keyboards reach it. */
import type { Display } from '../scene/display.js';
import type { Router } from './router.js';

/** Kept in the field, so that a keyboard which reports only its value still shows a deletion. */
const PADDING = '  ';

const SELECTED_TEXT = `(() => {
  const field = document.activeElement;
  if (field && field.type === 'password') return '';
  if (field && typeof field.selectionStart === 'number') return field.value.slice(field.selectionStart, field.selectionEnd);
  return String(getSelection());
})()`;

export class HiddenField {
  readonly element: HTMLTextAreaElement;
  private display: Display | null = null;
  /** The value as the page last heard of it. */
  private sent = PADDING;

  constructor(
    private readonly router: Router,
    private readonly canvas: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    const element = (this.element = canvas.ownerDocument.createElement('textarea'));
    // iOS zooms the page in on a field with text under 16 px.
    element.style.cssText =
      'position:fixed;font-size:16px;width:1px;height:1em;padding:0;border:0;opacity:0;pointer-events:none';
    Object.assign(element, { tabIndex: -1, spellcheck: false, autocapitalize: 'off', autocomplete: 'off' });
    element.addEventListener('input', (event) => this.flush((event as InputEvent).isComposing), { signal });
    element.addEventListener('compositionend', () => this.flush(false), { signal });
    signal.addEventListener('abort', () => element.remove());
    // iOS opens its keyboard only for a focus within the gesture, long before the page can say what was tapped.
    const onTap = (): void => {
      const { focused } = router.stage;
      if (focused && router.lastPress?.display === focused && !focused.page.document) this.follow(focused);
    };
    canvas.ownerDocument.defaultView!.addEventListener('touchend', onTap, { capture: true, passive: true, signal });
  }

  /** Takes the real focus for a view, or with null gives it back. Until a field of the page has the focus, it asks for no keyboard. */
  follow(display: Display | null): void {
    const { element, canvas } = this;
    const hadFocus = Reflect.get(Document.prototype, 'activeElement', element.ownerDocument) === element;
    this.display = display;
    if (!display) {
      element.remove();
      if (hadFocus) canvas.focus({ preventScroll: true });
      return;
    }
    const press = this.router.lastPress;
    const at = (press?.display === display && display.locate(press.x, press.y)) || canvas.getBoundingClientRect();
    Object.assign(element.style, { left: `${at.x}px`, top: `${at.y}px` });
    element.inputMode = display.inputFocus.focused ? display.inputFocus.inputMode : 'none';
    element.value = this.sent = PADDING;
    if (!element.isConnected) element.ownerDocument.body.append(element);
    element.focus({ preventScroll: true });
  }

  /** Whether a key is left to the browser, which will change this field. */
  handles(event: KeyboardEvent): boolean {
    if (!this.display?.inputFocus.focused) return false;
    if (event.isComposing || event.keyCode === 229 || event.key === 'Dead') return true;
    const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : '';
    if (event.type === 'keydown' && (shortcut === 'c' || shortcut === 'x')) void this.copy();
    return shortcut === 'v' || (event.shiftKey && event.key === 'Insert');
  }

  /** The page has a clipboard of its own, so the text is fetched for the user's. */
  private async copy(): Promise<void> {
    const { display } = this;
    try {
      const text = await display?.page.evaluate(SELECTED_TEXT);
      if (text && typeof text === 'string') await navigator.clipboard.writeText(text);
    } catch (error) {
      display?.events.emit('error', error as Error);
    }
  }

  /** Sends the difference between the value and what was last sent. Android composes every word, so that is sent too. */
  private flush(isComposing: boolean): void {
    const { element, sent } = this;
    const display = this.display?.inputFocus.focused ? this.display : null;
    const [before, after] = [[...sent], [...element.value]];
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    // A headset's keyboard starts by replacing the whole value, which deletes nothing of the page's.
    const kept = same === 0 && after.length ? PADDING.length : same;
    for (let i = kept; i < before.length; i++) {
      for (const type of ['down', 'up'] as const) display?.page.sendKey({ type, key: 'Backspace', code: 'Backspace' });
    }
    if (same < after.length) display?.page.insertText(after.slice(same).join(''));
    // A new value would end the composition.
    if (isComposing) this.sent = element.value;
    else element.value = this.sent = PADDING;
  }
}
