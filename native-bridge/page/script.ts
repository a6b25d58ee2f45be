/**
 * The script that runs in every Ultralight page before the page's own. Its parts are functions that use nothing from
 * outside themselves, so their source text can be run there.
 */
import { BRIDGE_SOURCE } from '../../src/messages/codec.js';
import { Channel, OPEN_PATH, ROOT_ORIGIN } from './channels.js';
import { installControl } from './control.js';
import { installFileManners } from './file-manners.js';
import { installKeys } from './keys.js';
import { installSelectList } from './select-list.js';

/** The source of `(post) => receive`. It makes two bridges: one that it keeps, and the page's `holopane`. */
export const pageScript = (hasFileManners: boolean): string => `(function (post) {
  const __name = (fn) => fn;
  const bridge = ${BRIDGE_SOURCE};
  if (${hasFileManners}) (${installFileManners})('${ROOT_ORIGIN}', '${OPEN_PATH}');
  const receiveOrder = bridge((bytes) => post(${Channel.Control}, bytes));
  const settle = (${installControl})(holopane, (${installKeys})());
  ${process.platform === 'win32' ? `(${installSelectList})();` : ''}
  const receiveMessage = bridge((bytes) => post(${Channel.Message}, bytes));
  const shared = [];
  return (channel, value, id) => {
    if (channel === ${Channel.Message}) receiveMessage(value, shared.splice(0));
    else if (channel === ${Channel.Shared}) shared.push(value);
    else if (channel === ${Channel.Control}) receiveOrder(value);
    else settle(id, value, channel === ${Channel.Exception});
  };
})`;

/** The free edition of Ultralight ignores the user agent that it is given, so this tells the page. */
export const identityScript = (userAgent: string | undefined): string =>
  userAgent
    ? `Object.defineProperty(Navigator.prototype, 'userAgent', { get: () => ${JSON.stringify(userAgent)} })`
    : '';
