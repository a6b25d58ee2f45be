/** The host's side of messaging, for every backend. */
import { HolopaneError } from '../base/errors.js';
import { checkMessage } from '../base/limits.js';
import type { Packet } from './page-bridge.js';

export type { HostFunctions, PageBridge } from './page-bridge.js';

/** Keeps a view's messages in order, holds them while its page loads, and answers the page's calls. */
export class Messenger {
  private readonly functions = new Map<string, (...args: never[]) => unknown>();
  private queue: [Packet, Transferable[]][] | null = [];
  private disposed = false;

  /** `send` is the page's `postMessage`, and `deliver` raises the view's `message` event. It starts on hold. */
  constructor(
    private readonly send: (packet: Packet, transfer?: Transferable[]) => void,
    private readonly deliver: (data: unknown) => void,
  ) {}

  /** Sends `data` as it is now. Throws if it is too large or cannot be cloned. */
  post(data: unknown, transfer: Transferable[] = []): void {
    if (this.disposed) return;
    checkMessage(data);
    const packet: Packet = ['message', data];
    try {
      if (this.queue) this.queue.push(structuredClone([packet, transfer], { transfer }));
      else this.send(packet, transfer);
    } catch (cause) {
      if ((cause as Error).name !== 'DataCloneError') throw cause;
      const remedy = 'Send plain data, and use expose() for functions.';
      throw new HolopaneError('bad-message', `The message cannot be cloned: ${(cause as Error).message}`, remedy, {
        cause,
      });
    }
  }

  /** Queues messages from now on, for the page that is about to load. */
  hold(): void {
    this.queue ??= [];
  }

  /** The page has loaded: sends what was queued. */
  open(): void {
    const { queue } = this;
    this.queue = null;
    for (const [packet, transfer] of queue ?? []) this.send(packet, transfer);
  }

  /** Lets the page call `fn`, also after it navigates. Returns the function that withdraws it. */
  expose(name: string, fn: (...args: never[]) => unknown): () => void {
    if (typeof fn !== 'function') {
      throw new HolopaneError('bad-option', `expose('${name}') was given no function.`, 'Call expose(name, fn).');
    }
    this.functions.set(name, fn);
    return () => void (this.functions.get(name) === fn && this.functions.delete(name));
  }

  /** Takes the value of the backend's `message` event. A page may be hostile, so anything else is ignored. */
  receive(value: unknown): void {
    if (this.disposed || !Array.isArray(value)) return;
    const packet = value as Packet;
    if (packet[0] === 'message') this.deliver(packet[1]);
    else if (packet[0] === 'call' && typeof packet[1] === 'string') void this.answer(packet[1], packet[2], packet[3]);
  }

  dispose(): void {
    this.disposed = true;
    this.queue = null;
    this.functions.clear();
  }

  /** Answers skip the queue, since a page may need one to finish loading. */
  private async answer(id: string, name: string, args: unknown[]): Promise<void> {
    try {
      const fn = this.functions.get(name);
      if (!fn)
        throw new HolopaneError(
          'not-exposed',
          `The host has no function "${name}".`,
          'Give it to view.expose() first.',
        );
      const value = await fn(...(args as never[]));
      checkMessage(value);
      if (!this.disposed) this.send(['return', id, value]);
    } catch (error) {
      const { name = 'Error', message = error, code } = Object(error) as Record<string, unknown>;
      const hasCode = typeof code === 'string' || typeof code === 'number';
      if (!this.disposed)
        this.send(['throw', id, { name: String(name), message: String(message), ...(hasCode && { code }) }]);
    }
  }
}
