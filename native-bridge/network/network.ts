/**
 * All that Ultralight reaches. Its request callback is absent from the free edition and misses synchronous requests in
 * the others, but its HTTP client obeys the usual proxy variables. So every connection (pages, sub-resources,
 * redirects, WebSockets) comes to a proxy of ours on loopback, by name and before any DNS query.
 */
import type { Socket } from 'node:net';
import { type HostFilter, portOf } from './allow-list.js';
import { Amendments } from './amendments.js';
import { grantCrossOrigin } from './cross-origin.js';
import { dial, splice, type Trust } from './dial.js';
import { Forwarder, plainProxyFor } from './forwarder.js';
import { Identities } from './identities.js';
import { type Call, Reply, type SocksServer, startSocksServer } from './socks-server.js';
import { borrowProxyVariables, type SetVariable } from './variables.js';

export interface NetworkSetup {
  allows: HostFilter | undefined;
  /** For all requests. */
  userAgent: string | undefined;
  trust: Trust;
  setVariable: SetVariable;
  /** Gets the `host:port` of each connection that was not allowed. */
  onRefused(place: string): void;
  /** A site that is served in this process. Where `readsAnySite`, CORS does not hold its pages. */
  own?: { host: string; readsAnySite: boolean; accept(socket: Socket): void };
}

export class Network {
  readonly amendments = new Amendments((url) => this.open(url));
  readonly identities: Identities;
  /** The origins whose requests are read and may be changed. The bytes of all others pass untouched. */
  private readonly opened = new Set<string>();
  private lastFailure = { origin: '', reason: '' };
  private readonly forwarder: Forwarder;
  private server: SocksServer | undefined;
  private giveBack: (() => void) | undefined;

  constructor(private readonly setup: NetworkSetup) {
    const { own, trust } = setup;
    this.identities = new Identities(setup.userAgent, (url) => this.open(url));
    const grants = own?.readsAnySite ? [grantCrossOrigin(`http://${own.host}`, (url) => this.open(url))] : [];
    this.forwarder = new Forwarder(trust, [this.identities.edit, this.amendments.edit, ...grants], (origin, error) =>
      this.fail(origin, error),
    );
  }

  async start(): Promise<void> {
    this.server = await startSocksServer((call) => void this.take(call));
    this.giveBack = borrowProxyVariables(this.setup.setVariable);
    this.setVariables();
  }

  stop(): void {
    this.server?.close();
    this.forwarder.close();
    this.giveBack?.();
    this.server = this.giveBack = undefined;
  }

  /** From now on, requests to the origin of `url` may be changed. */
  open(url: URL): void {
    if (this.opened.has(url.origin) || this.setup.allows?.(url.hostname, portOf(url)) === false) return;
    this.opened.add(url.origin);
    this.setVariables();
  }

  /** Why the last connection failed, if it was to the origin of `url`. Ultralight knows only that its proxy gave up. */
  failureOf(url: string): string | undefined {
    return URL.parse(url)?.origin === this.lastFailure.origin ? this.lastFailure.reason : undefined;
  }

  /**
   * SOCKS names no scheme, so the user name does. That also changes with each opened origin, since curl then reuses
   * none of the connections that pass untouched.
   */
  private setVariables(): void {
    if (!this.server) return;
    for (const scheme of ['http', 'https', 'all']) {
      this.setup.setVariable(`${scheme}_proxy`, this.server.addressFor(`${scheme}-${this.opened.size}`));
    }
  }

  private fail({ origin }: URL, { message }: Error): void {
    this.lastFailure = { origin, reason: message };
  }

  private async take({ socket, user, host, port, answer }: Call): Promise<void> {
    const { own, allows, onRefused, trust } = this.setup;
    if (host === own?.host) {
      answer(Reply.Connected);
      return own.accept(socket);
    }
    if (!host || allows?.(host, port) === false) {
      onRefused(`${host}:${port}`);
      return answer(Reply.Forbidden);
    }
    const origin = new URL(`${user.startsWith('https-') ? 'https' : 'http'}://${host}:${port}`);
    if (this.lastFailure.origin === origin.origin) this.lastFailure.origin = '';
    try {
      const isRead =
        this.opened.has(origin.origin) || plainProxyFor(origin) || (this.setup.userAgent && user.startsWith('http'));
      const upstream = isRead ? undefined : await dial(origin, trust);
      answer(Reply.Connected);
      if (upstream) splice(socket, upstream);
      else this.forwarder.accept(socket, origin);
    } catch (error) {
      this.fail(origin, error as Error);
      answer(Reply.Unreachable);
    }
  }
}
