/**
 * What an update costs, beside other libraries and as a page grows. `PEERS=none` runs Holopane alone, and
 * `PEERS=HTMLMesh,snapdom` runs those two beside it.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { corpusURL } from '../support/corpus.js';
import { ROOT } from '../support/server.js';
import type { Subject } from './contenders.page.js';
import type { Change } from './updates.page.js';
import { figure, markdown, median } from './figures.js';

const ALL_PEERS = ['HTMLMesh', 'snapdom', 'three-html-render', 'HTML-in-Canvas'];
const PEERS = process.env.PEERS?.split(',').filter((name) => name && name !== 'none') ?? ALL_PEERS;
const MODULE = '/test/bench/updates.page.ts';
const TURNS = 5;
const SAMPLES_A_TURN = { own: 9, peer: 1 };
const PAUSE_MS = 150;

const CARD = '.content > .row > :nth-child(2) > .info-box';
/** Each case is a change, its element, and how many times faster than the fastest peer it must be. */
const PAGES: Record<string, Subject & { css: string; cases: [Change, string, number][] }> = {
  Dashboard: {
    url: corpusURL('adminlte-dashboard'),
    root: '.wrapper',
    css: `.wrapper { width: 1024px; height: 768px !important; min-height: 0 !important; overflow: hidden }
      .sidebar-menu { height: 400px; overflow: auto !important }`,
    cases: [
      ['text', `${CARD} .info-box-number`, 30],
      ['scroll', '.sidebar-menu', 6],
      ['transform', CARD, 15],
      ['opacity', CARD, 15],
    ],
  },
  HUD: {
    url: '/test/pages/hud.html',
    root: '#hud',
    css: '',
    cases: [
      ['text', '#counter', 10],
      ['scroll', '#list', 10],
      ['transform', '#card', 10],
    ],
  },
};

const printed: string[] = [];
afterAll(() => console.log(printed.join('\n\n')));

/** Each contender has a browser of its own, so that none warms a cache for the next. */
async function openContender(name: string, subject: Subject & { css?: string }) {
  const browser = await startBrowser({
    args: name === 'HTML-in-Canvas' ? ['--enable-blink-features=CanvasDrawElement'] : [],
  });
  onTestFinished(browser.close);
  if (subject.url) {
    const html = `${readFileSync(join(ROOT, subject.url), 'utf8')}<style>${subject.css}</style>`;
    browser.routes[subject.url] = (_, response) =>
      void response.writeHead(200, { 'content-type': 'text/html' }).end(html);
  }
  const page = await browser.open(name === 'Holopane' ? '/' : subject.url!);
  const module = await page.evaluateHandle(`import('${MODULE}')`);
  const call = (name: string, ...args: unknown[]) =>
    module.evaluate((module: any, [name, args]: any) => module[name](...args), [name, args]);
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Performance.enable');
  const metric = async (name: string) =>
    (await cdp.send('Performance.getMetrics')).metrics.find((entry) => entry.name === name)!.value;
  return {
    call,
    close: browser.close,
    async heapMB() {
      await cdp.send('HeapProfiler.collectGarbage');
      return (await metric('JSHeapUsedSize')) / 2 ** 20;
    },
    async takeTurn(change: Change, selector: string) {
      const count = name === 'Holopane' ? SAMPLES_A_TURN.own : SAMPLES_A_TURN.peer;
      const before = await metric('ThreadTime');
      const samples = await call('time', change, selector, count);
      const main = (1000 * ((await metric('ThreadTime')) - before)) / count;
      return samples.map((sample) => ({ ...sample, main }));
    },
  };
}
type Contender = Awaited<ReturnType<typeof openContender>>;

/**
 * What a change costs each contender, or null if it is not in the texture when the clock stops. They take turns,
 * because the machine's own speed drifts from one minute to the next.
 */
async function timeEach(contenders: Contender[], change: Change, selector: string) {
  const samples: (Record<string, number>[] | null)[] = [];
  for (const { call } of contenders) samples.push((await call('changedPixels', change, selector)) ? [] : null);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [i, { takeTurn }] of contenders.entries()) {
      // What the last contender left to its background threads must not slow this one.
      await sleep(PAUSE_MS);
      samples[i]?.push(...(await takeTurn(change, selector)));
    }
  }
  return samples.map((list) => {
    const of = (key: string) => median(list!.map((sample) => sample[key]));
    return list && { total: of('total'), issued: of('issued'), main: of('main') };
  });
}

