/** The real engine's stream, recorded in Node and replayed without it on Chromium's WebGL2. */
import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { StreamEncoder } from '../../../src/stream/encoder.js';
import { Bitmap } from '../../../src/bitmap/bitmap.js';
import { startBrowser } from '../../support/browser.js';
import { assertSamePicture } from '../../support/picture.js';
import { startTestUltralight } from '../../support/ultralight.js';

const PAGES = readdirSync(new URL('features', import.meta.url)).filter((file) => file.endsWith('.html'));
const SETTINGS = { width: 512, height: 384, deviceScale: 1, transparent: false, background: 'white', scripts: true };
const encoder = new StreamEncoder();

let backend, connection, browser, tab;
beforeAll(async () => {
  [backend, browser] = await Promise.all([startTestUltralight(), startBrowser()]);
  connection = backend.connect(encoder);
  tab = await browser.open('/test/gpu/gpu.page.ts');
  await tab.evaluate('window.player = rig(); window.decoder = new StreamDecoder(player.driver)');
});
afterAll(async () => {
  connection.dispose();
  await Promise.all([backend.stop(), browser.close()]);
});

/** Takes the chunk that the test server holds, and gives back both views' pixels in base64. */
async function replay() {
  decoder.decode(new Uint8Array(await (await fetch('/chunk', { cache: 'no-store' })).arrayBuffer()));
  const pictures = [1, 2].map((view) => player.driver.read(decoder.targets.get(view)).pixels.toBase64());
  return { pictures, error: player.gl.getError() };
}

test.each(PAGES)('%s', async (file) => {
  const pages = [];
  for (const accelerated of [true, false]) {
    const page = connection.createPage({ ...SETTINGS, accelerated }, { emit() {} });
    await page.load({ url: `/test/native-bridge/pictures/features/${file}` });
    pages.push(page);
  }
  // Images are decoded on other threads, and each arrival is one more frame.
  await expect
    .poll(
      async () => {
        await Promise.all(pages.map((page) => page.settled()));
        pages.forEach((page, i) => (page.paint(), encoder.setTarget(i + 1, page.target)));
        const chunk = encoder.take();
        browser.routes['/chunk'] = (_, response) => response.end(chunk);
        const { pictures, error } = await tab.evaluate(replay);
        const [gpu, cpu] = pictures.map((text) => ({
          ...SETTINGS,
          data: new Bitmap(SETTINGS.width, SETTINGS.height, { pixels: Buffer.from(text, 'base64') }).toRGBA(),
        }));
        assertSamePicture(`ultralight-replay-${file}`, cpu, gpu);
        return { error, isDrawn: new Set(new Uint32Array(cpu.data.buffer)).size > 50 };
      },
      { timeout: 100_000 },
    )
    .toEqual({ error: 0, isDrawn: true });
  for (const page of pages) page.dispose();
});
