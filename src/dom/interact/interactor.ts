/** Makes a page that gets no real pointer input behave as if it did. */
import type { KeyInput, PointerInput, WheelInput } from '../../backend/contract.js';
import { relayed } from '../../base/relayed.js';
import type { ScrollbarHover } from '../realm/input-marks.js';
import { Caret } from './text/caret.js';
import type { InteractorOptions } from './events/context.js';
import { cursorAt } from './pointer/cursor.js';
import { fireAt } from './events/dispatch.js';
import { Focus } from './focus/focus.js';
import { elementAt } from './events/hit-test.js';
import { Sequencer } from './events/sequence.js';
import { controlLoaders, NEEDS_CONTROL_CODE } from '../realm/control-code.js';
import { Hooks } from '../realm/hooks.js';
import { Keys } from './keyboard/keys.js';
import { MouseButtons } from './pointer/mouse-buttons.js';
import { createObserver } from '../realm/page-observer.js';
import { Pickers } from './popups/opener.js';
import { PointerStates } from './pointer/hover-and-active.js';
import { hookCapture, type Pointer } from './pointer/capture.js';
import { Pointers } from './pointer/event-sequences.js';
import { preparePage, withoutStealing } from '../host/prepare-page.js';
import { thumbAt } from './scroll/scrollbar-drag.js';
import { findScroller, scrollBy } from './scroll/scrolling.js';
import { SmoothScroll } from './scroll/smooth-scroll.js';
import { chainOf, documentIn } from '../realm/flat-tree.js';
import { queryAll } from '../watch/shadow-roots.js';

export type { InteractorOptions } from './events/context.js';

/** The pointer, the keyboard and the focus of one loaded document. Its methods are those of `Page`. */
export class Interactor {
  #options: InteractorOptions;
  #hooks = new Hooks();
  #attached = new WeakSet<Node>();
  #smooth = new SmoothScroll();
  #sequencer = new Sequencer();
  #focus: Focus;
  #caret: Caret;
  #states: PointerStates;
  #pickers: Pickers;
  #buttons: MouseButtons;
  #pointers: Pointers;
  #keys: Keys;
  #disposed = false;
  #cursor = 'default';
  #thumb: ScrollbarHover | null = null;
  /** The page may have moved under a resting pointer. */
  #layoutChanged = false;
  #observer: MutationObserver;
  /** The host's `pointerdown` that pressed this view. */
  #hostPress: Event | undefined;
  #timeMs = 0;
  /** Pending while the code for controls is on its way. Input waits for it, in order. */
  #fetching: Promise<void> | undefined;

