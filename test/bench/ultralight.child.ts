/** Measures the Ultralight backend in a fresh process, with a sink that draws nothing. Prints one line of JSON. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startUltralight } from '../../native-bridge/index.js';
import type { DrawSink } from '../../src/stream/types.js';

const HUD = `${readFileSync('test/pages/hud.html')}<b id="n" style="position:fixed;left:400px;top:300px">0</b>`;
const FRAME_MS = 17;

let lastId = 0;
let lists = 0;
const [nothing, nextId] = [() => {}, () => ++lastId];
const sink: DrawSink = {
  maxTextureSize: 16_384,
  beginSynchronize: nothing,
  endSynchronize: nothing,
  nextTextureId: nextId,
  createTexture: nothing,
  updateTexture: nothing,
  destroyTexture: nothing,
  nextRenderBufferId: nextId,
  createRenderBuffer: nothing,
  destroyRenderBuffer: nothing,
  nextGeometryId: nextId,
  createGeometry: nothing,
  updateGeometry: nothing,
  destroyGeometry: nothing,
  updateCommandList: () => void lists++,
};

const megabytes = () => ((globalThis as any).gc(), process.memoryUsage.rss() / 2 ** 20);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
async function time(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const bare = megabytes();
const started = performance.now();
const backend = await startUltralight({ allow: [] });
const results: Record<string, number> = {
  'cold start, ms': performance.now() - started,
  'engine, MiB': megabytes() - bare,
};
const connection = backend.connect(sink);

async function show() {
  const settings = { width: 1024, height: 768, deviceScale: 1, transparent: false, background: 'white' };
  const page = connection.createPage({ ...settings, scripts: true, accelerated: true }, { emit() {} });
  await page.load({ html: HUD });
  do page.paint();
  while (await page.settled());
  return page;
}

let page: Awaited<ReturnType<typeof show>>;
let others: (typeof page)[];
results['first view, ms'] = await time(async () => (page = await show()));
results['one more view, ms'] = await time(async () => (await show()).dispose());
results['six views, ms'] = await time(async () => (others = await Promise.all(Array.from({ length: 6 }, show))));
others!.pop()!.dispose();
results['engine and six views, MiB'] = megabytes() - bare;

await sleep(3000);
connection.tick(0);
const [listsBefore, cpu, idleStart] = [lists, process.cpuUsage(), performance.now()];
for (let i = 0; i < 120; i++) await sleep(FRAME_MS).then(() => connection.tick(0));
const { user, system } = process.cpuUsage(cpu);
results['six idle views at 60 Hz, % of a core'] = (user + system) / 10 / (performance.now() - idleStart);
results['command lists while idle'] = lists - listsBefore;
for (const other of others!) other.dispose();

/** The engine's time includes the page's script, which changes one counter in each frame. */
async function measureCounter(name: string, counter: string) {
  await page.evaluate(
    `const counter = ${counter}; (function step() { counter.textContent++; requestAnimationFrame(step) })()`,
  );
  const [ultralight, ours]: number[][] = [[], []];
  for (let frame = 0; frame < 600; frame++) {
    await sleep(FRAME_MS);
    const [before, drawn] = [backend.engineMilliseconds, lists];
    const start = performance.now();
    connection.tick(start);
    page.paint();
    const total = performance.now() - start;
    if (frame < 300 || lists === drawn) continue;
    ultralight.push(backend.engineMilliseconds - before);
    ours.push(total - ultralight.at(-1)!);
  }
  results[`${name} counter, engine, ms`] = median(ultralight);
  results[`${name} counter, our layers, ms`] = median(ours);
}

await measureCounter('HUD', 'n');
await page!.load({ url: process.argv[2] });
await measureCounter('dashboard', 'document.querySelector(".info-box-number")');

await backend.stop();
console.log(JSON.stringify(results));
