/** Holes in three. The renderer sets a material's blending just before each draw, and that step is wrapped. */
import { AddEquation, AdditiveBlending, CustomBlending, FrontSide, NormalBlending, OneFactor } from 'three';
import { OneMinusSrcAlphaFactor, SrcAlphaFactor, ZeroFactor, Color } from 'three';
import type { Material, Mesh, MeshBasicMaterial, Scene, ShaderMaterial, WebGLRenderer } from 'three';
import type { HoleKind, Holes } from '../scene/holes.js';
import type { Pass } from '../scene/passes.js';
import type { PassListener, PassWatcher, ThreePass } from './passes.js';

/** three's own steps that keep both alpha and the place of a pixel. */
const HARMLESS = /^(Copy|FXAA|GammaCorrection)Shader$/;
const WHITE = new Color();

const mapsTones = ({ defines }: Material): boolean =>
  Object.keys(defines ?? {}).some((name) => name.includes('TONE_MAPPING'));
/** The package postprocessing merges effects into one shader, and numbers them from 0. */
const hasMoreEffects = (material: Material): boolean => (material as ShaderMaterial).fragmentShader?.includes('e1Main');

/** `panelName` is that of the material that a panel is made with. */
export function createHoles(renderer: WebGLRenderer, watcher: PassWatcher, panelName: string): Holes<Mesh> {
  const cutters = new Set<{ mesh: Mesh; kindFor: (pass: Pass) => HoleKind | null }>();
  const onlyTones = new WeakSet<Pass>();
  const steps: Material[] = [];
  let wrapped: { state: WebGLRenderer['state']; setMaterial: WebGLRenderer['state']['setMaterial'] } | undefined;
  /** The pass that has a hole so far. */
  let holed: Pass | null = null;

  function blend(source: number, destination: number, alpha: number): void {
    const { setBlending } = renderer.state as { setBlending(...settings: unknown[]): void };
    setBlending(CustomBlending, AddEquation, source, destination, AddEquation, ZeroFactor, alpha, WHITE, 0, false);
  }

  function afterMaterial(material: Material): void {
    const pass = watcher.drawing;
    // Glass is given a picture of the scene, with mipmaps, in which a hole would be black.
    if (!pass || renderer.getRenderTarget()?.texture.generateMipmaps) return;
    // three's additive blending adds alpha too, which would fill a hole.
    if (holed === pass && material.blending === AdditiveBlending) {
      blend(material.premultipliedAlpha ? OneFactor : SrcAlphaFactor, OneFactor, OneFactor);
    }
    if (material.name !== panelName) return;
    for (const { mesh, kindFor } of cutters) {
      const kind = mesh.material === material && kindFor(pass);
      if (!kind) continue;
      holed = pass;
      blend(ZeroFactor, OneMinusSrcAlphaFactor, kind === 'full' ? ZeroFactor : OneMinusSrcAlphaFactor);
    }
  }

  /** A restored context comes with a new state. */
  function wrap(): void {
    const { state } = renderer;
    if (wrapped?.state === state) return;
    const { setMaterial } = (wrapped = { state, setMaterial: state.setMaterial });
    state.setMaterial = (material, ...rest) => {
      setMaterial(material, ...rest);
      afterMaterial(material);
    };
  }

  const listener: PassListener = {
    beforeQuad: (material) => void (steps.includes(material) || steps.push(material)),
    afterScreen(_, composed) {
      const isHarmless = (step: Material): boolean =>
        HARMLESS.test(step.name) || (mapsTones(step) && !hasMoreEffects(step));
      for (const pass of composed) {
        onlyTones[steps.some(mapsTones) && steps.every(isHarmless) ? 'add' : 'delete'](pass);
        holes.onProcessed?.(pass);
      }
      steps.length = 0;
      holed = null;
      wrap();
    },
  };

  const holes: Holes<Mesh> = {
    onProcessed: null,
    onlyMapsTones: (pass) => onlyTones.has(pass),
    isSeeThrough: (pass) => renderer.getClearAlpha() < 1 && !((pass as ThreePass).scene as Scene).background,
    cut(mesh, kindFor) {
      const cutter = { mesh, kindFor };
      const own = (): MeshBasicMaterial => mesh.material as MeshBasicMaterial;
      // Where a view has nothing, the scene must keep its alpha.
      if (own().name === panelName && own().transparent) own().alphaTest ||= 1 / 512;
      cutters.add(cutter);
      // Before any overlay, which must lie over what is put under the scene.
      watcher.listeners = new Set([listener, ...watcher.listeners]);
      wrap();
      return {
        isPlain() {
          const { name, visible, opacity, color, side, blending, clippingPlanes, stencilWrite } = own();
          const isClipped = renderer.clippingPlanes.length || clippingPlanes?.length || stencilWrite;
          const isAsMade =
            name === panelName && side === FrontSide && blending === NormalBlending && color.equals(WHITE);
          return isAsMade && visible && opacity === 1 && !isClipped;
        },
        rank: () => (own().depthTest ? 0 : 1 + mesh.renderOrder),
        dispose() {
          if (!cutters.delete(cutter) || cutters.size || !wrapped) return;
          watcher.listeners.delete(listener);
          wrapped.state.setMaterial = wrapped.setMaterial;
          wrapped = undefined;
        },
      };
    },
  };
  return holes;
}
