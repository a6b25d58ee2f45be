/** Finds the shim for this machine: shipped as a file, packed into our code, or else compiled from its source. */
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { HolopaneError } from '../../src/base/errors.js';
import { compile, describeShim } from './compile.js';
import { ownFile } from './peers.js';

/** This module runs from the checkout, the package and an app's bundle, so the folder is looked for upwards from it. */
function sourceFolder(): string | undefined {
  for (let folder = dirname(ownFile()); ; folder = dirname(folder)) {
    const places = ['.', 'node_modules/holopane'].map((place) => join(folder, place, 'native-bridge/shim'));
    const found = places.find((place) => existsSync(join(place, 'records.h')));
    if (found || folder === dirname(folder)) return found;
  }
}

function cacheFolder(): string {
  const { HOLOPANE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  if (HOLOPANE_CACHE) return resolve(HOLOPANE_CACHE);
  return join((process.platform === 'win32' ? LOCALAPPDATA : XDG_CACHE_HOME) || join(homedir(), usual), 'holopane');
}

/** The cache's file of that name, which `make` writes if there is none. Several processes may ask at once. */
async function cached(name: string, make: (path: string) => unknown): Promise<string> {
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
    await make(join(work, name));
    if (!existsSync(library)) renameSync(join(work, name), library);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return library;
}

/** The path of the shim's library. */
export async function findShim(): Promise<string> {
  const target = `${process.platform}-${process.arch}`;
  const packed = (await import('./packed-shims.js')).PACKED_SHIMS[target];
  if (packed) {
    // Beside an app's bundle, or in the package.
    const folders = [dirname(ownFile()), dirname(ownFile()).replace(/(?<=[\\/])dist([\\/]chunks)?$/, 'prebuilt')];
    const shipped = folders.map((folder) => join(folder, packed.name)).find((path) => existsSync(path));
    return shipped ?? cached(packed.name, (path) => writeFileSync(path, gunzipSync(Buffer.from(packed.gzip, 'base64'))));
  }
  const source = sourceFolder();
  if (!source) {
    const cause = `This copy of Holopane has neither a shim for ${target} nor its C source.`;
    throw new HolopaneError('no-shim', cause, 'Bundle the packed package, or leave holopane out of your bundle.');
  }
  const { name, sources } = describeShim(source, target);
  return cached(name, (path) => compile(sources, path));
}
