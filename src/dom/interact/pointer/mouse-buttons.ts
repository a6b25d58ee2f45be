/** `mousedown`, `mouseup` and the clicks, with their default actions. A mouse, a pen and a tap all come here. */
import type { Caret } from '../text/caret.js';
import type { Drag } from '../events/context.js';
import { fireAt, inputTime } from '../events/dispatch.js';
import type { Focus } from '../focus/focus.js';
import { distance } from '../events/hit-test.js';
import type { Steps } from '../events/sequence.js';
import { kindOf } from '../../realm/control-kinds.js';
import type { Pickers } from '../popups/opener.js';
import type { Pointer, Press } from './capture.js';
import { draggableAt, pressDefault } from './press.js';
import { pressScrollbar } from '../scroll/scrollbar-drag.js';
import { chainOf, closest, windowOf } from '../../realm/flat-tree.js';

const DOUBLE_CLICK_MS = 500;
const DOUBLE_CLICK_DISTANCE = { mouse: 4, other: 12 };

/** A disabled control swallows these events, for its content too. */
const isDisabled = (target: Element): boolean => !!closest(target, ':is(button,input,select,textarea,option):disabled');

export class MouseButtons {
  #focus: Focus;
  #pickers: Pickers;
  #caret: Caret;
  #last = { x: 0, y: 0, timeMs: -Infinity, button: 0, pointerId: 0 };
  #clicks = 0;
  /** Runs the last press's default action again. */
  #redo: (() => void) | undefined;

  constructor(focus: Focus, pickers: Pickers, caret: Caret) {
    this.#focus = focus;
    this.#pickers = pickers;
    this.#caret = caret;
  }

  /** Takes the system's click count, which the host learns only after the press, in place of our guess. */
  correctClicks(clicks: number): void {
    if (clicks === this.#clicks) return;
    this.#clicks = clicks;
    this.#redo?.();
  }

  *down(pointer: Pointer, press: Press, target: Element, button: number): Steps {
    const [last, now] = [
      this.#last,
      { x: pointer.x, y: pointer.y, timeMs: inputTime(), button, pointerId: pointer.pointerId },
    ];
    const isMouse = pointer.pointerType === 'mouse';
    const near = distance(last, now) <= DOUBLE_CLICK_DISTANCE[isMouse ? 'mouse' : 'other'];
    const same = button === last.button && (!isMouse || now.pointerId === last.pointerId);
    this.#clicks = near && same && now.timeMs - last.timeMs < DOUBLE_CLICK_MS ? this.#clicks + 1 : 1;
    this.#last = now;
    press.lastButton = button;
    this.#redo = undefined;

    const disabled = isDisabled(target);
    const proceeds =
      !press.noMouse && (disabled || fireAt(target, 'mousedown', pointer, { button, detail: this.#clicks }));
    yield;
    // A handler may have disposed of the view.
    if (!windowOf(target)) return;
    if (button === 0) press.drag ??= pressScrollbar(target, now);
    if (proceeds && target.isConnected) {
      if (button === 0 && kindOf(target) === 'range' && !disabled && !press.finger) {
        // A slider moves before it takes the focus, and captures the pointer.
        press.drag = this.#pickers.code?.pressSlider(target as HTMLInputElement, pointer);
        pointer.nextCapture = target;
      }
      if (!press.drag?.exclusive) this.#focus.press(target);
      else this.#focus.startingPoint = target;
      if (button === 0 && !press.drag && !disabled) {
        const start = (): Drag | undefined => {
          press.drag = pressDefault(target, { ...pointer }, this.#clicks, this.#pickers, press.closedOwner);
          this.#caret.moved();
          return press.drag;
        };
        const drag = start();
        // Only the selection of text depends on the count.
        if (drag?.move && !drag.end) this.#redo = start;
        press.draggable = draggableAt(target);
      }
    }
    if (button === 2) fireAt(target, 'contextmenu', pointer, { button });
  }

  *up(pointer: Pointer, press: Press, target: Element, button: number): Steps {
    // Of several buttons held at once, only the last one clicks.
    const init = { button, detail: button === press.lastButton ? this.#clicks : 0 };
    this.#redo = undefined;
    if (!press.noMouse && !isDisabled(target)) fireAt(target, 'mouseup', pointer, init);
    yield;
    if (button === 0) this.finishDrag(press, false);
    const common = pointer.capture ?? chainOf(target).find((element) => press.chain.includes(element));
    if (!pointer.buttons) pointer.releaseCapture();
    // Nothing is clicked if the pressed element has gone, or if the press and the release were in two documents.
    const pressed = press.chain[0];
    if (!press.clicks || !common || !pressed.isConnected || pressed.ownerDocument !== target.ownerDocument) return;
    if (isDisabled(common) || !init.detail) return;
    const proceeds = fireAt(common, button === 0 ? 'click' : 'auxclick', pointer, init);
    yield;
    if (button === 0 && this.#clicks === 2) fireAt(common, 'dblclick', pointer, init);
    const media = common as HTMLMediaElement;
    if (proceeds && button === 0 && media.controls === true) {
      if (media.paused) media.play().catch(() => {});
      else media.pause();
    }
  }

  finishDrag(press: Press, cancelled: boolean): void {
    const { drag } = press;
    press.drag = undefined;
    if (drag?.exclusive) press.clicks = false;
    drag?.end?.(cancelled);
  }
}
