/** Finds the parts of an Ultralight SDK, and says which is missing. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HolopaneError } from '../../src/base/errors.js';

/** In the order in which they must be loaded. */
const LIBRARIES = ['UltralightCore', 'WebCore', 'Ultralight', 'AppCore'];
export const ICU_FILE = 'icudt67l.dat';
/** Where the official SDK, a build's output and a Python wheel keep their resources. */
const RESOURCE_FOLDERS = ['resources', 'bin/resources', '../resources', '.'];

function libraryFile(name: string): string {
  if (process.platform === 'win32') return `${name}.dll`;
  return `lib${name}.${process.platform === 'darwin' ? 'dylib' : 'so'}`;
}

/** The SDK's folder: the one given, or that of the ULTRALIGHT_SDK variable. */
export function findSDK(given = process.env.ULTRALIGHT_SDK): string {
  const remedy =
    'Download the SDK from https://ultralig.ht, and give its folder as `sdk` or in the ULTRALIGHT_SDK variable.';
  if (!given) throw new HolopaneError('no-sdk', 'No Ultralight SDK was named.', remedy);
  if (!existsSync(given))
    throw new HolopaneError('no-sdk', `The Ultralight SDK folder ${given} does not exist.`, remedy);
  return resolve(given);
}

/** The paths of the four libraries, in load order. */
export function findLibraries(sdk: string): string[] {
  return LIBRARIES.map(libraryFile).map((file) => {
    const path = ['bin', '.', 'lib', 'ultralight_py']
      .map((folder) => join(sdk, folder, file))
      .find((place) => existsSync(place));
    if (path) return path;
    const remedy = `Put the SDK's four libraries for ${process.platform} ${process.arch} into ${join(sdk, 'bin')}.`;
    throw new HolopaneError('missing-library', `The Ultralight library ${file} is not in ${sdk}.`, remedy);
  });
}

/** The file is a header, a count, and for each item the offsets of its name and of its data. */
function problemWithICU(data: Buffer): string | undefined {
  if (data.length < 2 ** 16) return 'cut short';
  const table = data.readUInt16LE(0);
  const count = data.readUInt16BE(2) === 0xda27 && table < 1024 ? data.readUInt32LE(table) : 0;
  if (!count || table + 8 * count + 4 > data.length) return 'not ICU 67 data';
  if (table + data.readUInt32LE(table + 8 * count) >= data.length) return 'cut short';
  const name = table + data.readUInt32LE(table + 4);
  return data.toString('latin1', name, name + 8) === 'icudt67l' ? undefined : 'not ICU 67 data';
}

/** The folder that holds the ICU data. The engine ends the process if that is absent, so it is checked first. */
export function findResources(sdk: string): string {
  const remedy = `Copy ${ICU_FILE} from the SDK, or from npm's icu4c-data@0.67.2, into ${join(sdk, 'resources')}.`;
  const folder = RESOURCE_FOLDERS.map((name) => join(sdk, name)).find((place) => existsSync(join(place, ICU_FILE)));
  if (!folder) throw new HolopaneError('missing-icu', `The ICU data file ${ICU_FILE} is not in ${sdk}.`, remedy);
  const problem = problemWithICU(readFileSync(join(folder, ICU_FILE)));
  if (problem) throw new HolopaneError('missing-icu', `The file ${join(folder, ICU_FILE)} is ${problem}.`, remedy);
  return folder;
}

/** The folder of the inspector's files, which not every SDK has. */
export function findInspector(sdk: string): string | undefined {
  const folders = ['inspector', 'bin/inspector', 'resources/inspector'];
  return folders.map((name) => join(sdk, name)).find((folder) => existsSync(join(folder, 'Main.html')));
}

/** The major version of an engine whose layouts the shim knows. */
export function checkVersion(version: string): 1 | 2 {
  if (/^2\.0\b/.test(version)) return 2;
  if (/^1\.4\b/.test(version)) return 1;
  throw new HolopaneError(
    'unknown-version',
    `Ultralight ${version} is not a supported version.`,
    'Use SDK 2.0 or 1.4.',
  );
}
