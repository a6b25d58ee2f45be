/** Fills in what a host may leave out of a key, as on a US keyboard. Older pages still read `keyCode`. */

const NAMED: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  CapsLock: 20,
  Escape: 27,
  ' ': 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
};

/** Runs of keys with consecutive codes: the first code, then the characters without and with Shift. */
const RUNS: [number, string, string][] = [
  [48, '0123456789', ')!@#$%^&*('],
  [186, ';=,-./`', ':+<_>?~'],
  [219, "[\\]'", '{|}"'],
];

/** One character, as opposed to a key's name. */
export const isPrintable = (key: string): boolean => key !== '' && !/^[A-Z][A-Za-z\d]+$/.test(key);

export function keyCodeOf(key: string): number {
  if (/^[a-z]$/i.test(key)) return key.toUpperCase().charCodeAt(0);
  if (/^F\d+$/.test(key)) return 111 + Number(key.slice(1));
  for (const [first, plain, shifted] of RUNS) {
    const index = key.length === 1 ? Math.max(plain.indexOf(key), shifted.indexOf(key)) : -1;
    if (index >= 0) return first + index;
  }
  return NAMED[key] ?? 0;
}

export function codeOf(key: string): string {
  if (/^[a-z\d]$/i.test(key)) return (/\d/.test(key) ? 'Digit' : 'Key') + key.toUpperCase();
  if (/^(Shift|Control|Alt|Meta)$/.test(key)) return `${key}Left`;
  return key === ' ' ? 'Space' : isPrintable(key) ? '' : key;
}
