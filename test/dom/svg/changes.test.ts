import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';

const browser = await startBrowser();
const page = await browser.open('/test/dom/svg/changes.page.ts');
afterAll(() => browser.close());

const FIRST_SEED = Number(process.env.SEED ?? 1);

test.each([0, 1, 2, 3].map((i) => 7919 * (FIRST_SEED + i)))(
  'random changes to an SVG show as in a fresh view, seed %i',
  async (seed) => {
    expect(await page.evaluate((seed) => firstDifference(seed, 25), seed)).toBeNull();
  },
);

test('a change to a chart costs what it affects, among 10 shapes as among 2,000', async () => {
  const [few, many] = [await page.evaluate(() => chartCosts(10)), await page.evaluate(() => chartCosts(2000))];
  for (const name of ['data', 'dot', 'pan']) {
    expect(many[name].reads, name).toBe(few[name].reads);
    expect(many[name].reads, name).toBeLessThanOrEqual(8);
    expect(many[name].getImageData, name).toBe(0);
    expect(many[name].repaintedPixels, name).toBeGreaterThan(0);
  }
  expect(many.data.uploadedBytes).toBeLessThan(20_000);
  expect(many.data.drawCalls).toBeLessThanOrEqual(3);
  expect(many.dot.repaintedPixels).toBeLessThan(400);
  expect(many.tint.reads).toBeLessThan(2000 * 4);
  expect(many.idle).toMatchObject({ reads: 0, drawCalls: 0 });
});

test('copies that multiply past the limit are left to the browser', async () => {
  const levels = Array.from({ length: 4 }, (_, i) => `<g id=g${i + 1}>${`<use href=#g${i} />`.repeat(10)}</g>`);
  const reasons = await page.evaluate(
    async (html) => {
      const view = await createView({ html, width: 60, height: 60 });
      const reasons = view.diagnose().map(({ reason }) => reason);
      view.dispose();
      return reasons;
    },
    `<svg><defs><g id=g0 />${levels.join('')}</defs><use href=#g4 /></svg>`,
  );
  expect(reasons).toEqual([expect.stringContaining('copies by <use>')]);
});

test('a value that cannot be read costs its own SVG a fallback, and the view nothing', async () => {
  const { statuses, pixel } = await page.evaluate(async () => {
    const html = '<body style=margin:0><svg><rect width=9 height=9 /><image width=5 height=5 x=20 /></svg>';
    const view = await createView({ html, width: 60, height: 60 });
    view.document.querySelector('image').setAttribute('href', 'http://');
    view.document.querySelector('rect').setAttribute('fill', 'blue');
    const pixel = Array.from((await view.snapshot()).toRGBA().subarray(0, 3));
    const statuses = view.diagnose().map(({ status }) => status);
    view.dispose();
    return { statuses, pixel };
  });
  expect({ statuses, pixel }).toEqual({ statuses: ['fallback'], pixel: [0, 0, 255] });
});
