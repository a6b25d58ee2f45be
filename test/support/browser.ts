import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type LaunchOptions } from 'playwright-core';
import { startServer, type Route } from './server.js';

export function findOnPath(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file));
}

/** Chromium with software WebGL2, grey-scale text and no way off loopback. */
export function launchChromium({ args = [], ...options }: LaunchOptions = {}): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('Chromium is not on PATH. Run `npm test`, or set CHROMIUM to its path.');
  return chromium.launch({
    executablePath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-lcd-text',
      '--force-color-profile=srgb',
      '--disable-quic',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ...args,
    ],
    ...options,
  });
}

/** A server and a browser, for one test file. */
export async function startBrowser(options: LaunchOptions & { routes?: Record<string, Route> } = {}) {
  const { routes, ...launch } = options;
  const [server, browser] = await Promise.all([startServer(routes), launchChromium(launch)]);
  return {
    browser,
    origin: server.origin,
    routes: server.routes,
    /** Opens `path`. A `.ts` or `.tsx` path is imported into an empty page, and its exports become globals. `initScript` runs first in every frame. */
    async open(path: string, context: BrowserContextOptions = {}, initScript?: string) {
      const page = await browser.newPage({ viewport: { width: 1024, height: 768 }, ...context });
      if (initScript) await page.addInitScript(initScript);
      const isModule = /\.tsx?$/.test(path);
      await page.goto(server.origin + (isModule ? '/' : path), { waitUntil: initScript ? 'domcontentloaded' : 'load' });
      if (isModule) await page.evaluate(`import(${JSON.stringify(path)}).then((m) => void Object.assign(window, m))`);
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
