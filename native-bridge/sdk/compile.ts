/** Compiles the C shim on first use, into a cache keyed by its source. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { HolopaneError } from '../../src/base/errors.js';

const IS_WINDOWS = process.platform === 'win32';
const GET_COMPILER: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Run `xcode-select --install`',
  win32: 'Install the Visual Studio Build Tools and start from their x64 prompt',
};

/** This module runs from the checkout and from a bundle, so the folder is looked for upwards from it. */
function sourceFolder(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); ; folder = dirname(folder)) {
    for (const place of ['native-bridge/shim', 'node_modules/holopane/native-bridge/shim']) {
      if (existsSync(join(folder, place, 'records.h'))) return join(folder, place);
    }
    if (folder === dirname(folder)) {
      const remedy = 'Leave the holopane package out of your bundle, or install it again.';
      throw new HolopaneError('no-shim', 'The C source of the Ultralight shim was not found.', remedy);
    }
  }
}

function cacheFolder(): string {
  const { HOLOPANE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  if (HOLOPANE_CACHE) return resolve(HOLOPANE_CACHE);
  return join((IS_WINDOWS ? LOCALAPPDATA : XDG_CACHE_HOME) || join(homedir(), usual), 'holopane');
}

function argumentsFor(compiler: string, sources: string[], output: string): string[] {
  if (/(^|[\\/-])cl(\.exe)?$/i.test(compiler)) return ['/nologo', '/O2', '/std:c11', '/LD', ...sources, `/Fe${output}`];
  const posix = ['-fPIC', '-fvisibility=hidden', '-pthread', ...(process.platform === 'linux' ? ['-ldl'] : [])];
  return ['-O2', '-std=c11', '-shared', '-o', output, ...sources, ...(IS_WINDOWS ? [] : posix)];
}

async function compile(sources: string[], output: string): Promise<void> {
  const compilers = process.env.CC ? [process.env.CC] : [...(IS_WINDOWS ? ['cl'] : ['cc']), 'clang', 'gcc'];
  const remedy = `${GET_COMPILER[process.platform] ?? 'Install gcc or clang'}, or set CC to a C compiler.`;
  for (const compiler of compilers) {
    try {
      await promisify(execFile)(compiler, argumentsFor(compiler, sources, output), { cwd: dirname(output) });
      return;
    } catch (cause) {
      const { code, stdout, stderr } = cause as { code: unknown; stdout: string; stderr: string };
      if (code === 'ENOENT') continue;
      const said = `${stderr}${stdout}`.trim().slice(0, 2000);
      throw new HolopaneError('no-compiler', `${compiler} could not compile the Ultralight shim:\n${said}\n`, remedy);
    }
  }
  const cause = `No C compiler was found (tried ${compilers.join(', ')}), and the Ultralight shim is compiled on first use.`;
  throw new HolopaneError('no-compiler', cause, remedy);
}

/** The path of the compiled shim. Several processes may ask at once. */
export async function buildShim(): Promise<string> {
  const folder = sourceFolder();
  const files = readdirSync(folder)
    .sort()
    .map((file) => join(folder, file));
  const hash = files.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const name = `shim-${process.platform}-${process.arch}-${hash.slice(0, 16)}.${IS_WINDOWS ? 'dll' : 'so'}`;
  const library = join(cacheFolder(), name);
  if (existsSync(library)) return library;
  let work: string;
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    work = mkdtempSync(`${library}.`);
  } catch (cause) {
    const remedy = 'Set HOLOPANE_CACHE to a folder that can.';
    throw new HolopaneError('no-cache', `The folder ${cacheFolder()} cannot be written to.`, remedy, { cause });
  }
  try {
    await compile(
      files.filter((file) => file.endsWith('.c')),
      join(work, name),
    );
    if (!existsSync(library)) renameSync(join(work, name), library);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return library;
}
