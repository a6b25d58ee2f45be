/** `holopane/remote`: real Ultralight in a browser, through the view server. */
import type { Backend } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import { RemoteConnection } from './connection.js';
import { type GamepadInput, statesOf } from './gamepads.js';
import { fault, toError } from './protocol.js';
import { SocketLink } from './socket-link.js';
import { RESUME_MS } from './wire.js';

export type { GamepadInput } from './gamepads.js';

export interface RemoteOptions {
  /** How long to keep trying after the connection drops, in ms. Default 60,000. */
  reconnectTimeout?: number;
  /** For Node 20, which has none of its own: the class from the `ws` package. */
  WebSocket?: new (url: string) => unknown;
}

/** Give it to `new Holopane({ backend })`. Each Holopane that uses it gets an engine process of its own. */
export interface RemoteBackend extends Backend {
  readonly name: 'ultralight';
  /** The engine's version, such as `2.0.0`. */
  readonly version: string;
  /** False while a dropped connection is being made again, and once there is none. */
  readonly isConnected: boolean;
  /** Gives the pages' Gamepad API these gamepads. Call it each frame with `navigator.getGamepads()`. */
  setGamepads(gamepads: Iterable<GamepadInput | null>): void;
  /** Closes the connection. Views keep their last picture, and get an `error` event. */
  dispose(): void;
}

function parseAddress(address: string | URL): URL {
  const text = String(address).trim();
  try {
    if (/^wss?:/.test(text)) return new URL(text);
  } catch {
    // The error below says more.
  }
  const remedy = 'Give the ws:// or wss:// address that `holopane serve` prints.';
  throw new HolopaneError('bad-option', `"${text}" is not the address of a view server.`, remedy);
}

/** Connects to the address that `holopane serve` prints, and resolves once its engine runs. */
export async function connectUltralight(address: string | URL, options: RemoteOptions = {}): Promise<RemoteBackend> {
  const { reconnectTimeout = RESUME_MS, WebSocket = globalThis.WebSocket } = options;
  if (!WebSocket) {
    throw new HolopaneError(
      'bad-option',
      'There is no WebSocket here.',
      'Give the class from the ws package as `WebSocket`.',
    );
  }
  const settings = {
    address: parseAddress(address),
    WebSocket: WebSocket as typeof globalThis.WebSocket,
    reconnectTimeout,
  };
  let spare: SocketLink | undefined;
  try {
    spare = new SocketLink(settings);
  } catch (cause) {
    const remedy = 'A page on https needs wss: give the server `--cert` and `--key`.';
    throw new HolopaneError('no-server', `The browser would not connect: ${(cause as Error).message}`, remedy, {
      cause,
    });
  }
  const version = await spare.opened;
  if (typeof version !== 'string') throw toError(version);

  const major = parseInt(version);
  const links = new Map<RemoteConnection, SocketLink>();
  const closed = fault(
    'stopped',
    'The connection to the view server was closed.',
    'Connect again, and make new views.',
  );
  let isDisposed = false;
  return {
    name: 'ultralight',
    version,
    get isConnected() {
      return [...links.values(), spare].some((link) => link?.isConnected);
    },
    connect(sink) {
      if (isDisposed) throw toError(closed);
      const link = spare && !spare.isClosed ? spare : new SocketLink(settings);
      spare = undefined;
      const connection: RemoteConnection = new RemoteConnection(
        sink,
        (receive) => Object.assign(link, { receive }),
        { major, accelerated: major >= 2 },
        () => links.delete(connection),
      );
      links.set(connection, link);
      return connection;
    },
    setGamepads(gamepads) {
      const states = statesOf(gamepads);
      for (const connection of links.keys()) connection.setGamepads(states);
    },
    dispose() {
      isDisposed = true;
      spare?.close();
      for (const connection of links.keys()) connection.end(closed);
    },
  };
}
