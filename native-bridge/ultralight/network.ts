/**
 * Holds the engine to an allow list. Its request callback is absent from the free edition and misses synchronous
 * requests in the others, but its HTTP client obeys the usual proxy variables. So every connection (pages,
 * sub-resources, redirects, WebSockets) comes to this SOCKS5 proxy on loopback, by name and before any DNS query.
 */
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HolopaneError } from '../../src/base/errors.js';

/** Any of these would take a connection past the proxy. */
const OTHER_VARIABLES = ['no', 'http', 'https', 'ws', 'wss', 'ftp', 'ftps'].flatMap((name) => [
  `${name}_proxy`,
  `${name.toUpperCase()}_PROXY`,
]);
const ORIGIN = /^(http|ws)(s?):\/\/(\*\.)?(\[[\da-f:]+\]|[^\s/:*@?#]+)(?::(\d+|\*))?\/?$/i;
const Reply = { Connected: 0, Forbidden: 2, Unreachable: 4, Refused: 5 } as const;

export type HostFilter = (host: string, port: number) => boolean;

/** Each pattern is an origin, which may have `*.` before its host and `*` as its port. `*` alone allows all. */
export function parseAllowList(patterns: readonly string[]): HostFilter {
  const filters = patterns.map((pattern): HostFilter => {
    if (pattern === '*') return () => true;
    const [, , secure, below, name, port = secure ? '443' : '80'] = ORIGIN.exec(pattern) ?? [];
    if (!name || !URL.canParse(`http://${name}`)) {
      const remedy = 'Write it like https://example.com, https://*.example.com or http://localhost:*.';
      throw new HolopaneError('bad-option', `"${pattern}" in the allow list is not an origin.`, remedy);
    }
    const wanted = canonicalHost(name);
    return (host, at) => (below ? host.endsWith(`.${wanted}`) : host === wanted) && (port === '*' || at === +port);
  });
  return (host, port) => filters.some((allows) => allows(host, port));
}

export function allowsURL(allows: HostFilter, url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { hostname, port, protocol } = new URL(url);
  return allows(hostname, Number(port || (protocol === 'https:' ? 443 : 80)));
}

/** As a URL spells it, or '' if it is no host. */
function canonicalHost(name: string): string {
  const url = `http://${name.includes(':') && !name.startsWith('[') ? `[${name}]` : name}`;
  return URL.canParse(url) ? new URL(url).hostname : '';
}

/** The destination of a SOCKS5 CONNECT request, or undefined until all of it is there. */
function parseRequest(bytes: Buffer): { host: string; port: number } | undefined {
  const kind = bytes[3];
  const start = kind === 3 ? 5 : 4;
  const end = start + (kind === 1 ? 4 : kind === 4 ? 16 : bytes[4]);
  if (!(bytes.length >= end + 2)) return undefined;
  const address = bytes.subarray(start, end);
  const name =
    kind === 1 ? address.join('.') : kind === 4 ? address.toString('hex').replace(/.{4}\B/g, '$&:') : `${address}`;
  return { host: bytes[1] === 1 ? canonicalHost(name) : '', port: bytes.readUInt16BE(end) };
}

export interface NetworkFilter {
  close(): void;
}

export interface FilterSetup {
  allows: HostFilter;
  setVariable(name: string, value: string | null): void;
  /** Gets the `host:port` of each connection that was not allowed. */
  onRefused(place: string): void;
  /** A host that is served in this process. */
  own?: { host: string; accept(socket: Socket): void };
}

export async function startNetworkFilter({ allows, setVariable, onRefused, own }: FilterSetup): Promise<NetworkFilter> {
  const sockets = new Set<Socket>();
  const track = (socket: Socket): Socket => {
    sockets.add(socket);
    return socket.unref().on('close', () => sockets.delete(socket));
  };
  const reply = (code: number): Uint8Array => Uint8Array.of(5, code, 0, 1, 0, 0, 0, 0, 0, 0);

  const relay = (client: Socket, host: string, port: number): void => {
    if (host === own?.host) {
      client.write(reply(Reply.Connected));
      return own.accept(client);
    }
    if (!host || !allows(host, port)) {
      onRefused(`${host}:${port}`);
      return void client.end(reply(Reply.Forbidden));
    }
    let connected = false;
    const upstream = track(connect({ host: host.replace(/^\[|\]$/g, ''), port, noDelay: true }));
    upstream.on('connect', () => {
      connected = true;
      client.write(reply(Reply.Connected));
      client.pipe(upstream).pipe(client);
    });
    upstream.on('error', ({ code }: NodeJS.ErrnoException) => {
      if (connected) client.destroy();
      else client.end(reply(code === 'ECONNREFUSED' ? Reply.Refused : Reply.Unreachable));
    });
    client.on('close', () => upstream.destroy());
  };

  const server = createServer({ noDelay: true }, (client) => {
    let received = Buffer.alloc(0);
    let greeted = false;
    const negotiate = (chunk: Buffer): void => {
      received = Buffer.concat([received, chunk]);
      if (received[0] !== 5) return void client.destroy();
      if (!greeted) {
        greeted = received.length >= 2 + received[1];
        if (!greeted) return;
        received = Buffer.alloc(0);
        return void client.write(Uint8Array.of(5, 0));
      }
      const request = parseRequest(received);
      if (!request) return;
      client.off('data', negotiate);
      relay(client, request.host, request.port);
    };
    track(client)
      .on('data', negotiate)
      .on('error', () => client.destroy());
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');

  const before = [...OTHER_VARIABLES, 'all_proxy'].map((name) => [name, process.env[name] ?? null] as const);
  for (const name of OTHER_VARIABLES) setVariable(name, null);
  setVariable('all_proxy', `socks5h://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return {
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
      for (const [name, value] of before) setVariable(name, value);
    },
  };
}
