import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { saveComparison } from '../support/picture.js';

const browser = await startBrowser({ ignoreDefaultArgs: ['--hide-scrollbars'] });
const page = await browser.open('/test/paint/mutations.page.ts');
afterAll(() => browser.close());

function expectSame(failure) {
  if (failure) saveComparison('incremental', failure.expected, failure.actual);
  expect(failure?.difference).toBeUndefined();
}

test.each([
  ['list items that swap', '<ol><li id=a>One<li id=b>Two</ol>', 'a.before(b)'],
  [
    'a box at its static position, in a box that moves while its text changes',
    '<p id=a>a</p><div><p id=b>b</p><p>c</p><p>d</p><i style=position:absolute>pin</i></div>',
    'a.style.height = "60px"; b.textContent = "e"',
  ],
  [
    'a scroll into room that only a transform makes',
    '<div style=height:280px></div><p style="rotate:30deg;margin:0">Turned</p><p style=margin:0>After</p>',
    'scrollTo(0, 999)',
  ],
  [
    'a scroll beside a scaled block in a link',
    '<a href=#><div style="scale:1.5;background:tan">Card</div></a>',
    'scrollTo(30, 0); if (!scrollX) throw Error("There is no room to scroll.")',
  ],
])('after %s, a view has the pixels of one that is painted from nothing', async (_, html, script) => {
  expectSame(await page.evaluate((args) => replayScript(...args), [html, script]));
});

test('after random changes, a view has the pixels of one that is painted from nothing', async () => {
  const number = fc.noBias(fc.nat(9999));
  const frames = fc.array(fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(frames, async (changes) => expectSame(await page.evaluate((list) => replay(list), changes))),
    { seed: Number(process.env.SEED ?? 2026), numRuns: 25, endOnFailure: true },
  );
}, 400_000);
