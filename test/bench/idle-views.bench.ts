import { expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';

const FRAMES = 5000;

/** The bytes of a sampled heap profile, by function. */
function allocations(node, totals = new Map<string, number>()) {
  const name = node.callFrame.functionName || '(anonymous)';
  if (node.selfSize) totals.set(name, (totals.get(name) ?? 0) + node.selfSize);
  for (const child of node.children) allocations(child, totals);
  return totals;
}

test.each(['three', 'babylon'])('fifty idle views in %s', async (engine) => {
  const host = await startBrowser();
  try {
    const page = await host.open('/test/support/world.page.ts');
    await page.evaluate(async (name) => {
      window.engineName = name;
      start();
      const html = '<h1>Status</h1><p>All systems <b>ready</b></p><button>Launch</button>';
      const panels = Array.from({ length: 50 }, () => w.add(w.ui.createPanel({ html, width: 200, height: 150 })));
      panels.forEach((panel, i) => w.place(panel, [((i % 10) - 4.5) * 0.21, (Math.floor(i / 10) - 2) * 0.16, -2]));
      await Promise.all(panels.map(({ view }) => view.ready));
      await w.frame();
      window.time = (frames, work = () => w.ui.update()) => {
        const start = performance.now();
        for (let i = 0; i < frames; i++) work(i);
        return (performance.now() - start) / frames;
      };
    }, engine);
    await page.evaluate(`time(${4 * FRAMES})`);
    const idle = await page.evaluate<number>(`time(${FRAMES})`);
    const cdp = await page.context().newCDPSession(page);
    const collected = { includeObjectsCollectedByMinorGC: true, includeObjectsCollectedByMajorGC: true };
    await cdp.send('HeapProfiler.startSampling', { samplingInterval: 256, ...collected });
    await page.evaluate(`time(${FRAMES})`);
    const sources = [...allocations((await cdp.send('HeapProfiler.stopSampling')).profile.head)].sort(
      (a, b) => b[1] - a[1],
    );
    const calls = await page.evaluate<string[]>('glCalls(() => time(100))');
    const change = await page.evaluate(() =>
      time(50, (i) => {
        w.ui.views[0].document.querySelector('b').textContent = i;
        w.ui.update();
        w.pixel(0, 0);
      }),
    );
    console.table({
      [engine]: {
        'idle ms a frame': +idle.toFixed(4),
        'one change ms': +change.toFixed(2),
        'GL calls': calls.length,
        'bytes a frame': Math.round(sources.reduce((sum, [, bytes]) => sum + bytes, 0) / FRAMES),
        'mostly from': sources
          .slice(0, 6)
          .map(([name, bytes]) => `${name} ${Math.round(bytes / FRAMES)}`)
          .join(', '),
      },
    });
    expect(calls).toEqual([]);
    expect(idle / change).toBeLessThan(0.2);
  } finally {
    await host.close();
  }
});
