import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { corpusURL } from '../../support/corpus.js';
import { saveComparison } from '../../support/picture.js';

const browser = await startBrowser({ ignoreDefaultArgs: ['--hide-scrollbars'] });
const page = await browser.open('/test/dom/paint/mutations.page.ts');
afterAll(() => browser.close());

const number = fc.noBias(fc.nat(9999));
const seed = Number(process.env.SEED ?? 2026);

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
    'the loss of a face that stands out of its 3D context',
    '<div style="margin:60px;width:90px;height:90px;transform-style:preserve-3d;rotate:y 50deg"><p id=a style="height:90px;background:tan;translate:0 0 80px">',
    'a.remove()',
  ],
  [
    'a line whose baseline sinks by a fraction',
    '<p style="margin:10.3px"><i id=a style="display:inline-block;height:30px"></i><b>Bold</b> <q>quote</q>',
    'a.style.height = "30.4px"',
  ],
  [
    'a class that colours a scrollbar',
    '<style>::-webkit-scrollbar{width:9px}.on::-webkit-scrollbar-thumb{background:red}</style><div id=a style="height:50px;overflow:auto"><p style=height:99px>',
    'a.className = "on"',
  ],
  [
    'a block that pushes a float down',
    '<div style=height:200px><p id=a>Block</p><b style=float:left>Float</b></div>',
    'a.style.marginBottom = "40px"',
  ],
  [
    'the loss of a block between hidden ones',
    '<div style=height:200px><p>One</p><p hidden></p><p id=a>Two</p><p hidden></p><p>Three</p><p>Four</p></div>',
    'a.remove()',
  ],
  [
    'a move of a fallback by a fraction of a pixel',
    '<div id=a style="width:200px"><p><img alt=Broken src=data:,x></div>',
    'a.style.margin = "0.4px"',
  ],
  [
    'a wider float, which overflows a block of set height',
    '<div style=height:9px><div style=height:99px><p id=a style="float:left;width:30px;height:50px"></p></div></div><div><p>Text</p></div>',
    'a.style.width = "80px"',
  ],
  ['a collapsed row', '<table><tr id=a><td>One<tr><td>Two</table>', 'a.style.visibility = "collapse"'],
  [
    'a blurred backdrop that a box cuts off',
    '<div style=height:99px></div><div style="height:40px;overflow:hidden"><div id=a style="height:80px;backdrop-filter:blur(1px)"></div></div><div style=height:40px;background:#000></div>',
    'a.style.backdropFilter = "blur(9px)"',
  ],
  [
    'a transform that gives a box a scrollbar',
    '<div style=overflow:auto><p id=a style=translate:0>One</p></div><p>Two</p>',
    'a.style.translate = "50px"',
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
  const frames = fc.array(fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(frames, async (changes) => expectSame(await page.evaluate((list) => replay(list), changes))),
    { seed, numRuns: 25, endOnFailure: true },
  );
}, 400_000);

test.each(['adminlte-dashboard', 'fomantic-card', 'fomantic-login', '98css'])(
  'after random changes to %s, a view has the pixels that it has when read anew',
  async (name) => {
    const real = await browser.open('/test/dom/paint/real-changes.page.ts');
    const round = fc.array(fc.tuple(number, number, number, number), { minLength: 4, maxLength: 4 });
    const rounds = fc.sample(round, { seed, numRuns: 10 });
    expectSame(await real.evaluate((args) => replayOn(...args), [corpusURL(name), rounds]));
    await real.close();
  },
);
