/** Requests and notices as bytes, and the constants that both ends of the socket share. */
import { LIMITS } from '../base/limits.js';
import type { Fault, Notice, Request } from './protocol.js';

export const PROTOCOL_VERSION = 1;
/** The largest request, with room around the largest message or page. */
export const MAX_REQUEST_BYTES = LIMITS.messageBytes + 2 ** 24;
/** How long the server keeps a client's engine, and so its pages, after the connection drops. */
export const RESUME_MS = 60_000;

/** The server's only text messages: the first on each socket, and the last if the client's engine ends. */
export type Control =
  /** `received` counts the client's messages so far. It is null if this is a new engine. */
  | { type: 'hello'; session: string; version: string; received: number | null }
  | { type: 'goodbye'; fault: Fault; retry: boolean };

const HEADER_BYTES = 8;

/** The length of a JSON text, whether bytes follow, the text, and the bytes from the next multiple of 4. */
export function encode(message: Request | Notice): Uint8Array<ArrayBuffer> {
  const { bytes, ...rest } = message as { bytes?: Uint8Array };
  const text = new TextEncoder().encode(JSON.stringify(rest));
  const start = HEADER_BYTES + Math.ceil(text.length / 4) * 4;
  const result = new Uint8Array(start + (bytes?.length ?? 0));
  const header = new DataView(result.buffer);
  header.setUint32(0, text.length, true);
  header.setUint32(4, bytes ? 1 : 0, true);
  result.set(text, HEADER_BYTES);
  if (bytes) result.set(bytes, start);
  return result;
}

/** Throws unless `data` is an object that `encode` made. Its fields are not checked, and its bytes are not copied. */
export function decode(data: Uint8Array): object {
  const header = new DataView(data.buffer, data.byteOffset, data.length);
  const length = header.getUint32(0, true);
  const start = HEADER_BYTES + Math.ceil(length / 4) * 4;
  if (start > data.length) throw new RangeError('The message is cut short.');
  const fields: unknown = JSON.parse(new TextDecoder().decode(data.subarray(HEADER_BYTES, HEADER_BYTES + length)));
  if (typeof fields !== 'object' || !fields) throw new TypeError('The message is not an object.');
  return Object.assign(fields, { bytes: header.getUint32(4, true) ? data.subarray(start) : undefined });
}
