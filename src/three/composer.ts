/** Which passes into render targets a full-screen quad brings to the canvas. It is loaded when that first happens. */
import type { Camera, Object3D } from 'three';
import type { Pass } from '../scene/passes.js';

/**
 * Keeps those of `waiting` that are now seen at `place`, and moves their regions there. The named camera leads. Another
 * one does only if a true quad of the same `aspect` was drawn, since its target may as well be on a monitor in the scene.
 */
export function compose(
  waiting: (Pass & { target: unknown; aspect: number })[],
  main: { scene: Object3D; camera: Camera },
  place: Pick<Pass, 'viewport' | 'scissor' | 'canvas'>,
  aspect: number,
): void {
  const lead =
    waiting.findLast(({ camera, scene }) => camera === main.camera && scene === main.scene) ??
    waiting.findLast((pass) => Math.abs(pass.aspect / aspect - 1) < 0.02);
  const shown = waiting.filter(({ camera, target }) => camera === lead?.camera || target === lead?.target);
  waiting.splice(0, Infinity, ...shown);
  for (const pass of shown) {
    const { viewport, scissor } = pass;
    pass.canvas = place.canvas;
    pass.isProcessed = true;
    for (const region of [viewport, scissor]) {
      for (let i = 0; i < 4; i++) region[i] = region[i] * place.viewport[2 + (i & 1)] + (i < 2 ? place.viewport[i] : 0);
    }
    for (let i = 0; i < 2; i++) {
      const end = Math.min(scissor[i] + scissor[i + 2], place.scissor[i] + place.scissor[i + 2]);
      scissor[i] = Math.max(scissor[i], place.scissor[i]);
      scissor[i + 2] = end - scissor[i];
    }
  }
}
