import { inflate, offset, rectAt, roundOut } from '../../geometry/rects.js';
import { BROKEN_ICON_SIZE, drawBrokenIcon } from '../../raster/broken-image.js';
import type { Box } from '../../read/box.js';
import { filterReachOf } from '../../read/ink.js';
import { isChromium } from '../../realm/browser-kind.js';
import { drawPicture, once } from '../image.js';
import type { Pen } from '../pen.js';
import { paintScrollbars } from '../scrollbars.js';
import { drawRaster } from '../sprites.js';
import { FORBIDDEN, isForbidden } from './fallbacks.js';

/** Shows the browser's raster of `box`, with `whole` its background and border too. False while there is none. */
export function paintRasterised(pen: Pen, box: Box, reason: string, whole: boolean): boolean {
  const reach = inflate(box.ink, filterReachOf(box));
  if (isForbidden) {
    pen.frame.notDrawn(box, `${reason} ${FORBIDDEN}`);
    return false;
  }
  pen.frame.fellBack(box, reason);
  // The copy lies at the same fraction of a pixel as the box, so that its edges round the same way.
  const [restX, restY] = [pen.x - pen.toPixel(pen.x), pen.y - pen.toPixel(pen.y)];
  const fallback = pen.frame.fallbacks.get(box, offset(roundOut(reach), -restX, -restY), whole);
  if (!fallback) return false;
  // An outdated copy stands in until the new one comes, and may be larger than what is repainted then.
  drawPicture(pen.clippedTo(reach), box, fallback.picture, once(pen.snap(fallback.rect)));
  if (whole) paintScrollbars(pen, box);
  if (box.element.localName === 'img' && pen.scale >= 2) sharpenBrokenIcon(pen, box);
  return true;
}

/** A fallback only ever holds the coarse icon that Chromium puts before a broken image's alternative text. */
function sharpenBrokenIcon(pen: Pen, { element, style, contentRect }: Box): void {
  const { alt, naturalWidth, ownerDocument } = element as HTMLImageElement;
  const framed = !alt || (ownerDocument.compatMode === 'BackCompat' && element.hasAttribute('height'));
  if (naturalWidth || framed || style.get('direction') === 'rtl' || !isChromium()) return;
  const rect = rectAt(contentRect.left, contentRect.top, BROKEN_ICON_SIZE, BROKEN_ICON_SIZE);
  drawRaster(pen.clippedTo(contentRect), pen.snap(rect), { key: 'broken', draw: drawBrokenIcon });
}
