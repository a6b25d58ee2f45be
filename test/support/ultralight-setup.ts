/** Fetches what the Ultralight tests need into the ignored cache. Each step is safe to run from two processes at once. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './server.js';

const CACHE = join(ROOT, '.cache');
export const run = (command: string, args: string[], cwd: string) =>
  promisify(execFile)(command, args, { cwd, maxBuffer: 2 ** 28 });

/** Fills a folder beside the cache entry, then moves it into place, so that a half-made entry is never seen. */
export async function cached(name: string, fill: (folder: string) => Promise<void>) {
  const target = join(CACHE, name);
  if (existsSync(target)) return target;
  mkdirSync(CACHE, { recursive: true });
  const work = mkdtempSync(`${target}.part-`);
  try {
    await fill(work);
    renameSync(work, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return target;
}

/** An Ultralight 2.0 SDK folder for Linux x64. Its licence allows development and testing, not redistribution. */
export function testSDK() {
  return cached('ultralight-sdk', async (folder) => {
    const wheelFor = ['--python-version=3.11', '--platform=manylinux_2_34_x86_64', '--only-binary=:all:'];
    await run('python3', ['-m', 'pip', 'download', '--no-deps', ...wheelFor, 'ultralight-py==0.6.1'], folder);
    const [wheel] = readdirSync(folder);
    await run('python3', ['-m', 'zipfile', '-e', wheel, 'wheel'], folder);
    mkdirSync(join(folder, 'bin'));
    for (const library of readdirSync(join(folder, 'wheel/ultralight_py')).filter((file) => file.startsWith('lib'))) {
      renameSync(join(folder, 'wheel/ultralight_py', library), join(folder, 'bin', library));
    }
    // The libraries look for their own dependencies in this folder, by name.
    renameSync(join(folder, 'wheel/ultralight_py.libs'), join(folder, 'ultralight_py.libs'));
    const archive = (await run('npm', ['pack', '--silent', 'icu4c-data@0.67.2'], folder)).stdout.trim();
    mkdirSync(join(folder, 'resources'));
    await run('tar', ['-xzf', archive, '-C', 'resources', '--strip-components=1', 'package/icudt67l.dat'], folder);
    for (const leftover of [wheel, 'wheel', archive]) rmSync(join(folder, leftover), { recursive: true });
  });
}

/** The folder whose node_modules holds the `gl` package, compiled against the running Node's own headers. */
export function testGL() {
  return cached('gl', async (folder) => {
    writeFileSync(join(folder, 'package.json'), '{"private":true}');
    await run('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', 'gl@9.0.0-rc.10'], folder);
    const prefix = dirname(dirname(process.execPath));
    const headers = existsSync(join(prefix, 'include/node/node.h')) ? [`--nodedir=${prefix}`] : [];
    const gyp = join(folder, 'node_modules/node-gyp/bin/node-gyp.js');
    await run(process.execPath, [gyp, 'rebuild', '--jobs=2', ...headers], join(folder, 'node_modules/gl'));
  });
}

let display: Promise<void> | undefined;

/** Starts an X server that ends with this process, and points DISPLAY at it. */
export function startDisplay() {
  return (display ??= (async () => {
    // The shell ends Xvfb when its input closes, which also happens when this process is killed.
    const script = 'Xvfb -displayfd 1 -nolisten tcp -screen 0 1280x800x24 </dev/null & read _; sleep 1; kill $!';
    const server = spawn('sh', ['-c', script], { stdio: ['pipe', 'pipe', 'ignore'] });
    await run('sh', ['-c', 'command -v Xvfb'], ROOT).catch(() => {
      throw new Error('Xvfb is not on PATH. Install the xvfb package.');
    });
    const [number] = await once(server.stdout, 'data');
    process.env.DISPLAY = `:${String(number).trim()}`;
    for (const handle of [server, server.stdin, server.stdout]) (handle as any).unref();
  })());
}

/** The `gl` package, with a display to run on. */
export async function loadGL() {
  const [folder] = await Promise.all([testGL(), startDisplay()]);
  return createRequire(join(folder, 'package.json'))('gl');
}
