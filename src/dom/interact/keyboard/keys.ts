/**
 * Keys come two ways. Real ones reach the page by themselves, and only need keeping from the browser's own windows and
 * from scrolling the host. Those from `sendKey` have no default action at all, so every one is done here.
 */
import type { KeyInput } from '../../../backend/contract.js';
import { kindOf, isEditable, LINK, takesTyping } from '../../realm/control-kinds.js';
import { noteCopy } from '../text/clipboard.js';
import { fire, modifiersOf } from '../events/dispatch.js';
import type { Focus } from '../focus/focus.js';
import { afterPage, type Hooks } from '../../realm/hooks.js';
import { codeOf, isPrintable, keyCodeOf } from './key-codes.js';
import type { Pickers } from '../popups/opener.js';
import { scrollByKey } from '../scroll/scrolling.js';
import { focusNext } from '../focus/tab-order.js';
import type { PageWindow } from '../../realm/flat-tree.js';

const isButton = (element: Element): boolean =>
  /^(button|submit|reset|image|file|color|summary)$/.test(kindOf(element));
const takesSpace = (element: Element): boolean => isButton(element) || /^(checkbox|radio)$/.test(kindOf(element));
const takesEnter = (element: Element): boolean => isButton(element) || element.matches(LINK);

/** Whether the browser's own handling of a key on `target` does something. */
const isForControl = (target: Element, key: string): boolean =>
  takesTyping(target) ||
  (key === ' ' && takesSpace(target)) ||
  (key === 'Enter' && takesEnter(target)) ||
  (kindOf(target) === 'range' && /^(Arrow|Page|Home|End)/.test(key)) ||
  (kindOf(target) === 'radio' && key.startsWith('Arrow'));

export class Keys {
  /** The control that Space is holding down. */
  pressed: HTMLElement | undefined;
  #document: Document;
  #focus: Focus;
  #pickers: Pickers;
  #changed: () => void;
  /** Whether the page used the real key that is now being passed on to the host. */
  #passingOn: boolean | undefined;
  /** Keys that went down in a field, so that the host does not see them come up. */
  #typing = new Set<string>();

  /** @param changed Called after each key. */
  constructor(document: Document, focus: Focus, pickers: Pickers, changed: () => void) {
    this.#document = document;
    this.#focus = focus;
    this.#pickers = pickers;
    this.#changed = changed;
  }

  attach(page: PageWindow, hooks: Hooks): void {
    hooks.on<KeyboardEvent>(page, 'keydown keypress keyup', (event) => event.isTrusted && this.#real(event));
    hooks.on<ClipboardEvent>(page, 'copy cut', (event) => afterPage(event, () => noteCopy(event)));
  }

  send(input: KeyInput): boolean {
    if (this.#passingOn !== undefined) return this.#passingOn;
    const focus = this.#focus;
    focus.set(true);
    const target = focus.element;
    if (!target) return false;
    const { key, repeat } = input;
    const init = { ...modifiersOf(input), key, repeat, code: input.code ?? codeOf(key), keyCode: keyCodeOf(key) };
    const event = new KeyboardEvent(`key${input.type}`, init);
    let used = this.#before(event, target) || !fire(target, 'KeyboardEvent', event.type, init);
    if (input.type === 'up') {
      const { pressed } = this;
      if (key === ' ') this.pressed = undefined;
      if (key === ' ' && pressed === target && !used) target.click();
      used ||= key === ' ' && !!pressed;
    } else if (!used && focus.element) {
      // A handler may have moved the focus, and the character follows it.
      const now = focus.element;
      used =
        this.#replacedDefault(event, now) ?? (this.#keyDefault(event, now) || this.#characterDefault(event, now, init));
      if (key === ' ' && takesSpace(now)) this.pressed = now;
    }
    this.#changed();
    return used || takesTyping(target);
  }

  insertText(text: string): void {
    this.#focus.set(true);
    const target = this.#focus.element as HTMLInputElement | null;
    if (!target) return;
    if (kindOf(target) === 'select') for (const key of text) this.send({ type: 'down', key });
    else if (text) this.#pickers.code?.typeInto(target, text);
    this.#changed();
  }

  /** What comes before the page's handlers. True if an open popup has taken the key. */
  #before(event: KeyboardEvent, target: Element): boolean {
    if (event.type !== 'keydown') return false;
    if (!event.ctrlKey && !event.altKey && !event.metaKey) {
      this.#focus.gate.byPointer = false;
      if (event.key === 'Tab') this.#focus.wasPressed = false;
      this.#focus.correctRing();
    }
    const picker = this.#pickers.current;
    return !!picker && (picker.owner === target || !isEditable(target)) && picker.key(event);
  }

  #real(event: KeyboardEvent): void {
    const target = this.#focus.element ?? (event.target as HTMLElement);
    const { type, key, code } = event;
    // A key that the host saw going down must come up there, or a player would walk on for ever.
    const hidden = type === 'keyup' ? this.#typing.delete(code) : takesTyping(target) || !!this.#pickers.current;
    if (type === 'keydown' && hidden && !event.repeat) this.#typing.add(code);
    if (!event.isComposing && this.#before(event, target)) {
      event.preventDefault();
      event.stopImmediatePropagation();
      return this.#changed();
    }
    afterPage(event, () => {
      let used = event.defaultPrevented;
      if (type === 'keydown' && !used) {
        const replaced = this.#replacedDefault(event, target);
        if (replaced !== undefined) event.preventDefault();
        else if (key === ' ' && takesSpace(target)) this.pressed = target;
        used = replaced ?? key === 'Tab';
      }
      if (type === 'keypress' && key === ' ' && !used && !isForControl(target, key)) {
        event.preventDefault();
        used = !!scrollByKey(this.#startOf(target), event);
      }
      if (type === 'keyup' && key === ' ') this.pressed = undefined;
      this.#changed();
      if (!hidden) this.#passOn(event, used || isForControl(target, key));
    });
  }

  /** Repeats a real key on the host, for the game's handlers. */
  #passOn(event: KeyboardEvent, used: boolean): void {
    const { hostTarget, gate } = this.#focus;
    this.#passingOn = used;
    const copy = new KeyboardEvent(event.type, event);
    const dispatch = (): boolean => (hostTarget?.isConnected ? hostTarget : document.body).dispatchEvent(copy);
    const proceeds = gate.passKeyOn?.(copy, event, dispatch) ?? dispatch();
    this.#passingOn = undefined;
    // The game may keep a shortcut from the browser, but not Space or Tab from the page.
    if (!proceeds && !used && (event.ctrlKey || event.metaKey || /^F\d/.test(event.key))) event.preventDefault();
  }

