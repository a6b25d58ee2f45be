/** Passes on the connections whose HTTP must be read: to change a request, or to give it to the user's HTTP proxy. */
import { once } from 'node:events';
import { Agent, createServer, type IncomingMessage, type OutgoingHttpHeaders, request } from 'node:http';
import type { ClientRequestArgs, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { TLSSocket } from 'node:tls';
import { identityOf } from './certificates.js';
import { connectToProxy, dial, proxyHeaders, secure, splice, type Trust } from './dial.js';
import { userProxyFor } from './user-proxy.js';

/** A request on its way out. With a `body`, that is sent in place of the page's. */
export interface Outgoing {
  readonly url: URL;
  method: string;
  headers: OutgoingHttpHeaders;
  body?: Uint8Array;
}

/** Changes a request. May return the headers of an answer to give at once, or what changes the server's answer. */
export type Edit = (outgoing: Outgoing) => { answer: OutgoingHttpHeaders } | AnswerEdit | undefined;
export type AnswerEdit = (status: number, headers: OutgoingHttpHeaders) => void;

const OF_ONE_HOP = /^(connection|keep-alive|proxy-.*|transfer-encoding|te|expect|upgrade)$/;
const maxHeaderSize = 2 ** 18;

const endToEnd = ({ headers }: IncomingMessage): OutgoingHttpHeaders =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_HOP.test(name)));

/** The proxy that takes plain http requests as they are. Many refuse a tunnel to any port but 443. */
export function plainProxyFor(url: URL): URL | undefined {
  const proxy = url.protocol === 'http:' ? userProxyFor(url) : undefined;
  return proxy?.protocol.startsWith('http') ? proxy : undefined;
}

export class Forwarder {
  private readonly origins = new WeakMap<object, URL>();
  private readonly agents = new Map<string, Agent>();
  private readonly server = createServer({ maxHeaderSize, keepAliveTimeout: 0 });

  constructor(
    private readonly trust: Trust,
    private readonly edits: Edit[],
    private readonly onFailure: (origin: URL, error: Error) => void,
  ) {
    const run = ({ socket }: IncomingMessage, work: (origin: URL) => Promise<void>): void => {
      const origin = this.origins.get(socket)!;
      work(origin).catch((error: Error) => {
        if (!socket.destroyed) this.onFailure(origin, error);
        socket.destroy();
      });
    };
    this.server.on('request', (asked, response) => run(asked, (origin) => this.forward(origin, asked, response)));
    this.server.on('upgrade', (asked, _, head) => run(asked, (origin) => this.upgrade(origin, asked, head)));
  }

  /** Takes a connection that Ultralight has opened to `origin`. */
  accept(socket: Socket, origin: URL): void {
    const isSecure = origin.protocol === 'https:';
    const plain = isSecure
      ? new TLSSocket(socket, { isServer: true, secureContext: identityOf(origin.hostname) })
      : socket;
    this.origins.set(plain, origin);
    this.server.emit('connection', plain);
  }

  close(): void {
    for (const agent of this.agents.values()) agent.destroy();
  }

  private async connect(origin: URL): Promise<Socket> {
    const socket = await dial(origin, this.trust);
    return origin.protocol === 'https:' ? secure(socket, origin, this.trust) : socket;
  }

  private agentFor(origin: URL, proxy: URL | undefined): Agent {
    const key = `${proxy ?? origin.origin}`;
    const createConnection = (_: ClientRequestArgs, done: (error: Error | null, socket?: Socket) => void): void =>
      void (proxy ? connectToProxy(proxy, this.trust) : this.connect(origin)).then(
        (socket) => done(null, socket),
        done,
      );
    if (!this.agents.has(key))
      this.agents.set(key, Object.assign(new Agent({ keepAlive: true }), { createConnection }));
    return this.agents.get(key)!;
  }

  private async forward(origin: URL, asked: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!asked.url!.startsWith('/')) throw new Error('the request names no path');
    const outgoing: Outgoing = {
      url: new URL(origin.origin + asked.url),
      method: asked.method!,
      headers: endToEnd(asked),
    };
    const answerEdits: AnswerEdit[] = [];
    for (const edit of this.edits) {
      const result = edit(outgoing);
      if (typeof result === 'object') return void response.writeHead(204, result.answer).end();
      if (result) answerEdits.push(result);
    }
    const proxy = plainProxyFor(origin);
    const sent = request({
      agent: this.agentFor(origin, proxy),
      method: outgoing.method,
      path: (proxy ? origin.origin : '') + asked.url,
      headers: { ...outgoing.headers, ...(proxy && proxyHeaders(proxy)) },
      maxHeaderSize,
      // Ultralight is the judge of what a server says.
      insecureHTTPParser: true,
    }).on('error', () => {});
    // A page's endless request must not keep the process alive.
    sent.on('socket', (socket) => socket.unref());
    response.on('close', () => response.writableFinished || sent.destroy());
    if (outgoing.body) sent.end(outgoing.body);
    else asked.pipe(sent);
    const [answer] = (await once(sent, 'response')) as [IncomingMessage];
    const headers = endToEnd(answer);
    for (const edit of answerEdits) edit(answer.statusCode!, headers);
    response.writeHead(answer.statusCode!, answer.statusMessage, headers).flushHeaders();
    await pipeline(answer, response);
  }

  private async upgrade(
    origin: URL,
    { method, url, rawHeaders, socket }: IncomingMessage,
    head: Buffer,
  ): Promise<void> {
    const upstream = await this.connect(origin);
    const lines = rawHeaders.map((text, i) => text + (i % 2 ? '\r\n' : ': '));
    upstream.write(`${method} ${url} HTTP/1.1\r\n${lines.join('')}\r\n`, 'latin1');
    upstream.write(head);
    splice(socket, upstream);
  }
}