test('updates, beside the peers', async () => {
  expect(ALL_PEERS, 'PEERS names an unknown peer').toEqual(expect.arrayContaining(PEERS));
  const names = ['Holopane', ...PEERS];
  const rows = [['Case', 'In `update()`', ...names, 'Times faster', 'Target']];
  for (const [title, subject] of Object.entries(PAGES)) {
    const contenders: Contender[] = [];
    const firsts: number[] = [];
    for (const name of names) {
      const contender = await openContender(name, subject);
      contenders.push(contender);
      firsts.push(await contender.call('start', name, subject));
      await contender.call('settle');
    }
    for (const [change, selector, target] of subject.cases) {
      const [own, ...peers] = await timeEach(contenders, change, selector);
      if (!own) throw new Error(`Holopane did not draw ${title}: ${change}.`);
      const ratio = Math.min(...peers.map((peer) => peer?.total ?? Infinity)) / own.total;
      const cells = [own, ...peers].map((cost) =>
        cost ? `${figure(cost.total)} (${figure(cost.main)})` : 'not drawn',
      );
      rows.push([
        `${title}: ${change}`,
        figure(own.issued),
        ...cells,
        isFinite(ratio) ? ratio.toFixed(1) : '',
        String(target),
      ]);
      if (isFinite(ratio)) expect.soft(ratio, `${title}: ${change}`).toBeGreaterThanOrEqual(target);
    }
    for (const { close } of contenders) await close();
    const peer = title === 'Dashboard' && firsts[names.indexOf('HTMLMesh')];
    const lead = peer ? peer / firsts[0] : NaN;
    rows.push([
      `${title}: first picture`,
      '',
      ...firsts.map(figure),
      ...(peer ? [figure(lead), '1, of HTMLMesh'] : ['', '']),
    ]);
    if (peer) expect.soft(lead, 'first picture').toBeGreaterThanOrEqual(1);
    if (peer && PEERS.includes('snapdom')) expect.soft(firsts[0]).toBeLessThan(firsts[names.indexOf('snapdom')]);
  }
  printed.push(
    markdown(rows),
    'Median ms from the change to the finished texture. In brackets is the CPU time of the main thread, with the browser frame that follows. A first picture is one cold run, shader compilation included.',
  );
});

const cards = (count: number) =>
  `<style>body { margin: 8px; font: 14px sans-serif } .card { display: inline-block; width: 220px; margin: 6px; padding: 8px; border: 1px solid #ccd; border-radius: 6px; background: #f6f7fb }</style>
  <h1 id="counter">41410</h1>${Array.from({ length: count }, (_, i) => `<div class="card"><h3>Unit ${i}</h3><p>Load <b>${i % 97}%</b></p><button>Open</button></div>`).join('')}`;
const list = (count: number) =>
  `<div id="list" style="width:300px;height:400px;overflow:auto;font:14px/20px sans-serif">${Array.from({ length: count }, (_, i) => `<div>Row <b>${i}</b></div>`).join('')}</div>`;

test('costs as a page grows', async () => {
  const rows = [['Case', 'Small', 'Large', 'Ratio', 'At most']];
  const compare = (title: string, [small, large]: number[], limit: number) => {
    rows.push([title, figure(small), figure(large), (large / small).toFixed(2), String(limit)]);
    expect.soft(large / small, title).toBeLessThanOrEqual(limit);
  };
  const contender = await openContender('Holopane', {});
  const { call, heapMB } = contender;
  const time = async (change: Change, selector: string) => (await timeEach([contender], change, selector))[0]!;
  const show = (html: string) => call('start', 'Holopane', { html });
  await show(cards(260));
  await show('');
  const empty = await heapMB();
  const [first, heap, text, scroll, textures, steady]: number[][] = [[], [], [], [], [], []];
  for (const count of [260, 2600]) {
    first.push(median([await show(cards(count)), await show(cards(count)), await show(cards(count))]));
    heap.push((await heapMB()) - empty);
    text.push((await time('text', '#counter')).total);
  }
  compare('Counter, 1,300 and 13,000 elements, ms', text, 1.5);
  compare('First picture of those, ms', first, 10);
  compare('Their JavaScript heap, MB', heap, 10);
  for (const count of [100, 10_000]) {
    await show(list(count));
    scroll.push((await time('scroll', '#list')).total);
  }
  compare('Scroll, 100 and 10,000 rows, ms', scroll, 1.5);
  await show('<div id="counter" style="font:bold 64px sans-serif">0</div>');
  for (let round = 0; round < 2; round++) {
    textures.push(await call('count', '#counter', 2500));
    steady.push(await heapMB());
  }
  compare('GL textures after 2,500 and 5,000 counter values', textures, 1);
  compare('JavaScript heap after those, MB', steady, 1.1);
  printed.push(markdown(rows));
});
