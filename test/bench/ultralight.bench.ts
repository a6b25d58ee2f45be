import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { findShim } from '../../native-bridge/sdk/find-shim.js';
import { connectUltralight } from '../../src/remote/index.js';
import { startRelay } from '../remote/relay.js';
import { corpusURL } from '../support/corpus.js';
import { ROOT } from '../support/server.js';
import { bundleForNode, runNode, startTestUltralight, startTestViewServer } from '../support/ultralight.js';
import { testSDK } from '../support/ultralight-setup.js';
import { createNodeKit } from '../native-bridge/ultralight/world.js';

const rounded = (row: Record<string, number>) =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Number(value.toPrecision(3))]));

test("Ultralight's costs, and what our layers add to a small update", async () => {
  const [child, sdk] = await Promise.all([bundleForNode('test/bench/ultralight.child.ts'), testSDK(), findShim()]);
  const { stdout, stderr, code } = await runNode(['--expose-gc', child, corpusURL('adminlte-dashboard')], {
    cwd: ROOT,
    env: { ...process.env, ULTRALIGHT_SDK: sdk },
  });
  expect(code, stderr).toBe(0);
  const results = JSON.parse(stdout);
  const [hud, dashboard] = ['HUD', 'dashboard'].map(
    (page) => results[`${page} counter, our layers, ms`] / results[`${page} counter, engine, ms`],
  );
  console.table(rounded({ ...results, 'HUD, we add, %': 100 * hud, 'dashboard, we add, %': 100 * dashboard }));
  expect(results['command lists while idle']).toBe(0);
  expect(Math.max(hud, dashboard)).toBeLessThanOrEqual(0.25);
});

async function messageRates(kit: Awaited<ReturnType<typeof createNodeKit>>) {
  const view = kit.ui.createView({
    width: 64,
    height: 64,
    html: '<script>holopane.onmessage = (e) => holopane.postMessage(e.data)</script>',
  });
  await view.ready;
  let answer: (data: unknown) => void;
  view.on('message', (data) => answer(data));
  const perSecond = async (count: number, data: unknown) => {
    const start = performance.now();
    for (let i = 0; i < count; i++) await new Promise((resolve) => ((answer = resolve), view.postMessage(data)));
    return (1000 * count) / (performance.now() - start);
  };
  const rates = {
    'round trips/s': await perSecond(2000, { health: 80, name: 'Ada' }),
    'binary MiB/s': 2 * 4 * (await perSecond(16, new Uint8Array(4 * 2 ** 20).fill(200))),
    'the same as base64 text, MiB/s': 2 * 4 * (await perSecond(8, Buffer.alloc(4 * 2 ** 20, 200).toString('base64'))),
  };
  kit.ui.dispose();
  return rounded(rates);
}

test('messages to an Ultralight page, in this process and over the socket', async () => {
  const backend = await startTestUltralight();
  const local = await messageRates(await createNodeKit(backend)).finally(backend.stop);
  const server = await startTestViewServer();
  const socket = await messageRates(
    await createNodeKit(await connectUltralight(server.address, { WebSocket })),
  ).finally(server.close);
  console.table({ local, socket });
  for (const rates of [local, socket])
    expect(rates['binary MiB/s']).toBeGreaterThan(rates['the same as base64 text, MiB/s']);
});

test('bytes over the socket, for the HUD at 1024x768', async () => {
  const server = await startTestViewServer();
  const relay = await startRelay(server.address);
  const rows: Record<string, Record<string, number>> = {};
  try {
    for (const accelerated of [true, false]) {
      const kit = await createNodeKit(await connectUltralight(relay.address, { WebSocket }));
      const bytes = async (work: () => Promise<unknown>) => {
        const { down } = relay;
        await work();
        return relay.down - down;
      };
      const html = `${readFileSync(join(ROOT, 'test/pages/hud.html'))}<b id="n" style="position:fixed;left:400px;top:300px">0</b>`;
      const view = kit.create({ width: 1024, height: 768, accelerated, html });
      const first = await bytes(() => view.ready);
      const changes = [];
      for (let i = 0; i < 20; i++) {
        changes.push(
          await bytes(() =>
            view
              .evaluate('n.textContent -= -37')
              .then(() => kit.until(() => view.stats.drawCalls + view.stats.uploadedBytes)),
          ),
        );
      }
      await view.snapshot();
      let frames = 0;
      const idle = await bytes(() => kit.until(() => ++frames === 200));
      rows[accelerated ? 'GPU path' : 'CPU path'] = {
        'first frame': first,
        'counter, median': changes.toSorted((a, b) => a - b)[10],
        'counter, most': Math.max(...changes),
        'idle, 200 frames': idle,
      };
      kit.ui.dispose();
    }
  } finally {
    relay.close();
    await server.close();
  }
  console.table(rows);
  for (const row of Object.values(rows))
    expect([row['counter, most'] < 20_000, row['idle, 200 frames']]).toEqual([true, 0]);
});
