/** `deviceScale: 'auto'`: a resolution from a view's size on screen, within a budget for all views. */

/** Those under 1 are used only when memory is short: mipmaps serve a far view without a repaint. */
const STEPS = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4];
/** A scale serves until the screen has this many times its pixels. */
const GROW_AT = 1.1;
/** A smaller scale takes over only when it has pixels to spare. The gap between the two is the hysteresis. */
const SHRINK_AT = 0.8;
/** The render target, and the engine's texture with its mipmaps. */
const BYTES_PER_PIXEL = 4 + 16 / 3;

/** The scale for a view that covers `density` device px with each CSS px, and that has wanted `current` so far. */
export function wantedScale(density: number, current: number): number {
  const ratio = density > current * GROW_AT ? GROW_AT : SHRINK_AT;
  let step = STEPS.indexOf(1);
  while (step < STEPS.length - 1 && density > STEPS[step] * ratio) step++;
  return ratio === GROW_AT ? Math.max(STEPS[step], current) : Math.min(STEPS[step], current);
}

export interface ScaleRequest {
  width: number;
  height: number;
  wanted: number;
  /** A scale that the app chose takes its share of the budget, but is never lowered. */
  fixed: boolean;
  /** As for `wantedScale`, and 0 for a view that is out of sight. */
  density: number;
}

/** What the textures of a view take at a scale. */
export const bytesAt = ({ width, height }: ScaleRequest, scale: number): number =>
  width * height * scale ** 2 * BYTES_PER_PIXEL;

/** The scale of each view. While they exceed `budget` bytes, the one that would miss it least goes down a step. */
export function grantScales(requests: readonly ScaleRequest[], budget: number, maxTextureSize: number): number[] {
  const scales = requests.map(({ width, height, wanted }) =>
    Math.min(wanted, maxTextureSize / Math.max(width, height)),
  );
  const bytesOf = (i: number): number => bytesAt(requests[i], scales[i]);
  const surplusOf = (i: number): number => scales[i] / (requests[i].density || 1e-6);
  let total = scales.reduce((sum, _, i) => sum + bytesOf(i), 0);
  while (total > budget) {
    let chosen = -1;
    requests.forEach(({ fixed }, i) => {
      if (!fixed && scales[i] > STEPS[0] && (chosen < 0 || surplusOf(i) > surplusOf(chosen))) chosen = i;
    });
    if (chosen < 0) break;
    total -= bytesOf(chosen);
    scales[chosen] = STEPS.findLast((step) => step < scales[chosen])!;
    total += bytesOf(chosen);
  }
  return scales;
}
