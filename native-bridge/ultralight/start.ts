/** Starts and stops the one engine of this process. */
import { HolopaneError } from '../../src/base/errors.js';
import { findLibraries, findResources, findSDK } from '../sdk/locate.js';
import { Engine } from './engine.js';
import { ROOT_HOST } from './file-service.js';
import { RootFolder } from './files.js';
import { type Library, openLibrary } from './library.js';
import { parseAllowList, startNetworkFilter } from './network.js';
import { configKey, type UltralightOptions } from './options.js';

export interface EngineLease {
  engine: Engine;
  /** The engine stops when its last lease is released. */
  release(): Promise<void>;
}

let loaded: { library: Library; config: string } | undefined;
let running: { engine: Engine; key: string; leases: number; closeFilter?: () => void } | undefined;
let lastChange: Promise<unknown> = Promise.resolve();

/** Runs starts and stops one at a time. */
function inTurn<T>(change: () => Promise<T>): Promise<T> {
  const result = lastChange.then(change);
  lastChange = result.catch(() => {});
  return result;
}

async function release(): Promise<void> {
  if (!running || --running.leases > 0) return;
  await running.engine.stop();
  running.closeFilter?.();
  running = undefined;
}

async function start(options: UltralightOptions): Promise<Engine> {
  const sdk = findSDK(options.sdk);
  const libraries = findLibraries(sdk);
  const resources = findResources(sdk);
  const root = new RootFolder(options.root);
  const allow = options.allow ?? (options.isolated ? ['*'] : undefined);
  const allows = allow && parseAllowList(allow);
  const config = configKey(options, sdk);
  loaded ??= { library: await openLibrary(libraries), config };
  if (loaded.config !== config) {
    const cause = 'Ultralight has already run in this process with another SDK, style sheet, storage or font setting.';
    throw new HolopaneError('config-fixed', cause, 'Give the same ones, or use a new process.');
  }
  const key = JSON.stringify({ ...options, sdk });
  if (running) {
    const { logger, clipboard } = running.engine.setup.options;
    if (running.key !== key || logger !== options.logger || clipboard !== options.clipboard) {
      throw new HolopaneError(
        'already-running',
        'Ultralight is running with other options.',
        'Share that backend, or stop it first.',
      );
    }
    running.leases++;
    return running.engine;
  }
  const engine = new Engine({ ...loaded.library, options, resources, root, allows });
  const onRefused = (place: string): void =>
    engine.log('warn', `A connection to ${place} was refused by the allow list.`);
  const own = options.isolated ? { host: ROOT_HOST, accept: engine.files.accept.bind(engine.files) } : undefined;
  const filter = allows && (await startNetworkFilter({ allows, setVariable: engine.shim.setVariable, onRefused, own }));
  running = { engine, key, leases: 1, closeFilter: filter?.close };
  await engine.start();
  return engine;
}

/** Starts the engine, or shares it if it runs with the same options. */
export async function leaseEngine(options: UltralightOptions): Promise<EngineLease> {
  const engine = await inTurn(() => start(options));
  let released: Promise<void> | undefined;
  return { engine, release: () => (released ??= inTurn(release)) };
}
