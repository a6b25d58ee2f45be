import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCounter, formatMarker } from '../../../src/dom/css/counter-styles.js';
import { filterReach, parseFilters } from '../../../src/dom/css/filters.js';
import { parseGradient } from '../../../src/dom/css/gradient.js';
import { parseShadows } from '../../../src/dom/css/shadows.js';
import { resolve, resolvePosition, resolveRadii, split, unquote } from '../../../src/dom/css/values.js';
import { contains, overlaps, rectAt, rounded, type Rect } from '../../../src/dom/geometry/rects.js';
import { addRect } from '../../../src/dom/read/damage.js';
import { changedProperties, Group, Impact, impactOf } from '../../../src/dom/watch/impact.js';
import { dependenciesOf } from '../../../src/dom/watch/selector-features.js';

const [RED, BLUE] = ['rgb(255, 0, 0)', 'rgb(0, 0, 255)'];

test('values split outside brackets and strings', () => {
  expect(split('url("a,\\")"), rgb(1, 2, 3) , b', ',')).toEqual(['url("a,\\")")', 'rgb(1, 2, 3)', 'b']);
  expect(unquote('"a\\"\\a b"')).toBe('a"\nb');
});

test.each([
  ['calc(50% - 4px)', 96],
  ['min(10%, 30px)', 20],
  ['clamp(5px, 1%, 9px)', 5],
  ['calc(2 * (10% + 1px))', 42],
  ['0.25turn', 90],
  ['auto', 0],
])('%s of 200 is %d', (text, value) => expect(resolve(text, 200)).toBeCloseTo(value));

test('positions take keywords and offsets in either order', () => {
  expect(resolvePosition(['right', '8px', 'bottom', '10%'], 100, 50)).toEqual([92, 45]);
  expect(resolvePosition(['top', 'left'], 100, 50)).toEqual([0, 0]);
  expect(resolvePosition(['25%'], 100, 50)).toEqual([25, 25]);
});

test('radii that would overlap shrink together', () => {
  expect(rounded(rectAt(0, 0, 100, 20), resolveRadii('40px 0px', 100, 20)).radii).toEqual([20, 20, 0, 0, 20, 20, 0, 0]);
});

test('gradient stops are filled in and kept in order', () => {
  const { stops } = parseGradient(
    `linear-gradient(90deg, ${RED}, ${BLUE}, ${RED} 60px, ${BLUE} 10%, ${RED})`,
    100,
    10,
  )!;
  expect(stops.map((stop) => +stop.position.toFixed(6))).toEqual([0, 0.3, 0.6, 0.6, 1]);
});

test('a corner gradient reaches exactly from corner to corner', () => {
  const [x, y, offset] = parseGradient(`linear-gradient(to right bottom, ${RED}, ${BLUE})`, 200, 50)!.shape;
  expect([offset, 200 * x + offset, 200 * x + 50 * y + offset].map((t) => Math.abs(+t.toFixed(6)))).toEqual([
    0, 0.5, 1,
  ]);
});

test('shadows come bottom first, and filters say how far they reach', () => {
  expect(parseShadows(`${RED} 1px 2px 3px 4px inset, ${BLUE} 0px 0px 0px 0px`)[1]).toEqual({
    color: RED,
    x: 1,
    y: 2,
    blur: 3,
    spread: 4,
    inset: true,
  });
  expect(filterReach(parseFilters(`blur(2px) drop-shadow(${RED} -5px 1px 1px) invert(1)`))).toBe(6 + 5 + 3);
});

test.each([
  [1994, 'upper-roman', 'MCMXCIV'],
  [28, 'lower-alpha', 'ab'],
  [0, 'lower-alpha', '0'],
  [-7, 'decimal-leading-zero', '-07'],
  [15, 'hebrew', 'טו'],
  [42, 'arabic-indic', '٤٢'],
])('%i in %s is %s', (value, style, text) => expect(formatCounter(value, style, new Map())).toBe(text));

test('a marker has its suffix', () => expect(formatMarker(3, 'decimal', new Map())).toBe('3. '));

test.each([
  ['.a .b', '.a', 'descendants', '.b'],
  ['.a + p', '.a', 'siblings', 'p'],
  ['li:has(> .a)', '.a', 'anywhere', 'li'],
  ['.x:is(:where(.group)[open] *)', '[open', 'descendants', '.x'],
  ['.md\\:w-1\\/2', '.md:w-1/2', 'self', '*'],
  ['.a.b', '.b', 'self', '.a'],
  ['[data-a="x, y"] > b', '[data-a', 'descendants', 'b'],
  [':host(.on) p', '.on', 'shadow', 'p'],
  ['tr:nth-child(2n + 1) td', ':nth', 'self', '*'],
])('%s depends on %s', (selector, feature, reach, key) => {
  expect(dependenciesOf(selector)).toContainEqual(expect.objectContaining({ feature, reach, key }));
});

test('a new transform needs no layout, and a new font size reaches descendants', () => {
  expect(impactOf(changedProperties('width: 1px; transform: none;', 'width: 1px; transform: scale(2);'))).toBe(
    Group.Transform,
  );
  expect(impactOf(changedProperties(null, 'font-size: 2px')) & Impact.Inherited & Impact.Layout).toBe(Group.Font);
});

test('damage stays a few disjoint rectangles that cover all that was added', () => {
  const size = fc.integer({ min: 1, max: 200 });
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(2000), fc.nat(2000), size, size), { maxLength: 30 }), (list) => {
      const [added, rects] = [list.map((parts) => rectAt(...parts)), [] as Rect[]];
      for (const rect of added) addRect(rects, rect);
      expect(rects.length).toBeLessThanOrEqual(6);
      expect(rects.some((a, i) => rects.some((b, j) => i < j && overlaps(a, b)))).toBe(false);
      expect(added.every((rect) => rects.some((cover) => contains(cover, rect)))).toBe(true);
    }),
    { seed: 1 },
  );
});
