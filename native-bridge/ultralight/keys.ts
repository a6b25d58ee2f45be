/** Turns DOM keys into Ultralight's key events, whose virtual key codes are those of Windows. */
import type { KeyInput, Modifiers } from '../../src/backend/contract.js';

export const KeyType = { Up: 1, RawDown: 2, Char: 3 } as const;

export interface UltralightKey {
  type: number;
  modifiers: number;
  virtualKey: number;
  keypad: boolean;
  repeat: boolean;
  text: string;
}

/** In the order of their bits. */
export const MODIFIER_KEYS = ['Alt', 'Control', 'Meta', 'Shift'] as const;

// prettier-ignore
const BY_KEY = new Map(Object.entries({
  Backspace: 8, Tab: 9, Clear: 12, Enter: 13, Shift: 16, Control: 17, Alt: 18, Pause: 19, CapsLock: 20, Escape: 27,
  ' ': 32, PageUp: 33, PageDown: 34, End: 35, Home: 36, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40,
  PrintScreen: 44, Insert: 45, Delete: 46, Meta: 91, ContextMenu: 93, NumLock: 144, ScrollLock: 145, Process: 229,
}));

// prettier-ignore
const BY_CODE = new Map(Object.entries({
  NumpadMultiply: 106, NumpadAdd: 107, NumpadSubtract: 109, NumpadDecimal: 110, NumpadDivide: 111, Semicolon: 186,
  Equal: 187, Comma: 188, Minus: 189, Period: 190, Slash: 191, Backquote: 192, BracketLeft: 219, Backslash: 220,
  BracketRight: 221, Quote: 222, IntlBackslash: 226,
}));

/** Where a US keyboard has each symbol, for input that names no physical key. */
const US_SYMBOLS = [
  [')!@#$%^&*(', 48],
  [';=,-./`', 186],
  [':+<_>?~', 186],
  ["[\\]'", 219],
  ['{|}"', 219],
] as const;

/** Shortcuts follow the layout, so a Latin letter counts before the physical key that it came from. */
export function virtualKeyOf({ key, code = '' }: Pick<KeyInput, 'key' | 'code'>): number {
  const named = BY_KEY.get(key);
  if (named) return named;
  if (/^F\d\d?$/.test(key)) return 111 + Number(key.slice(1));
  if (/^Numpad\d$/.test(code)) return 96 + Number(code.slice(-1));
  if (/^[a-z\d]$/i.test(key)) return key.toUpperCase().charCodeAt(0);
  if (/^(Key[A-Z]|Digit\d)$/.test(code)) return code.charCodeAt(code.length - 1);
  const row = key.length === 1 ? US_SYMBOLS.find(([symbols]) => symbols.includes(key)) : undefined;
  return BY_CODE.get(code) ?? (row ? row[1] + row[0].indexOf(key) : 0);
}

export function modifierBits({ altKey, ctrlKey, metaKey, shiftKey }: Modifiers): number {
  return (altKey ? 1 : 0) | (ctrlKey ? 2 : 0) | (metaKey ? 4 : 0) | (shiftKey ? 8 : 0);
}

/** A press is a RawKeyDown, then a Char if it types something. A release is a KeyUp. */
export function toUltralightKeys(input: KeyInput): UltralightKey[] {
  const isPrintable = [...input.key].length === 1;
  const event = {
    modifiers: modifierBits(input),
    virtualKey: virtualKeyOf(input),
    keypad: input.code?.startsWith('Numpad') ?? false,
    repeat: input.repeat ?? false,
    text: isPrintable ? input.key : input.key === 'Enter' ? '\r' : '',
  };
  if (input.type === 'up') return [{ ...event, type: KeyType.Up }];
  // Windows reports AltGr as Control with Alt, and that does type.
  const isAltGraph = input.ctrlKey && input.altKey;
  const isShortcut = input.metaKey || (input.ctrlKey && !isAltGraph);
  const down = { ...event, type: KeyType.RawDown };
  if (!event.text || isShortcut) return [down];
  return [down, { ...event, type: KeyType.Char, modifiers: event.modifiers & (isAltGraph ? ~3 : ~0) }];
}
