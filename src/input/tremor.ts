import { length } from '../base/math.js';
import type { Hit } from './hit.js';

/** Pulling a trigger turns a hand by about this much, in radians. */
const TREMOR_ANGLE = 0.01;
const MIN_SLOP = 8;

/** How far a ray's press may slip, in CSS px. It grows with the distance to the panel. */
export function rayTremor({ surface }: Hit): number {
  return Math.max(MIN_SLOP, surface ? (surface.distance * TREMOR_ANGLE) / length(surface.right) : 0);
}
