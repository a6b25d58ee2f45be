import type { Page } from '../backend/contract.js';

/** Lays the root out at its content's size for a moment. It uses nothing from outside itself, so a page can run its text. */
function measure(document: Document, maxWidth: number, keepWidth: boolean): [width: number, height: number] {
  const root = document.documentElement;
  const size = {
    width: keepWidth ? 'auto' : 'max-content',
    maxWidth: `${maxWidth}px`,
    height: 'auto',
    minHeight: '0',
    overflow: 'hidden',
  };
  // An animation overrides the page's styles without touching its DOM.
  const override = root.animate([size, size], { duration: 1, fill: 'both' });
  const { width, height } = root.getBoundingClientRect();
  override.cancel();
  return [Math.max(1, Math.ceil(width)), Math.max(1, Math.ceil(height))];
}

/** The size in CSS px at which a page shows all its content, wrapped at `maxWidth` or at the width that it has. */
export async function contentSize(
  page: Page,
  maxWidth: number,
  keepWidth = false,
): Promise<[width: number, height: number]> {
  if (page.document) return measure(page.document, maxWidth, keepWidth);
  return (await page.evaluate(`(${measure})(document, ${Number(maxWidth)}, ${Boolean(keepWidth)})`)) as [
    number,
    number,
  ];
}
