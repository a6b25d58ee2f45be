/** Holes in Babylon. A mesh tells when its material is bound, and the blending is changed before the draw. */
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Holes } from '../scene/holes.js';
import { PANEL_NAME } from './meshes.js';
import { CLIP_PLANES, type BabylonPass, type PassWatcher } from './passes.js';
import { rankOf } from './picking.js';

/** Babylon's ALPHA_DISABLE, ALPHA_COMBINE and MATERIAL_ALPHATESTANDBLEND. */
const [NO_BLENDING, COMBINE, TEST_AND_BLEND] = [0, 2, 3];
const TONES = 'ImageProcessingPostProcess';
/** The steps that keep both alpha and the place of a pixel. */
const HARMLESS = [TONES, 'FxaaPostProcess', 'PassPostProcess'];

export function createHoles(engine: Engine, watcher: PassWatcher): Holes<AbstractMesh> {
  const gl = engine._gl;
  const holes: Holes<AbstractMesh> = {
    onProcessed: null,
    isSeeThrough: (pass) => (pass as BabylonPass).scene.clearColor.a < 1,
    onlyMapsTones(pass) {
      const { camera, scene } = pass as BabylonPass;
      const { toneMappingEnabled, exposure, contrast } = scene.imageProcessingConfiguration;
      const steps = camera!._postProcesses.flatMap((step) => step?.getClassName() ?? []);
      const changesTones = steps.includes(TONES) && (toneMappingEnabled || exposure !== 1 || contrast !== 1);
      return changesTones && steps.every((step) => HARMLESS.includes(step));
    },
    cut(mesh, kindFor) {
      const { onBeforeDrawObservable: before, onAfterRenderObservable: after } = mesh as Mesh;
      const own = (): StandardMaterial => mesh.material as StandardMaterial;
      let mode: number | null = null;
      // Where a view has nothing, the scene must keep its alpha.
      if (own()?.name === PANEL_NAME && own().useAlphaFromDiffuseTexture) {
        Object.assign(own(), { transparencyMode: TEST_AND_BLEND, alphaCutOff: 1 / 512 });
      }
      const onBefore = before.add(() => {
        const pass = watcher.drawnPass();
        const kind = pass && kindFor(pass);
        if (!kind) return;
        mode = engine.getAlphaMode();
        engine.setAlphaMode(COMBINE, true);
        const kept = gl.ONE_MINUS_SRC_ALPHA;
        engine.alphaState.setAlphaBlendFunctionParameters(gl.ZERO, kept, gl.ZERO, kind === 'full' ? gl.ZERO : kept);
      });
      const onAfter = after.add(() => {
        if (mode === null) return;
        // Babylon skips a mode that it believes is set.
        engine.setAlphaMode(NO_BLENDING, true);
        engine.setAlphaMode(Math.max(mode, 0), true);
        mode = null;
      });
      return {
        isPlain() {
          const material = own();
          if (material?.name !== PANEL_NAME || CLIP_PLANES.some((name) => material[name] ?? mesh.getScene()[name]))
            return false;
          const { alpha, alphaMode, backFaceCulling, emissiveColor } = material;
          const isAsMade = backFaceCulling && alphaMode === COMBINE && emissiveColor.equalsFloats(1, 1, 1);
          return isAsMade && alpha * mesh.visibility === 1 && !mesh.hasInstances && !mesh.hasThinInstances;
        },
        rank: () => rankOf(mesh),
        dispose() {
          before.remove(onBefore);
          after.remove(onAfter);
        },
      };
    },
  };
  watcher.onProcessed = (pass) => holes.onProcessed?.(pass);
  return holes;
}
