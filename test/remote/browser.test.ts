/** Real Ultralight in a real browser, with a real mouse and keyboard. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { startTestViewServer } from '../support/ultralight.js';

let site: Awaited<ReturnType<typeof startBrowser>>;
let server: Awaited<ReturnType<typeof startTestViewServer>>;
beforeAll(async () => void ([site, server] = await Promise.all([startBrowser(), startTestViewServer()])));
afterAll(() => Promise.all([site.close(), server.close()]));

test.each(['three', 'babylon'])('%s: clicks, types, and survives a lost context', async (engine) => {
  const page = await site.open('/test/remote/browser.page.ts');
  const errors: unknown[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const until = (check: string) => page.evaluate(`until(() => ${check})`);
  await page.evaluate(`start('${engine}', '${server.address}')`);
  expect(await page.evaluate('world.pixel(200, 180)')).toEqual([255, 0, 0, 255]);

  await page.mouse.click(200, 110);
  await until('view.hasInputFocus && document.activeElement.localName === "textarea"');
  await page.keyboard.type('Hi there');
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText('日本');
  await page.mouse.click(200, 180);
  await until('messages.length && world.pixel(200, 180)[1] > 0 && world.canvas.style.cursor === "pointer"');
  expect(await page.evaluate('[messages, world.pixel(200, 180)]')).toEqual([['Hi ther日本'], [128, 64, 0, 255]]);

  await page.evaluate(`(async () => {
    const control = world.gl.getExtension('WEBGL_lose_context');
    const next = (name) => new Promise((done) => world.canvas.addEventListener(name, () => setTimeout(done), { once: true }));
    await Promise.all([next('webglcontextlost'), control.loseContext()]);
    view.sendPointer({ type: 'move', x: 1, y: 1 });
    await Promise.all([next('webglcontextrestored'), control.restoreContext()]);
  })()`);
  await until('world.pixel(200, 180).join() === "128,64,0,255"');
  expect([await page.evaluate('view.evaluate("field.value")'), errors]).toEqual(['Hi ther日本', []]);

  await page.close();
  await expect.poll(() => server.workers().length, { timeout: 90_000 }).toBe(0);
});
