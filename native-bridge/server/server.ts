/** The view server: admits clients, and gives each an engine process of its own. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, STATUS_CODES } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { fault } from '../../src/remote/protocol.js';
import { MAX_REQUEST_BYTES, PROTOCOL_VERSION } from '../../src/remote/wire.js';
import { HolopaneError } from '../../src/base/errors.js';
import { allowsURL, parseAllowList } from '../network/allow-list.js';
import type { UltralightOptions } from '../ultralight/options.js';
import { Client, sayGoodbye } from './client.js';
import { WorkerProcess } from './worker-process.js';

export interface ServerOptions {
  ultralight: UltralightOptions;
  host: string;
  port: number;
  /** Origins of pages that may connect, besides those on loopback. */
  origins: string[];
  maxClients: number;
  /** For each client, in MiB. 0 is no limit. */
  maxMemory: number;
  token?: string;
  tls?: { cert: Buffer; key: Buffer };
  log(text: string): void;
}

const LOOPBACK_ORIGINS = ['http://localhost:*', 'http://127.0.0.1:*', 'http://[::1]:*'];

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams => new URLSearchParams(url.split('?')[1]);

/** A headset's browser must open this page once to accept a self-signed certificate. */
const explain: RequestListener = (_, response) => {
  response
    .writeHead(426, { 'content-type': 'text/plain' })
    .end('This is a Holopane view server. Use connectUltralight().\n');
};

/** Resolves once an engine has been seen to start and the port is open. The address holds the token. */
export async function startViewServer(options: ServerOptions): Promise<{ address: string; close(): void }> {
  const { host, tls, maxClients, maxMemory, log, token = randomBytes(24).toString('base64url') } = options;
  const allowsOrigin = parseAllowList([...LOOPBACK_ORIGINS, ...options.origins]);
  const server = tls ? createSecureServer(tls, explain) : createServer(explain);
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_REQUEST_BYTES,
    perMessageDeflate: { threshold: 0, serverNoContextTakeover: true, zlibDeflateOptions: { level: 1 } },
  });
  const clients = new Map<string, Client>();
  const startWorker = (): WorkerProcess =>
    new WorkerProcess({ options: { ...options.ultralight, isolated: true }, maxMemory });
  let spare: WorkerProcess | undefined = startWorker();
  await spare.ready;

  function refusalOf(request: IncomingMessage): [status: number, reason: string] | undefined {
    const { origin } = request.headers;
    if (!timingSafeEqual(digest(queryOf(request).get('token') ?? ''), digest(token)))
      return [401, 'its token is wrong'];
    // Only browsers send an origin, and only they act for pages that the user may not trust.
    if (origin === undefined || allowsURL(allowsOrigin, origin)) return undefined;
    return [403, `its origin ${JSON.stringify(origin)} is not allowed. Add it with --origin`];
  }

  function admit(socket: WebSocket, query: URLSearchParams): void {
    socket.on('error', (error) => log(`A client's socket failed: ${error.message}`));
    const protocol = query.get('protocol') ?? String(PROTOCOL_VERSION);
    if (protocol !== String(PROTOCOL_VERSION)) {
      const cause = `The client speaks version ${protocol} of the protocol, and the server version ${PROTOCOL_VERSION}.`;
      return sayGoodbye(
        socket,
        fault('protocol-version', cause, 'Use the same release of Holopane at both ends.'),
        false,
      );
    }
    const known = clients.get(query.get('session') ?? '');
    if (known) return void known.attach(socket, Number(query.get('received')) || 0);
    if (clients.size >= maxClients) [...clients.values()].find((client) => client.isAway)?.end();
    if (clients.size >= maxClients) {
      const cause = `The view server has ${maxClients} clients, which is its limit.`;
      return sayGoodbye(socket, fault('server-full', cause, 'Close one, or raise --max-clients.'), false);
    }
    const worker = spare && !spare.hasEnded ? spare : startWorker();
    spare = undefined;
    const client = new Client(worker, ({ session }, cause) => {
      clients.delete(session);
      if (cause) log(cause.message);
    });
    clients.set(client.session, client);
    void client.attach(socket, null);
  }

  server.on('upgrade', (request: IncomingMessage, socket, head) => {
    socket.on('error', () => socket.destroy());
    const [status, reason] = refusalOf(request) ?? [];
    if (status) {
      log(`A client was refused: ${reason}.`);
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
      return;
    }
    // The kernel notices a client that has vanished, and an idle view still sends nothing.
    request.socket.setKeepAlive(true, 20_000);
    sockets.handleUpgrade(request, socket, head, (opened) => admit(opened, queryOf(request)));
  });

  try {
    await once(server.listen(options.port, host), 'listening');
  } catch (cause) {
    spare.stop();
    const problem = `The view server cannot listen on ${host}:${options.port} (${(cause as Error).message}).`;
    throw new HolopaneError('no-port', problem, 'Choose another --port or --host.', { cause });
  }
  const place = `${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  return {
    address: `${tls ? 'wss' : 'ws'}://${place}/?token=${encodeURIComponent(token)}`,
    close() {
      spare?.stop();
      for (const client of clients.values()) client.end();
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
