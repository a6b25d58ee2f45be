import type { PageClient, PageEvents } from '../../backend/contract.js';

/**
 * Carries a page's events to its view, in order and in a later task. So no handler runs inside the page's script, and
 * two sides that answer each other for ever do not starve the browser.
 */
export class Outbox implements PageClient {
  private readonly channel = new MessageChannel();
  private readonly events: [keyof PageEvents, unknown][] = [];
  private sent = 0;
  private disposed = false;

  constructor(private readonly client: PageClient) {
    this.channel.port1.onmessage = () => this.flush();
  }

  emit<Name extends keyof PageEvents>(name: Name, value: PageEvents[Name]): void {
    if (this.disposed) return;
    // Events that are raised during a flush need a task of their own.
    if (this.events.push([name, value]) === 1 || this.sent) this.channel.port2.postMessage(0);
  }

  /** Delivers what is waiting now. */
  flush(): void {
    const { events } = this;
    const count = events.length;
    if (!count || this.sent) return;
    try {
      while (this.sent < count && !this.disposed) this.client.emit(...events[this.sent++]);
    } finally {
      events.splice(0, this.sent);
      this.sent = 0;
    }
  }

  dispose(): void {
    this.disposed = true;
    this.channel.port1.onmessage = null;
    this.channel.port1.close();
  }
}
