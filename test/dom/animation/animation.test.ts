/** The bitmaps hold a block that walks under a bar, written by apngasm, apng2gif and img2webp with their own shortcuts. */
import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';

const browser = await startBrowser();
const page = await browser.open('/test/dom/animation/animation.page.ts');
afterAll(() => browser.close());

const FOLDER = '/test/dom/animation';
const asElement = (file: string) => `<img src=${FOLDER}/${file}>`;
const asBackground = (file: string) => `<div style="height:16px;background:url(${FOLDER}/${file})"></div>`;
const SMIL =
  '<svg width=24 height=16><rect width=8 height=16><animate attributeName=x values=0;16 dur=.7s repeatCount=indefinite /></rect></svg>';

test.each([
  ['walk.gif', asElement],
  ['walk.png', asElement],
  ['walk.webp', asElement],
  ['walk.gif', asBackground],
])('%s shows the frames that the browser decodes, in order and again, %o', async (file, wrap) => {
  const order = await page.evaluate(
    async ([html, url]) => {
      const view = await show(html);
      const [frames, pictures] = [await framesOf(url), await watch(view, 10)];
      view.dispose();
      return pictures.map((picture) => frames.indexOf(picture));
    },
    [wrap(file), `${FOLDER}/${file}`],
  );
  // A snapshot may paint twice while the player's code arrives.
  expect('01230123012301230123').toContain(order.slice(2).join(''));
});

test('an image that plays once stays at its last frame, and then costs nothing', async () => {
  const last = await page.evaluate(
    async ([html, url]) => {
      const view = await show(html);
      const frames = await framesOf(url);
      while (frames.indexOf((await watch(view, 1))[0]) < 3) await new Promise((done) => setTimeout(done, 5));
      await rest(view);
      const [picture] = await watch(view, 1);
      view.dispose();
      return frames.indexOf(picture);
    },
    [asElement('once.webp'), `${FOLDER}/once.webp`],
  );
  expect(last).toBe(3);
});

test.each([
  ['a GIF', asElement('walk.gif')],
  ['an SVG image with SMIL', asElement('spin.svg')],
  ['an SVG background with keyframes', asBackground('slide.svg')],
  ['inline SMIL', SMIL],
  [
    'inline SMIL motion',
    SMIL.replace(/<animate .*\/>/, '<animateMotion path="M0 0h16" dur=.7s repeatCount=indefinite />'),
  ],
])('%s plays in sight, rests out of it, and plays again', async (_, html) => {
  const counts = await page.evaluate(async (html) => {
    const view = await show(`${html}<div style=height:900px></div><style>html { scrollbar-width: none }</style>`);
    const before = await watch(view, 5);
    view.document.documentElement.scrollTop = 800;
    await rest(view);
    view.document.documentElement.scrollTop = 0;
    const after = await watch(view, 5);
    view.dispose();
    return [before, after].map((pictures) => new Set(pictures).size);
  }, html);
  expect(Math.min(...counts)).toBeGreaterThan(2);
});

test('SMIL that a script begins plays, and costs nothing before and after', async () => {
  const [before, after] = await page.evaluate(
    async (html) => {
      const view = await show(html);
      const left = async () => (await view.snapshot()).toRGBA()[0];
      await rest(view);
      const before = await left();
      view.document.querySelector('animate').beginElement();
      await watch(view, 2);
      while (view.document.querySelector('rect').x.animVal.value < 16) await new Promise((done) => setTimeout(done, 5));
      await rest(view);
      const after = await left();
      view.dispose();
      return [before, after];
    },
    SMIL.replace('repeatCount=indefinite', 'begin=indefinite fill=freeze'),
  );
  expect([before, after]).toEqual([0, 255]);
});
