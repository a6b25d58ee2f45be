import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { offsetAfterMove } from '../../../src/dom/interact/text/caret-moves.js';
import { codeOf, isPrintable, keyCodeOf } from '../../../src/dom/interact/keyboard/key-codes.js';
import { hexToHsv, hsvToHex } from '../../../src/dom/interact/popups/color-values.js';
import { formatValue, valueFromTyping } from '../../../src/dom/interact/popups/date-values.js';
import { rewriteSelector } from '../../../src/dom/interact/pointer/state-selectors.js';
import { scrollbarParts } from '../../../src/dom/geometry/scrollbar-parts.js';

describe('rewriteSelector', () => {
  test.each([
    ['a.b:hover > c', 'a.b[holopane-hover] > c', ['a.b']],
    ['p, :active', 'p, [holopane-active]', ['*']],
    ['.md\\:hover\\:x:hover', '.md\\:hover\\:x[holopane-hover]', ['.md\\:hover\\:x']],
    ['.\\32 xl:hover', '.\\32 xl[holopane-hover]', ['.\\32 xl']],
    ['[title="]:hover"]', '[title="]:hover"]', []],
    ['a:active-view-transition', 'a:active-view-transition', []],
    ['.a:not(:hover)', '.a:not([holopane-hover])', ['.a']],
    ['.a:not(.b):nth-child(2n+1):hover', '.a:not(.b):nth-child(2n+1)[holopane-hover]', ['.a']],
    ['.a:has(:hover)', '.a:has([holopane-hover])', ['*']],
    [':where(.x .g, .h):hover *', ':where(.x .g, .h)[holopane-hover] *', [':is(.g,.h)']],
    ['&:hover::after', '&[holopane-hover]::after', [':is(.parent)']],
    ['x::part(p):hover', 'x::part(p holopane-hover)', ['[part]']],
    ['x::part(p holopane-hover)', 'x::part(p holopane-hover)', ['[part]']],
    ['::-webkit-scrollbar-thumb:hover, a:hover', '::-webkit-scrollbar-thumb:hover, a[holopane-hover]', ['a']],
  ])('%s', (selector, text, candidates) => {
    for (const given of [selector, text]) {
      const rewritten = rewriteSelector(given, '.parent');
      expect(rewritten.text).toBe(text);
      expect(rewritten.candidates.map(([, candidate]) => candidate)).toEqual(candidates);
    }
  });
});

// Measured in screenshots of Chromium 156.
test.each([
  [15, 185, 600, 0, false, [18, 46]],
  [15, 185, 600, 154, false, [56, 46]],
  [15, 185, 60_000, 22_132, false, [66, 17]],
  [15, 45, 600, 0, false, [18, 9]],
  [10, 190, 600, 410, false, [125, 53]],
  [10, 190, 60_000, 0, false, [12, 11]],
  [12, 188, 600, 152, true, [47, 59]],
  [15, 185, 185, 0, false, null],
])('the thumb of a %i by %i px bar over %i px, at %i', (width, height, scrollSize, offset, custom, expected) => {
  const bar = { x: 0, y: 0, width, height };
  const { thumb } = scrollbarParts({ vertical: true, bar, clientSize: height, scrollSize, offset, custom });
  expect(thumb && [thumb.y, thumb.height]).toEqual(expected);
});

test.each([
  [3, true, 'character', 4],
  [8, true, 'character', 10],
  [3, true, 'word', 7],
  [6, false, 'word', 4],
  [2, true, 'lineboundary', 10],
  [13, false, 'lineboundary', 11],
  [6, true, 'line', 14],
  [13, false, 'line', 2],
  [2, false, 'line', 0],
  [2, true, 'documentboundary', 14],
])('the caret moves from %i (forwards: %s) by a %s', (from, forwards, unit, to) => {
  expect(offsetAfterMove('one two 😀\nend', from, forwards, unit)).toBe(to);
});

test('keys get their legacy codes', () => {
  expect(['a', 'Z', '7', '&', '.', '"', 'Enter', 'F4', 'é'].map(keyCodeOf)).toEqual([
    65, 90, 55, 55, 190, 222, 13, 115, 0,
  ]);
  expect(['a', '7', ' ', 'Shift', 'Tab'].map(codeOf)).toEqual(['KeyA', 'Digit7', 'Space', 'ShiftLeft', 'Tab']);
  expect(['a', 'A', '😀', 'F4', 'Dead', ''].map(isPrintable)).toEqual([true, true, true, false, false, false]);
});

test('every colour survives the way through the picker', () => {
  const colours = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, '0')}`);
  fc.assert(
    fc.property(colours, (hex) => hsvToHex(hexToHsv(hex)) === hex),
    { seed: 7, numRuns: 2000 },
  );
  expect(hexToHsv('#00ff00')).toEqual([120, 1, 1]);
});

test('a moment has a value for each type of field', () => {
  const values = ['date', 'month', 'week', 'time', 'datetime-local'].map((type) =>
    formatValue(type, new Date('2021-01-03T04:05:06Z')),
  );
  expect(values).toEqual(['2021-01-03', '2021-01', '2020-W53', '04:05', '2021-01-03T04:05']);
});

test.each([
  ['date', '04092031', 'en-US', '2031-04-09'],
  ['date', '4.9.2031', 'de', '2031-09-04'],
  ['date', '0409203', 'en-US', undefined],
  ['time', '0230p', 'en-US', '14:30'],
  ['week', '052031', 'en-US', '2031-W05'],
])('typing into a %s field: %s in %s', (type, text, locale, value) => {
  expect(valueFromTyping(type, text, locale)).toBe(value);
});
