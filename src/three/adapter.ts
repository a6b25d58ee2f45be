import { Color, Matrix4, SRGBColorSpace } from 'three';
import type { Camera, Mesh, Object3D, RenderTarget, Texture, WebGLRenderer } from 'three';
import { checkContext } from '../core/options.js';
import type { Holes } from '../scene/holes.js';
import type { CameraPose, Pass } from '../scene/passes.js';
import type { EngineAdapter, EngineTexture, Marker, OverlayQuad, Placement } from '../scene/engine.js';
import type { Probe, Shape, TextureSource, Triangle, UVMapping, XRContext } from '../scene/engine.js';
import { HolopaneError } from '../base/errors.js';
import { IDENTITY, type Mat4 } from '../base/math.js';
import { createMarker, createPanel, PANEL_NAME } from './meshes.js';
import { PassWatcher, ThreePass } from './passes.js';
import { createOverlay } from './screen-quads.js';
import { intersect, isBlocked, isRigid, triangleAt } from './picking.js';
import { createTexture, findTexture, wrapOf } from './texture.js';
import type { Device } from '../gpu/device.js';
import { webglDevice } from '../gpu/webgl-device.js';

const color = new Color();
const matrix = new Matrix4();

export class ThreeAdapter implements EngineAdapter<Mesh, Texture, Texture | RenderTarget> {
  readonly device: Device;
  readonly gl: WebGL2RenderingContext;
  readonly leftHanded = false;
  readonly intersect = intersect;
  readonly loadWindows: EngineAdapter['loadWindows'] = () => import('./windows.js');
  readonly createPanel = createPanel;
  private readonly eyeWorld = new Matrix4();
  private readonly watcher: PassWatcher;
  /** The one pass that is taken for granted until the renderer is seen to draw. */
  private readonly assumed: ThreePass[];
  private holes: Promise<Holes<Mesh>> | undefined;

  constructor(
    private readonly renderer: WebGLRenderer,
    public scene: Object3D,
    public camera: Camera,
  ) {
    const isWebGPU = !!(renderer as { isWebGPURenderer?: boolean } | undefined)?.isWebGPURenderer;
    const remedy = "Pass three's WebGLRenderer, on a WebGL2 context, as `renderer`.";
    this.gl = checkContext(isWebGPU ? null : renderer?.getContext?.(), isWebGPU, remedy);
    this.device = webglDevice(this.gl);
    if (!scene?.isObject3D || !camera?.isCamera) {
      throw new HolopaneError('bad-option', 'The scene or the camera is missing.', 'Pass { renderer, scene, camera }.');
    }
    this.watcher = new PassWatcher(renderer, this);
    this.assumed = [new ThreePass(camera, scene)];
  }

  /** `resetState` also forgets the render target (an XR layer, say), the clear colour and a reversed depth buffer. */
  restoreState(): void {
    const { renderer } = this;
    const target = renderer.getRenderTarget();
    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    const depth = renderer.state.buffers.depth as { getReversed?(): boolean; setReversed(reversed: boolean): void };
    const reversed = depth.getReversed?.();
    renderer.resetState();
    if (reversed) depth.setReversed(true);
    renderer.setRenderTarget(target, face, level);
    renderer.setClearColor(renderer.getClearColor(color), renderer.getClearAlpha());
    renderer.state.buffers.depth.setClear(1);
  }

  watchContext(lost: () => void, restored: () => void): () => void {
    const canvas = this.renderer.domElement;
    canvas.addEventListener?.('webglcontextlost', lost);
    canvas.addEventListener?.('webglcontextrestored', restored);
    return () => {
      canvas.removeEventListener?.('webglcontextlost', lost);
      canvas.removeEventListener?.('webglcontextrestored', restored);
    };
  }

  createTexture(): EngineTexture<Texture> {
    return createTexture(this.renderer);
  }

  sizeOf(source: Texture | RenderTarget): [number, number] {
    const image = ('texture' in source ? source : (source.image ?? {})) as Partial<HTMLVideoElement>;
    return [image.videoWidth ?? image.width ?? 0, image.videoHeight ?? image.height ?? 0];
  }

  sourceOf(source: Texture | RenderTarget): TextureSource | null {
    const wrapper = 'texture' in source ? (source.texture as Texture) : source;
    if (!wrapper.isRenderTargetTexture) this.renderer.initTexture(wrapper);
    const { __webglTexture: texture } = this.renderer.properties.get(wrapper) as { __webglTexture?: WebGLTexture };
    const [width, height] = this.sizeOf(source);
    // What is blended into a cleared target comes out premultiplied.
    const premultiplied = wrapper.isRenderTargetTexture || wrapper.premultiplyAlpha;
    const linear = wrapper.isRenderTargetTexture || wrapper.colorSpace === SRGBColorSpace;
    return texture ? { texture, width, height, linear, premultiplied } : null;
  }

