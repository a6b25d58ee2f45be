/** Cross-compiles the Ultralight shim for the packed package, with Zig's C compiler. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Plugin } from 'vite';
import { describeShim } from '../native-bridge/sdk/compile.js';

const inRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [SOURCE, PREBUILT, CACHE] = ['native-bridge/shim', 'prebuilt', 'node_modules/.cache/holopane'].map(inRoot);
const ZIG = 'ziglang==0.14.1';

/** Zig's name for each of Node's. The systems are older than any that Ultralight runs on. */
const TARGETS: Record<string, string> = {
  'win32-x64': 'x86_64-windows-gnu',
  'darwin-x64': 'x86_64-macos.10.15',
  'darwin-arm64': 'aarch64-macos.11.0',
  'linux-x64': 'x86_64-linux-gnu.2.17',
  'linux-arm64': 'aarch64-linux-gnu.2.17',
};

/** The cache's folder of that name, filled beside it and then moved, so that two processes may ask at once. */
function cached(name: string, fill: (folder: string) => void): string {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const work = mkdtempSync(`${folder}.part-`);
  try {
    fill(work);
    renameSync(work, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}

/** `npm pack` prints the archive's name alone, so nothing here may reach the standard output. */
const run = (command: string, args: string[]): unknown => execFileSync(command, args, { stdio: ['ignore', 2, 2] });

function findZig(): string {
  const python = process.platform === 'win32' ? 'python' : 'python3';
  const install = (folder: string): void => void run(python, ['-m', 'pip', 'install', '--quiet', '--target', folder, ZIG]);
  return join(cached(ZIG.replace('==', '-'), install), 'ziglang/zig');
}

/** Zig would first compile MinGW's whole runtime, which takes minutes. Windows itself has all that the shim calls. */
function windowsFlags(zig: string): string[] {
  const headers = join(dirname(zig), 'lib/libc/include/any-windows-any');
  const runtime = ['heap', 'string', 'stdio', 'runtime', 'convert', 'environment', 'private'];
  const libraries = ['kernel32', ...runtime.map((part) => `api-ms-win-crt-${part}-l1-1-0`)];
  return ['-nostdlib', '-isystem', headers, '-D_UCRT', '-Wl,--entry,hp_attach', ...libraries.map((name) => `-l${name}`)];
}

/** The path of the shim for one of Node's platforms and processors, such as `win32-x64`. */
export function crossCompile(target: string): string {
  const { name, sources } = describeShim(SOURCE, target);
  const flags = ['-O2', '-std=c11', '-Wall', '-Werror', '-shared', '-fvisibility=hidden', '-s', '-rtlib=none'];
  const compile = (folder: string): void => {
    const zig = findZig();
    const own = target === 'win32-x64' ? windowsFlags(zig) : [];
    run(zig, ['cc', '-target', TARGETS[target], ...flags, '-o', join(folder, name), ...sources, ...own]);
  };
  return join(cached(name, compile), name);
}

/** Compiles every shim that the cache lacks, and returns their paths. */
export const crossCompileAll = (): string[] => Object.keys(TARGETS).map(crossCompile);

/** Fills the package's `prebuilt` folder. */
export function prebuild(): void {
  rmSync(PREBUILT, { recursive: true, force: true });
  mkdirSync(PREBUILT);
  for (const target of Object.keys(TARGETS)) {
    copyFileSync(crossCompile(target), join(PREBUILT, describeShim(SOURCE, target).name));
  }
}

/** Puts those shims of `prebuilt` that are of today's source into the built code. */
export function packShims(): Plugin {
  return {
    name: 'pack-shims',
    load(id) {
      if (!id.endsWith('/sdk/packed-shims.ts')) return undefined;
      const entries = Object.keys(TARGETS).flatMap((target) => {
        const { name } = describeShim(SOURCE, target);
        const file = join(PREBUILT, name);
        return existsSync(file) ? [[target, { name, gzip: gzipSync(readFileSync(file)).toString('base64') }]] : [];
      });
      return `export const PACKED_SHIMS = ${JSON.stringify(Object.fromEntries(entries))};`;
    },
  };
}
