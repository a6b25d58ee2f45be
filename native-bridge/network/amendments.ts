/** Ultralight can only GET an address. An amendment gives that request its headers and body on the way out. */
import type { Edit } from './forwarder.js';

export interface Amendment {
  /** Their names are in lower case. */
  headers: Record<string, string>;
  body?: Uint8Array;
}

const withoutFragment = (url: URL): string => url.href.split('#')[0];
const only = (headers: Amendment['headers'], keeps: (name: string) => boolean): Amendment['headers'] =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => keeps(name)));

export class Amendments {
  private pending: (Amendment & { href: string; owner: object })[] = [];

  /** `open` routes an origin through `edit`. */
  constructor(private readonly open: (url: URL) => void) {}

  /** Amends the next request for the page at `url`. */
  add(owner: object, url: URL, amendment: Amendment): void {
    this.pending.push({ ...amendment, href: withoutFragment(url), owner });
    this.open(url);
  }

  /** Returns whether one still waited for its request. */
  withdraw(owner: object): boolean {
    const { length } = this.pending;
    this.pending = this.pending.filter((one) => one.owner !== owner);
    return this.pending.length < length;
  }

  readonly edit: Edit = (outgoing) => {
    const { url, method } = outgoing;
    const isPage = method === 'GET' && `${outgoing.headers.accept}`.startsWith('text/html');
    const at = isPage ? this.pending.findIndex(({ href }) => href === url.href) : -1;
    if (at < 0) return undefined;
    const [{ headers, body, owner }] = this.pending.splice(at, 1);
    for (const name of ['if-none-match', 'if-modified-since']) delete outgoing.headers[name];
    Object.assign(outgoing.headers, headers, body && { 'content-length': body.length });
    if (body) Object.assign(outgoing, { method: 'POST', body });
    return (status, answer) => {
      // It is not the answer to a plain GET, and must not be kept as one.
      answer['cache-control'] = 'no-store';
      const next = status >= 300 && status < 400 && answer.location && URL.parse(`${answer.location}`, url.href);
      if (!next) return;
      const keepsBody = status === 307 || status === 308;
      const keeps = (name: string): boolean =>
        name === 'content-type' ? keepsBody : name === 'referer' || next.origin === url.origin;
      this.add(owner, next, { headers: only(headers, keeps), body: keepsBody ? body : undefined });
    };
  };
}
