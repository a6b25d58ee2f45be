import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import type { Route } from '../../support/server.js';
import './globals.js';

export const ENGINES = ['three', 'babylon'] as const;

export const serve =
  (body: string | Uint8Array, type = 'text/html'): Route =>
  (_, response) =>
    void response.writeHead(200, { 'content-type': type }).end(body);

/** One browser for a test file. `open` gives a host page, which is closed after the test and must not have thrown. */
export function useStage(options: Parameters<typeof startBrowser>[0] = {}) {
  let pages: Page[] = [];
  let thrown: string[] = [];
  const stage = {
    browser: undefined as unknown as Awaited<ReturnType<typeof startBrowser>>,
    /** `prepare` runs before the engine starts. */
    async open(engine: string = 'three', prepare?: () => void) {
      const page = await stage.browser.open('/');
      pages.push(page);
      page.on(
        'pageerror',
        (error) => void (/on purpose/.test(error.message) || thrown.push(error.stack ?? error.message)),
      );
      if (prepare) await page.evaluate(prepare);
      await page.evaluate(`import('/test/dom/host/${engine}.page.ts').then((m) => void Object.assign(window, m))`);
      return page;
    },
  };
  beforeAll(async () => void (stage.browser = await startBrowser(options)));
  afterAll(() => stage.browser.close());
  afterEach(async () => {
    await Promise.all(pages.map((page) => page.context().close()));
    const errors = thrown;
    pages = [];
    thrown = [];
    expect(errors).toEqual([]);
  });
  return stage;
}
