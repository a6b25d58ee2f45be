import { join } from 'node:path';
import { createServer, preview, resolveConfig } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { addressOf, CATALOGUE } from '../../demos/catalogue.js';
import { startBrowser } from '../support/browser.js';
import { decodePNG } from '../support/picture.js';
import { ROOT } from '../support/server.js';
import { startTestViewServer } from '../support/ultralight.js';
import { buildSite, Visit } from './site.js';
import { connectTo, TOURS } from './tours.js';

const DEMOS = CATALOGUE.flatMap(({ name, threeOnly }) =>
  ['three', 'babylon'].slice(0, threeOnly ? 1 : 2).map((engine) => [name, engine]),
);

let harness: Awaited<ReturnType<typeof startBrowser>>, site: string, visit: Visit;
const open = async (path: string) =>
  (visit = await Visit.open(harness.browser, path.startsWith('http') ? path : harness.origin + site + path));

beforeAll(async () => void ([site, harness] = await Promise.all([buildSite(), startBrowser()])));
afterAll(() => harness?.close());
afterEach(async () => {
  await visit?.page.close();
  expect(visit?.errors ?? []).toEqual([]);
});

/** How many colours the middle of the window has. A canvas that drew nothing has one. */
async function colors() {
  const session = await visit.page.context().newCDPSession(visit.page);
  const { data } = await session.send('Page.captureScreenshot', {
    clip: { x: 220, y: 140, width: 300, height: 180, scale: 1 },
  });
  return new Set(new Uint32Array(Uint8Array.from(decodePNG(Buffer.from(data, 'base64')).data).buffer)).size;
}

test('the index has a picture of each demo, and a link for each of its engines', async () => {
  const { page } = await open('index.html');
  const links = await page.$$eval('article nav a', (all) => all.map((link) => link.getAttribute('href')));
  expect(links).toEqual(DEMOS.map(([name, engine]) => addressOf(name, engine)));
  const widths = await page.$$eval('article img', (all: HTMLImageElement[]) =>
    Promise.all(all.map((image) => image.decode().then(() => image.naturalWidth))),
  );
  expect(widths).toEqual(CATALOGUE.map(() => 1280));
});

test.each(DEMOS)(
  '%s in %s draws, answers, and shows its figures and source',
  async (name, engine) => {
    const { page } = await open(addressOf(name, engine));
    await visit.ready();
    await TOURS[name](visit);
    await visit.until(`/^\\d/.test(document.querySelector('#update').textContent)`);
    await expect.poll(() => visit.step().then(colors), { timeout: 60_000 }).toBeGreaterThan(500);

    await visit.clickHost('#show-source');
    const sources = await page.$$eval('#source nav button', async (tabs: HTMLElement[]) => {
      const texts: string[] = [];
      for (const tab of tabs)
        texts.push((await tab.onclick!(null as any), document.querySelector('#source pre')!.textContent!));
      return texts;
    });
    expect(sources[0]).toMatch(/export function (build|mount)/);
    expect(sources.at(-1)).toContain(`from 'holopane/${engine}'`);
    expect(new Set(sources).size).toBe(sources.length);
  },
  300_000,
);

test('with a view server, the Ultralight demo runs the menu on the real engine', async () => {
  const server = await startTestViewServer(['--root', join(ROOT, 'demos/public')]);
  try {
    const { page } = await open(addressOf('ultralight', 'three'));
    await visit.ready();
    await connectTo(visit, server.address);
    const inPage = (source: string) => page.evaluate(`demo.ui.views[0].evaluate(${JSON.stringify(source)})`);
    expect(await inPage('navigator.userAgent')).toContain('Ultralight');
    await visit.click('#launch');
    await expect
      .poll(() => visit.step().then(() => inPage('sorties.textContent')), { timeout: 60_000 })
      .toContain('Sortie 1');
  } finally {
    await visit.page.close();
    await server.close();
  }
}, 300_000);

test('the dev server of `npm start` listens on loopback, and runs a demo from the source', async () => {
  const settings = {
    cacheDir: join(ROOT, '.cache/vite-test'),
    server: { port: 0, hmr: false },
    logLevel: 'error',
  } as const;
  const server = await (await createServer({ configFile: join(ROOT, 'vite.config.ts'), ...settings })).listen();
  try {
    expect(server.httpServer!.address()).toMatchObject({ address: '127.0.0.1' });
    await open(server.resolvedUrls!.local[0] + addressOf('files', 'babylon'));
    await visit.ready();
    await TOURS.files(visit);
  } finally {
    await visit.page.close();
    await server.close();
  }
}, 300_000);

test('`npm run start:lan` serves the built site over HTTPS, and only it listens beyond loopback', async () => {
  const settings = { configFile: join(ROOT, 'vite.config.ts'), mode: 'lan', logLevel: 'error' } as const;
  const hostOf = async (mode: string) =>
    (await resolveConfig({ ...settings, mode }, 'serve', mode, 'production', true)).preview.host;
  expect([await hostOf('lan'), await hostOf('production')]).toEqual([true, '127.0.0.1']);
  const server = await preview({
    ...settings,
    build: { outDir: join(ROOT, site) },
    preview: { host: '127.0.0.1', port: 0 },
  });
  try {
    const page = await harness.browser.newPage({ ignoreHTTPSErrors: true });
    await page.goto(server.resolvedUrls!.local[0]);
    expect([page.url().slice(0, 6), await page.locator('article').count()]).toEqual(['https:', CATALOGUE.length]);
    await page.close();
  } finally {
    await server.close();
  }
});
