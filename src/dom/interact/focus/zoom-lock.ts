/**
 * iOS zooms the host page onto a focused field whose text is under 16 px, though ours is not where the user sees it. A
 * maximum scale stops that, and iOS lets the user pinch past it. Returns the function that lifts it.
 */
export function lockZoom(): (() => void) | undefined {
  const meta = [...document.head.querySelectorAll<HTMLMetaElement>('meta[name=viewport]')].at(-1);
  if (!meta || !/iP(hone|ad|od)/.test(navigator.userAgent) || meta.content.includes('maximum-scale')) return undefined;
  const limit = `,maximum-scale=${visualViewport!.scale}`;
  meta.content += limit;
  return () => (meta.content = meta.content.replace(limit, ''));
}
