import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/server.js';
import { testSDK } from '../support/ultralight-setup.js';
import { apiReport } from './api-report.js';
import { linkedApp, run, temporaryFolder, tool, writeFiles } from './packed.js';

const work = temporaryFolder();
let archive: string, app: string, holopane: string;

beforeAll(async () => void ({ archive, app, holopane } = await linkedApp(work)));

const node = (source: string) => run(app, process.execPath, '--input-type=module', '-e', source);

test('the public API is the one in the report (if the change is meant, run `npm run api:update`)', async () => {
  await expect(apiReport(holopane)).toMatchFileSnapshot('api-report.txt');
});

test.each([
  ['a removal', 'src/view/view.d.ts', /^ +snapshot\(.*$/m, ''],
  ['a changed signature', 'src/view/view.d.ts', 'resize(width: number', 'resize(width: string'],
  ['a changed option', 'src/view/options.d.ts', 'transparent?:', 'transparent:'],
  ['a value that became a type', 'src/index.d.ts', 'export { GPUDriver', 'export type { GPUDriver'],
])('the report shows %s', (name, path, from, to) => {
  const copy = join(work, name);
  cpSync(holopane, copy, { recursive: true });
  const file = join(copy, 'dist/types', path);
  writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
  expect(apiReport(copy)).not.toBe(apiReport(holopane));
});

test('publint finds nothing', async () => {
  expect(await run(work, tool('publint'), 'run', archive, '--strict')).toContain('All good');
});

test('the types resolve, for an ES module package', async () => {
  expect(await run(work, tool('attw'), archive, '--profile', 'esm-only')).toContain('holopane/three');
});

test('the declarations are free of errors under Node’s module rules', async () => {
  const entries = ['', '/three', '/babylon', '/react', '/remote', '/ultralight', '/desktop'];
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', noEmit: true, types: ['node'] };
  writeFiles(app, {
    'all.ts': entries.map((entry, i) => `export * as entry${i} from 'holopane${entry}';`).join('\n'),
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['all.ts'] }),
  });
  const output = await run(app, tool('tsc'), '--listFiles').catch((error) => error.message);
  expect(output).toContain('holopane/dist/types/src/view/view.d.ts');
  // The engines' own declarations have errors, which are not ours to mend.
  expect(output.split('\n').filter((line) => /^(all\.ts|node_modules\/holopane\/).*error/.test(line))).toEqual([]);
});

test.each([
  ['holopane', 'GPUDriver'],
  ['holopane/three', 'Holopane'],
  ['holopane/babylon', 'Holopane'],
  ['holopane/react', 'HtmlPanel'],
  ['holopane/remote', 'connectUltralight'],
  ['holopane/ultralight', 'startUltralight'],
  ['holopane/desktop', 'DesktopWindow'],
])('%s can be imported on a server', async (entry, name) => {
  expect(await node(`import { ${name} } from '${entry}'; console.log(typeof ${name}, typeof window)`)).toBe(
    'function undefined\n',
  );
});

test.each([
  ['holopane', []],
  ['holopane/three', ['three']],
  ['holopane/babylon', ['@babylonjs/core']],
  ['holopane/react', ['@react-three/fiber', 'react', 'react-dom', 'three']],
  ['holopane/remote', []],
])('%s, with its lazy chunks, brings in only %j', async (entry, expected) => {
  const entryPoints = [join(holopane, `dist/${entry.split('/')[1] ?? 'index'}.js`)];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    format: 'esm',
    packages: 'external',
    metafile: true,
    write: false,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  expect([...new Set(imports.map(({ path }) => /^(@[^/]+\/)?[^/]+/.exec(path)![0]))].sort()).toEqual(expected);
});

test('all entries share one error class', async () => {
  const source = `import { HolopaneError } from 'holopane'; import { startUltralight } from 'holopane/ultralight';
    await startUltralight({ sdk: 'no-such-folder' }).catch((error) => console.log(error instanceof HolopaneError));`;
  expect(await node(source)).toBe('true\n');
});

test('it holds a shim for each platform, which exports what koffi binds, and the C source for the others', () => {
  const shim = (folder: string) => readdirSync(join(folder, 'native-bridge/shim'));
  expect(shim(holopane)).toEqual(shim(ROOT));
  // The magic number of the format, and where it names the processor.
  const headers = {
    'darwin-arm64': /^cffaedfe0c000001/,
    'darwin-x64': /^cffaedfe07000001/,
    'linux-arm64': /^7f454c46.{28}b700/,
    'linux-x64': /^7f454c46.{28}3e00/,
    'win32-x64': /^4d5a.*504500006486/,
  };
  const names = readdirSync(join(holopane, 'prebuilt'));
  expect(names.map((name) => /^shim-(\w+-\w+)-/.exec(name)![1])).toEqual(Object.keys(headers));
  Object.values(headers).forEach((header, i) => {
    const bytes = readFileSync(join(holopane, 'prebuilt', names[i]));
    expect(bytes.toString('hex', 0, 512)).toMatch(header);
    expect(
      ['hp_exchange', 'hp_answer', 'hp_address', 'hp_set_variable'].filter((name) => !bytes.includes(name)),
    ).toEqual([]);
  });
});

const withNoCompiler = (cwd: string, cache: string, ...args: string[]) =>
  run(cwd, 'env', 'PATH=', 'CC=', `HOLOPANE_CACHE=${cache}`, process.execPath, ...args);

test('with no compiler, the built command draws a page in the real Ultralight', async () => {
  const output = await withNoCompiler(
    app,
    join(work, 'unused'),
    join(holopane, 'dist/cli.js'),
    'doctor',
    '--sdk',
    await testSDK(),
  );
  expect(output).toMatch(/holopane\/prebuilt\/shim-[^]*^ok\b.*drawn a page/im);
});

test.each(['esm', 'cjs'] as const)(
  'an app that is bundled into one %s file runs beside koffi alone',
  async (format) => {
    const folder = join(work, `game-${format}`);
    const contents = `import { StreamEncoder } from 'holopane'; import { startUltralight } from 'holopane/ultralight';
    startUltralight({ sdk: process.argv[2] }).then(async (backend) => {
      const settings = { width: 99, height: 99, deviceScale: 1, transparent: false, background: 'white', scripts: true, accelerated: true };
      const page = backend.connect(new StreamEncoder()).createPage(settings, { emit() {} });
      await page.load({ html: '<p>Shipped</p>' });
      console.log(await page.evaluate('document.body.textContent'));
    });`;
    const outfile = join(folder, format === 'esm' ? 'game.mjs' : 'game.cjs');
    await build({
      stdin: { contents, resolveDir: app },
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      outfile,
      logLevel: 'error',
    });
    for (const name of ['koffi', '@koromix'])
      cpSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), { recursive: true });
    const cache = join(work, `cache-${format}`);
    // One is given the shim as a file beside it, and the other unpacks its own.
    if (format === 'cjs') cpSync(join(holopane, 'prebuilt'), folder, { recursive: true });
    expect([await withNoCompiler(folder, cache, outfile, await testSDK()), existsSync(cache)]).toEqual([
      'Shipped\n',
      format === 'esm',
    ]);
  },
);

test('the lock file names no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
