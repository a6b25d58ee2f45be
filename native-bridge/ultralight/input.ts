/** Gives pointers, wheels and keys to an engine view, which knows only one mouse and one keyboard. */
import type { KeyInput, Modifiers, PointerInput, WheelInput } from '../../src/backend/contract.js';
import type { Order } from '../page/channels.js';
import { type UltralightKey, KeyType, MODIFIER_KEYS, modifierBits, toUltralightKeys, virtualKeyOf } from './keys.js';
import { Op } from './records.js';
import type { Shim } from './shim.js';

const Mouse = { Move: 0, Down: 1, Up: 2 } as const;
/** Left of and above the view, where nothing is hovered. */
const OUTSIDE = -1;
/** How far a finger slips before its press is a scroll, in CSS px. */
const TOUCH_SLOP = 8;
/** The time in which a flung scroll slows to 1/e of its speed. */
const FLING_MS = 325;
const SLOWEST_FLING = 0.02;

/** A finger that scrolls or may come to. Its speed is in CSS px a millisecond. */
interface Touch {
  startX: number;
  startY: number;
  x: number;
  y: number;
  speedX: number;
  speedY: number;
  time: number;
  scrolls: boolean;
}

export class ViewInput {
  /** The pointer that holds the mouse while it is pressed. */
  private owner: number | undefined;
  /** The engine's numbers of the buttons that are down. */
  private readonly held: number[] = [];
  private modifiers = 0;
  private touch: Touch | undefined;
  private fling: Touch | undefined;
  /** The engine scrolls by whole pixels, so fractions are carried to the next event. */
  private carriedX = 0;
  private carriedY = 0;

  /**
   * `order` reaches our script in the page. It answers a touch that would scroll nothing with `pressInstead`.
   * Whoever owns `flings` calls `advance` on its members.
   */
  constructor(
    private readonly shim: Shim,
    private readonly view: number,
    private readonly order: (order: Order) => void,
    private readonly flings: Set<ViewInput>,
  ) {}

  pointer(input: PointerInput): void {
    const { type, x, y, pointerId = 1 } = input;
    if (this.owner !== undefined && this.owner !== pointerId) return;
    this.holdModifiers(input);
    const button = (input.button ?? 0) + 1;
    if (this.touch) {
      this.continueTouch(this.touch, input);
    } else if (type === 'down' && input.pointerType === 'touch') {
      this.fling = undefined;
      this.touch = { startX: x, startY: y, x, y, speedX: 0, speedY: 0, time: performance.now(), scrolls: false };
      this.order(['touch', x, y]);
    } else if (type === 'down') {
      this.press(x, y, button);
    } else if (type === 'up') {
      this.release(x, y, button);
    } else if (type === 'move') {
      this.mouse(Mouse.Move, x, y, this.held[0]);
    } else if (type === 'cancel' || !this.held.length) {
      while (this.held.length) this.release(OUTSIDE, OUTSIDE, this.held[0]);
      this.mouse(Mouse.Move, OUTSIDE, OUTSIDE);
    }
    this.owner = this.touch || this.held.length ? pointerId : undefined;
  }

  /** The finger is on something that does not scroll, such as a slider, so it acts as the mouse. */
  pressInstead(): void {
    const { touch } = this;
    if (!touch || touch.scrolls) return;
    this.touch = undefined;
    this.press(touch.startX, touch.startY, 1);
  }

  wheel(input: WheelInput): void {
    this.fling = undefined;
    this.holdModifiers(input);
    // 1.4 scrolls what is under the mouse, whatever the event says.
    if (this.owner === undefined) this.mouse(Mouse.Move, input.x, input.y);
    this.scroll(input.x, input.y, input.deltaX ?? 0, input.deltaY ?? 0);
  }

  key(input: KeyInput): void {
    this.order(['key', input.key, input.code ?? '']);
    for (const event of toUltralightKeys(input)) this.fireKey(event);
  }

