import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { startBrowser } from './browser.js';

export const ENGINES = ['three', 'babylon'] as const;

/**
 * Runs `define` once for each engine, in one browser. In the page, `start(options)` makes the global `w`: a world of
 * that engine, which is disposed of after each test. Any console error or warning fails the test.
 */
export function forEachEngine(module: string, define: (context: Context, engine: 'three' | 'babylon') => void) {
  const context = { problems: [] } as unknown as Context;
  beforeAll(async () => {
    context.host = await startBrowser();
    context.page = await context.host.open(module, { viewport: { width: 640, height: 480 }, hasTouch: true });
    context.page.on('pageerror', (error) => context.problems.push(String(error)));
    context.page.on('console', (message) => {
      const isNoise =
        /can escape its sandboxing|GPU stall|CONTEXT_LOST|GL Driver Message.*Performance|Failed to load resource/.test(
          message.text(),
        );
      if (/error|warning/.test(message.type()) && !isNoise) context.problems.push(message.text());
    });
  });
  afterAll(() => context.host?.close());
  describe.each(ENGINES)('%s', (engine) => {
    beforeAll(() => context.page.evaluate((name) => void ((window as any).engineName = name), engine));
    afterEach(async () => {
      await context.page.mouse.move(630, 470);
      await context.page.evaluate('stop()');
      expect(context.problems.splice(0)).toEqual([]);
    });
    define(context, engine);
  });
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
