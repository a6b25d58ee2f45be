import type { LoadRequest } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import { checkMessage } from '../base/limits.js';
import type { Load } from './protocol.js';

/** These say where the request goes and where it ends, which the address and the body decide. */
const FIXED_HEADERS = /^(host|content-length|transfer-encoding|connection|upgrade|proxy-.*)$/;

function refuse(cause: string): never {
  throw new HolopaneError('bad-option', cause, 'Give headers that `fetch` would take, and a body of text or bytes.');
}

/** Checks a request, and copies it into what crosses to Ultralight. */
export function toLoad(url: string, { headers: given, referrer, body }: LoadRequest): Load {
  if (url === undefined) throw new HolopaneError('bad-option', '`request` was given without a `url`.', 'Give one.');
  const headers: Record<string, string> = {};
  try {
    const all = new Headers(given);
    if (referrer) all.set('referer', new URL(referrer).href);
    all.forEach((value, name) => (headers[name] = value));
  } catch (error) {
    refuse(`The request for ${url} has a bad header or referrer: ${(error as Error).message}.`);
  }
  const fixed = Object.keys(headers).find((name) => FIXED_HEADERS.test(name));
  if (fixed) refuse(`The header ${fixed} cannot be set.`);
  if (body == null) return Object.keys(headers).length ? { url, headers } : { url };
  const isForm = body instanceof URLSearchParams;
  const isText = typeof body === 'string';
  if (!isForm && !isText && !(body instanceof Uint8Array)) refuse(`The body for ${url} is of no known kind.`);
  const bytes = isForm || isText ? new TextEncoder().encode(String(body)) : new Uint8Array(body);
  checkMessage(bytes);
  headers['content-type'] ??= isForm
    ? 'application/x-www-form-urlencoded'
    : isText
      ? 'text/plain;charset=UTF-8'
      : 'application/octet-stream';
  return { url, headers, bytes };
}
