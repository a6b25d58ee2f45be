/**
 * The script that runs in every Ultralight page before the page's own. Its parts are functions that use nothing from
 * outside themselves, so their source text can be run there.
 */
import { BRIDGE_SOURCE } from '../../src/messages/codec.js';
import { installControl } from './control.js';
import { installKeys } from './keys.js';

/** `Value` and `Exception` carry live results of an evaluation into the page's script; the others carry bytes. */
export const Channel = { Message: 0, Control: 1, Value: 2, Exception: 3 } as const;

/** From the host to our script. */
export type Order =
  | [kind: 'touch', x: number, y: number]
  | [kind: 'key', key: string, code: string]
  | [kind: 'await-load' | 'restored']
  | [kind: 'evict', paths: string[]];

/** From our script to the host. */
export type Report =
  | [kind: 'value' | 'exception', id: number, value: unknown]
  | [kind: 'promised', id: number]
  | [kind: 'loaded', isTooDeep: boolean]
  | [kind: 'field', inputMode: string]
  | [kind: 'broken', what: string, url: string]
  /** Nothing scrolls under the finger. */
  | [kind: 'fixed'];

/** The source of `(post) => receive`. It makes two bridges: one that it keeps, and the page's `holopane`. */
export const PAGE_SCRIPT = `(function (post) {
  const __name = (fn) => fn;
  const bridge = ${BRIDGE_SOURCE};
  const receiveOrder = bridge((bytes) => post(${Channel.Control}, bytes));
  const settle = (${installControl})(holopane, (${installKeys})());
  const receiveMessage = bridge((bytes) => post(${Channel.Message}, bytes));
  return (channel, value, id) => {
    if (channel === ${Channel.Message}) receiveMessage(value);
    else if (channel === ${Channel.Control}) receiveOrder(value);
    else settle(id, value, channel === ${Channel.Exception});
  };
})`;
