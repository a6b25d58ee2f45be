/**
 * What each release promised, against today's packed package. A release's folder never changes. It holds its declarations,
 * programs written against it, and the data that those wrote with it.
 */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { linkedApp, run, temporaryFolder, writeFiles } from '../package/packed.js';
import { hostPage, tryFolder } from '../package/samples.js';
import { launchChromium } from '../support/browser.js';
import { ROOT } from '../support/server.js';
import { startDisplay, testGL, testSDK } from '../support/ultralight-setup.js';
import { breaksOf, typeErrors } from './breaks.js';
import { ADDITIONS, BREAKS, edited } from './changes.js';

const HERE = join(ROOT, 'test/released');
const RELEASES = readdirSync(HERE).filter((name) => /^\d/.test(name));
const read = (...path: string[]) => readFileSync(join(HERE, ...path), 'utf8');

const work = temporaryFolder();
let app: string, browser: Browser;
const newFolder = () => mkdtempSync(join(app, 'case-'));

beforeAll(async () => {
  [{ app }, browser] = await Promise.all([linkedApp(work), launchChromium()]);
  symlinkSync(join(await testGL(), 'node_modules/gl'), join(app, 'node_modules/gl'));
});
afterAll(() => browser?.close());

/** Bundles a program in a copy of its release's folder, which it may write to. */
async function prepare(release: string, program: string, platform: 'node' | 'browser') {
  const folder = newFolder();
  cpSync(join(HERE, release), folder, { recursive: true });
  await build({
    entryPoints: [join(folder, 'programs', program)],
    outfile: join(folder, 'main.js'),
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    platform,
    packages: platform === 'node' ? 'external' : 'bundle',
  });
  return folder;
}

async function runInNode(folder: string) {
  await startDisplay();
  const settings = [
    `DISPLAY=${process.env.DISPLAY}`,
    `ULTRALIGHT_SDK=${await testSDK()}`,
    `HOLOPANE_CACHE=${join(ROOT, '.cache/shim')}`,
  ];
  // A program that hangs must not outlive its test, and neither may its server.
  return run(folder, 'env', ...settings, 'timeout', '110', process.execPath, 'main.js');
}

describe.each(RELEASES)('release %s', (release) => {
  const sources = readdirSync(join(HERE, release, 'programs'));

  test('every use that its declarations allowed still compiles', async () => {
    expect(await breaksOf(read(release, 'api.d.ts'), newFolder())).toEqual([]);
  });

  test('its programs compile', async () => {
    const files = Object.fromEntries(sources.map((name) => [name, read(release, 'programs', name)]));
    expect(await typeErrors(newFolder(), files)).toEqual([]);
  });

  test.each(sources.filter((name) => name.includes('.browser.')))('%s turns from gold to lime', async (name) => {
    const folder = await prepare(release, name, 'browser');
    await tryFolder(browser, writeFiles(folder, { 'index.html': hostPage('main.js') }));
  });

  test.each(sources.filter((name) => name.includes('.node.')))('%s passes its own checks', async (name) => {
    expect(await runInNode(await prepare(release, name, 'node'))).toBe('done\n');
  });
});

describe('the guard', () => {
  const frozen = read('0.1.0/api.d.ts');
  let reported: string[];

  beforeAll(async () => {
    const standIn = edited(
      frozen,
      BREAKS.map(([, , ...edit]) => edit),
    );
    reported = (await breaksOf(frozen, newFolder(), standIn)).map((line) => line.split(':')[0]);
  });

  test.each(BREAKS)('reports %s', (_, name) => expect(reported).toContain(name));

  test('lets additions pass', async () => {
    expect(await breaksOf(frozen, newFolder(), edited(frozen, ADDITIONS))).toEqual([]);
  });

  test('fails when stored data is not found', async () => {
    const folder = await prepare('0.1.0', 'storage.node.ts', 'node');
    rmSync(join(folder, 'storage'), { recursive: true });
    await expect(runInNode(folder)).rejects.toThrow(/AssertionError[^]*level/);
  });
});
