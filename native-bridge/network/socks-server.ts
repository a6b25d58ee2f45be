/** A SOCKS5 server on loopback (RFC 1928), which serves only callers that know its password (RFC 1929). */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { canonicalHost } from './allow-list.js';
import { receive } from './receive.js';

export const Reply = { Connected: 0, Forbidden: 2, Unreachable: 4 } as const;
const BY_PASSWORD = 2;
const NO_METHOD = 0xff;
const CONNECT = 1;

/** A connection that waits for `answer`. Its `host` is '' if it names none. */
export interface Call {
  socket: Socket;
  user: string;
  host: string;
  port: number;
  answer(reply: number): void;
}

export interface SocksServer {
  /** The address that lets a client in as `user`. */
  addressFor(user: string): string;
  close(): void;
}

async function readHost(socket: Socket, kind: number): Promise<string> {
  if (kind === 1) return (await receive(socket, 4)).join('.');
  if (kind === 4) return (await receive(socket, 16)).toString('hex').replace(/.{4}\B/g, '$&:');
  return `${await readCounted(socket)}`;
}

const readCounted = async (socket: Socket): Promise<Buffer> => receive(socket, (await receive(socket, 1))[0]);

async function negotiate(socket: Socket, password: Buffer): Promise<Call | undefined> {
  const [version] = await receive(socket, 1);
  if (version !== 5 || !(await readCounted(socket)).includes(BY_PASSWORD)) {
    return void socket.end(Uint8Array.of(5, NO_METHOD)).destroySoon();
  }
  socket.write(Uint8Array.of(5, BY_PASSWORD));
  await receive(socket, 1);
  const [user, given] = [`${await readCounted(socket)}`, await readCounted(socket)];
  if (given.length !== password.length || !timingSafeEqual(given, password)) {
    return void socket.end(Uint8Array.of(1, 1)).destroySoon();
  }
  socket.write(Uint8Array.of(1, 0));
  const [, command, , kind] = await receive(socket, 4);
  const name = await readHost(socket, kind);
  const port = (await receive(socket, 2)).readUInt16BE();
  const answer = (reply: number): void => {
    socket.write(Uint8Array.of(5, reply, 0, 1, 0, 0, 0, 0, 0, 0));
    if (reply !== Reply.Connected) socket.destroySoon();
  };
  return { socket, user, host: command === CONNECT ? canonicalHost(name) : '', port, answer };
}

/** Neither the server nor its connections keep the process alive. */
export async function startSocksServer(onCall: (call: Call) => void): Promise<SocksServer> {
  const password = Buffer.from(randomBytes(24).toString('hex'));
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.unref());
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    negotiate(socket, password).then(
      (call) => call && onCall(call),
      () => socket.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    addressFor: (user) => `socks5h://${user}:${password}@127.0.0.1:${port}`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
