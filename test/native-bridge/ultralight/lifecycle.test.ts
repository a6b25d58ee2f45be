/** Starting, stopping and diagnosing, each in a fresh process. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bundleForNode, runNode } from '../../support/ultralight.js';
import { startDisplay, testGL, testSDK } from '../../support/ultralight-setup.js';

const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
const LIBRARIES = ['UltralightCore', 'WebCore', 'Ultralight', 'AppCore'].map((name) => `bin/lib${name}.so`);
const ICU = 'resources/icudt67l.dat';
let sdk: string, child: string, cli: string;

beforeAll(async () => {
  [sdk, child, cli] = await Promise.all([
    testSDK(),
    bundleForNode('test/native-bridge/ultralight/lifecycle.child.ts'),
    bundleForNode('native-bridge/cli.ts'),
  ]);
});
afterAll(() => rmSync(folder, { recursive: true }));

async function run(scenario: string, argument = '', env = {}) {
  const cwd = mkdtempSync(join(folder, 'cwd-'));
  const result = await runNode(['--expose-gc', child, scenario, argument], {
    cwd,
    env: { ...process.env, ULTRALIGHT_SDK: sdk, ...env },
  });
  expect(result, result.stderr).toMatchObject({ code: 0, signal: null });
  expect(readdirSync(cwd)).toEqual([]);
  return JSON.parse(result.stdout);
}

/** A copy of the SDK by links, with some files left out (null) or replaced. */
function changedSDK(changes: Record<string, string | null>) {
  const copy = mkdtempSync(join(folder, 'sdk-'));
  for (const part of ['bin', 'resources']) mkdirSync(join(copy, part));
  for (const file of [...LIBRARIES, ICU]) {
    if (changes[file] === undefined) symlinkSync(join(sdk, file), join(copy, file));
    else if (changes[file] !== null) writeFileSync(join(copy, file), changes[file]);
  }
  return copy;
}

/** Libraries that state a version and can do nothing else. */
function hollowSDK(version: string) {
  const copy = changedSDK(Object.fromEntries(LIBRARIES.map((file) => [file, null])));
  const input = `const char* ulVersionString(void) { return "${version}"; }`;
  for (const file of LIBRARIES) execFileSync('cc', ['-shared', '-fPIC', '-xc', '-', '-o', join(copy, file)], { input });
  return copy;
}

