/** Memory that pages have without a copy. A page may outlast a stop until it is collected, so this is the process's. */
import { Channel } from '../page/channels.js';
import { nextId } from './ids.js';
import { Op } from './records.js';
import type { Shim } from './shim.js';

const lent = new Map<number, SharedArrayBuffer>();

/** Gives a view's script a buffer over this memory, for the message that follows. */
export function lend(shim: Shim, view: number, buffer: SharedArrayBuffer): void {
  const id = nextId();
  lent.set(id, buffer);
  shim.post(Op.Share, view, [Channel.Shared, shim.addressOf(new Uint8Array(buffer)), buffer.byteLength, id]);
}

export const takeBack = (id: number): void => void lent.delete(id);