  constructor(options: InteractorOptions) {
    const { document, marks, client } = (this.#options = options);
    const focus = (this.#focus = new Focus(options, preparePage(document)));
    this.#observer = createObserver(document, () => (this.#layoutChanged = true));
    this.#caret = new Caret(
      marks,
      () => focus.element,
      () => pickers.code?.readSelection,
    );
    this.#states = new PointerStates(marks);
    const pickers = (this.#pickers = new Pickers((error) => client.emit('error', error)));
    this.#buttons = new MouseButtons(focus, pickers, this.#caret);
    this.#pointers = new Pointers({
      document,
      pickers,
      buttons: this.#buttons,
      smooth: this.#smooth,
      reach: (element) => this.#reach(element),
      restyle: () => this.#restyle(),
    });
    this.#keys = new Keys(document, focus, pickers, () => this.#afterInput());
    this.#attach(document);
    controlLoaders.set(document, () => this.#fetchControls());
    this.#hooks.on(window, 'focusin', () => focus.checkHeld());
    this.#hooks.on(window, 'pointerdown', (event) => {
      if (event !== this.#hostPress && !relayed.has(event)) this.#hostPress = undefined;
    });
    this.#hooks.on<MouseEvent>(window, 'mousedown', (event) => {
      if (!this.#hostPress || relayed.has(event)) return;
      this.#hostPress = undefined;
      // It would take the focus back to the host.
      event.preventDefault();
      if (event.detail) this.#buttons.correctClicks(event.detail);
    });
  }

  sendPointer(input: PointerInput): void {
    this.#sequencer.finish();
    if (!this.#isLive) return;
    if (input.type === 'down') {
      const hostEvent = window.event as PointerEvent | undefined;
      this.#focus.gate.byPointer = this.#focus.wasPressed;
      if (!input.keepsFocus) this.#focus.set(true);
      if (hostEvent?.type === 'pointerdown') this.#focus.notePress(input, (this.#hostPress = hostEvent));
    }
    const kept = { ...input };
    const fetching = input.type === 'down' ? this.#fetchControls() : this.#fetching;
    if (fetching) void fetching.then(() => this.#point(kept));
    else this.#point(kept);
  }

  #point(input: PointerInput): void {
    this.#sequencer.finish();
    const { gate } = this.#focus;
    const steps = this.#pointers.send(input);
    this.#sequencer.run(() => {
      const isDone = !this.#isLive || withoutStealing(gate, this.#options.document, () => steps.next().done);
      if (!isDone || !this.#isLive) return !!isDone;
      if (input.type === 'up' && gate.ring === undefined) this.#focus.correctRing();
      this.#afterInput();
      this.#showCursor(this.#pointers.all.get(input.pointerId ?? 1));
      return true;
    });
  }

  /** True if the page scrolled, kept the scroll to itself or cancelled the event. */
  sendWheel(input: WheelInput): boolean {
    const target = this.#isLive && elementAt(this.#options.document, input);
    if (!target) return false;
    const { deltaX = 0, deltaY = 0 } = input;
    const popup = this.#pickers.current?.box;
    const inPopup = !!popup?.contains(target);
    this.#reach(target);
    const legacy = { wheelDeltaX: -deltaX, wheelDeltaY: -deltaY };
    if (!inPopup && !fireAt(target, 'wheel', input, { deltaX, deltaY, ...legacy })) return true;
    // Control with the wheel zooms, and Shift turns it sideways.
    if (input.ctrlKey) return false;
    const [x, y] = input.shiftKey && !deltaX ? [deltaY, 0] : [deltaX, deltaY];
    const scroller = findScroller(target, x, y);
    if (scroller) {
      if (!inPopup) this.#pickers.close();
      scrollBy(scroller, x, y);
      this.#layoutChanged = true;
    }
    return scroller !== undefined;
  }

  /** True if the page used the key. */
  sendKey(input: KeyInput): boolean {
    this.#sequencer.finish();
    if (!this.#isLive) return false;
    // Shortcuts select and copy in any page.
    const fetching = this.#fetchControls(input.ctrlKey || input.metaKey);
    void fetching?.then(() => this.#isLive && this.#keys.send(input));
    if (fetching) return true;
    const dragging = [...this.#pointers.all.values()].find(({ press }) => press?.drag?.exclusive);
    if (dragging && input.key === 'Escape') this.#pointers.cancel(dragging);
    return this.#keys.send(input);
  }

  insertText(text: string): void {
    this.#sequencer.finish();
    const insert = (): unknown => this.#isLive && this.#keys.insertText(text);
    if (!this.#fetchControls()?.then(insert)) insert();
  }

  setFocus(focused: boolean): void {
    this.#sequencer.finish();
    if (!this.#isLive) return;
    if (!focused) {
      this.#hostPress = this.#keys.pressed = undefined;
      this.#pickers.close();
    }
    this.#focus.set(focused);
    this.#caret.moved();
  }

  /** Advances smooth scrolling, held presses and the caret. Call it once a frame, before painting. */
  tick(timeMs: number): void {
    if (!this.#isLive) return;
    this.#timeMs = timeMs;
    this.#smooth.tick(timeMs);
    this.#pickers.tick();
    this.#focus.tick();
    if (this.#pointers.all.size > 0) {
      this.#pointers.all.forEach(this.#tickPress);
      if (this.#layoutChanged || this.#states.isStale(this.#options.document)) {
        this.#layoutChanged = false;
        this.#pointers.refresh();
        this.#restyle();
        this.#showCursor([...this.#pointers.all.values()].at(-1));
      }
    }
    if (this.#isLive) this.#caret.tick(timeMs);
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#pickers.dispose();
    this.#smooth.dispose();
    this.#hooks.dispose();
    this.#observer.disconnect();
    // Content shown with `element` goes back to the host without our marks.
    this.#states.set([], []);
    this.#options.marks.setSelection(null);
    this.#focus.set(false);
    this.#showCursor(undefined);
  }

  /** False once disposed, and once the frame has moved on to another document. */
  get #isLive(): boolean {
    return !this.#disposed && !!this.#options.document.defaultView;
  }

  #fetchControls(isNeeded = false): Promise<void> | undefined {
    const { document } = this.#options;
    if (this.#fetching || this.#pickers.code || !this.#isLive) return this.#fetching;
    if (!isNeeded && document.designMode !== 'on' && !queryAll(document, NEEDS_CONTROL_CODE).length) return undefined;
    const fetched = this.#pickers.withPopups(() => this.#caret.moved()) as Promise<void>;
    return (this.#fetching = fetched.then(() => (this.#fetching = undefined)));
  }

  #tickPress = ({ press }: Pointer): void => press?.drag?.tick?.(this.#timeMs);

  #attach(document: Document | null | undefined): void {
    const page = document?.defaultView;
    if (!page || this.#attached.has(document) || this.#disposed) return;
    this.#attached.add(document);
    const hooks = this.#hooks;
    if (document !== this.#options.document) preparePage(document, this.#focus.gate);
    for (const part of [this.#focus, this.#caret, this.#states, this.#smooth, this.#pickers, this.#keys]) {
      part.attach(page, hooks);
    }
    hookCapture(page.Element.prototype, hooks, this.#pointers.all);
    hooks.on(page, 'scroll resize input transitionend animationend', () => (this.#layoutChanged = true));
    // A `load` event stops short of the window.
    hooks.on(document, 'load', ({ target }) => this.#attach(documentIn(target as Element)));
    for (const frame of queryAll(document, 'iframe')) this.#attach(documentIn(frame));
  }

  #reach(target: Element): void {
    this.#attach(target.ownerDocument);
    for (const element of chainOf(target)) {
      if (!element.parentElement)
        this.#observer.observe(element.getRootNode(), { subtree: true, childList: true, attributes: true });
    }
  }

  #restyle(): void {
    if (!this.#isLive) return;
    this.#states.set(this.#pointers.hovered, [...this.#pointers.active, ...chainOf(this.#keys.pressed)]);
  }

  #afterInput(): void {
    if (!this.#isLive) return;
    this.#restyle();
    this.#focus.report();
    if (this.#pointers.all.size === 0) this.#observer.disconnect();
  }

  #showCursor(pointer: Pointer | undefined): void {
    const target = pointer?.chain[0];
    // A selection or a slider keeps its cursor for the whole stroke.
    if (pointer?.press?.drag && target) return;
    const popup = this.#pickers.current?.box;
    const hit = popup && pointer && elementAt(this.#options.document, pointer);
    const over = hit && popup.contains(hit) ? hit : target?.isConnected && target;
    const cursor = over ? cursorAt(over, pointer!) : 'default';
    const thumb = over ? (this.#pickers.code?.sliderThumbAt(over, pointer!) ?? thumbAt(over, pointer!)) : null;
    if (thumb?.element !== this.#thumb?.element || thumb?.vertical !== this.#thumb?.vertical) {
      for (const each of [thumb, this.#thumb])
        if (each?.element.localName === 'input') this.#options.marks.restyle(each.element);
      this.#options.marks.setScrollbarHover((this.#thumb = thumb));
    }
    if (cursor !== this.#cursor) this.#options.client.emit('cursor', (this.#cursor = cursor));
  }
}
