/** The real Ultralight engine and a headless WebGL2 context, for tests in Node. */
import { execFile, spawn, type ExecFileOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';
import { createHeadless } from '../../native-bridge/desktop/index.js';
import { startUltralight, type UltralightOptions } from '../../native-bridge/index.js';
import { rawImports, ROOT } from './server.js';
import { loadGL, testSDK } from './ultralight-setup.js';

process.env.HOLOPANE_CACHE ??= join(ROOT, '.cache/shim');

export const LOOPBACK = ['http://127.0.0.1:*', 'http://localhost:*'];

/** A backend whose root is the checkout, and which refuses every connection that is not to loopback. */
export async function startTestUltralight(options: UltralightOptions = {}) {
  return startUltralight({ sdk: await testSDK(), root: ROOT, allow: LOOPBACK, ...options });
}

/** A context from the `gl` package, on an X server that ends with this process. */
export async function createTestGL(width = 64, height = 64): Promise<WebGL2RenderingContext> {
  return createHeadless(width, height, await loadGL()).gl;
}

/** Bundles a module of the checkout for plain Node, as the package's build does, and returns the bundle's path. */
export async function bundleForNode(path: string) {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, path)],
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    packages: 'external',
    plugins: [rawImports],
    write: false,
  });
  const [{ contents, hash }] = outputFiles;
  const file = join(ROOT, '.cache/bundles', `${basename(path, '.ts')}-${hash.replace(/\W/g, '')}.mjs`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, contents);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}

/** Runs Node until it exits by itself. */
export function runNode(args: string[], options: ExecFileOptions = {}) {
  return new Promise<{ code: number | null; signal: string | null; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, args, { timeout: 110_000, ...options }, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, signal: child.signalCode, stdout: `${stdout}`, stderr: `${stderr}` }),
    );
  });
}

/** Runs `holopane serve`, on the checkout unless `args` name another root. */
export async function startTestViewServer(args: string[] = [], env: NodeJS.ProcessEnv = {}) {
  const [cli, sdk] = await Promise.all([bundleForNode('native-bridge/cli.ts'), testSDK()]);
  const child = spawn(process.execPath, [cli, 'serve', '--root', ROOT, ...args], {
    env: { ...process.env, ULTRALIGHT_SDK: sdk, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const exited = once(child, 'exit');
  await Promise.race([once(child.stdout, 'data'), exited]);
  if (!output.stdout) throw new Error(`The view server did not start: ${output.stderr}`);
  return {
    address: output.stdout.trim(),
    output,
    /** The ids of the server's engine processes. */
    workers: () =>
      readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number),
    async close() {
      child.kill();
      await exited;
    },
  };
}
