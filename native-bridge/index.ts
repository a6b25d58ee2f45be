/** `holopane/ultralight`: the real Ultralight engine as a backend, in Node. */
import { RemoteConnection } from '../src/remote/connection.js';
import { type GamepadInput, statesOf } from '../src/remote/gamepads.js';
import { fault, type OpenLink } from '../src/remote/protocol.js';
import type { Backend } from '../src/backend/contract.js';
import type { Clipboard, UltralightOptions } from './ultralight/options.js';
import { leaseRuntime } from './ultralight/start.js';

export type { GamepadInput } from '../src/remote/gamepads.js';
export type {
  Clipboard,
  FileContent,
  FontLoader,
  FontSource,
  LogLevel,
  UltralightConfig,
  UltralightOptions,
} from './ultralight/options.js';
export type { PageBridge } from '../src/messages/page-bridge.js';

/** Give it to `new Holopane({ backend })`. */
export interface UltralightBackend extends Backend {
  readonly name: 'ultralight';
  /** The engine's version, such as `2.0.0`. */
  readonly version: string;
  /** The time that the engine itself has spent on updates and renders since the start. */
  readonly engineMilliseconds: number;
  /** What pages copy to and paste from. */
  clipboard: Clipboard;
  /** Gives the pages' Gamepad API these gamepads. Call it each frame. A `DesktopWindow` that is connected does. */
  setGamepads(gamepads: Iterable<GamepadInput | null>): void;
  /** Ends every view of this backend. `startUltralight` may be called again. */
  stop(): Promise<void>;
  /** The same as `stop`. */
  dispose(): Promise<void>;
}

/**
 * Loads the SDK and starts the engine on a thread of its own. Rejects with a `HolopaneError` that names what is
 * missing. A process has one engine, which starts with the same options share.
 */
export async function startUltralight(options: UltralightOptions = {}): Promise<UltralightBackend> {
  const { runtime, release } = await leaseRuntime({ ...options });
  const connections = new Set<RemoteConnection>();
  const stopped = fault('stopped', 'The Ultralight backend was stopped.', 'Start it again, and make new views.');
  let isStopped = false;

  const stop = (): Promise<void> => {
    isStopped = true;
    for (const connection of connections) connection.end(stopped);
    connections.clear();
    return release();
  };
  return {
    name: 'ultralight',
    version: runtime.setup.version,
    get engineMilliseconds() {
      return runtime.ownMilliseconds;
    },
    get clipboard() {
      return runtime.clipboard;
    },
    set clipboard(clipboard) {
      runtime.clipboard = clipboard;
    },
    connect(sink) {
      const open: OpenLink = (receive) => runtime.openLink(receive);
      const connection = new RemoteConnection(sink, open, runtime.setup, () => connections.delete(connection));
      if (isStopped) connection.end(stopped);
      else connections.add(connection);
      return connection;
    },
    setGamepads(gamepads) {
      if (!isStopped) runtime.setGamepads(statesOf(gamepads));
    },
    stop,
    dispose: stop,
  };
}