  /** Types text key by key, for an engine that has no editor API. */
  type(text: string): void {
    for (const character of text.replace(/\r?\n/g, '\r')) {
      this.fireKey({ type: KeyType.Char, modifiers: 0, virtualKey: 0, keypad: false, repeat: false, text: character });
    }
  }

  /** Moves a flung scroll on, and says whether there is more to come. */
  advance(now: number): boolean {
    const { fling } = this;
    if (!fling) return false;
    const decay = Math.exp((fling.time - now) / FLING_MS);
    const reach = FLING_MS * (1 - decay);
    this.scroll(fling.startX, fling.startY, -fling.speedX * reach, -fling.speedY * reach);
    fling.speedX *= decay;
    fling.speedY *= decay;
    fling.time = now;
    if (Math.hypot(fling.speedX, fling.speedY) < SLOWEST_FLING) this.fling = undefined;
    return !!this.fling;
  }

  private continueTouch(touch: Touch, { type, x, y }: PointerInput): void {
    const now = performance.now();
    if (type === 'move') {
      touch.scrolls ||= Math.hypot(x - touch.startX, y - touch.startY) > TOUCH_SLOP;
      if (!touch.scrolls) return;
      this.scroll(touch.startX, touch.startY, touch.x - x, touch.y - y);
      // Moves that arrive in a burst would seem endlessly fast.
      const elapsed = Math.max(now - touch.time, 8);
      Object.assign(touch, { speedX: (x - touch.x) / elapsed, speedY: (y - touch.y) / elapsed, x, y, time: now });
    } else if (type === 'up' || type === 'cancel') {
      this.touch = undefined;
      if (type === 'cancel') return;
      if (touch.scrolls) {
        // A finger that rested before it lifted flings nothing.
        if (now - touch.time >= 100) return;
        this.fling = touch;
        this.flings.add(this);
      } else {
        this.press(touch.startX, touch.startY, 1);
        this.release(touch.startX, touch.startY, 1);
      }
    }
  }

  private press(x: number, y: number, button: number): void {
    this.fling = undefined;
    if (!this.held.includes(button)) this.held.push(button);
    this.mouse(Mouse.Down, x, y, button);
  }

  private release(x: number, y: number, button: number): void {
    if (this.held.includes(button)) this.held.splice(this.held.indexOf(button), 1);
    this.mouse(Mouse.Up, x, y, button);
  }

  private mouse(type: number, x: number, y: number, button = 0): void {
    this.shim.post(Op.Mouse, this.view, [type, Math.floor(x), Math.floor(y), button]);
  }

  /** The engine's deltas move the content, so their sign is the opposite of the DOM's. */
  private scroll(x: number, y: number, deltaX: number, deltaY: number): void {
    const wholeX = Math.trunc((this.carriedX += deltaX));
    const wholeY = Math.trunc((this.carriedY += deltaY));
    this.carriedX -= wholeX;
    this.carriedY -= wholeY;
    if (wholeX || wholeY) this.shim.post(Op.Scroll, this.view, [-wholeX, -wholeY, x, y]);
  }

  /** Mouse events take their modifiers from the last key event, so one is sent for each key that differs. */
  private holdModifiers(input: Modifiers): void {
    const wanted = modifierBits(input);
    MODIFIER_KEYS.forEach((key, index) => {
      const bit = 1 << index;
      if (!((wanted ^ this.modifiers) & bit)) return;
      const type = wanted & bit ? KeyType.RawDown : KeyType.Up;
      const modifiers = this.modifiers ^ bit;
      this.order(['key', key, `${key}Left`]);
      this.fireKey({ type, modifiers, virtualKey: virtualKeyOf({ key }), keypad: false, repeat: false, text: '' });
    });
  }

  private fireKey({ type, modifiers, virtualKey, keypad, repeat, text }: UltralightKey): void {
    this.modifiers = modifiers;
    this.shim.post(Op.Key, this.view, [type, modifiers, virtualKey, Number(keypad), Number(repeat)], text);
  }
}
