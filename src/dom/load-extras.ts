/**
 * Boxes and text are all that a label or a small menu needs. The rest of the painter is fetched before the first picture
 * of any page that is not plainly that simple. A simple page that grows into more keeps its picture until it has come.
 */
import { HolopaneError } from '../base/errors.js';
import { paintExtras } from './paint/extras.js';

const MAX_SIMPLE_ELEMENTS = 100;
/** What needs the extras, or can bring in anything. It may say so too often. */
const NOT_SIMPLE =
  /<(script|link|template|iframe|img|svg|canvas|video|input|select|textarea|table|li|a|u|\w+-)\b|:(before|after)|@import|@keyframes|transition|filter|mask|clip|blend|overflow|perspective|border-image|gradient|url\(|decoration/i;

export function isSimple({ documentElement: root }: Document): boolean {
  return root.getElementsByTagName('*').length <= MAX_SIMPLE_ELEMENTS && !NOT_SIMPLE.test(root.outerHTML);
}

export const hasExtras = (): boolean => !!paintExtras.parts;

export async function loadExtras(): Promise<void> {
  const { installExtras } = await import('./extras.js').catch((cause) => {
    const remedy = "Check the network, and that all of the build's chunks are deployed.";
    throw new HolopaneError('load-failed', "A part of the dom backend's code could not be fetched.", remedy, { cause });
  });
  installExtras();
}
