/** Ultralight in an app's own process, on Windows. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeCertificate, startSite } from '../native-bridge/network/sites.js';
import { bundleForNode, runNode } from '../support/ultralight.js';
import { testSDK } from '../support/ultralight-setup.js';
import { setUpWine } from './wine.js';

const CHILD = 'test/windows/app.child.ts';
/** Wine adds to each call into the system. A stack of 64 MB, whose pages are all touched in each call, gives far more. */
const MOST_TIMES_LINUX = 10;
let wine: Awaited<ReturnType<typeof setUpWine>>;
beforeAll(async () => void (wine = await setUpWine()));

async function run(...args: string[]) {
  const { code, stdout, stderr } = await (await wine.start(CHILD, args)).ended;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('the doctor passes', async () => {
  const { code, stdout } = await (await wine.start('native-bridge/cli.ts', ['doctor'])).ended;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/ok +Engine .*drawn a page/)]);
});

test('without a root, strings, virtual files and pages on a drive load, and nothing else is read', async () => {
  expect(await run('files')).toEqual([3, 3, 3, '', 3, 3, 3, '']);
});

test('requests over https are changed on their way', async () => {
  const [folder, trusted] = [mkdtempSync(join(tmpdir(), 'holopane-')), join(wine.sdk, 'resources/cacert.pem')];
  onTestFinished(() => [folder, trusted].forEach((path) => rmSync(path, { recursive: true })));
  const tls = makeCertificate(folder);
  writeFileSync(trusted, tls.cert);
  expect(await run('network', (await startSite(tls)).origin)).toEqual(['GET answered', 'POST answered', null]);
});

test("the thread's stack holds the deepest page, and endless recursion is an exception", async () => {
  expect(await run('depth')).toEqual([true, 'RangeError']);
});

test('benchmark: a round trip into the page, against Linux', async () => {
  const env = { ...process.env, ULTRALIGHT_SDK: await testSDK() };
  const [windows, linux] = [await run('speed'), +(await runNode([await bundleForNode(CHILD), 'speed'], { env })).stdout];
  console.log(`The median round trip takes ${windows.toFixed(3)} ms under Wine, and ${linux.toFixed(3)} ms on Linux.`);
  expect(windows / linux).toBeLessThan(MOST_TIMES_LINUX);
});
