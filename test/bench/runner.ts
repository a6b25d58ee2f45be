/** A workload in a browser of its own, with the CPU time of its main thread. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { ROOT } from '../support/server.js';
import type { Workload } from './workloads.js';

export async function openRunner(contender: string, workload: Workload, options = {}) {
  const { url = '/workload.html', html, step } = workload;
  const browser = await startBrowser({
    args: contender === 'HTML-in-Canvas' ? ['--enable-blink-features=CanvasDrawElement'] : [],
  });
  onTestFinished(browser.close);
  const body = (workload.url ? readFileSync(join(ROOT, url), 'utf8') : '') + html;
  browser.routes[url] = (_, response) => void response.writeHead(200, { 'content-type': 'text/html' }).end(body);
  const page = await browser.open(contender === 'Holopane' ? '/' : url);
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
  /** Straight through CDP, whose own cost on the main thread is the least. */
  const run = async (expression: string) => {
    const reply = await cdp.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
    if (reply.exceptionDetails) throw new Error(reply.exceptionDetails.exception?.description);
    return reply.result.value;
  };
  const cpu = async () =>
    1000 * (await cdp.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')!.value;
  await run(`import('/test/bench/frames.page.ts').then((module) => void (window.bench = module))`);
  await run(`bench.start(...${JSON.stringify([contender, url, step, options])}).then(bench.settle)`);
  return {
    run,
    async frames(count: number, changes: (frame: number) => boolean = () => true) {
      const frames: Record<string, number>[] = [];
      await cdp.send('Animation.setPlaybackRate', { playbackRate: 1 });
      for (let i = 0; i < count; i++) {
        await run('bench.drain()');
        const before = await cpu();
        const frame = await run(`bench.frame(${changes(i)})`);
        frames.push({ ...frame, cpu: (await cpu()) - before });
      }
      return frames;
    },
    /** Holds the page's animations, which would take a core from the next contender. */
    pause: () => cdp.send('Animation.setPlaybackRate', { playbackRate: 0 }),
    async profile(name: string) {
      await cdp.send('Profiler.enable');
      await cdp.send('Profiler.setSamplingInterval', { interval: 100 });
      await cdp.send('Profiler.start');
      return async () => {
        mkdirSync(join(ROOT, 'test-results'), { recursive: true });
        const { profile } = await cdp.send('Profiler.stop');
        writeFileSync(join(ROOT, `test-results/${name.replaceAll(' ', '-')}.cpuprofile`), JSON.stringify(profile));
      };
    },
  };
}

export type Runner = Awaited<ReturnType<typeof openRunner>>;
