import { expect, test } from 'vitest';
import { keyFromGLFW } from '../../../native-bridge/desktop/index.js';
import { cursorShape } from '../../../native-bridge/desktop/glfw.js';
import { cursorKeyword } from '../../../native-bridge/ultralight/cursors.js';
import { KeyType, toUltralightKeys, virtualKeyOf } from '../../../native-bridge/ultralight/keys.js';
import { parseAllowList } from '../../../native-bridge/network/allow-list.js';

test.each([
  ['a', 'KeyA', 0x41],
  ['a', 'KeyQ', 0x41],
  ['ф', 'KeyA', 0x41],
  ['!', 'Digit1', 0x31],
  ['!', undefined, 0x31],
  ['.', undefined, 0xbe],
  ['"', undefined, 0xde],
  ['ö', 'Semicolon', 0xba],
  ['7', 'Numpad7', 0x67],
  ['Home', 'Numpad7', 0x24],
  ['+', 'NumpadAdd', 0x6b],
  ['F12', 'F12', 0x7b],
  ['F', 'KeyF', 0x46],
  ['Delete', 'Delete', 0x2e],
  ['日', undefined, 0],
  ['constructor', 'constructor', 0],
])('the key %s at %s has its virtual key code', (key, code, expected) => {
  expect(virtualKeyOf({ key, code })).toBe(expected);
});

test('only a key that types has a Char event', () => {
  const events = (key: string, more = {}) =>
    toUltralightKeys({ type: 'down', key, ...more }).map(({ type, text, modifiers }) => [type, text, modifiers]);
  const { RawDown, Char, Up } = KeyType;
  expect(events('😀', { shiftKey: true })).toEqual([
    [RawDown, '😀', 8],
    [Char, '😀', 8],
  ]);
  expect(events('Enter')).toEqual([
    [RawDown, '\r', 0],
    [Char, '\r', 0],
  ]);
  expect(events('@', { ctrlKey: true, altKey: true })).toEqual([
    [RawDown, '@', 3],
    [Char, '@', 0],
  ]);
  expect(events('c', { ctrlKey: true })).toEqual([[RawDown, 'c', 2]]);
  expect(events('ArrowUp')).toEqual([[RawDown, '', 0]]);
  expect(events('a', { type: 'up' })).toEqual([[Up, 'a', 0]]);
});

test.each([
  [65, {}, 'a', 'KeyA'],
  [65, { shiftKey: true }, 'A', 'KeyA'],
  [81, { text: 'a' }, 'a', 'KeyQ'],
  [32, {}, ' ', 'Space'],
  [39, {}, "'", 'Quote'],
  [93, {}, ']', 'BracketRight'],
  [263, {}, 'ArrowLeft', 'ArrowLeft'],
  [269, {}, 'End', 'End'],
  [301, {}, 'F12', 'F12'],
  [327, {}, '7', 'Numpad7'],
  [334, {}, '+', 'NumpadAdd'],
  [335, {}, 'Enter', 'NumpadEnter'],
  [345, {}, 'Control', 'ControlRight'],
  [-1, {}, 'Unidentified', ''],
])('GLFW key %i is a DOM key', (glfwKey, state, key, code) => {
  expect(keyFromGLFW('down', glfwKey, state)).toMatchObject({ key, code });
});

test('cursors have their names and shapes', () => {
  expect([0, 2, 3, 19, 29, 42, 43].map(cursorKeyword)).toEqual([
    'default',
    'pointer',
    'text',
    'row-resize',
    'move',
    'grabbing',
    'default',
  ]);
  expect(['wait', 'text', 'pointer', 'not-allowed'].map(cursorShape)).toEqual([0x36001, 0x36002, 0x36004, 0x3600a]);
});

test('an allow list matches whole hosts and their ports', () => {
  const allows = parseAllowList(['https://App.example', 'https://*.cdn.example:8443/', 'http://[::1]:*']);
  const places = {
    'app.example 443': true,
    'app.example 80': false,
    'xapp.example 443': false,
    'a.app.example 443': false,
    'a.b.cdn.example 8443': true,
    'cdn.example 8443': false,
    'evilcdn.example 8443': false,
    '[::1] 9': true,
  };
  for (const [place, expected] of Object.entries(places))
    expect(allows(place.split(' ')[0], +place.split(' ')[1]), place).toBe(expected);
  expect([parseAllowList([])('app.example', 443), parseAllowList(['*'])('app.example', 1)]).toEqual([false, true]);
});
