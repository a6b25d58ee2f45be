import { throughMatrix } from './effects.js';
import type { Surface } from './surface.js';

const LUMINANCE_TO_ALPHA = [0, 0, 0, 0.2125, 0, 0, 0, 0.7154, 0, 0, 0, 0.0721, ...Array<number>(8).fill(0)];

/** A surface whose alpha is how much light `source` has. */
export function luminanceMask(source: Surface): Surface {
  const light = throughMatrix(source.copy(source.bounds), LUMINANCE_TO_ALPHA);
  light.draw(source, undefined, 1, 'keep');
  return light;
}
