import type { Engine } from '@babylonjs/core/Engines/engine.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager.js';
import { checkContext } from '../core/options.js';
import type { EngineAdapter, EngineTexture, Marker } from '../scene/engine.js';
import type { Holes } from '../scene/holes.js';
import type { CameraPose, Pass } from '../scene/passes.js';
import type { OverlayQuad, PanelMesh, Placement, Shape, TextureSource, Triangle } from '../scene/engine.js';
import type { InputClaim, UVMapping, XRContext } from '../scene/engine.js';
import { HolopaneError } from '../base/errors.js';
import { fromAxes, IDENTITY, multiply, type Mat4 } from '../base/math.js';
import { createMarker, createPanel, setWorldMatrix } from './meshes.js';
import { createOverlay } from './screen-quad.js';
import { BabylonPass, PassWatcher } from './passes.js';
import { intersect, isDrawn, isHidden, triangleAt } from './picking.js';
import { shareInput } from './shared-input.js';
import { restoreState } from './state.js';
import { createTexture, findTexture, wrapOf } from './texture.js';
import type { Device } from '../gpu/device.js';
import { webglDevice } from '../gpu/webgl-device.js';

export class BabylonAdapter implements EngineAdapter<AbstractMesh, Texture, BaseTexture> {
  readonly device: Device;
  readonly gl: WebGL2RenderingContext;
  readonly intersect = intersect;
  readonly loadWindows: EngineAdapter['loadWindows'] = () => import('./windows.js');
  readonly isHidden = isHidden;
  readonly setWorldMatrix = setWorldMatrix;
  private readonly engine: Engine;
  private readonly watcher: PassWatcher;
  /** The one pass that is taken for granted until the engine is seen to draw. */
  private readonly assumed: BabylonPass[];
  private holes: Promise<Holes<AbstractMesh>> | undefined;
  private chosenCanvas: unknown;
  private camera: unknown;
  private handledCursors: boolean | null = null;

  constructor(private readonly scene: Scene) {
    if (typeof scene?.getEngine !== 'function') {
      throw new HolopaneError('bad-option', 'The scene is missing.', 'Pass { scene }.');
    }
    this.engine = scene.getEngine() as Engine;
    const remedy = "Make the scene with Babylon's Engine, without the option disableWebGL2Support.";
    this.gl = checkContext(this.engine._gl, this.engine.isWebGPU, remedy);
    this.device = Object.defineProperty(webglDevice(this.gl), 'canvas', { get: () => this.canvas });
    this.watcher = new PassWatcher(this.engine);
    this.assumed = [new BabylonPass(null, scene)];
  }

  get leftHanded(): boolean {
    return !this.scene.useRightHandedSystem;
  }

  restoreState(): void {
    if (!this.engine.isDisposed) restoreState(this.scene, this.gl);
  }

  watchContext(lost: () => void, restored: () => void): () => void {
    const { onContextLostObservable, onContextRestoredObservable } = this.engine;
    const [onLost, onRestored] = [onContextLostObservable.add(lost), onContextRestoredObservable.add(restored)];
    return () => {
      onContextLostObservable.remove(onLost);
      onContextRestoredObservable.remove(onRestored);
    };
  }

  createTexture(anisotropy: number): EngineTexture<Texture> {
    return createTexture(this.scene, anisotropy);
  }

  sizeOf(source: BaseTexture): [number, number] | null {
    const size = source.getSize?.();
    return size ? [size.width, size.height] : null;
  }

  sourceOf(source: BaseTexture): TextureSource | null {
    const internal = source.getInternalTexture();
    const texture = internal?.isReady && internal._hardwareTexture?.underlyingResource;
    if (!texture) return null;
    const { width, height } = internal;
    // What is blended into a cleared target comes out premultiplied.
    return { texture, width, height, linear: !source.gammaSpace, premultiplied: source.isRenderTarget };
  }

  readCamera(out: CameraPose): boolean {
    const { scene } = this;
    const camera = scene.cameraToUseForPointers ?? scene.activeCamera;
    if (!camera) return false;
    const eye = scene.activeCamera?.rigCameras[0] ?? camera;
    out.world = eye.getWorldMatrix().m;
    out.projection = eye.getProjectionMatrix().m;
    out.height = eye.viewport.height * (eye.outputRenderTarget?.getRenderHeight() ?? this.gl.drawingBufferHeight);
    out.stereo = eye !== camera;
    return true;
  }

  endFrame(): void {
    this.watcher.endFrame();
  }

  readPasses(): readonly Pass[] {
    const { scene, assumed } = this;
    const { log, canvases } = this.watcher;
    const camera = scene.activeCamera?.rigCameras[0] ?? scene.activeCamera;
    if (camera !== this.camera && !canvases?.length) log.expect((this.camera = camera), scene);
    let isSeen = false;
    for (let i = 0; i < log.passes.length; i++) {
      const pass = log.passes[i];
      if (pass.isLive) pass.readCamera(pass.camera!, this.gl.drawingBufferHeight);
      isSeen ||= !!pass.canvas;
    }
    if (isSeen || !camera) return log.passes;
    Object.assign(assumed[0], { camera, canvas: this.canvas }).readCamera(camera, this.gl.drawingBufferHeight);
    assumed[0].pose.stereo = !!this.sessionManager;
    return assumed;
  }

