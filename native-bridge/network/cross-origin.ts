import type { Edit } from './forwarder.js';

const KEPT_REDIRECTS = 256;

/**
 * Lets pages of the origin `own` read what any server answers, as `file:` pages may: their preflights are answered
 * here, and the answers to their requests get the headers of CORS. `open` routes an origin through this edit.
 */
export function grantCrossOrigin(own: string, open: (url: URL) => void): Edit {
  /** After a redirect between sites a request's origin is `null`, which any page can have. So the address must fit. */
  const redirects = new Set<string>();
  return ({ url, method, headers }) => {
    const { origin } = headers;
    if (origin !== own && !(origin === 'null' && redirects.has(url.href))) return undefined;
    const grant = { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
    if (method === 'OPTIONS' && headers['access-control-request-method']) {
      const asked = {
        'access-control-allow-methods': headers['access-control-request-method'],
        'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
      };
      return { answer: { ...grant, ...asked } };
    }
    redirects.delete(url.href);
    delete headers.origin;
    if (`${headers.referer}`.startsWith(own)) delete headers.referer;
    return (_, answer) => {
      const vary = [answer.vary ?? [], 'origin'].flat().join();
      Object.assign(answer, grant, { 'access-control-expose-headers': Object.keys(answer).join(), vary });
      const next = URL.parse(`${answer.location}`, url.href);
      if (!answer.location || !next) return;
      next.hash = '';
      if (redirects.add(next.href).size > KEPT_REDIRECTS) redirects.delete(redirects.values().next().value!);
      open(next);
    };
  };
}
