/** Pages on which the engine's two paths really differ. docs/ultralight-gpu.md lists them too. */
import { FillType } from '../../../src/stream/types.js';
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

export const DIFFERENCES: Record<string, Difference> = {
  rpgui: {
    reason: "The stream tiles the slices of a border image, and the CPU renderer tiles the image's top left corner",
    showsIn: tilesASlice,
    without: '*, ::before, ::after { border-image-repeat: stretch !important }',
  },
};
