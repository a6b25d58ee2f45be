import { edges, heightOf, type Rect } from '../geometry/rects.js';
import type { Font } from '../raster/font.js';
import type { Box } from './box.js';
import { textGhost } from './ghost-style.js';

const normalHeights = new WeakMap<Font, number>();

/** The height of a line of `box`. `normal` includes the font's line gap, which only layout knows. */
export function lineHeightOf({ style, scope }: Box): number {
  if (style.has('line-height')) return style.px('line-height');
  const font = style.derive(scope.fonts.of);
  if (!normalHeights.has(font)) {
    const ghost = textGhost(scope.scratch.open(scope.watcher), style);
    ghost.style.cssText += ';position:absolute;writing-mode:horizontal-tb';
    ghost.textContent = 'x';
    normalHeights.set(
      font,
      scope.scratch.layOut(ghost, () => ghost.getBoundingClientRect().height),
    );
  }
  return normalHeights.get(font)!;
}

/**
 * The highlight of selected text, from the rectangles of its glyphs. It fills the height of each line, and shows each
 * line break that it takes in as one more space.
 * @param goesOn It takes in the break after its last line too.
 */
export function highlightRects(rects: Rect[], { style, scope }: Box, lineHeight: number, goesOn: boolean): Rect[] {
  const space = style.derive(scope.fonts.of).measure(' ').advance;
  const [before, after] = style.get('direction') === 'rtl' ? [space, 0] : [0, space];
  const horizontal = style.get('writing-mode') === 'horizontal-tb';
  const joined: Rect[] = [];
  for (const rect of rects) {
    const last = joined.at(-1);
    if (last?.top === rect.top && Math.abs(last.right - rect.left) < 0.1)
      joined[joined.length - 1] = { ...last, right: rect.right };
    else joined.push(rect);
  }
  return joined.map((rect, index) => {
    if (!horizontal) return rect;
    const leading = Math.max(0, lineHeight - heightOf(rect));
    const top = rect.top - Math.floor(leading / 2);
    const next = joined[index + 1];
    const breaks = +(next ? next.top > rect.top : goesOn);
    return edges(rect.left - before * breaks, top, rect.right + after * breaks, top + heightOf(rect) + leading);
  });
}
