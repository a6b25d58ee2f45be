/** Scenarios that need a process of their own, which must then exit by itself. Each prints one line of JSON. */
import { readFileSync } from 'node:fs';
import { startUltralight } from '../../../native-bridge/index.js';
import { StreamEncoder } from '../../../src/stream/encoder.js';

const [scenario, argument] = process.argv.slice(2);
const settings = { width: 400, height: 300, deviceScale: 1, transparent: false, background: 'white', scripts: true };
const BUSY_PAGE =
  '<h1>Text</h1><script>var held = new Float64Array(2 ** 17).fill(1); setInterval(() => (document.title += "."), 1); setTimeout(() => {}, 1e6)</script>';

/** Counts the sink's live resources. */
function countingSink() {
  const encoder = new StreamEncoder();
  const live = { count: 0 };
  const sink = new Proxy(encoder, {
    get(_, name: string) {
      if (typeof encoder[name] !== 'function') return encoder[name];
      live.count += name.startsWith('create') ? 1 : name.startsWith('destroy') ? -1 : 0;
      encoder.take();
      return encoder[name].bind(encoder);
    },
  });
  return { sink, live };
}

async function show(connection, html: string, accelerated = true) {
  const page = connection.createPage({ ...settings, accelerated }, { emit() {} });
  await page.load({ html });
  await page.settled();
  page.paint();
  return page;
}

const megabytes = () => ((globalThis as any).gc(), process.memoryUsage.rss() / 2 ** 20);

const SCENARIOS = {
  async start() {
    const error = await startUltralight(JSON.parse(argument)).then(
      () => undefined,
      (cause) => cause,
    );
    return { code: error?.code, message: error?.message };
  },
  async abandon() {
    const backend = await startUltralight({ allow: [] });
    const connection = backend.connect(new StreamEncoder());
    (await show(connection, BUSY_PAGE)).dispose();
    return (await show(connection, BUSY_PAGE)).evaluate('held.length');
  },
  async rounds() {
    const backend = await startUltralight({ allow: [] });
    const { sink, live } = countingSink();
    const connection = backend.connect(sink);
    const samples = [];
    for (let round = 1; round <= 200; round++) {
      (await show(connection, BUSY_PAGE, round % 2 === 0)).dispose();
      if (round % 20 === 0) samples.push({ megabytes: megabytes(), resources: live.count });
    }
    connection.dispose();
    await backend.stop();
    return { samples, left: live.count };
  },
  async restarts() {
    const seen = [];
    for (let round = 0; round < 10; round++) {
      const backend = await startUltralight({ allow: [] });
      const page = await show(backend.connect(new StreamEncoder()), BUSY_PAGE);
      seen.push([
        await page.evaluate('const was = localStorage.mark; localStorage.mark = 1; was ?? null'),
        !!page.target,
      ]);
      await backend.stop();
    }
    return seen;
  },
  async hang() {
    const backend = await startUltralight({ allow: [], scriptTimeout: 100 });
    const page = await show(backend.connect(new StreamEncoder()), '');
    const error = await page
      .evaluate('new Promise(() => setTimeout(function again() { Promise.resolve().then(again) }))')
      .catch((cause) => cause);
    await backend.stop();
    return error.code;
  },
  async storage() {
    const backend = await startUltralight({ allow: [], ...JSON.parse(argument) });
    const page = await show(backend.connect(new StreamEncoder()), '');
    const visits = await page.evaluate(`new Promise((done) => {
      const opening = indexedDB.open('saves');
      opening.onupgradeneeded = () => opening.result.createObjectStore('visits', { autoIncrement: true });
      opening.onsuccess = () => {
        const added = opening.result.transaction('visits', 'readwrite').objectStore('visits').add(1);
        added.transaction.oncomplete = () => done([(localStorage.visits = +(localStorage.visits ?? 0) + 1), added.result]);
      };
    })`);
    await backend.stop();
    return visits;
  },
  async fonts() {
    const file = (name: string) => `/usr/share/fonts/truetype/${name}.ttf`;
    const families = {
      Game: file('liberation/LiberationSans-Regular'),
      Wide: file('dejavu/DejaVuSans'),
      Junk: process.argv[1],
    };
    const asked = new Set<string>();
    const errors: string[] = [];
    const fontLoader = {
      fallback: 'Game',
      load: async (family: string, weight: number) =>
        family === 'Mono'
          ? readFileSync(file('liberation/LiberationMono-Regular'))
          : weight === 400
            ? families[family]
            : undefined,
      fallbackFor: (characters: string) => (asked.add(characters), 'Wide'),
    };
    const backend = await startUltralight({
      allow: [],
      fontLoader,
      logger: (level, text) => level === 'error' && errors.push(text),
    });
    const spans = ['Mono', 'Junk', 'Unknown;font-weight:bold'].map(
      (font) => `<span style="font-size:100px;font-family:${font}">i</span>`,
    );
    const page = await show(backend.connect(new StreamEncoder()), `${spans.join('')}☃`);
    const widths = await page.evaluate(
      '[...document.body.children].map((span) => Math.round(span.getBoundingClientRect().width / 10))',
    );
    return { widths, asked: [...asked], errors: [...new Set(errors)] };
  },
  async settings() {
    const errors: string[] = [];
    const backend = await startUltralight({
      allow: [],
      ...JSON.parse(argument),
      logger: (level, text) => level === 'error' && errors.push(text),
    });
    return [!!(await show(backend.connect(new StreamEncoder()), 'Text', false)).target, errors];
  },
};

console.log(JSON.stringify(await SCENARIOS[scenario]()));
