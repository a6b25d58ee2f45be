/** What the host does to the text of the root's files, so that as a site they work as they would as `file:` pages. */
import { ROOT_ORIGIN } from '../page/channels.js';

/** A `file:` URL where markup, a style sheet or a script loads from it. The same letters in other places are text. */
const FILE_URL_IN_USE =
  /(?<=(?:\b(?:href|src|srcset|action|poster|location)\s{0,9}=|\b(?:url|assign|import|importScripts|Worker|location\.replace)\(|\b(?:import|from)\b)\s{0,9}["'`]?)file:\/\/(?=\/)/gi;

/** Imports, import maps and tags, which may load under the rules of CORS with no call that our script in the page sees. */
const LOADERS = /\b(?:from|import\(?)\s{0,9}["'`][^"'`]{1,300}|type=["']?importmap[^<]*|<(?:script|link|img)\b[^<>]*/gi;
const ORIGINS = /https?:\/\/[^\s/"'`<>]+/g;

export const withRootURLs = (text: string): string => text.replace(FILE_URL_IN_USE, ROOT_ORIGIN);

/** The sites that markup or a script loads modules from, or anything else that needs CORS. */
export function sitesReadBy(text: string): URL[] {
  const loaders = (text.match(LOADERS) ?? []).filter((part) => part[0] !== '<' || /module|crossorigin/i.test(part));
  return [...new Set(loaders.join(' ').match(ORIGINS))].flatMap((origin) => URL.parse(origin) ?? []);
}
