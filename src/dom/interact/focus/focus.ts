/**
 * A focused view holds the browser's real focus, because a frame without it has no `activeElement`. That keeps typing,
 * IME, the clipboard, undo and the `:focus` family the browser's own.
 */
import type { InteractorOptions } from '../events/context.js';
import { rectInView, type Point } from '../events/hit-test.js';
import type { Hooks } from '../../realm/hooks.js';
import { FOCUSABLE, isEditable, kindOf, takesTyping } from '../../realm/control-kinds.js';
import type { FocusGate } from '../../host/prepare-page.js';
import { chainOf, unbridged, windowOf, type PageWindow } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';
import { focusedIn, shadowOf } from '../../watch/shadow-roots.js';
import { lockZoom } from './zoom-lock.js';

const INPUT_MODES: Record<string, string> = {
  number: 'decimal',
  email: 'email',
  tel: 'tel',
  url: 'url',
  search: 'search',
};

const VIEWPORT = ['offsetLeft', 'offsetTop', 'width', 'height'] as const;

/** Undefined unless `element` wants a keyboard. */
function inputModeOf(element: HTMLElement | null): string | undefined {
  if (!isEditable(element) || (element as HTMLInputElement).readOnly) return undefined;
  return element!.inputMode || (INPUT_MODES[kindOf(element)] ?? 'text');
}

export class Focus {
  readonly gate: FocusGate;
  /** The host's element that keys would go to if there were no view. */
  hostTarget: HTMLElement | null = null;
  /** The last press, where Tab and the scroll keys start from while nothing is focused. */
  startingPoint: Element | null = null;
  /** A press, and not the Tab key, was the last input to move the focus. */
  wasPressed = false;
  #options: InteractorOptions;
  #field: HTMLElement | null = null;
  #stale = false;
  #unlockZoom: (() => void) | undefined;
  /** From view px to the host's client px, as it was at the last press. */
  #screenOffset: Point = { x: 0, y: 0 };

  constructor(options: InteractorOptions, gate: FocusGate) {
    this.#options = options;
    this.gate = gate;
  }

  /** The focused element or a body. Null while the view has no focus. */
  get element(): HTMLElement | null {
    return this.gate.open ? focusedIn(this.#options.document) : null;
  }

  /** Whether the browser sends its keys to this view. */
  get #isHeld(): boolean {
    const { frame } = this.#options;
    return unbridged(frame.getRootNode() as Document, 'activeElement') === frame;
  }

  attach(page: PageWindow, hooks: Hooks): void {
    hooks.on(page, 'focusin focusout', () => (this.#stale = true));
    hooks.on(page, 'focusin', () => (this.startingPoint = null));
    hooks.on(page, 'focusin keydown', ({ isTrusted }) => {
      if (this.gate.open || !isTrusted) return;
      // The Tab key or a screen reader has come in.
      this.gate.open = this.#stale = true;
      this.#options.client.emit('focuschange', true);
    });
  }

  set(focused: boolean): void {
    const { gate } = this;
    const wasOpen = gate.open;
    this.#stale = true;
    if (!focused) {
      gate.wanted = null;
      this.#unlockZoom?.();
      this.#unlockZoom = undefined;
      if (this.#isHeld) {
        this.element?.blur();
        gate.open = false;
        window.focus();
        this.hostTarget?.focus({ preventScroll: true });
      }
      gate.open = false;
      return this.report();
    }
    gate.open = true;
    this.#unlockZoom ??= lockZoom();
    if (!this.#isHeld) {
      const owner = unbridged(document, 'activeElement') as HTMLElement | null;
      if (owner !== document.body && !takesTyping(owner) && kindOf(owner) !== 'iframe') this.hostTarget = owner;
      windowOf(this.#options.document)?.focus();
      // The host's window has just had a `blur`, on which games pause.
      if (!wasOpen) window.dispatchEvent(new FocusEvent('focus'));
    }
    const { wanted } = gate;
    gate.wanted = null;
    // A press chooses its own element.
    if (window.event?.type !== 'pointerdown') wanted?.focus({ preventScroll: true });
  }

  /** Notes where a press on the view was on the host's screen. */
  notePress(point: Point, { clientX, clientY, target }: MouseEvent): void {
    this.#screenOffset = { x: clientX - point.x, y: clientY - point.y };
    this.hostTarget = target as HTMLElement;
  }

  /** Moves the focus as a press on `target` does: to the nearest ancestor that takes it, or else nowhere. */
  press(target: Element): void {
    this.startingPoint = target;
    if (!this.gate.open) return;
    const before = this.element;
    for (const element of chainOf(target) as HTMLElement[]) {
      if (element.ownerDocument !== target.ownerDocument) break;
      // A label's control takes the focus with the click.
      if ((element as HTMLLabelElement).control) this.gate.byPointer = this.wasPressed = true;
      if (!element.matches(`${FOCUSABLE},dialog`) && !shadowOf(element)?.delegatesFocus) continue;
      this.gate.byPointer = this.wasPressed = true;
      this.gate.ring = undefined;
      if (element === before) return;
      element.focus({ preventScroll: true });
      if (this.element !== before) return;
    }
    before?.blur();
    windowOf(target)?.focus();
  }

  /** Blurs and focuses again, unseen by the page. It commits an edit, and lets the browser decide on the ring anew. */
  refocus(): void {
    const { element, gate } = this;
    gate.silent = true;
    element?.blur();
    // A `change` handler may have moved the focus on.
    if (this.element?.localName === 'body') {
      element?.focus({ preventScroll: true, focusVisible: !gate.byPointer || takesTyping(element) });
    }
    gate.silent = false;
  }

  /** Gives or takes the ring where the browser, which saw no real press, has guessed wrong. */
  correctRing(): void {
    const { element } = this;
    if (!element?.matches(':focus') || takesTyping(element)) return;
    if (element.matches(':focus-visible') !== this.gate.byPointer) return;
    this.refocus();
    this.#options.marks.restyle(element);
  }

  /** Gives the view's focus up if the real one has gone elsewhere. */
  checkHeld(): void {
    if (!this.gate.open || this.#isHeld) return;
    this.set(false);
    this.#options.client.emit('focuschange', false);
  }

  tick(): void {
    this.checkHeld();
    // A field that is removed loses the focus without an event.
    if (this.#stale || this.#field?.isConnected === false) this.report();
  }

  /** Emits `inputfocus` if another text field, or none, has the focus now. */
  report(): void {
    this.#stale = false;
    const { element } = this;
    const inputMode = inputModeOf(element);
    const field = inputMode ? element : null;
    if (field === this.#field) return;
    this.#field = field;
    this.#placeFrame(field);
    this.#options.client.emit('inputfocus', { focused: !!field, inputMode: inputMode ?? '' });
  }

  /** An IME opens its window at the real field, so the hidden frame moves to where the field is seen, above any keyboard. */
  #placeFrame(field: HTMLElement | null): void {
    const { frame, client } = this.#options;
    frame.style.translate = '';
    if (!field) return;
    const { left, top, height } = rectInView(field);
    const origin = frame.getBoundingClientRect();
    const offset = this.#screenOffset;
    const seen = client.locate?.(left, top + height) ?? { x: left + offset.x, y: top + height + offset.y };
    const [offsetLeft, offsetTop, width, room] = VIEWPORT.map((name) => unbridged(visualViewport!, name));
    const x = clamp(seen.x, offsetLeft, offsetLeft + width - 1) - left - origin.x;
    const y = clamp(seen.y, offsetTop + height, offsetTop + room) - top - height - origin.y;
    frame.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
  }
}
