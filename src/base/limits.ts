/** The stated limits, and the refusals past them. */
import { HolopaneError } from './errors.js';

/** What a view accepts. Each is far above real use, and keeps a faulty page from taking the host down. */
export const LIMITS = {
  /** A view's width or height, in CSS px. The GPU's largest texture may set a lower bound. */
  viewSize: 16_384,
  /** The elements of one page, those in shadow roots included. */
  elements: 200_000,
  /** Elements inside one another. */
  depth: 1_200,
  /** One message, or the arguments or the result of one call. */
  messageBytes: 64 * 2 ** 20,
  /** The HTML of one page. */
  htmlBytes: 64 * 2 ** 20,
} as const;

/** The refusal of a page past `LIMITS.elements`. */
export const tooManyElements = (): HolopaneError =>
  new HolopaneError(
    'too-many-elements',
    `The page has more than ${LIMITS.elements} elements, which is the limit.`,
    'Keep only the visible rows of long lists in the DOM, or split the page.',
  );

/** The refusal of a page past `LIMITS.depth`. */
export const tooDeep = (): HolopaneError =>
  new HolopaneError(
    'too-deep',
    `The page nests elements more than ${LIMITS.depth} deep, which is the limit.`,
    'Look for tags that are never closed, or flatten the markup.',
  );

/** The refusal of a page past `LIMITS.htmlBytes`. */
export const htmlTooLarge = (): HolopaneError =>
  new HolopaneError(
    'html-too-large',
    `The page's HTML is larger than ${LIMITS.htmlBytes / 2 ** 20} MiB, which is the limit.`,
    'Move inline images and data into files of their own.',
  );

/** The refusal of a message past `LIMITS.messageBytes`. */
export const messageTooLarge = (): HolopaneError =>
  new HolopaneError(
    'message-too-large',
    `The message is larger than ${LIMITS.messageBytes / 2 ** 20} MiB, which is the limit.`,
    'Send it in parts.',
  );

const RAW_TEXT = /^(?:script|style|textarea|title|xmp)$/;
/** Elements that are empty, or that the parser closes by itself at their next sibling. */
const NEVER_PILES_UP =
  /^(?:a|area|base|br|button|col|colgroup|d[dt]|embed|form|h[1-6r]|im(?:g|age)|input|li|link|meta|nobr|opt(?:ion|group)|p|param|r[pt]|source|t(?:[dhr]|body|head|foot|rack)|wbr)$/;

/** Throws if `html` is past a limit. It runs before any parser, since parsers take quadratic time on deep markup. */
export function checkHTML(html: string): void {
  if (html.length > LIMITS.htmlBytes) throw htmlTooLarge();
  const tags = /<!--|<(\/?)([a-z][^\s/<>]*)[^<>]*/gi;
  const open: string[] = [];
  let elements = 0;
  for (let tag; (tag = tags.exec(html));) {
    const name = tag[2]?.toLowerCase();
    if (tag[1]) {
      const at = open.lastIndexOf(name);
      if (at >= 0) open.length = at;
    } else if (name && ++elements > LIMITS.elements) {
      throw tooManyElements();
    } else if (!name || RAW_TEXT.test(name)) {
      const end = new RegExp(name ? `</${name}` : '-->', 'gi');
      end.lastIndex = tags.lastIndex;
      if (!end.test(html)) return;
      tags.lastIndex = end.lastIndex;
    } else if (!NEVER_PILES_UP.test(name) && !tag[0].endsWith('/') && open.push(name) > LIMITS.depth) {
      throw tooDeep();
    }
  }
}

/** Room for our own wrapping, so that a buffer of exactly the limit passes. */
export const ENVELOPE_BYTES = 1024;

/** Throws if `data` holds more than `LIMITS.messageBytes`. It stops counting there, and copies nothing. */
export function checkMessage(data: unknown): void {
  const objects = new Set<object>();
  let bytes = 0;
  const count = (value: unknown): void => {
    if (typeof value === 'object' && value) objects.add(value);
    bytes += typeof value === 'string' ? value.length : 8;
    if (bytes > LIMITS.messageBytes + ENVELOPE_BYTES) throw messageTooLarge();
  };
  count(data);
  for (const object of objects) {
    // `instanceof` fails on a page's objects, which belong to another realm.
    const kind = Object.prototype.toString.call(object).slice(8, -1);
    if (ArrayBuffer.isView(object)) count(object.buffer);
    else if (kind === 'ArrayBuffer') bytes += (object as ArrayBuffer).byteLength;
    else if (kind === 'Array' || kind === 'Set' || kind === 'Map') {
      (object as Map<unknown, unknown>).forEach((value, key) => (count(value), kind === 'Map' && count(key)));
    } else if (kind === 'Object') {
      for (const key in object) {
        count(key);
        count((object as Record<string, unknown>)[key]);
      }
    }
  }
  count('');
}
