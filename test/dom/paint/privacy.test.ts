import { afterAll, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { assertSamePicture } from '../../support/picture.js';

const browser = await startBrowser();
afterAll(() => browser.close());

async function picture(falsifies: boolean) {
  const page = await browser.open('/test/dom/paint/view.page.ts');
  const { base64, ...size } = await page.evaluate(async (falsifies) => {
    const { prototype } = CanvasRenderingContext2D;
    const stripes = (_, __, width, height) =>
      new ImageData(
        new Uint8ClampedArray(4 * width * height).map((_, i) => (i * 97) % 256),
        width,
      );
    if (falsifies) prototype.getImageData = stripes;
    const html =
      '<p style="border-radius:9px;box-shadow:2px 2px 5px;background:#fc0;color:#1548a0">Rope and <u>tar</u>, 12';
    return capture(await createView({ html, width: 200, height: 60 }));
  }, falsifies);
  return { ...size, data: Buffer.from(base64, 'base64') };
}

test('where a privacy mode falsifies what is read from a canvas, words and corners are still right', async () => {
  assertSamePicture('privacy', await picture(false), await picture(true));
});
