import { rectAt } from '../geometry/rects.js';
import type { Images } from '../raster/images.js';
import { isInFlow, TextBox, type Box } from './box.js';
import { markerSymbol } from './counters.js';
import { imageBox } from './generated.js';
import { updateInk, updateTextInk } from './ink.js';

/** The gap between an outside bullet or image and its item. All these measures are Chromium's. */
const GAP = 7;
export const DISCLOSURE_SIZE = 0.66;

/** The start of the first text in `box`: its edges and its baseline. */
function firstLine(box: Box, x = 0, y = 0): { left: number; right: number; baseline: number } | null {
  for (const child of box.children) {
    if (child instanceof TextBox) {
      const [line] = child.lines;
      if (line)
        return {
          left: x + line.left,
          right: x + line.right,
          baseline: y + line.top + box.style.derive(box.scope.fonts.of).ascent,
        };
    } else if (isInFlow(child) && !child.traits.floating && !child.traits.replaced) {
      const found = firstLine(child, x + child.x, y + child.y);
      if (found) return found;
    }
  }
  return null;
}

/** Places a list item's marker beside its first line. */
export function layOutMarker(marker: Box, images: Images<Box>): void {
  const item = marker.parent!;
  const { style } = marker;
  const font = style.derive(item.scope.fonts.of);
  const { ascent, descent } = font;
  const content = item.contentRect;
  const line = firstLine(item);
  const baseline =
    line?.baseline ??
    content.top + ascent + Math.floor(((item.style.px('line-height') || ascent + descent) - ascent - descent) / 2);
  const inside = item.style.get('list-style-position') === 'inside';
  const rtl = item.style.get('direction') === 'rtl';
  const em = style.px('font-size');
  const symbol = markerSymbol(marker);
  const image =
    style.get('content') === 'normal' && item.style.has('list-style-image') ? item.style.get('list-style-image') : '';
  const picture = image ? images.ofCSS(image, marker) : null;

  const twoThirds = Math.floor((ascent * 2) / 3);
  let [width, height, top] = [font.measure(marker.content).advance, ascent + descent, baseline - ascent];
  // From the marker's start to the item's edge, and to the text after an inside marker.
  let [before, advance] = [width, width];
  if (picture) {
    [width, height] = picture.hasSize ? [picture.width, picture.height] : [ascent / 2, ascent / 2];
    top = baseline - height;
    before = advance = width + GAP;
  } else if (symbol?.startsWith('disclosure')) {
    width = height = DISCLOSURE_SIZE * em;
    [top, before, advance] = [baseline - height, width + GAP + 1, width + 0.4 * em];
  } else if (symbol) {
    width = height = (twoThirds + 1) >> 1;
    top += (3 * (ascent - twoThirds)) >> 1;
    [before, advance] = [twoThirds + GAP, width + 1 + em];
  }
  const follows = inside && line && !/start|left|justify/.test(item.style.get('text-align'));
  const insideStart = follows
    ? (rtl ? item.width - line.right : line.left) - advance
    : rtl
      ? item.width - content.right
      : content.left;
  const start = inside ? insideStart : -before;
  Object.assign(marker, { x: rtl ? item.width - start - width : start, y: top, width, height, children: [] });
  if (picture) marker.children.push(imageBox(marker, image, 0, 0, width, height));
  else if (!symbol && marker.content) {
    const text = new TextBox(marker, null, marker.content);
    const rect = rectAt(0, 0, width, height);
    Object.assign(text, {
      lines: [rect],
      words: [{ text: rtl ? `\u202b${marker.content}\u200f` : marker.content, rect }],
      measured: true,
    });
    updateTextInk(text);
    marker.children.push(text);
  }
  updateInk(marker);
}