  readCamera(out: CameraPose): boolean {
    const { camera, renderer } = this;
    const eye = renderer.xr.isPresenting ? renderer.xr.getCamera().cameras[0] : undefined;
    camera.updateWorldMatrix(true, false);
    if (eye) this.eyeWorld.copy(eye.matrix);
    if (eye && camera.parent) this.eyeWorld.premultiply(camera.parent.matrixWorld);
    out.world = (eye ? this.eyeWorld : camera.matrixWorld).elements;
    out.projection = (eye ?? camera).projectionMatrix.elements;
    out.height = eye ? eye.viewport.w : this.gl.drawingBufferHeight;
    out.stereo = !!eye;
    return true;
  }

  endFrame(): void {
    this.watcher.endFrame();
  }

  readPasses(): readonly Pass[] {
    const { camera, scene, assumed } = this;
    const { log } = this.watcher;
    const main = assumed[0];
    const { isPresenting } = this.renderer.xr;
    if (isPresenting !== main.pose.stereo) log.passes.length = 0;
    if (camera !== main.camera || scene !== main.scene) log.expect((main.camera = camera), (main.scene = scene));
    main.pose.stereo = isPresenting;
    let isSeen = false;
    for (let i = 0; i < log.passes.length; i++) {
      const pass = log.passes[i];
      if (pass.pose.stereo) this.readCamera(pass.pose);
      else pass.readCamera();
      isSeen ||= !!pass.canvas;
    }
    if (isSeen) return log.passes;
    main.canvas = this.gl.canvas;
    main.layers = camera.layers.mask;
    main.readCamera();
    this.readCamera(main.pose);
    return log.passes.length ? [...log.passes, main] : assumed;
  }

  draws({ scene, layers }: Pass, mesh: Mesh): boolean {
    let root: Object3D | null = mesh;
    while (root && root !== scene) root = root.parent;
    return !!root && !!(mesh.layers.mask & layers);
  }

  readPlacement(mesh: Mesh, out: Placement): boolean {
    let root: Object3D = mesh;
    while (root.visible && root.parent) root = root.parent;
    if (!root.visible || (root !== this.scene && !('isScene' in root))) return false;
    const { geometry } = mesh;
    mesh.updateWorldMatrix(true, false);
    if (!geometry.boundingBox) geometry.computeBoundingBox();
    geometry.boundingBox!.min.toArray(out.min);
    geometry.boundingBox!.max.toArray(out.max);
    out.matrix = mesh.matrixWorld.elements;
    out.geometry = geometry;
    out.culled = isRigid(mesh) && mesh.frustumCulled;
    return true;
  }

  readMapping(mesh: Mesh, viewTexture: Texture, out: UVMapping): void {
    const texture = findTexture(mesh.material, viewTexture) ?? viewTexture;
    if (texture.matrixAutoUpdate) texture.updateMatrix();
    for (let i = 0; i < 6; i++) out.matrix[i] = texture.matrix.elements[i + (i >> 1)];
    out.wrapU = wrapOf(viewTexture.wrapS);
    out.wrapV = wrapOf(viewTexture.wrapT);
  }

  triangleOf(mesh: Mesh, texture: Texture, share: number): Triangle | null {
    const { index, attributes } = mesh?.geometry ?? {};
    const count = (index ?? attributes?.position)?.count;
    if (!mesh?.isMesh || !count) return null;
    const first = Math.floor((share * count) / 3) * 3;
    const vertices = [first, first + 1, first + 2].map((at) => index?.getX(at) ?? at);
    return triangleAt(mesh, texture, vertices);
  }

  isHidden(probe: Probe, distance: number, rank: number, counts: (mesh: Mesh) => boolean): boolean {
    const { scene } = probe.pass as ThreePass;
    // In a session a frame has always just been drawn, and there are two rays to cast.
    if (!this.renderer.xr.isPresenting) scene.updateMatrixWorld();
    return isBlocked(scene, probe, distance, rank, counts);
  }

  worldOf(mesh: Mesh): Mat4 {
    return mesh.matrixWorld.elements;
  }

  hasTextures(): boolean {
    return this.renderer.info.memory.textures > 0;
  }

  createOverlay(texture: Texture): OverlayQuad {
    return createOverlay(this.renderer, this.watcher, texture);
  }

  createMarker(shape: Shape, grey: number, opacity: number): Marker {
    return createMarker(this.scene, shape, grey, opacity);
  }

  setWorldMatrix(mesh: Mesh, world: Mat4): void {
    if (!mesh.parent) this.scene.add(mesh);
    mesh.parent!.updateWorldMatrix(true, false);
    mesh.matrix.copy(mesh.parent!.matrixWorld).invert().multiply(matrix.fromArray(world));
    mesh.matrix.decompose(mesh.position, mesh.quaternion, mesh.scale);
  }

  loadHoles(): Promise<Holes<Mesh>> {
    return (this.holes ??= import('./holes.js').then(({ createHoles }) =>
      createHoles(this.renderer, this.watcher, PANEL_NAME),
    ));
  }

  readXR(): XRContext | null {
    const { xr } = this.renderer;
    if (!xr.isPresenting) return null;
    const [session, frame, space] = [xr.getSession(), xr.getFrame(), xr.getReferenceSpace()];
    const { parent } = this.camera;
    parent?.updateWorldMatrix(true, false);
    return session && frame && space
      ? { session, frame, space, toWorld: parent?.matrixWorld.elements ?? IDENTITY }
      : null;
  }

  dispose(): void {
    this.watcher.dispose();
  }
}
