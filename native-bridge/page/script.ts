/**
 * The script that runs in every Ultralight page before the page's own. Its parts are functions that use nothing from
 * outside themselves, so their source text can be run there.
 */
import { BRIDGE_SOURCE } from '../../src/messages/codec.js';
import { Channel } from './channels.js';
import { installControl } from './control.js';
import { installKeys } from './keys.js';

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
