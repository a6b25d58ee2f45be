import { afterAll, beforeAll, expect, test } from 'vitest';
import { serve } from '../dom/host/stage.js';
import { startBrowser } from '../support/browser.js';
import { decodePNG, pixelAt } from '../support/picture.js';

declare const render: (props: object) => void;
declare const panel: { current: any };
declare const state: { mounted: number; messages: unknown[] };

let browser: Awaited<ReturnType<typeof startBrowser>>;
beforeAll(async () => void (browser = await startBrowser()));
afterAll(() => browser.close());

test('under StrictMode, children keep their context and state, take real input, and leave nothing behind', async () => {
  const page = await browser.open('/test/react/app.page.tsx', { viewport: { width: 200, height: 100 } });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => void (message.type() === 'error' && errors.push(message.text())));
  const shows = (text: string) =>
    page.evaluate(
      (text) =>
        until(() => (step(), panel.current?.view.isReady && panel.current.view.document?.body.textContent === text)),
      text,
    );
  const screenColor = async () => {
    await page.evaluate(() => step());
    return pixelAt(decodePNG(await page.screenshot()), 150, 90);
  };

  await page.evaluate(() => render({}));
  await shows('Ada 0');
  expect(await screenColor()).toEqual([255, 0, 0, 255]);
  await page.mouse.click(50, 25);
  await shows('Ada 1');
  await page.evaluate(() => click(panel.current.view, 'input'));
  await page.keyboard.type('hi');

  await page.evaluate(() => render({ theme: 'blue', width: 180 }));
  await expect.poll(screenColor, { timeout: 60_000 }).toEqual([0, 0, 255, 255]);
  await shows('Ada 1');
  const live = () => page.evaluate(() => [document.querySelectorAll('iframe[sandbox]').length, state.mounted]);
  expect(
    await page.evaluate(() => [panel.current.view.width, panel.current.view.document.querySelector('input').value]),
  ).toEqual([180, 'HI']);
  expect(await live()).toEqual([1, 1]);

  await page.evaluate(() =>
    render({ html: 'page<script>holopane.postMessage(1); document.currentScript.remove()</script>' }),
  );
  await shows('page');
  expect(await page.evaluate(() => state.messages)).toEqual([1]);
  expect(await live()).toEqual([1, 0]);

  await page.evaluate(() => render({ shown: false }));
  await expect.poll(live, { timeout: 60_000 }).toEqual([0, 0]);
  await page.evaluate(() => render({}));
  await shows('Ada 0');
  expect(errors).toEqual([]);
});

test('children show and take input under a strict policy with Trusted Types', async () => {
  const policy = "default-src 'self'; require-trusted-types-for 'script'; trusted-types holopane";
  const host = '<!doctype html><link rel="stylesheet" href="/card.css"><script type="module" src="/host.js"></script>';
  Object.assign(browser.routes, {
    '/card.css': serve('body { margin: 0 } .card { height: 100px }', 'text/css'),
    '/host.js': serve("import * as all from '/test/react/app.page.tsx'; Object.assign(window, all)", 'text/javascript'),
    '/host': (_, response) =>
      void response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy }).end(host),
  });
  const page = await browser.open('/host', { viewport: { width: 200, height: 100 } });
  const shows = (text: string) =>
    page.evaluate(
      (text) =>
        until(() => (step(), panel.current?.view.isReady && panel.current.view.document?.body.textContent === text)),
      text,
    );
  await page.evaluate(() => render({}));
  await shows('Ada 0');
  await page.evaluate(() => step());
  expect(pixelAt(decodePNG(await page.screenshot()), 150, 90)).toEqual([255, 0, 0, 255]);
  await page.mouse.click(50, 25);
  await shows('Ada 1');
  await page.close();
});
