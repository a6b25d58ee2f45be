/** `text-overflow: ellipsis` and `line-clamp`. The DOM reports such text whole, so we cut it as the browser does. */
import { edges, EVERYWHERE, intersect, offset } from '../geometry/rects.js';
import type { Font } from '../raster/font.js';
import type { Box, PlacedText, TextBox, Word } from './box.js';
import { graphemesOf } from './words.js';

const ELLIPSIS = '…';

interface PlacedWord extends PlacedText {
  word: Word;
}

function linesOf(texts: readonly PlacedText[]): PlacedWord[][] {
  const lines: PlacedWord[][] = [];
  let bottom = -Infinity;
  for (const placed of texts) {
    for (const word of placed.text.words!) {
      const rect = offset(word.rect, placed.x, placed.y);
      if ((rect.top + rect.bottom) / 2 > bottom) lines.push([]);
      bottom = rect.bottom;
      lines.at(-1)!.push({ ...placed, word });
    }
  }
  return lines;
}

/** Cuts the words of `texts`, which are all those on the lines of `container`. */
export function truncate(container: Box, texts: readonly PlacedText[]): void {
  const { style, contentRect, scope } = container;
  const fontOf = (text: TextBox): Font => (text.style ?? text.parent.style).derive(scope.fonts.of);
  const rtl = style.get('direction') === 'rtl';
  // Distances run along the line, so that both directions are one case.
  const edge = rtl ? -contentRect.left : contentRect.right;
  const startOf = ({ word, x }: PlacedWord): number => (rtl ? -word.rect.right - x : word.rect.left + x);
  const endOf = ({ word, x }: PlacedWord): number => (rtl ? -word.rect.left - x : word.rect.right + x);
  const lines = linesOf(texts);
  const clamped = style.px('-webkit-line-clamp');
  const { advance } = style.derive(scope.fonts.of).measure(ELLIPSIS);
  lines.forEach((line, index) => {
    const overflows = style.get('text-overflow') === 'ellipsis' && line.some((word) => endOf(word) > edge + 0.01);
    if (!overflows && (index !== clamped - 1 || lines.length <= clamped)) return;
    const limit = edge - advance;
    line.sort((a, b) => startOf(a) - startOf(b));
    let [last, end] = [line[0], startOf(line[0])];
    for (const placed of line) {
      const { word, text } = placed;
      if (startOf(placed) > limit && placed !== line[0]) {
        word.text = '';
        continue;
      }
      [last, end] = [placed, endOf(placed)];
      if (end <= limit) continue;
      const letters = graphemesOf(word.text);
      const width = (): number => fontOf(text).measure(letters.join('')).advance;
      // Start near the answer, as a word without spaces can be very long.
      letters.length = Math.min(
        letters.length,
        Math.ceil((2 * letters.length * (limit - startOf(placed))) / (end - startOf(placed))) + 4,
      );
      while (letters.length > +(placed === line[0]) && startOf(placed) + width() > limit) letters.pop();
      end = startOf(placed) + width();
      word.text = letters.join('');
      const { left, top, right, bottom } = word.rect;
      word.rect = rtl ? edges(right - width(), top, right, bottom) : edges(left, top, left + width(), bottom);
    }
    for (const { text, x, word } of line) {
      const kept = rtl ? { ...EVERYWHERE, left: -end - x } : { ...EVERYWHERE, right: end - x };
      text.cutLines = (text.cutLines ?? text.lines).map((piece) =>
        piece.top === word.rect.top ? intersect(piece, kept) : piece,
      );
    }
    const left = (rtl ? -end - advance : end) - last.x;
    const top = last.word.rect.top + fontOf(last.text).ascent - style.derive(scope.fonts.of).ascent;
    const own = last.text.parent === container ? undefined : style;
    last.text.words!.push({
      text: ELLIPSIS,
      rect: edges(left, top, left + advance, last.word.rect.bottom),
      style: own,
    });
  });
}
