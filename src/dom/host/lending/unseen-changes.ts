/** Tells a view of the changes that leave no mutation record, when they are made through the host's classes. */
import type { Hooks } from '../../realm/hooks.js';
import { ANIMATION_CONTROLS, DRAW_2D, unobservableCanvases } from '../../watch/hidden-changes.js';
import { watcherOf } from '../../watch/shadow-roots.js';
import { loanOf } from './loans.js';

/** The side of the thumbnail that tells whether a canvas has been drawn on. */
const PROBE_SIZE = 32;

function isBlank(canvas: HTMLCanvasElement): boolean {
  const probe = new OffscreenCanvas(PROBE_SIZE, PROBE_SIZE).getContext('2d', { willReadFrequently: true })!;
  probe.drawImage(canvas, 0, 0, PROBE_SIZE, PROBE_SIZE);
  return !probe.getImageData(0, 0, PROBE_SIZE, PROBE_SIZE).data.some(Boolean);
}

/**
 * We leave the host's WebGL alone, so a canvas of the host's is copied in every frame until it is known to be 2D.
 * Asking for its context would give it one, which is harmless only if it has a picture already.
 */
export function classifyCanvas(canvas: HTMLCanvasElement): void {
  if (!(canvas instanceof Object)) return;
  try {
    if (!isBlank(canvas) && canvas.getContext('2d')) return;
  } catch {
    // It is empty, tainted or in the hands of a worker.
  }
  unobservableCanvases.add(canvas);
}

export function reportUnseenChanges(hooks: Hooks): void {
  hooks.wrap(CanvasRenderingContext2D.prototype, DRAW_2D, ({ canvas }, args, native) => {
    if (loanOf(canvas)) {
      unobservableCanvases.delete(canvas);
      watcherOf(canvas.ownerDocument).canvasDrawn(canvas);
    }
    return native(...args);
  });
  hooks.wrap(Animation.prototype, ANIMATION_CONTROLS, ({ effect }, args, native) => {
    const loan = loanOf((effect as KeyframeEffect | null)?.target);
    if (loan) watcherOf(loan.document).animationsChanged();
    return native(...args);
  });
}
