/** Opens connections: directly, or through the user's own proxy. */
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { connect as connectTLS } from 'node:tls';
import { portOf } from './allow-list.js';
import { receive } from './receive.js';
import { userProxyFor, withoutBrackets } from './user-proxy.js';

/** Trusted certificates, in PEM. */
export type Trust = () => string;

export async function secure(socket: Socket, { hostname }: URL, trust: Trust): Promise<Socket> {
  const host = withoutBrackets(hostname);
  const secured = connectTLS({ socket, host, servername: isIP(host) ? undefined : host, ca: trust() });
  await once(secured, 'secureConnect');
  return secured.on('error', () => {});
}

async function connectTo(url: URL): Promise<Socket> {
  const socket = connect({ host: withoutBrackets(url.hostname), port: portOf(url), noDelay: true }).unref();
  await once(socket, 'connect');
  return socket.on('error', () => {});
}

export async function connectToProxy(proxy: URL, trust: Trust): Promise<Socket> {
  try {
    const socket = await connectTo(proxy);
    return proxy.protocol === 'https:' ? await secure(socket, proxy, trust) : socket;
  } catch (cause) {
    throw new Error(`the proxy ${proxy.host} could not be reached (${(cause as Error).message})`, { cause });
  }
}

export function proxyHeaders({ username, password }: URL): Record<string, string> {
  const credentials = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return username ? { 'proxy-authorization': `Basic ${credentials}` } : {};
}

async function tunnelByHTTP(socket: Socket, proxy: URL, to: URL): Promise<void> {
  const path = `${to.hostname}:${portOf(to)}`;
  const headers = { host: path, ...proxyHeaders(proxy) };
  const asked = request({ createConnection: () => socket, method: 'CONNECT', path, headers });
  const [{ statusCode }, , head] = await once(asked.end(), 'connect');
  if (statusCode >= 300) throw new Error(`status ${statusCode}`);
  if (head.length) socket.unshift(head);
}

const counted = (text: string): number[] => [Buffer.byteLength(text), ...Buffer.from(text)];

async function tunnelBySocks(socket: Socket, { protocol, username, password }: URL, to: URL): Promise<void> {
  const ask = (bytes: number[], count: number): Promise<Buffer> => {
    socket.write(Uint8Array.from(bytes));
    return receive(socket, count);
  };
  const port = [portOf(to) >> 8, portOf(to) & 255];
  const name = withoutBrackets(to.hostname);
  const host = /[ah]:$/.test(protocol) || isIP(name) ? name : (await lookup(name, 4)).address;
  const address = isIP(host) === 4 ? host.split('.').map(Number) : undefined;
  if (!protocol.startsWith('socks5')) {
    const names = Buffer.from(`${unescape(username)}\0${address ? '' : `${host}\0`}`);
    const [, code] = await ask([4, 1, ...port, ...(address ?? [0, 0, 0, 1]), ...names], 8);
    if (code !== 90) throw new Error(`code ${code}`);
    return;
  }
  const [, method] = await ask(username ? [5, 2, 0, 2] : [5, 1, 0], 2);
  const login = [1, ...counted(unescape(username)), ...counted(unescape(password))];
  if (method === 2 ? (await ask(login, 2))[1] : method) throw new Error('wrong name or password');
  const [, code, , kind] = await ask([5, 1, 0, ...(address ? [1, ...address] : [3, ...counted(host)]), ...port], 4);
  if (code) throw new Error(`code ${code}`);
  await receive(socket, 2 + (kind === 1 ? 4 : kind === 4 ? 16 : (await receive(socket, 1))[0]));
}

/** A plain connection to the host and port of `to`. Rejects with a message that fits after "did not load:". */
export async function dial(to: URL, trust: Trust): Promise<Socket> {
  const proxy = userProxyFor(to);
  if (!proxy) {
    return connectTo(to).catch((cause: NodeJS.ErrnoException) => {
      throw new Error(`could not connect to its server (${cause.code})`, { cause });
    });
  }
  const socket = await connectToProxy(proxy, trust);
  try {
    await (proxy.protocol.startsWith('http') ? tunnelByHTTP : tunnelBySocks)(socket, proxy, to);
    return socket;
  } catch (cause) {
    socket.destroy();
    throw new Error(`the proxy ${proxy.host} refused the connection (${(cause as Error).message})`, { cause });
  }
}

/** Joins two connections until either ends. */
export function splice(a: Socket, b: Socket): void {
  a.on('close', () => b.destroySoon()).pipe(b);
  b.on('close', () => a.destroySoon()).pipe(a);
  if (a.destroyed) b.destroy();
}
