/** The user's own proxy, read from the usual variables by curl's rules. */
import { BlockList, isIP } from 'node:net';

export const withoutBrackets = (host: string): string => host.replace(/^\[|\]$/g, '');

/** An entry of `no_proxy` is a name with all below it, an address, or a range of addresses. */
function covers(entry: string, host: string): boolean {
  const [name, bits] = withoutBrackets(entry).split('/');
  const family = isIP(host);
  if (!family) return `.${host.replace(/\.$/, '')}`.endsWith(`.${name.replace(/^\.|\.$/g, '')}`);
  const most = family === 4 ? 32 : 128;
  const prefix = Number(bits ?? most);
  if (isIP(name) !== family || !(Number.isInteger(prefix) && prefix >= 0 && prefix <= most)) return false;
  const type = family === 4 ? 'ipv4' : 'ipv6';
  const range = new BlockList();
  range.addSubnet(name, prefix, type);
  return range.check(host, type);
}

/** The proxy for an http or https address, or undefined if it is reached directly. */
export function userProxyFor({ protocol, hostname }: URL, env = process.env): URL | undefined {
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  if (exceptions.some((entry) => entry === '*' || covers(entry, withoutBrackets(hostname)))) return undefined;
  // A CGI program gets HTTP_PROXY from its caller, so curl never reads that.
  const own = protocol === 'https:' ? env.https_proxy || env.HTTPS_PROXY : env.http_proxy;
  const address = (own || env.all_proxy || env.ALL_PROXY)?.trim();
  if (!address) return undefined;
  const whole = address.includes('://') ? address : `http://${address}`;
  const proxy = URL.canParse(whole) ? new URL(whole) : undefined;
  if (!proxy || !/^(https?|socks4a?|socks5?|socks5h):$/.test(proxy.protocol)) {
    throw new Error('the proxy variable holds no http, https or socks address');
  }
  // A URL drops port 80, which is not the default of a proxy.
  if (!proxy.port && proxy.protocol !== 'https:' && !/:80(\/|$)/.test(whole)) proxy.port = '1080';
  return proxy;
}
