/**
 * Each scene of the engine tells when one of its cameras draws. Draws into render targets are heard of through the
 * attached meshes, since shadow maps and glow layers, which show no view, bypass those.
 */
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import type { Plane } from '@babylonjs/core/Maths/math.plane.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { invert } from '../base/math.js';
import { Pass, PassLog } from '../scene/passes.js';

export const CLIP_PLANES = ['clipPlane', 'clipPlane2', 'clipPlane3', 'clipPlane4', 'clipPlane5', 'clipPlane6'] as const;

/** The canvases that `engine.registerView` has added. */
interface EngineViews {
  views?: { target: HTMLCanvasElement }[];
  activeView?: { target: HTMLCanvasElement } | null;
}

/** A pass into a render target has no camera, but the meshes that it was seen to draw. */
export class BabylonPass extends Pass<Camera | null, Scene> {
  readonly meshes = new WeakSet<AbstractMesh>();
  /** The scene's clipping planes while an attached mesh was drawn, since apps set them for one mesh at a time. */
  readonly planes = new WeakMap<AbstractMesh, (Plane | null)[]>();

  /** Takes the camera's settings, for a picture of `height` device px. */
  readCamera(camera: Camera, height: number): void {
    const { x, y, width, height: share } = camera.viewport;
    const { viewport } = this;
    viewport[0] = x;
    viewport[1] = y;
    viewport[2] = width;
    viewport[3] = share;
    this.near = camera.minZ;
    this.far = camera.maxZ || Infinity;
    this.layers = camera.layerMask;
    this.pose.height = share * (camera.outputRenderTarget?.getRenderHeight() ?? height);
    this.setPose(camera.getWorldMatrix().m, camera.getProjectionMatrix().m);
  }
}

const world = new Float64Array(16);

export class PassWatcher {
  readonly log = new PassLog<BabylonPass>((camera, scene, key) => new BabylonPass(camera, scene, key));
  /** Called when a camera with post-processes has drawn on the canvas. */
  onProcessed: ((pass: BabylonPass) => void) | undefined;
  /** The pass of a camera that the engine is in. */
  private drawing: BabylonPass | null = null;
  private readonly scenes = new Map<Scene, () => void>();
  private drawingInto: unknown;
  private lastScene: Scene | null = null;
  private offscreen: BabylonPass | null = null;
  private offscreenId = -1;

  constructor(private readonly engine: Engine & EngineViews) {}

  get canvases(): { target: HTMLCanvasElement }[] | undefined {
    return this.engine.views;
  }

  endFrame(): void {
    const { scenes, _virtualScenes: layers } = this.engine;
    for (let i = 0; i < scenes.length + layers.length; i++) this.watchScene(scenes[i] ?? layers[i - scenes.length]);
    this.log.endFrame();
    this.lastScene = null;
  }

  /** The camera's pass that a mesh is being drawn in. Null in a render target of another kind. */
  drawnPass(): BabylonPass | null {
    return this.engine._currentRenderTarget === this.drawingInto ? this.drawing : null;
  }

  watchMesh(mesh: AbstractMesh): () => void {
    const { onBeforeDrawObservable: draws } = ((mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh) as Mesh;
    const observer = draws?.add(() => this.noteMesh(mesh));
    return () => void draws?.remove(observer);
  }

  dispose(): void {
    for (const stop of this.scenes.values()) stop();
    this.log.passes.length = 0;
  }

  private watchScene(scene: Scene): void {
    if (this.scenes.has(scene)) return;
    const {
      onBeforeDrawPhaseObservable: before,
      onAfterCameraRenderObservable: after,
      onDisposeObservable: gone,
    } = scene;
    const stop = (): void => {
      before.remove(onBefore);
      after.remove(onAfter);
      gone.remove(onGone);
      this.scenes.delete(scene);
    };
    const onBefore = before.add(() => this.noteCamera(scene));
    const onAfter = after.add(() => {
      if (this.drawing?.isProcessed) this.onProcessed?.(this.drawing);
      this.drawing = null;
    });
    const onGone = gone.add(stop);
    this.scenes.set(scene, stop);
  }

  /** With several canvases each draw is a frame, which says nothing of the other canvases. */
  private begin(): unknown {
    const canvas = this.engine.activeView?.target ?? this.engine._gl.canvas;
    this.log.begin(canvas);
    return canvas;
  }

  private noteCamera(scene: Scene): void {
    const { engine } = this;
    const camera = scene.activeCamera!;
    const isXR = '_xrSessionManager' in (camera.rigParent ?? camera);
    const canvas = this.begin();
    const pass = this.log.note(camera, scene, canvas, camera.getWorldMatrix().m, camera.getProjectionMatrix().m);
    pass.readCamera(camera, engine._gl.drawingBufferHeight);
    pass.canvas = camera.outputRenderTarget && !isXR ? null : canvas;
    pass.pose.stereo = isXR;
    pass.isProcessed = !!pass.canvas && scene.postProcessesEnabled && camera._postProcesses.some(Boolean);
    // Each canvas has an aspect of its own, which the camera forgets for the next.
    pass.isLive &&= !engine.activeView;
    // A scene clears the colour before its first camera, and the depth before each.
    pass.isOpaque = !!pass.canvas && scene.autoClear && scene !== this.lastScene;
    pass.keepsDepth = !scene.autoClearDepthAndStencil;
    if (pass.canvas) this.lastScene = scene;
    this.drawing = pass;
    this.drawingInto = engine._currentRenderTarget;
  }

  private noteMesh(mesh: AbstractMesh): void {
    const { engine } = this;
    const drawing = this.drawnPass();
    const scene = mesh.getScene();
    const target = engine._currentRenderTarget;
    if (drawing) {
      const planes = drawing.planes.get(mesh) ?? [];
      for (let i = 0; i < CLIP_PLANES.length; i++) planes[i] = scene[CLIP_PLANES[i]];
      drawing.planes.set(mesh, planes);
    } else if (target) {
      if (this.offscreenId !== scene.getRenderId() || this.offscreen?.key !== target) {
        this.begin();
        this.offscreenId = scene.getRenderId();
        this.offscreen = this.log.note(
          null,
          scene,
          target,
          invert(scene.getViewMatrix().m, world),
          scene.getProjectionMatrix().m,
        );
        this.offscreen.isLive = false;
        this.offscreen.pose.height = (engine.currentViewport?.height ?? 1) * target.height;
      }
      this.offscreen!.meshes.add(mesh);
    }
  }
}
