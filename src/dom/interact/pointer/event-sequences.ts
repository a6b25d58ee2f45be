/** Turns moves, presses and releases into the event sequences of the Pointer Events standard, in Chromium's order. */
import type { PointerInput } from '../../../backend/contract.js';
import { cross, fireAt, modifiersOf } from '../events/dispatch.js';
import { distance, elementAt, type Point } from '../events/hit-test.js';
import type { Steps } from '../events/sequence.js';
import { kindOf } from '../../realm/control-kinds.js';
import type { MouseButtons } from './mouse-buttons.js';
import type { Pickers } from '../popups/opener.js';
import { Pointer, type Press } from './capture.js';
import { pressDefault } from './press.js';
import { pressScrollbar } from '../scroll/scrollbar-drag.js';
import type { SmoothScroll } from '../scroll/smooth-scroll.js';
import { Finger } from './touch.js';
import { chainOf } from '../../realm/flat-tree.js';

/** The bit in `buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
const DRAG_THRESHOLD = 4;

export interface PointerTools {
  document: Document;
  buttons: MouseButtons;
  pickers: Pickers;
  smooth: SmoothScroll;
  /** Called with each element that is hit, before any event goes to it. */
  reach(element: Element): void;
  /** Called when `hovered` or `active` may have changed, so that handlers see the styles of the new state. */
  restyle(): void;
}

export class Pointers {
  readonly all = new Map<number, Pointer>();
  #tools: PointerTools;
  #fingers = new Set<Finger>();
  /** What was last tapped stays hovered, as on a phone. */
  #tapped: Element[] = [];

  constructor(tools: PointerTools) {
    this.#tools = tools;
  }

  get hovered(): Element[] {
    return [...this.all.values()]
      .flatMap(({ chain, pointerType }) => (pointerType === 'touch' ? [] : chain))
      .concat(this.#tapped);
  }

  get active(): Element[] {
    return [...this.all.values()].flatMap(({ press, buttons }) => (press?.clicks && buttons & 1 ? press.chain : []));
  }

  *send(input: PointerInput): Steps {
    const { type, pointerId = 1, pointerType = 'mouse', button = 0 } = input;
    let pointer = this.all.get(pointerId);
    if (!pointer) {
      if (type !== 'down' && (type !== 'move' || pointerType === 'touch')) return;
      pointer = new Pointer(pointerId, pointerType, pointerType !== 'touch' || this.#fingers.size === 0);
      this.all.set(pointerId, Object.assign(pointer, { x: input.x, y: input.y }));
    }
    if (type === 'cancel' || type === 'leave') {
      if (type === 'cancel') this.cancel(pointer);
      if (!pointer.press) this.#remove(pointer);
      else if (!pointer.press.drag?.exclusive) pointer.moveOnto(null);
      return;
    }
    const movement = { movementX: input.x - pointer.x, movementY: input.y - pointer.y };
    Object.assign(pointer, modifiersOf(input), { x: input.x, y: input.y, button: type === 'move' ? -1 : button });
    if (type === 'move') this.#move(pointer, movement);
    else if (type === 'down') yield* this.#down(pointer, button);
    else yield* this.#up(pointer, button);
  }

  /** Finds again what each resting pointer is over, after the page has moved under it. */
  refresh(): void {
    for (const pointer of this.all.values()) {
      pointer.button = -1;
      if (pointer.chain[0] && !pointer.press?.finger && !pointer.press?.drag?.exclusive) this.#locate(pointer);
    }
  }

  /** Ends a press without a click. */
  cancel(pointer: Pointer): void {
    const { press } = pointer;
    if (!press) return;
    this.#tools.buttons.finishDrag(press, true);
    this.#withdraw(pointer, press);
    pointer.press = undefined;
    pointer.buttons = 0;
    press.finger?.lift(true);
  }

  #remove(pointer: Pointer): void {
    pointer.moveOnto(null);
    this.all.delete(pointer.pointerId);
  }

  /** Tells the page that the browser has taken the pointer for a pan or a drag. */
  #withdraw(pointer: Pointer, press: Press): void {
    const [target] = pointer.chain;
    press.clicks = false;
    pointer.nextCapture = undefined;
    const { buttons } = pointer;
    Object.assign(pointer, { buttons: 0, button: 0 });
    if (target) fireAt(target, 'pointercancel', pointer);
    pointer.moveOnto(null);
    pointer.buttons = buttons;
  }

