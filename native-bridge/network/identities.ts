import type { Edit } from './forwarder.js';

/**
 * The free edition of Ultralight ignores the user agent that it is given, so requests get it on their way out. A request
 * does not say which view it is from: a view's own identity counts for the site that the app has loaded into it.
 */
export class Identities {
  private readonly claims = new Map<object, { origin: string; userAgent: string }>();

  /** `open` routes an origin through `edit`. */
  constructor(
    private readonly common: string | undefined,
    private readonly open: (url: URL) => void,
  ) {}

  claim(owner: object, url: URL, userAgent: string): void {
    this.withdraw(owner);
    this.claims.set(owner, { origin: url.origin, userAgent });
    this.open(url);
  }

  withdraw(owner: object): void {
    this.claims.delete(owner);
  }

  readonly edit: Edit = ({ url, headers }) => {
    const own = [...this.claims.values()].findLast(({ origin }) => origin === url.origin)?.userAgent ?? this.common;
    if (own && `${headers['user-agent']}`.includes(' Ultralight/')) headers['user-agent'] = own;
    return undefined;
  };
}
