import type { PageWindow } from '../realm/flat-tree.js';

/** Browsers only autoplay a muted video while it is inside the host's window, and a view may be larger than that. */
export function startAutoplay(window: PageWindow, signal: AbortSignal): void {
  const onCanPlay = ({ target }: Event): void => {
    const video = target as HTMLVideoElement;
    // The browser's autoplay policy may still refuse, as it would in a tab.
    if (video.autoplay && video.muted && !video.played.length) video.play().catch(() => {});
  };
  window.addEventListener('canplay', onCanPlay, { capture: true, signal });
}
