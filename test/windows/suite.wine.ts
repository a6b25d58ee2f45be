/** The View suite against Ultralight for Windows. That runs in a view server, so that Wine needs no GL. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { connectUltralight } from '../../src/remote/index.js';
import { createNodeKit } from '../native-bridge/ultralight/world.js';
import { ROOT, startServer } from '../support/server.js';
import { CASES } from '../view/suite-cases.js';
import { routes } from '../view/suite-routes.js';
import { setUpWine, toWindows } from './wine.js';

const cleanups: (() => unknown)[] = [];
let kit: Awaited<ReturnType<typeof createNodeKit>>;

beforeAll(async () => {
  const [wine, site] = await Promise.all([setUpWine(), startServer(routes)]);
  const server = await wine.start('native-bridge/cli.ts', ['serve', '--root', toWindows(ROOT), '--allow', site.origin]);
  cleanups.push(site.close, server.close);
  kit = await createNodeKit(await connectUltralight(await server.firstLine(), { WebSocket }), site.origin);
  cleanups.push(() => kit.ui.dispose());
});
afterAll(async () => {
  for (const cleanup of cleanups.toReversed()) await cleanup();
});

describe.each([true, false])('accelerated: %s', (accelerated) => {
  beforeAll(() => {
    const { create } = kit;
    kit.create = (options) => create({ accelerated, ...options });
    return () => void (kit.create = create);
  });
  test.each(Object.keys(CASES))('%s', async (name) => {
    expect(await CASES[name].run(kit).finally(kit.clear)).toEqual(CASES[name].expected);
  });
});
