/** Gives a window's mouse, wheel and keys to views, and what they leave to the game. */
import type { KeyInput, PointerInput, WheelInput } from '../../src/backend/contract.js';
import { keyFromGLFW } from './glfw-keys.js';
import type { GLFWEvent } from './glfw.js';

/** The `Holopane` of either engine. */
export interface InputTarget {
  readonly input: {
    onCursor: (cursor: string | null) => void;
    readonly focused: { readonly hasInputFocus: boolean } | null;
    pointer(input: PointerInput): boolean;
    wheel(input: WheelInput): boolean;
    key(input: KeyInput): boolean;
  };
}

export interface InputEvents {
  pointer: PointerInput;
  wheel: WheelInput;
  key: KeyInput;
}

const POINTER_TYPES: Record<string, PointerInput['type']> = {
  mousemove: 'move',
  mousedown: 'down',
  mouseup: 'up',
  mouseleave: 'leave',
};

export class WindowInput {
  target: InputTarget | undefined;
  /** The keys that are down, by code, and whether the game saw that. It must then see them go up too. */
  private readonly down = new Map<string | undefined, boolean>();
  /** Meta has been down since the last key that typed. */
  private wasMetaDown = false;

  constructor(private readonly toGame: <Name extends keyof InputEvents>(name: Name, event: InputEvents[Name]) => void) {}

  /** A screen coordinate is `toBuffer` px of the drawing buffer, in which the game counts. Views count in CSS px. */
  route(type: string, event: GLFWEvent, toBuffer: number, pixelRatio: number): void {
    const input = this.target?.input;
    const { altKey, ctrlKey, metaKey, shiftKey } = event;
    const place = { x: event.x * toBuffer, y: event.y * toBuffer, altKey, ctrlKey, metaKey, shiftKey };
    const inCSS = { x: place.x / pixelRatio, y: place.y / pixelRatio };
    if (type in POINTER_TYPES) {
      const pointer = { ...place, type: POINTER_TYPES[type], button: event.button };
      if (!input?.pointer({ ...pointer, ...inCSS })) this.toGame('pointer', pointer);
    } else if (type === 'wheel') {
      const wheel = { ...place, deltaX: 0 - event.deltaX, deltaY: 0 - event.deltaY };
      if (!input?.wheel({ ...wheel, ...inCSS })) this.toGame('wheel', wheel);
    } else if (type === 'keydown' || type === 'keyup') {
      this.routeKey(type === 'keydown' ? 'down' : 'up', event);
    }
  }

  private routeKey(type: KeyInput['type'], event: GLFWEvent): void {
    const input = this.target?.input;
    const text = event.charCode ? String.fromCodePoint(event.charCode) : (event.key ?? '');
    const key = keyFromGLFW(type, event.which, { ...event, text });
    // The package holds a letter's press back until its character comes, and with Command none does.
    const isLost = type === 'up' && event.key && !this.down.has(key.code) && (event.metaKey || this.wasMetaDown);
    if (isLost) this.routeKey('down', { ...event, metaKey: true });
    if (type === 'down') this.wasMetaDown = key.key === 'Meta' || (this.wasMetaDown && !event.charCode);
    const isTyping = input?.focused?.hasInputFocus;
    // With Alt or AltGr the package gives no character, and the key's plain name is not what it types.
    const isUnknown = event.altKey && event.key && !event.charCode && (event.ctrlKey || isTyping);
    const isTaken = input?.key(isUnknown ? { ...key, key: 'Unidentified' } : key) || isTyping;
    const wasSeen = !!this.down.get(key.code);
    if (type === 'down') this.down.set(key.code, wasSeen || !isTaken);
    else this.down.delete(key.code);
    if (!isTaken || (wasSeen && type === 'up')) this.toGame('key', key);
  }
}
