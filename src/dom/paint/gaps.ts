/** What the painter does not draw itself, and why. Nothing may be missing without a word. */
import { parseFilters } from '../css/filters.js';
import type { Box } from '../read/box.js';
import { isVertical } from '../read/words.js';
import { UPRIGHT } from '../raster/font.js';
import { FORBIDDEN, isForbidden } from './fallback/fallbacks.js';
import { referenceOf } from './reference.js';
import { paintExtras } from './extras.js';

/** These reach beyond anything that a raster of the box could hold. */
const IGNORED_PROPERTIES = ['-webkit-box-reflect', 'offset-path'];

function hasShapedCorners({ style }: Box): boolean {
  return style.get('border-radius') !== '0px' && !/^(round|superellipse\(1\)|)$/.test(style.get('corner-shape'));
}

function replacedReason(box: Box): string {
  const { element } = box;
  if (element.localName === 'math') return 'MathML is drawn by the browser.';
  if (element.localName === 'img') {
    const { complete, naturalWidth } = element as HTMLImageElement;
    const showsAlternative =
      complete && !naturalWidth && element.matches('[src]:not([src=""],[alt=""]),[alt]:not([alt=""])');
    return showsAlternative ? 'The image is broken, so the browser shows its alternative.' : '';
  }
  return /^(input|select|textarea|progress|meter)$/.test(element.localName)
    ? (paintExtras.needed?.controlFallbackReason(box) ?? '')
    : '';
}

function reasonOf(box: Box): string {
  const { traits, style, element, parent } = box;
  if (box.kind !== 'element' || traits.contents) return '';
  if (traits.effects && parseFilters(style.get('filter')).some((filter) => 'url' in filter))
    return 'It has an SVG filter.';
  if (traits.effects && referenceOf(box, style.get('mask-image'))) return 'It has an SVG mask.';
  if (box.fragments) return '';
  if (hasShapedCorners(box)) return 'It has a corner-shape.';
  if (style.has('-webkit-mask-box-image-source')) return 'It has a mask border.';
  if (traits.replaced) return replacedReason(box);
  if (style.has('text-emphasis-style')) return 'Its text has emphasis marks.';
  const startsVertical = !traits.inline && isVertical(style) && (parent!.kind === 'page' || !isVertical(parent!.style));
  const upright = startsVertical && (style.get('text-orientation') === 'upright' || UPRIGHT.test(element.textContent));
  return upright ? 'Vertical text with upright characters needs the vertical forms of its font.' : '';
}

/** Why the browser has to rasterise a box with all that is in it, or '' if we draw it. */
export const fallbackReason = (box: Box): string => (isForbidden ? '' : reasonOf(box));

/** What of a box can be drawn neither by us nor by a fallback, or ''. */
export function missingPart(box: Box): string {
  const { style, element, scope } = box;
  if (isForbidden && reasonOf(box)) return `${reasonOf(box)} ${FORBIDDEN}`;
  const ignored = IGNORED_PROPERTIES.find((name) => style.has(name));
  if (ignored) return `The property ${ignored} is not supported.`;
  // A root that the parser made, or that was attached before the page was watched, cannot be reached if it is closed.
  const hollow =
    box.kind === 'element' && element.localName.includes('-') && !box.children.length && box.width * box.height > 0;
  return hollow && !box.decorated && !scope.watcher.shadowRootOf(element)
    ? 'It seems to have a closed shadow root, which cannot be read. Make the root open.'
    : '';
}