  draws(pass: Pass, mesh: AbstractMesh): boolean {
    const { camera, scene, layers, meshes } = pass as BabylonPass;
    return camera ? mesh.getScene() === scene && !!(mesh.layerMask & layers) : meshes.has(mesh);
  }

  watchMesh(mesh: AbstractMesh): () => void {
    return this.watcher.watchMesh(mesh);
  }

  readPlacement(mesh: AbstractMesh, out: Placement): boolean {
    if (mesh.isDisposed() || !(isDrawn(mesh) || (mesh as Mesh).instances?.some(isDrawn))) return false;
    // Unforced, Babylon answers from its cache until the next frame is drawn.
    out.matrix = mesh.computeWorldMatrix(!mesh.isWorldMatrixFrozen && !mesh.isSynchronized()).m;
    const { minimum, maximum } = mesh.getBoundingInfo().boundingBox;
    minimum.toArray(out.min);
    maximum.toArray(out.max);
    out.geometry = (mesh as Mesh).geometry ?? mesh;
    out.culled = !mesh.skeleton && !mesh.hasInstances && !mesh.hasThinInstances && !mesh.alwaysSelectAsActiveMesh;
    return true;
  }

  readMapping(mesh: AbstractMesh, viewTexture: Texture, out: UVMapping): void {
    const texture = findTexture(mesh.material, viewTexture) ?? viewTexture;
    const { m } = texture.getTextureMatrix();
    for (let i = 0; i < 6; i++) out.matrix[i] = m[i + 2 * (i >> 1)];
    out.wrapU = wrapOf(texture.wrapU);
    out.wrapV = wrapOf(texture.wrapV);
  }

  triangleOf(mesh: AbstractMesh, texture: Texture, share: number): Triangle | null {
    const count = typeof mesh?.getVerticesData === 'function' && (mesh.getTotalIndices() || mesh.getTotalVertices());
    return count ? triangleAt(mesh, texture, Math.floor((share * count) / 3)) : null;
  }

  worldOf(mesh: AbstractMesh): Mat4 {
    return mesh.getWorldMatrix().m;
  }

  hasTextures(): boolean {
    return true;
  }

  chooseCanvas(target: unknown): boolean {
    const isView = !!this.watcher.canvases?.some((view) => view.target === target);
    if (isView) this.chosenCanvas = target;
    return isView;
  }

  holdCursor(held: boolean): void {
    this.handledCursors ??= !this.scene.doNotHandleCursors;
    this.scene.doNotHandleCursors = held || !this.handledCursors;
    if (!held) this.handledCursors = null;
  }

  createPanel(texture: Texture, transparent: boolean, dispose: () => void): PanelMesh<AbstractMesh> {
    return createPanel(this.scene, texture, transparent, dispose);
  }

  createOverlay(texture: Texture): OverlayQuad {
    return createOverlay(this.scene, texture);
  }

  createMarker(shape: Shape, grey: number, opacity: number): Marker {
    return createMarker(this.scene, shape, grey, opacity);
  }

  loadHoles(): Promise<Holes<AbstractMesh>> {
    return (this.holes ??= import('./holes.js').then(({ createHoles }) => createHoles(this.engine, this.watcher)));
  }

  readXR(): XRContext | null {
    const manager = this.sessionManager;
    if (!manager?.inXRSession || !manager.inXRFrameLoop || !manager.currentFrame) return null;
    const size = manager.worldScalingFactor ?? 1;
    const flip = fromAxes([size, 0, 0], [0, size, 0], [0, 0, this.leftHanded ? -size : size], [0, 0, 0]);
    const toWorld = multiply(this.scene.activeCamera!.parent?.getWorldMatrix().m ?? IDENTITY, flip);
    return { session: manager.session, frame: manager.currentFrame, space: manager.referenceSpace, toWorld };
  }

  /** Babylon's pointer selection gives each controller a mesh of this name. */
  drawsRays(): boolean {
    return !!this.scene.getMeshByName('laserPointer');
  }

  shareInput(isScreen: (mesh: unknown) => boolean, claimOf: (source: XRInputSource) => InputClaim): () => void {
    return shareInput(this.scene, this.sessionManager!, isScreen, claimOf);
  }

  dispose(): void {
    this.watcher.dispose();
  }

  /** Of the engine's registered views, the one that a pointer was last on. Without any, the engine's own canvas. */
  private get canvas(): unknown {
    const views = this.watcher.canvases;
    const chosen = this.chosenCanvas ?? this.engine.getInputElement();
    return views?.length ? (views.find(({ target }) => target === chosen) ?? views[0]).target : this.gl.canvas;
  }

  /** In a session the active camera is a WebXRCamera, and nothing else leads from a scene to its session. */
  private get sessionManager(): WebXRSessionManager | undefined {
    return (this.scene.activeCamera as { _xrSessionManager?: WebXRSessionManager } | null)?._xrSessionManager;
  }
}
