/** Builds events in the page's own realm, with the flags that the browser gives each type. */
import type { Modifiers } from '../../../backend/contract.js';
import { pointInDocument, type Point } from './hit-test.js';
import { windowOf } from '../../realm/flat-tree.js';

/** What an event says about the pointer behind it. */
export interface PointerSample extends Point, Modifiers {
  pointerId?: number;
  pointerType?: string;
  isPrimary?: boolean;
  buttons?: number;
  /** The button whose change caused the event, or -1. */
  button?: number;
}

type Constructor = `${'' | 'Input' | 'Clipboard' | 'Keyboard' | 'Touch' | 'Mouse' | 'Pointer' | 'Wheel' | 'Drag'}Event`;

/** Dispatches an event that bubbles, is composed and can be cancelled, unless `init` differs. False if cancelled. */
export function fire(target: Node, kind: Constructor, type: string, init?: object): boolean {
  const view = windowOf(target);
  // A handler may have removed the frame in mid-gesture.
  if (!view) return false;
  return target.dispatchEvent(new view[kind](type, { bubbles: true, cancelable: true, composed: true, view, ...init }));
}

export function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: Modifiers): Modifiers {
  return { altKey, ctrlKey, metaKey, shiftKey };
}

/** Dispatches a pointer, mouse, wheel or drag event at the sample's position. False if cancelled. */
export function fireAt(target: Node, type: string, sample: PointerSample, init?: object): boolean {
  const { x, y } = pointInDocument(target.ownerDocument ?? (target as Document), sample);
  const { pointerId, pointerType, isPrimary, buttons, button = -1 } = sample;
  const isPointer = type.includes('pointer');
  const isClick = /^(click|auxclick|contextmenu)$/.test(type);
  const other = type === 'wheel' ? 'WheelEvent' : type.startsWith('dr') ? 'DragEvent' : 'MouseEvent';
  const travels = !/^(mouse|pointer)(enter|leave)/.test(type);
  return fire(target, isPointer || isClick ? 'PointerEvent' : other, type, {
    ...modifiersOf(sample),
    bubbles: travels,
    composed: travels,
    cancelable: travels && !/cancel|capture|drag(leave|end)/.test(type),
    clientX: x,
    clientY: y,
    screenX: sample.x,
    screenY: sample.y,
    pointerId,
    pointerType,
    isPrimary: isPointer && isPrimary,
    pressure: isPointer && buttons ? 0.5 : 0,
    button: isPointer ? button : Math.max(button, 0),
    buttons,
    ...init,
  });
}

/** The out, leave, over and enter events of a move between two chains of ancestors. */
export function cross(prefix: 'pointer' | 'mouse', from: Element[], to: Element[], sample: PointerSample): void {
  if (from[0] === to[0]) return;
  const withDocument = (chain: Element[]): Node[] => (chain[0] ? [...chain, chain.at(-1)!.ownerDocument] : []);
  const [left, entered] = [withDocument(from).filter((node) => node.isConnected), withDocument(to)];
  const send = (node: Node, type: string, other?: Node): boolean => {
    const related = other?.ownerDocument === (node.ownerDocument ?? node);
    return fireAt(node, prefix + type, sample, { relatedTarget: related ? other : null });
  };
  if (left[0] && left[0] !== from[0]) {
    // The pointer falls from an element that has been removed onto what held it.
    send(left[0], 'over', left[0]);
    if (left[0] === to[0]) return;
  }
  if (left[0]) send(left[0], 'out', to[0]);
  for (const node of left) if (!entered.includes(node)) send(node, 'leave', to[0]);
  if (to[0]) send(to[0], 'over', left[0]);
  for (const node of entered.reverse()) if (!left.includes(node)) send(node, 'enter', left[0]);
}

/** Tells the page that the user is changing a control's value. */
export const fireInput = (control: Element): boolean => fire(control, 'Event', 'input', { cancelable: false });

/** Tells the page that the user has settled on a control's value. */
export const fireChange = (control: Element): boolean =>
  fire(control, 'Event', 'change', { cancelable: false, composed: false });

/**
 * Sets a value, fires `input` if that changed it, and says whether it did. It goes past the setter that React puts on
 * the element, which would make React ignore the event.
 */
export function setValue(control: HTMLInputElement, value: string): boolean {
  const before = control.value;
  Reflect.set(Object.getPrototypeOf(control), 'value', value, control);
  const changed = control.value !== before;
  if (changed) fireInput(control);
  return changed;
}

/** When the host's current event happened. A busy frame delays handlers, but not this. */
export const inputTime = (): number => window.event?.timeStamp ?? performance.now();
