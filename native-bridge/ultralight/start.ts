/** Starts and stops the one engine of this process. */
import { HolopaneError } from '../../src/base/errors.js';
import { parseAllowList } from '../network/allow-list.js';
import { findInspector, findLibraries, findResources, findSDK } from '../sdk/locate.js';
import { Runtime } from './runtime.js';
import { RootFolder } from './files.js';
import { Fonts } from './fonts.js';
import { type Library, openLibrary } from './library.js';
import { LogFiles } from './log-files.js';
import type { UltralightOptions } from './options.js';
import { settingsFor } from './settings.js';
import { inheritFileStorage } from './storage.js';

export interface Lease {
  runtime: Runtime;
  /** The engine stops when its last lease is released. */
  release(): Promise<void>;
}

/** The options that are not data. */
const HANDLERS = ['logger', 'clipboard', 'readFile', 'fontLoader'] as const;

let loaded: { library: Library; config: string } | undefined;
let running: { runtime: Runtime; key: string; leases: number } | undefined;
let lastChange: Promise<unknown> = Promise.resolve();

/** Runs starts and stops one at a time. */
function inTurn<T>(change: () => Promise<T>): Promise<T> {
  const result = lastChange.then(change);
  lastChange = result.catch(() => {});
  return result;
}

async function release(): Promise<void> {
  if (!running || --running.leases > 0) return;
  await running.runtime.stop();
  running = undefined;
}

async function start(options: UltralightOptions): Promise<Runtime> {
  const sdk = findSDK(options.sdk);
  const libraries = findLibraries(sdk);
  const resources = findResources(sdk);
  const root = new RootFolder(options.root);
  const allows = options.allow && parseAllowList(options.allow);
  const { fontLoader, logFolder, storage, isolated } = options;
  const fonts = fontLoader && (await Fonts.open(fontLoader));
  const library = loaded?.library ?? (await openLibrary(libraries, !fonts));
  const settings = settingsFor(options, library.major);
  // Ultralight keeps the fonts that it was given.
  const config = JSON.stringify([sdk, settings.renderer, fontLoader?.fallback]);
  loaded ??= { library, config };
  if (loaded.config !== config) {
    const cause =
      'Ultralight has already run in this process with another SDK, style sheet, storage, font or memory setting.';
    throw new HolopaneError('config-fixed', cause, 'Give the same ones, or use a new process.');
  }
  const key = JSON.stringify({ ...options, sdk });
  if (running) {
    const before = running.runtime.setup.options;
    if (running.key !== key || HANDLERS.some((name) => before[name] !== options[name])) {
      throw new HolopaneError(
        'already-running',
        'Ultralight is running with other options.',
        'Share that backend, or stop it first.',
      );
    }
    running.leases++;
    return running.runtime;
  }
  const rights = isolated ? 'site' : isolated === false ? 'file' : 'site-with-file-manners';
  if (storage && rights === 'site-with-file-manners') inheritFileStorage(storage);
  const accelerated = options.accelerated ?? library.major >= 2;
  const [inspector, logFiles] = [findInspector(sdk), logFolder ? new LogFiles(logFolder) : undefined];
  const parts = {
    options,
    settings,
    accelerated,
    rights,
    resources,
    inspector,
    root,
    allows,
    fonts,
    logFiles,
  } as const;
  const runtime = new Runtime({ ...library, ...parts });
  await runtime.start();
  running = { runtime, key, leases: 1 };
  return runtime;
}

/** Starts the engine, or shares it if it runs with the same options. */
export async function leaseRuntime(options: UltralightOptions): Promise<Lease> {
  const runtime = await inTurn(() => start(options));
  let released: Promise<void> | undefined;
  return { runtime, release: () => (released ??= inTurn(release)) };
}
