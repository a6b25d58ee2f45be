/** The link to one engine of a view server. It reconnects by itself, and loses no message when it does. */
import { messageTooLarge } from '../base/limits.js';
import { Channel } from './channel.js';
import { type Fault, fault, type Link, type Notice, type Request, toFault } from './protocol.js';
import { type Control, decode, encode, MAX_REQUEST_BYTES, PROTOCOL_VERSION } from './wire.js';

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 2000;
/** A server that accepts and then says nothing is not a view server, or cannot start an engine. */
const HELLO_MS = 30_000;

export interface SocketOptions {
  address: URL;
  WebSocket: typeof WebSocket;
  reconnectTimeout: number;
}

export class SocketLink implements Link {
  /** Resolves with the engine's version, or with the reason why there is no engine. */
  readonly opened: Promise<string | Fault>;
  receive: ((notice: Notice) => void) | undefined;
  isConnected = false;
  isClosed = false;
  private settleOpened!: (result: string | Fault) => void;
  private channel = new Channel();
  private socket: WebSocket | undefined;
  private session = '';
  private wasConnected = false;
  private droppedAt = 0;
  private retryDelay = FIRST_RETRY_MS;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly options: SocketOptions) {
    this.opened = new Promise((resolve) => (this.settleOpened = resolve));
    this.dial();
  }

  send(request: Request): void {
    const bytes = encode(request);
    if (bytes.length > MAX_REQUEST_BYTES) throw messageTooLarge();
    this.channel.send(bytes);
  }

  /** The server keeps its own time. */
  tick(): void {}

  close(): void {
    this.isClosed = true;
    this.hangUp();
  }

  private dial(): void {
    const url = new URL(this.options.address);
    const query = { protocol: PROTOCOL_VERSION, session: this.session, received: this.channel.received };
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
    const socket = (this.socket = new this.options.WebSocket(url.href));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => this.take(socket, data);
    socket.onclose = () => this.retry();
    // A close always follows, but the ws package throws an error that nobody listens for.
    socket.onerror = () => {};
    this.timer = setTimeout(() => this.retry(), HELLO_MS);
  }

  private hangUp(code = 1000): void {
    const { socket } = this;
    clearTimeout(this.timer);
    this.channel.detach();
    this.isConnected = false;
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close(code);
    this.socket = undefined;
  }

  private take(socket: WebSocket, data: string | ArrayBuffer): void {
    let message: Control | Notice;
    try {
      if (typeof data !== 'string' && !this.channel.accept(new Uint8Array(data))) return;
      message = typeof data === 'string' ? JSON.parse(data) : decode(new Uint8Array(data));
      if (typeof message.type !== 'string') throw new TypeError('It has no type.');
    } catch (error) {
      const cause = `The server sent a malformed message: ${toFault(error).message}`;
      return this.giveUp(fault('bad-server', cause, 'Use the same release of Holopane at both ends.'));
    }
    if (message.type === 'hello') {
      this.greet(socket, message);
    } else if (message.type !== 'goodbye') {
      this.receive?.(message);
    } else if (message.retry && this.wasConnected) {
      this.retry();
      this.startAfresh(message.fault);
    } else {
      this.giveUp(message.fault);
    }
  }

  private greet(socket: WebSocket, { session, version, received }: Extract<Control, { type: 'hello' }>): void {
    clearTimeout(this.timer);
    if (received === null && this.session) {
      this.startAfresh(
        fault('engine-lost', 'The view server no longer had this connection.', 'The page is loaded again.'),
      );
    }
    if (this.isClosed) return;
    this.session = session;
    this.isConnected = this.wasConnected = true;
    this.retryDelay = FIRST_RETRY_MS;
    this.channel.attach((bytes) => socket.send(bytes), received ?? 0);
    this.settleOpened(version);
  }

  /** What was sent to the old engine means nothing to the next. */
  private startAfresh(cause: Fault): void {
    if (this.isClosed) return;
    this.session = '';
    this.channel = new Channel();
    this.receive?.({ type: 'lost', fault: cause, restarted: true });
  }

  private retry(): void {
    const { address, reconnectTimeout } = this.options;
    if (this.isConnected) this.droppedAt = performance.now();
    // Any code but 1000 tells the server to keep the engine.
    this.hangUp(4000);
    if (this.wasConnected && performance.now() - this.droppedAt <= reconnectTimeout) {
      this.timer = setTimeout(() => this.dial(), this.retryDelay);
      this.retryDelay = Math.min(2 * this.retryDelay, LONGEST_RETRY_MS);
      return;
    }
    // A browser does not tell a page why a socket was refused.
    const cause = `The view server at ${address.origin} is not running, or refused this token or this page's origin.`;
    const remedy =
      'Run `holopane serve --root DIR`, with `--origin` for a page that is not on loopback, and use the whole address that it prints.';
    this.giveUp(fault('no-server', cause, remedy));
  }

  private giveUp(cause: Fault): void {
    this.close();
    this.settleOpened(cause);
    this.receive?.({ type: 'lost', fault: cause, restarted: false });
  }
}
