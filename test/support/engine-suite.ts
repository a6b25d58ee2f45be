import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { startBrowser } from './browser.js';
import { profileOf, type Device } from './devices.js';

export const ENGINES = ['three', 'babylon'] as const;
type Engine = (typeof ENGINES)[number];

/**
 * Runs `define` once for each engine, in one browser. In the page, `start(options)` makes the global `w`: a world of
 * that engine, which is disposed of after each test. Any console error or warning fails the test.
 *
 * It runs again under the profile of each of `devices`. Those take turns at the engines, unless `ALL_ENGINES` is set.
 * With `stopsFrames` a device's page gets no frames of the window, as in a session.
 */
export function forEachEngine(
  module: string,
  define: (context: Context, engine: Engine, device?: Device) => void,
  { devices = [] as Device[], stopsFrames = false } = {},
) {
  const context = { problems: [] } as unknown as Context;
  let openAs: Device | undefined | null = null;
  async function open(device?: Device) {
    if (openAs === device) return;
    openAs = device;
    await context.page?.close();
    const settings = { viewport: { width: 640, height: 480 }, hasTouch: true };
    const isStopped = device && stopsFrames;
    context.page = await context.host.open(isStopped ? '/stopped' : module, settings, device && profileOf(device));
    if (isStopped) await context.page.evaluate(`import('${module}').then((m) => void Object.assign(window, m))`);
    context.page.on('pageerror', (error) => context.problems.push(String(error)));
    context.page.on('console', (message) => {
      const isNoise =
        /can escape its sandboxing|GPU stall|CONTEXT_LOST|GL Driver Message.*Performance|Failed to load resource/.test(
          message.text(),
        );
      if (/error|warning/.test(message.type()) && !isNoise) context.problems.push(message.text());
    });
  }
  beforeAll(async () => {
    const { routes } = (context.host = await startBrowser());
    // A document has no frames until its render-blocking scripts have come, and this one never does.
    const html =
      '<!doctype html><meta charset="utf-8"><script async blocking="render" src="/held.js"></script><body style="margin:0">';
    routes['/stopped'] = (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(html);
    routes['/held.js'] = () => {};
  });
  afterAll(() => context.host?.close());
  const enginesFor = (i: number) => (i && !process.env.ALL_ENGINES ? [ENGINES[i % 2]] : ENGINES);
  for (const [i, device] of [undefined, ...devices].entries()) {
    describe.each(enginesFor(i))(device ? `%s as on ${device}` : '%s', (engine) => {
      beforeAll(async () => {
        await open(device);
        await context.page.evaluate((name) => void ((window as any).engineName = name), engine);
      });
      afterEach(async () => {
        if (!device || !stopsFrames) await context.page.mouse.move(630, 470);
        await context.page.evaluate('stop()');
        expect(context.problems.splice(0)).toEqual([]);
      });
      define(context, engine, device);
    });
  }
}

export interface Context {
  host: Awaited<ReturnType<typeof startBrowser>>;
  page: Page;
  problems: string[];
}

export function expectColor(actual: number[], expected: number[], tolerance = 2) {
  const gap = Math.max(...expected.map((value, i) => Math.abs(value - actual[i])));
  expect(gap, `${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}
