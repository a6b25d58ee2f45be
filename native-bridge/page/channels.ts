/** What passes between the host and the script that runs in every page. */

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
