/** What an app does with Ultralight in its own process, on Windows. Each scenario prints one line of JSON. */
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startUltralight } from '../../native-bridge/index.js';
import { VirtualFiles } from '../../src/files/virtual-files.js';
import { StreamEncoder } from '../../src/stream/encoder.js';
import { readEveryWay } from '../native-bridge/ultralight/read-every-way.js';

const [scenario, argument] = process.argv.slice(2);
const SETTINGS = { width: 200, height: 150, deviceScale: 1, transparent: false, background: 'white', scripts: true, accelerated: true };

async function start(options = {}) {
  const backend = await startUltralight({ allow: ['http://127.0.0.1:*'], ...options });
  const files = new VirtualFiles();
  const page = backend.connect(new StreamEncoder()).createPage({ ...SETTINGS, files }, { emit() {} });
  return { backend, files, page };
}

const SCENARIOS = {
  async files() {
    const folder = mkdtempSync(join(tmpdir(), 'holopane é '));
    mkdirSync(join(folder, 'ui'));
    writeFileSync(join(folder, 'secret.txt'), 'secret');
    writeFileSync(join(folder, 'ui/menu.html'), '<script src="near.js"></script><script src="/top.js"></script>');
    writeFileSync(join(folder, 'ui/near.js'), 'var near = 1');
    writeFileSync('top.js', 'var far = 2');
    const seen: unknown[] = [];
    for (const isolated of [undefined, false]) {
      const { backend, files, page } = await start({ isolated });
      files.register('own.js', 'var own = 3');
      await page.load({ html: '<script src="own.js"></script>' });
      seen.push(await page.evaluate('own'));
      for (const url of [join(folder, 'ui/menu.html'), pathToFileURL(join(folder, 'ui/menu.html')).href]) {
        await page.load({ url });
        seen.push(await page.evaluate('near + far'));
      }
      const secret = pathToFileURL(join(folder, 'secret.txt')).href;
      seen.push(Object.values((await page.evaluate(readEveryWay(secret, isolated !== false))) as object).join(''));
      await backend.stop();
    }
    return seen;
  },
  async network() {
    const { page } = await start();
    await page.load({ html: '' });
    const fetched = await page.evaluate(`fetch('${argument}').then((r) => r.text())`);
    await page.request!(argument, { body: 'x' });
    return [fetched, await page.evaluate('document.body.textContent'), process.env.all_proxy ?? null];
  },
  async depth() {
    const { page } = await start();
    await page.load({ html: '<div style="opacity:.99;overflow:hidden"><span>x'.repeat(250) + '<table><td>x'.repeat(100) });
    const nested = await page.evaluate(`
      let last = document.body;
      for (let i = 0; i < 1200; i++) last = last.appendChild(Object.assign(document.createElement('div'), { style: 'position:relative' }));
      last.textContent = 'x';
      document.body.offsetHeight > 0 && document.body.cloneNode(true).outerHTML.length > 0`);
    await page.settled();
    return [nested, await page.evaluate('try { (function deeper() { deeper() })() } catch (error) { error.name }')];
  },
  async speed() {
    const { page } = await start();
    await page.load({ html: '' });
    const times: number[] = [];
    for (let i = 0; i < 1000; i++) {
      const begin = performance.now();
      await page.evaluate('1');
      times.push(performance.now() - begin);
    }
    return times.toSorted((a, b) => a - b)[500];
  },
};

console.log(JSON.stringify(await SCENARIOS[scenario]()));
