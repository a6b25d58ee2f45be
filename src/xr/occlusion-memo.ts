/** A hand aims in every frame, and hardly moves in most. This keeps the answer to what is in the way of its ray. */
import { length, subtract } from '../base/math.js';
import type { CastOptions } from '../input/caster.js';
import type { Hit } from '../input/hit.js';
import type { EngineAdapter } from '../scene/engine.js';

/** The answer holds while both ends of the ray stay within this share of its length. */
const TREMOR = 0.005;
/** Once in this many frames, the meshes are checked for having moved, come or gone. */
const FRAMES_TO_CHECK = 4;

export class OcclusionMemo {
  private last: { surface: NonNullable<Hit['surface']>; isHidden: boolean; stamp: number } | null = null;
  private frames = 0;

  constructor(private readonly engine: EngineAdapter) {}

  /** A press must not go by an old answer. */
  forget(): void {
    this.last = null;
  }

  readonly judge: CastOptions['judge'] = (hit, ask) => {
    const surface = hit.surface!;
    const { last } = this;
    const rests =
      last?.surface.attachment === surface.attachment &&
      length(subtract(last.surface.point, surface.point)) <= TREMOR * surface.distance &&
      length(subtract(last.surface.incoming, surface.incoming)) <= TREMOR;
    if (rests && ++this.frames % FRAMES_TO_CHECK) return last.isHidden;
    // A ray that moves is asked about anyway, and needs no stamp.
    const stamp = rests || !last ? this.stampOf(ask) : NaN;
    if (!rests || stamp !== last.stamp) this.last = { surface: { ...surface }, isHidden: ask(), stamp };
    return this.last!.isHidden;
  };

  /** A number that changes when a mesh that may be in the way does. The filter lets none through to be tested. */
  private stampOf(ask: (filter: (mesh: unknown) => boolean) => boolean): number {
    let stamp = 0;
    let weight = 1;
    ask((mesh) => {
      const world = this.engine.worldOf(mesh);
      for (let i = 0; i < 16; i++) stamp += world[i] * (weight = 1 + ((weight * 1.618) % 1));
      return false;
    });
    return stamp;
  }
}
