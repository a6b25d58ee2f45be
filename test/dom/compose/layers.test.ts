/** What kept layers save, in counts of work. */
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { assertSamePicture } from '../../support/picture.js';

const browser = await startBrowser({ ignoreDefaultArgs: ['--hide-scrollbars'] });
const page = await browser.open('/test/dom/compose/sequences.page.ts');
afterAll(() => browser.close());

const QUAD_BYTES = 4 * 140 + 6 * 4;

/** Makes a change in eight frames. Gives what the last one cost, and the words that were drawn in all. */
const run = (change: string, options = {}) =>
  page.evaluate(
    async ([change, options]) => {
      const ui = createUI(options);
      const view = ui.createView({ url: '/test/dom/compose/busy.html', width: 560, height: 420, deviceScale: 1 });
      await view.ready;
      const textures = countTextures();
      const { prototype } = CanvasRenderingContext2D;
      const { fillText } = prototype;
      let words = 0;
      prototype.fillText = function (...args) {
        words++;
        fillText.apply(this, args);
      };
      const step = new Function('$', 'n', change);
      for (let n = 0; n < 8; n++) {
        step((selector) => [...view.document.querySelectorAll(selector)], n);
        ui.update();
      }
      prototype.fillText = fillText;
      const picture = (data) => ({ width: 560, height: 420, data: [...data] });
      const result = { ...view.stats, words, textures: textures.alive, moving: picture(readTexture(view)) };
      const still = picture((await view.snapshot()).toRGBA());
      ui.dispose();
      return { ...result, still };
    },
    [change, options] as const,
  );

const FLY = `$('.mover').forEach(({ style }, i) => (style.transform = 'translate(' + 9 * n + 'px,' + (n % 2) * 50 + 'px)'))`;

test('boxes that move over a busy page cost a quad each, and look as they do at rest', async () => {
  const { uploadedBytes, moving, still } = await run(FLY);
  expect(uploadedBytes).toBeLessThan(40 * QUAD_BYTES);
  assertSamePicture('moving boxes', still, moving);
});

test('without memory to spare they are painted, into no further texture', async () => {
  const { uploadedBytes, textures } = await run(FLY, { memoryBudget: 0 });
  expect(uploadedBytes).toBeGreaterThan(200 * QUAD_BYTES);
  expect(textures).toBe(0);
});

test('no word is drawn again while its scale is animated', async () => {
  const { words } = await run(`const [ship] = $('.mover');
    if (!n) ship.animate({ scale: [1, 1.4] }, 1e9);
    ship.getAnimations()[0].currentTime = n * 1e8;`);
  expect(words).toBe(0);
});

test('no word is drawn again for another colour', async () => {
  expect((await run(`$('body')[0].style.color = 'rgb(' + 20 * n + ' 0 90)'`)).words).toBe(0);
});

test.each([
  ['the page', 'html'],
  ['a list', '.list'],
])('a scroll of %s paints little more than what comes into sight', async (_, selector) => {
  const near = await run(`$('${selector}')[0].scrollTop = 10 * n`);
  const far = await run(`$('${selector}')[0].scrollTop = n % 2 ? 10 : 500`);
  expect(near.uploadedBytes).toBeLessThan(far.uploadedBytes * 0.6);
  assertSamePicture(`scrolled ${selector}`, near.still, near.moving);
});
