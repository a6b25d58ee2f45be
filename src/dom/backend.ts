import type { DrawSink } from '../stream/types.js';
import type { Backend, BackendConnection } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import { DeferredPage } from './deferred-page.js';

/** Most of the library's code is the dom backend's, so it is a chunk of its own that other backends' users never fetch. */
function connect(sink: DrawSink): BackendConnection {
  let connection: BackendConnection | undefined;
  let arriving: Promise<BackendConnection> | undefined;
  const open = (): Promise<BackendConnection> =>
    (arriving ??= import('./connection.js').then(
      ({ DomConnection }) => (connection = new DomConnection(sink)),
      (cause) => {
        arriving = undefined;
        const remedy = "Check the network, and that all of the build's chunks are deployed.";
        throw new HolopaneError('load-failed', "The dom backend's code could not be fetched.", remedy, { cause });
      },
    ));
  const hasDOM = typeof document !== 'undefined' && !!document.documentElement;
  // A failure is reported by the load that needs it.
  if (hasDOM) open().catch(() => {});
  return {
    createPage(settings, client) {
      if (hasDOM) return connection?.createPage(settings, client) ?? new DeferredPage(open, settings, client);
      const remedy = 'In Node, give Holopane the `backend` from startUltralight().';
      throw new HolopaneError('no-dom', 'The dom backend needs a browser page.', remedy);
    },
    tick: (timeMs) => connection?.tick(timeMs),
    setSpareMemory: (bytes) => connection?.setSpareMemory?.(bytes),
    restore: () => connection?.restore(),
    dispose: () => connection?.dispose(),
  };
}

/** The default backend. The browser lays each page out in a hidden iframe, and the GPU driver draws it. */
export function domBackend(): Backend {
  return { name: 'dom', connect };
}
