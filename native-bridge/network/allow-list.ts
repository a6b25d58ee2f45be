/** Lists of origins: those that pages may reach, and those that may reach the view server. */
import { HolopaneError } from '../../src/base/errors.js';

const ORIGIN = /^(http|ws)(s?):\/\/(\*\.)?(\[[\da-f:]+\]|[^\s/:*@?#]+)(?::(\d+|\*))?\/?$/i;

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

export const portOf = ({ port, protocol }: URL): number => Number(port || (protocol === 'https:' ? 443 : 80));

export function allowsURL(allows: HostFilter, address: string): boolean {
  const url = URL.parse(address);
  return !!url && allows(url.hostname, portOf(url));
}

/** As a URL spells it, or '' if it is no host. */
export function canonicalHost(name: string): string {
  const url = `http://${name.includes(':') && !name.startsWith('[') ? `[${name}]` : name}`;
  return URL.canParse(url) ? new URL(url).hostname : '';
}