  #inPopup(element: Element | null | undefined): boolean {
    return !!element && !!this.#tools.pickers.current?.box.contains(element);
  }

  /** The page's target for the pointer's next event. A popup of ours hides what is under it. */
  #locate(pointer: Pointer, held = !!pointer.press): Element | undefined {
    const { document, reach, restyle } = this.#tools;
    const hit = elementAt(document, pointer) ?? (held ? document.documentElement : null);
    if (this.#inPopup(hit)) return undefined;
    if (hit) reach(hit);
    // Styles come first, as a boundary event's handler may ask for them.
    const { chain } = pointer;
    pointer.chain = chainOf(pointer.nextCapture ?? hit);
    restyle();
    pointer.chain = chain;
    return pointer.moveOnto(hit);
  }

  #move(pointer: Pointer, movement: object): void {
    const { document, pickers } = this.#tools;
    const { press } = pointer;
    if (press?.drag?.exclusive) return press.drag.move?.(pointer);
    if (!press?.finger?.panning) {
      const hit = pickers.current && elementAt(document, pointer);
      if (hit && this.#inPopup(hit)) pickers.current!.hover?.(hit);
      const target = this.#locate(pointer);
      if (target) {
        fireAt(target, 'pointermove', pointer, movement);
        if (!press?.noMouse && !press?.finger) fireAt(target, 'mousemove', pointer, movement);
      }
      press?.drag?.move?.(pointer);
    }
    if (press?.finger) {
      return press.finger.move(() => {
        this.#tools.buttons.finishDrag(press, true);
        this.#withdraw(pointer, press);
      });
    }
    const source = press?.draggable;
    if (!source || distance(press, pointer) < DRAG_THRESHOLD) return;
    press.draggable = undefined;
    pickers.withPopups(({ startDragAndDrop }) => {
      const drag = pointer.press === press && startDragAndDrop(document, source, pointer, press);
      if (!drag) return;
      this.#withdraw(pointer, press);
      press.drag = drag;
      drag.move!(pointer);
    });
  }

  #pressPopup(pointer: Pointer, hit: Element): void {
    const picker = this.#tools.pickers.current!;
    const press: Press = { x: pointer.x, y: pointer.y, chain: [hit], outside: [], clicks: false, noMouse: true };
    const drag = pressScrollbar(hit, press) ?? picker.press?.(hit, pointer);
    pointer.press = press;
    pointer.buttons = 1;
    // A finger may go on to pan the list.
    if (pointer.pointerType === 'touch' && !drag?.move)
      press.finger = new Finger(hit, pointer, this.#fingers, this.#tools.smooth);
    press.drag = { ...drag, exclusive: !press.finger };
  }

  *#down(pointer: Pointer, button: number): Steps {
    const { document, buttons, pickers, smooth, restyle } = this.#tools;
    const bit = BUTTON_BITS[button];
    // The release was lost on the way.
    if (pointer.buttons & bit) this.cancel(pointer);
    const hit = elementAt(document, pointer);
    if (hit && this.#inPopup(hit)) return button === 0 ? this.#pressPopup(pointer, hit) : undefined;
    const closedOwner = pickers.current?.owner;
    pickers.close();
    const isTouch = pointer.pointerType === 'touch';
    pointer.buttons |= bit;
    const target = this.#locate(pointer);
    if (!target) return this.#remove(pointer);

    const isFirst = !pointer.press;
    const position: Point = { x: pointer.x, y: pointer.y };
    const press = (pointer.press ??= {
      ...position,
      chain: pointer.chain,
      outside: pickers.code?.dismissedBy(target, pointer) ?? [],
      clicks: true,
    });
    press.closedOwner = closedOwner;
    if (isTouch) pointer.nextCapture = target;
    restyle();
    const proceeds = fireAt(target, isFirst ? 'pointerdown' : 'pointermove', pointer, { button });
    if (isFirst) press.noMouse = !proceeds;
    yield;
    if (!isTouch) {
      smooth.stop(press.chain);
      // As in a browser, `mousedown` goes to what is left of the target.
      return yield* buttons.down(
        pointer,
        press,
        pointer.chain.find(({ isConnected }) => isConnected) ?? target,
        button,
      );
    }
    press.finger = new Finger(target, pointer, this.#fingers, smooth);
    if (kindOf(target) === 'range' && !target.matches(':disabled') && !press.finger.prevented) {
      press.drag = pressDefault(target, pointer, 1, pickers);
    }
  }

  *#up(pointer: Pointer, button: number): Steps {
    const { buttons, restyle } = this.#tools;
    const { press } = pointer;
    if (!press || !(pointer.buttons & BUTTON_BITS[button])) return;
    // A press on a popup, a pan and a drag-and-drop are over as far as the page knows.
    const isOurs = this.#inPopup(press.chain[0]) || (!pointer.chain[0] && !press.clicks);
    pointer.buttons &= ~BUTTON_BITS[button];
    const target = isOurs ? undefined : press.drag?.exclusive ? pointer.chain[0] : this.#locate(pointer);
    const isLast = !pointer.buttons;
    restyle();
    if (target) {
      const { code } = this.#tools.pickers;
      const outside = code && isLast ? code.dismissedBy(target, pointer) : [];
      for (const element of outside) if (press.outside.includes(element)) code!.dismiss(element);
      if (outside.includes(target as HTMLElement)) press.clicks = false;
      fireAt(target, isLast ? 'pointerup' : 'pointermove', pointer, { button });
      yield;
      if (!press.finger) yield* buttons.up(pointer, press, target, button);
    }
    if (!isLast) return;
    buttons.finishDrag(press, false);
    pointer.press = pointer.nextCapture = undefined;
    if (pointer.pointerType !== 'touch') return void this.#locate(pointer, true);
    this.#remove(pointer);
    if (press.finger?.lift(false) && target) yield* this.#tap(pointer, press);
  }

  /** The mouse events that follow a tap. */
  *#tap(pointer: Pointer, press: Press): Steps {
    const { document, buttons, restyle } = this.#tools;
    const target = elementAt(document, Object.assign(pointer, { x: press.x, y: press.y }));
    if (!target) return;
    const from = this.#tapped;
    this.#tapped = press.chain = chainOf(target);
    restyle();
    cross('mouse', from, this.#tapped, pointer);
    if (!press.noMouse) fireAt(target, 'mousemove', pointer);
    pointer.buttons = 1;
    yield* buttons.down(pointer, press, target, 0);
    pointer.buttons = 0;
    yield* buttons.up(pointer, press, target, 0);
  }
}
