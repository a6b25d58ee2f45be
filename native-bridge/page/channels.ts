/** What passes between the host and the script that runs in every page. */

/** `Value` and `Exception` carry live results of an evaluation into the page's script, and `Shared` memory for the next message. The others carry bytes. */
export const Channel = { Message: 0, Control: 1, Value: 2, Exception: 3, Shared: 4 } as const;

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
  /** Whether a select has the focus, which Ultralight does not count as taking keys. */
  | [kind: 'select', isFocused: boolean]
  | [kind: 'broken', what: string, url: string]
  /** Nothing scrolls under the finger. */
  | [kind: 'fixed'];

/**
 * A `file:` page can read any file of the machine by a synchronous request, which passes Ultralight's file system by.
 * An http page cannot, so the root is served at this name, which only our own proxy knows.
 */
export const ROOT_HOST = 'holopane.localhost';
export const ROOT_ORIGIN = `http://${ROOT_HOST}`;
/** A request for this path, with an origin as its query, lets the root's pages read that origin. */
export const OPEN_PATH = '/.holopane-open';
