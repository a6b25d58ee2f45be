/** One suite for `View`, on every backend. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { startTestUltralight, startTestViewServer } from '../support/ultralight.js';
import { CASES } from './suite-cases.js';
import { routes } from './suite-routes.js';
import { createNodeKit } from '../native-bridge/ultralight/world.js';

let site: Awaited<ReturnType<typeof startBrowser>>;
beforeAll(async () => void (site = await startBrowser({ routes })));
afterAll(() => site.close());

async function inBrowser(address?: string) {
  const page = await site.open('/test/view/suite.page.ts');
  await page.evaluate((to) => (window as any).start(to), address);
  return {
    run: (name: string) => page.evaluate((which) => (window as any).runCase(which), name),
    close: () => page.close(),
  };
}

async function inNode(accelerated: boolean) {
  const backend = await startTestUltralight();
  const kit = await createNodeKit(backend, site.origin);
  const { create } = kit;
  kit.create = (options) => create({ accelerated, ...options });
  return {
    run: (name: string) => CASES[name].run(kit).finally(kit.clear),
    close: () => (kit.ui.dispose(), backend.stop()),
  };
}

const BACKENDS = {
  dom: () => inBrowser(),
  'ultralight gpu': () => inNode(true),
  'ultralight cpu': () => inNode(false),
  async 'ultralight server'() {
    const server = await startTestViewServer(['--allow', site.origin]);
    const { run, close } = await inBrowser(server.address);
    return { run, close: () => close().then(server.close) };
  },
};

describe.each(Object.keys(BACKENDS))('%s', (backend) => {
  let runner: { run(name: string): Promise<unknown>; close(): Promise<unknown> };
  beforeAll(async () => void (runner = await BACKENDS[backend]()));
  afterAll(() => runner?.close());
  test.each(Object.keys(CASES))('%s', async (name) => expect(await runner.run(name)).toEqual(CASES[name].expected));
});
