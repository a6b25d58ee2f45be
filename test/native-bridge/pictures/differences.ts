/** Pages on which the engine's two paths really differ. docs/ultralight-gpu.md lists them too. */
import { FillType, Program } from '../../../src/stream/types.js';
import type { SeenDraw } from './watching-driver.js';

interface Difference {
  reason: string;
  /** Finds the cause in the command stream. */
  showsIn(draw: SeenDraw): boolean;
  /** CSS that takes the cause away. With it, the page is held to the same picture like any other. */
  without: string;
}

/** A pattern whose tile does not start at its image's top left corner. */
export const tilesASlice = ({ kinds, state }: SeenDraw) =>
  kinds.includes(FillType.Pattern) && state.uniformVector[0] + state.uniformVector[1] > 0;

/** A clipped path whose vertices were moved to the origin. The engine does that once it has drawn a path often. */
export function clipsAMovedPath({ state, vertices }: SeenDraw) {
  if (state.program !== Program.FillPath || !state.clipSize) return false;
  return [0, 1].every((axis) => Math.abs(Math.min(...vertices.map(({ floats }) => floats[axis]))) < 0.5);
}

const SVG_AVATAR: Difference = {
  reason: 'The stream moves a path that it has often drawn to the origin, and leaves its clips behind',
  showsIn: clipsAMovedPath,
  without: '.img-profile { visibility: hidden }',
};

export const DIFFERENCES: Record<string, Difference> = {
  'sbadmin-cards': SVG_AVATAR,
  'sbadmin-dashboard': SVG_AVATAR,
  'sbadmin-tables': SVG_AVATAR,
  rpgui: {
    reason: "The stream tiles the slices of a border image, and the CPU renderer tiles the image's top left corner",
    showsIn: tilesASlice,
    without: '*, ::before, ::after { border-image-repeat: stretch !important }',
  },
};
