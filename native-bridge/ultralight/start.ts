/** Starts and stops the one engine of this process. */
import { HolopaneError } from '../../src/base/errors.js';
import { findLibraries, findResources, findSDK } from '../sdk/locate.js';
import { Runtime } from './runtime.js';
import { ROOT_HOST } from './file-service.js';
import { RootFolder } from './files.js';
import { type Library, openLibrary } from './library.js';
import { parseAllowList, startNetworkFilter } from './network.js';
import { configKey, type UltralightOptions } from './options.js';

export interface Lease {
  runtime: Runtime;
  /** The engine stops when its last lease is released. */
  release(): Promise<void>;
}

let loaded: { library: Library; config: string } | undefined;
let running: { runtime: Runtime; key: string; leases: number; closeFilter?: () => void } | undefined;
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
  running.closeFilter?.();
  running = undefined;
}

async function start(options: UltralightOptions): Promise<Runtime> {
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
    const { logger, clipboard } = running.runtime.setup.options;
    if (running.key !== key || logger !== options.logger || clipboard !== options.clipboard) {
      throw new HolopaneError(
        'already-running',
        'Ultralight is running with other options.',
        'Share that backend, or stop it first.',
      );
    }
    running.leases++;
    return running.runtime;
  }
  const runtime = new Runtime({ ...loaded.library, options, resources, root, allows });
  const onRefused = (place: string): void =>
    runtime.log('warn', `A connection to ${place} was refused by the allow list.`);
  const own = options.isolated ? { host: ROOT_HOST, accept: runtime.files.accept.bind(runtime.files) } : undefined;
  const filter =
    allows && (await startNetworkFilter({ allows, setVariable: runtime.shim.setVariable, onRefused, own }));
  running = { runtime, key, leases: 1, closeFilter: filter?.close };
  await runtime.start();
  return runtime;
}

/** Starts the engine, or shares it if it runs with the same options. */
export async function leaseRuntime(options: UltralightOptions): Promise<Lease> {
  const runtime = await inTurn(() => start(options));
  let released: Promise<void> | undefined;
  return { runtime, release: () => (released ??= inTurn(release)) };
}
