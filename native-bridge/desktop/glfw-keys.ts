/** GLFW's key codes as DOM keys. */
import type { KeyInput, Modifiers } from '../../src/backend/contract.js';

/** Runs of consecutive GLFW codes: the first code, then the DOM `code` of each. */
const RUNS: [first: number, codes: string][] = [
  [32, 'Space'],
  [39, 'Quote'],
  [44, 'Comma Minus Period Slash'],
  [59, 'Semicolon'],
  [61, 'Equal'],
  [91, 'BracketLeft Backslash BracketRight'],
  [96, 'Backquote'],
  [161, 'IntlBackslash'],
  [256, 'Escape Enter Tab Backspace Insert Delete ArrowRight ArrowLeft ArrowDown ArrowUp PageUp PageDown Home End'],
  [280, 'CapsLock ScrollLock NumLock PrintScreen Pause'],
  [330, 'NumpadDecimal NumpadDivide NumpadMultiply NumpadSubtract NumpadAdd NumpadEnter NumpadEqual'],
  [340, 'ShiftLeft ControlLeft AltLeft MetaLeft ShiftRight ControlRight AltRight MetaRight ContextMenu'],
];
const CODES = new Map(RUNS.flatMap(([first, codes]) => codes.split(' ').map((code, i) => [first + i, code] as const)));
const KEYPAD_SYMBOLS = '0123456789./*-+';

function codeOf(glfwKey: number): string {
  if (glfwKey >= 48 && glfwKey <= 57) return `Digit${glfwKey - 48}`;
  if (glfwKey >= 65 && glfwKey <= 90) return `Key${String.fromCharCode(glfwKey)}`;
  if (glfwKey >= 290 && glfwKey <= 314) return `F${glfwKey - 289}`;
  if (glfwKey >= 320 && glfwKey <= 329) return `Numpad${glfwKey - 320}`;
  return CODES.get(glfwKey) ?? '';
}

/** Printable keys are numbered by their character on a US keyboard. */
function keyOf(glfwKey: number, code: string, shift: boolean): string {
  if (glfwKey >= 32 && glfwKey <= 96) return String.fromCharCode(glfwKey)[shift ? 'toUpperCase' : 'toLowerCase']();
  return (
    KEYPAD_SYMBOLS[glfwKey - 320] ??
    (code.replace(/^Numpad|(?<=Shift|Control|Alt|Meta)(Left|Right)$/, '') || 'Unidentified')
  );
}

/** A GLFW key event as input for `sendKey`. `text` is what the key types in the user's layout, if that is known. */
export function keyFromGLFW(
  type: KeyInput['type'],
  glfwKey: number,
  state: Modifiers & { repeat?: boolean; text?: string } = {},
): KeyInput {
  const { altKey, ctrlKey, metaKey, shiftKey, repeat, text } = state;
  const code = codeOf(glfwKey);
  return { type, key: text || keyOf(glfwKey, code, !!shiftKey), code, repeat, altKey, ctrlKey, metaKey, shiftKey };
}