describe('a start that fails names its cause', () => {
  test.each([
    ['no SDK', () => ({}), 'no-sdk', /ULTRALIGHT_SDK/],
    ['a wrong folder', () => ({ sdk: join(folder, 'nowhere') }), 'no-sdk', /nowhere does not exist/],
    [
      'a missing library',
      () => ({ sdk: changedSDK({ 'bin/libWebCore.so': null }) }),
      'missing-library',
      /libWebCore\.so is not in/,
    ],
    [
      'a broken library',
      () => ({ sdk: changedSDK({ 'bin/libUltralightCore.so': 'junk' }) }),
      'missing-library',
      /libUltralightCore\.so did not load/,
    ],
    ['no ICU data', () => ({ sdk: changedSDK({ [ICU]: null }) }), 'missing-icu', /icudt67l\.dat is not in/],
    ['short ICU data', () => ({ sdk: changedSDK({ [ICU]: 'junk' }) }), 'missing-icu', /cut short/],
    [
      'other data in place of ICU',
      () => ({ sdk: changedSDK({ [ICU]: 'junk'.repeat(2 ** 20) }) }),
      'missing-icu',
      /not ICU 67 data/,
    ],
    ['an unknown version', () => ({ sdk: hollowSDK('3.1.0') }), 'unknown-version', /3\.1\.0.*2\.0 or 1\.4/],
    [
      'a known version that lacks functions',
      () => ({ sdk: hollowSDK('1.4.0') }),
      'missing-library',
      /lack ulCreateConfig/,
    ],
    ['a root that is none', () => ({ sdk, root: join(folder, 'nowhere') }), 'bad-option', /not a folder/],
    ['a bad allow list', () => ({ sdk, allow: ['example'] }), 'bad-option', /"example".*not an origin/],
  ])('%s', async (_, options, code, message) => {
    expect(await run('start', JSON.stringify(options()), { ULTRALIGHT_SDK: '' })).toEqual({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('no compiler', async () => {
    const env = { PATH: folder, CC: '', HOLOPANE_CACHE: join(folder, 'cache') };
    expect(await run('start', '{}', env)).toEqual({
      code: 'no-compiler',
      message: expect.stringMatching(/No C compiler.*set CC/),
    });
  });
});

test('CC may have arguments', async () => {
  const env = { CC: 'cc -O0', HOLOPANE_CACHE: join(folder, 'own-cache') };
  expect([await run('start', '{ "allow": [] }', env), readdirSync(env.HOLOPANE_CACHE).length]).toEqual([{}, 1]);
});

describe('the process exits by itself', () => {
  test('with pending timers, and with a view and a backend that nobody ended', async () => {
    expect(await run('abandon')).toBe(2 ** 17);
  });

  test('after 200 views, whose memory and resources are given back', async () => {
    const { samples, left } = await run('rounds');
    const least = (from: number, key: string) =>
      Math.min(...samples.slice(from, from + 4).map((sample) => sample[key]));
    // Each page holds a megabyte, so the hundred between the two measures would show if they were kept.
    expect(least(6, 'megabytes') - least(1, 'megabytes')).toBeLessThan(50);
    expect(least(6, 'resources') - least(1, 'resources')).toBeLessThan(25);
    expect(left).toBe(0);
  });

  test('after ten starts and stops, each with fresh storage', async () => {
    expect(await run('restarts')).toEqual(Array(10).fill([null, true]));
  });

  test('after endless work that the engine cannot stop', async () => {
    expect(await run('hang')).toBe('engine-hung');
  });

  test('with storage that the next process finds, also after `file:` pages wrote it', async () => {
    const visit = (isolated?: boolean) =>
      run('storage', JSON.stringify({ storage: join(folder, 'storage'), isolated }));
    expect([await visit(false), await visit(), await visit()]).toEqual([
      [1, 1],
      [2, 2],
      [3, 3],
    ]);
  });
});

test('Ultralight has a setter for each setting', async () => {
  const sizes = {
    memoryCacheSize: 2 ** 24,
    ramSize: 2 ** 30,
    minLargeHeapSize: 2 ** 22,
    minSmallHeapSize: 2 ** 20,
    maxHeapSize: 2 ** 27,
  };
  const text = { fontHinting: 'smooth', fontGamma: 2, fontContrast: 0.5, fontStemDarkening: 0.1, fontEmbolden: 0.01 };
  const work = {
    rendererThreads: 1,
    pageCacheSize: 1,
    maxUpdateTime: 4,
    recycleDelay: 900,
    bitmapAlignment: 32,
    forceRepaint: true,
  };
  const fonts = { serif: 'a', sansSerif: 'b', fixed: 'c', cursive: 'd', fantasy: 'e', fixedSize: 9 };
  const options = {
    ...sizes,
    ...text,
    ...work,
    fonts,
    memoryProfile: 'low-memory',
    idleCollection: false,
    effectQuality: 'high',
  };
  expect(await run('settings', JSON.stringify(options))).toEqual([true, []]);
});

describe('on a system without fonts', () => {
  const env = { FONTCONFIG_FILE: join(folder, 'fonts.conf') };
  beforeAll(() =>
    writeFileSync(env.FONTCONFIG_FILE, `<fontconfig><cachedir>${folder}/font-cache</cachedir></fontconfig>`),
  );

  test('a start and the doctor say so', async () => {
    expect(await run('start', '{}', env)).toEqual({ code: 'no-fonts', message: expect.stringMatching(/fontLoader/) });
    const { code, stdout } = await runNode([cli, 'doctor', '--sdk', sdk], { env: { ...process.env, ...env } });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/FAIL +Engine +The system has no fonts/)]);
  });

  test("the app's loader gives every font", async () => {
    expect(await run('fonts', '', env)).toEqual({
      widths: [6, 2, 2],
      asked: ['☃'],
      errors: [expect.stringMatching(/"Junk" is no whole TrueType/)],
    });
  });

  test('a loader without its fallback is refused', async () => {
    const { code } = await run('start', '{ "fontLoader": { "fallback": "Game" } }', env);
    expect(code).toBe('no-fonts');
  });
});

describe('holopane doctor', () => {
  test('passes a good set-up', async () => {
    const [cwd] = await Promise.all([testGL(), startDisplay()]);
    const { code, stdout } = await runNode([cli, 'doctor', '--sdk', sdk], { cwd });
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(/ {2,}/, 2).join(' ')),
    ).toEqual(
      ['SDK', 'Libraries', 'ICU data', 'Compiler', 'koffi', 'Version', 'Engine', 'GL'].map((name) => `ok ${name}`),
    );
    expect([code, /Ultralight 2\.0\.0/.test(stdout)]).toEqual([0, true]);
  });

  test('names every fault at once, each with its remedy', async () => {
    const env = {
      PATH: folder,
      HOLOPANE_CACHE: join(folder, 'cache'),
      ULTRALIGHT_SDK: changedSDK({ 'bin/libAppCore.so': null, [ICU]: null }),
    };
    const { code, stdout } = await runNode([cli, 'doctor'], { env, cwd: folder });
    expect(code).toBe(1);
    for (const line of [
      /FAIL +Libraries.*libAppCore\.so.*Put /,
      /FAIL +ICU data.*Copy /,
      /FAIL +Compiler.*Install /,
      /- +Version/,
      /warn +GL.*npm install/,
    ]) {
      expect(stdout).toMatch(line);
    }
  });
});
