import type { Page } from 'playwright-core';
import { startBrowser } from '../../support/browser.js';

import { decodePNG } from '../../support/picture.js';

export const VIEWPORT = { width: 512, height: 384 };
export const ENGINES = ['three', 'babylon'] as const;
export type Engine = (typeof ENGINES)[number];

/** A caret blinks, so it is kept out of the pictures. */
const HEAD = `<!doctype html><meta charset=utf-8><style>
  body{font:16px 'Liberation Sans'}input,textarea,select,button{font:inherit}*{caret-color:#0000}</style><body>`;

const importInto = (page: Page, path: string) =>
  page.evaluate(`import(${JSON.stringify(path)}).then((m) => void Object.assign(window, m))`);

/** A browser with real scrollbars, that shows a page either plain or on a panel that fills the window 1:1. */
export async function startStage() {
  const session = await startBrowser({
    ignoreDefaultArgs: ['--hide-scrollbars'],
    args: ['--disable-smooth-scrolling'],
  });
  const tabs = new Map<string, Page>();
  const errors: Error[] = [];
  let served = 0;

  async function tab(name: Engine | 'plain') {
    if (!tabs.has(name)) {
      const page = await session.open(name === 'plain' ? '/' : '/test/dom/interact/panel.page.ts', {
        viewport: VIEWPORT,
      });
      page.on('pageerror', (error) => errors.push(error));
      tabs.set(name, page);
    }
    return tabs.get(name)!;
  }

  function urlOf(source: string) {
    if (source.startsWith('/')) return source;
    const path = `/page-${served++}.html`;
    session.routes[path] = (_request, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end(HEAD + source);
    return path;
  }

  return {
    ...session,
    /** Uncaught exceptions in any tab. */
    errors,
    /** What the window shows. */
    async picture(page: Page) {
      await page.evaluate(() => (window as any).draw?.());
      return decodePNG(await page.screenshot({ caret: 'initial' }));
    },
    /** @param source The body of a page, or the path of a whole one. */
    async show(where: Engine | 'plain', source: string, options: object = {}) {
      const page = await tab(where);
      const url = urlOf(source);
      await page.mouse.move(-9, -9);
      if (where === 'plain') await page.goto(session.origin + url);
      else await page.evaluate((all) => (window as any).show(all), { engine: where, url, ...VIEWPORT, ...options });
      await importInto(page, '/test/dom/interact/observe.page.ts');
      return page;
    },
  };
}
