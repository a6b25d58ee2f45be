/** One pointer's place in the page: what it is over, and what has captured it. */
import type { Drag } from '../events/context.js';
import { cross, fireAt, type PointerSample } from '../events/dispatch.js';
import type { Point } from '../events/hit-test.js';
import type { Hooks } from '../../realm/hooks.js';
import type { Finger } from './touch.js';
import { chainOf, windowOf } from '../../realm/flat-tree.js';

/** From the first button going down to the last one coming up. */
export interface Press extends Point {
  /** The target and its ancestors. */
  chain: Element[];
  /** The popovers and dialogs that it was outside of. */
  outside: HTMLElement[];
  /** `pointerdown` was cancelled, which silences the mouse events. */
  noMouse?: boolean;
  /** It may still become a click. */
  clicks: boolean;
  lastButton?: number;
  draggable?: HTMLElement;
  drag?: Drag;
  /** The control whose popup it closed. */
  closedOwner?: Element;
  finger?: Finger;
}

export class Pointer implements PointerSample {
  x = 0;
  y = 0;
  buttons = 0;
  button = -1;
  altKey?: boolean;
  ctrlKey?: boolean;
  metaKey?: boolean;
  shiftKey?: boolean;
  /** The element that it is over, and the ancestors. */
  chain: Element[] = [];
  press: Press | undefined;
  capture: Element | undefined;
  /** Becomes `capture` at the next event. */
  nextCapture: Element | undefined;

  constructor(
    readonly pointerId: number,
    readonly pointerType: string,
    readonly isPrimary: boolean,
  ) {}

  releaseCapture(): void {
    const lost = this.capture;
    this.capture = this.nextCapture = undefined;
    if (lost) fireAt(lost.isConnected ? lost : lost.ownerDocument, 'lostpointercapture', this);
  }

  /** Moves onto `hit`, or onto what has the capture, with the events that say so. Returns the new target. */
  moveOnto(hit: Element | null): Element | undefined {
    const had = this.capture;
    const got = this.nextCapture?.isConnected ? this.nextCapture : undefined;
    if (got !== had) this.releaseCapture();
    this.capture = this.nextCapture = got;
    const [from, to] = [this.chain, chainOf(got ?? hit)];
    this.chain = to;
    cross('pointer', from, to, this);
    if (this.pointerType !== 'touch') cross('mouse', from, to, this);
    if (got && got !== had) fireAt(got, 'gotpointercapture', this);
    return to[0];
  }
}

/** The browser knows nothing of our pointers, so the capture methods of `owner` are answered here. */
export function hookCapture(owner: Element, hooks: Hooks, pointers: Map<number, Pointer>): void {
  const find = (element: Element, id: unknown): Pointer => {
    const pointer = pointers.get(Number(id));
    if (pointer) return pointer;
    throw new (windowOf(element).DOMException)('No active pointer with the given id is found.', 'NotFoundError');
  };
  hooks.wrap(owner, 'setPointerCapture', (element, [id]) => {
    const pointer = find(element, id);
    if (pointer.buttons) pointer.nextCapture = element;
  });
  hooks.wrap(owner, 'releasePointerCapture', (element, [id]) => {
    const pointer = find(element, id);
    if (pointer.nextCapture === element) pointer.nextCapture = undefined;
  });
  hooks.wrap(owner, 'hasPointerCapture', (element, [id]) => pointers.get(Number(id))?.nextCapture === element);
}
