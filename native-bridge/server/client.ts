/** One client of the view server: its engine, and the socket that it is on at the moment. */
import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import { Channel } from '../../src/remote/channel.js';
import type { Fault, Notice } from '../../src/remote/protocol.js';
import { type Control, decode, RESUME_MS } from '../../src/remote/wire.js';
import type { WorkerProcess } from './worker-process.js';

/** Frames are limited by the client's own word. Past this much of anything else, its pages are paused. */
const BACKLOG_BYTES = 16 * 2 ** 20;
/** The client was closed on purpose, or its page was left. */
const FINAL_CODES = [1000, 1001];

/** Below this is nothing worth compressing, and also the channel's receipts, which are not notices. */
const SMALL_BYTES = 512;

/** Frames shrink tenfold. Users' own data may not, and then compression only costs time. */
const isFrame = (bytes: Uint8Array): boolean =>
  bytes.length > SMALL_BYTES && (decode(bytes) as Notice).type === 'frame';

export function sayGoodbye(socket: WebSocket, fault: Fault, retry: boolean): void {
  socket.send(JSON.stringify({ type: 'goodbye', fault, retry } satisfies Control));
  socket.close();
}

export class Client {
  readonly session = randomUUID();
  private readonly channel = new Channel();
  private socket: WebSocket | undefined;
  private expiry: NodeJS.Timeout | undefined;
  private isHeld = false;

  constructor(
    private readonly worker: WorkerProcess,
    private readonly onEnd: (client: Client, fault?: Fault) => void,
  ) {
    worker.on('bytes', (bytes) => {
      this.channel.send(bytes);
      this.regulate();
    });
    worker.on('end', (fault, retry) => {
      if (this.socket) sayGoodbye(this.socket, fault, retry);
      this.end(fault);
    });
  }

  get isAway(): boolean {
    return !this.socket;
  }

  /** `received` is the client's count of messages, or null if it is new. */
  async attach(socket: WebSocket, received: number | null): Promise<void> {
    const { channel, worker } = this;
    clearTimeout(this.expiry);
    channel.detach();
    this.socket?.terminate();
    this.socket = socket;
    socket.on('close', (code) => {
      if (this.socket !== socket) return;
      this.socket = undefined;
      channel.detach();
      if (FINAL_CODES.includes(code)) this.end();
      else this.expiry = setTimeout(() => this.end(), RESUME_MS);
    });
    // A failed start is reported by the engine's `end`.
    const version = await worker.ready.catch(() => undefined);
    if (!version || this.socket !== socket) return;
    socket.on('message', (bytes: Buffer) => {
      if (this.socket !== socket) return;
      if (!channel.accept(bytes)) this.regulate();
      else if (!worker.send({ bytes }, () => socket.resume())) socket.pause();
    });
    const hello: Control = {
      type: 'hello',
      session: this.session,
      version,
      received: received === null ? null : channel.received,
    };
    socket.send(JSON.stringify(hello));
    channel.attach((bytes) => socket.send(bytes, { compress: isFrame(bytes) }), received ?? 0);
    this.regulate();
  }

  end(fault?: Fault): void {
    clearTimeout(this.expiry);
    this.socket = undefined;
    this.channel.detach();
    this.worker.stop();
    this.onEnd(this, fault);
  }

  private regulate(): void {
    const hold = this.channel.backlogBytes > BACKLOG_BYTES;
    if (hold !== this.isHeld) this.worker.send({ hold: (this.isHeld = hold) });
  }
}
