import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { saveComparison } from '../../support/picture.js';

const browser = await startBrowser({ ignoreDefaultArgs: ['--hide-scrollbars'] });
const page = await browser.open('/test/dom/compose/sequences.page.ts');
afterAll(() => browser.close());

const number = fc.noBias(fc.nat(9999));
const round = fc.array(fc.tuple(number, number, number), { minLength: 2, maxLength: 4 });
const seed = Number(process.env.SEED ?? 2026);
/** The view's own textures take 2.2 MB, so this leaves room for one page of layers, and not for a ground as well. */
const TIGHT = 4.4e6;
const SPREAD = { spread: true, frameBudget: 0 };

test.each([
  ['moves, scrolls, themes and animations', 'busy', {}, 40],
  ['the same at a device scale of 1.5', 'busy', { deviceScale: 1.5 }, 10],
  ['the same with little memory for layers', 'busy', { memoryBudget: TIGHT }, 12],
  ['the same across lost contexts', 'busy', { losesContext: true }, 10],
  ['the same, spread over frames', 'busy', SPREAD, 15],
  ['any changes, spread over frames', 'any', SPREAD, 60],
])('after %s, the texture at rest is that of a fresh view', async (name, source, options, count) => {
  const rounds = fc.sample(round, { seed: seed + name.length, numRuns: count });
  const failure = await page.evaluate((args) => replay(...args), [source, options, rounds]);
  if (failure) saveComparison(`sequence ${name}`, failure.expected, failure.actual);
  expect(failure?.difference).toBeUndefined();
});