  /** The default actions that are ours for real keys too. Undefined for other keys; else whether it did anything. */
  #replacedDefault(event: KeyboardEvent, target: HTMLElement): boolean | undefined {
    const { key, ctrlKey, metaKey } = event;
    if (this.#pickers.code?.opensPicker(target, event)) {
      this.#pickers.open(target);
      return true;
    }
    if (kindOf(target) === 'select')
      return (!ctrlKey && !metaKey && this.#pickers.code?.selectKey(target as HTMLSelectElement, event)) || undefined;
    const start = this.#startOf(target);
    if (key === 'Tab' && start !== target) {
      this.#focus.startingPoint = null;
      return focusNext(this.#document, start, event.shiftKey) || undefined;
    }
    // Space scrolls only after its `keypress`.
    if (isForControl(target, key) || key === ' ') return undefined;
    // Shift with an arrow extends a selection.
    return event.shiftKey ? undefined : scrollByKey(start, event);
  }

  #startOf(target: Element): Element {
    const { startingPoint } = this.#focus;
    return target.localName === 'body' && startingPoint?.isConnected ? startingPoint : target;
  }

  /** The default action of `keydown`. */
  #keyDefault(event: KeyboardEvent, target: HTMLElement): boolean {
    if (event.key !== 'Tab') return !!this.#pickers.code?.controlKey(event, target);
    if (!focusNext(this.#document, target, event.shiftKey)) target.blur();
    return true;
  }

  /** `keypress` and its default action. */
  #characterDefault(event: KeyboardEvent, target: HTMLElement, init: object): boolean {
    const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
    // Control with Alt is how Windows reports AltGr.
    if ((key !== 'Enter' && !isPrintable(key)) || metaKey || ctrlKey !== altKey) return false;
    const isEnter = key === 'Enter';
    const { code } = this.#pickers;
    if (!isEnter || !target.matches(LINK)) {
      const charCode = isEnter ? 13 : key.codePointAt(0);
      if (!fire(target, 'KeyboardEvent', 'keypress', { ...init, charCode, keyCode: charCode })) return true;
    }
    if (!isEnter) {
      if (code?.typeInto(target, key)) return true;
      return key === ' ' && (isForControl(target, key) || !!scrollByKey(this.#startOf(target), event));
    }
    if (!takesEnter(target)) return !!code?.pressEnter(target, shiftKey, () => this.#focus.refocus());
    target.click();
    return true;
  }
}
