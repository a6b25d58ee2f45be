/**
 * three tells nobody what it draws, so `render` and `clear` of the renderer are wrapped until the Holopane is disposed
 * of. A pass into a render target is on the canvas if a full-screen quad follows it there, as in a composer.
 */
import { Vector4 } from 'three';
import type {
  ArrayCamera,
  Camera,
  Material,
  Mesh,
  Object3D,
  PerspectiveCamera,
  Plane,
  Scene,
  WebGLRenderer,
} from 'three';
import { onDemand } from '../base/on-demand.js';
import { Pass, PassLog, type Region } from '../scene/passes.js';

export class ThreePass extends Pass<Camera, Object3D> {
  planes: Plane[] = [];
  clipsLocally = false;
  target: unknown = null;
  aspect = 1;

  /** Takes the camera's range, and its present pose if that may stand for the next draw. */
  readCamera(): void {
    const { camera } = this;
    ({ near: this.near = 0, far: this.far = Infinity } = camera as PerspectiveCamera);
    if (!this.isLive) return;
    if (camera.matrixAutoUpdate) camera.updateWorldMatrix(true, false);
    this.setPose(camera.matrixWorld.elements, camera.projectionMatrix.elements);
  }
}

/** Hears of the steps of a frame. */
export interface PassListener {
  /** A full-screen quad is about to be drawn. */
  beforeQuad?(material: Material): void;
  /** A draw on the canvas has ended. It began by wiping all of it, or not, and it showed these passes of a composer. */
  afterScreen?(wiped: boolean, composed: readonly ThreePass[]): void;
}

/** An app may draw into render targets for long without drawing on the canvas. */
const MAX_WAITING = 64;

const composer = onDemand(() => import('./composer.js'));
const box = new Vector4();

function setRegion(region: Region, { x, y, z, w }: Vector4, width: number, height: number): void {
  region[0] = x / width;
  region[1] = y / height;
  region[2] = z / width;
  region[3] = w / height;
}

export class PassWatcher {
  readonly log = new PassLog<ThreePass>((camera, scene, key) => new ThreePass(camera, scene, key));
  listeners = new Set<PassListener>();
  /** The pass that the renderer is in. */
  drawing: ThreePass | null = null;
  /** The renderer's own `render`, whose draws are not noted. */
  readonly render: WebGLRenderer['render'];
  /** The passes into render targets since the last draw on the canvas. */
  private readonly waiting: ThreePass[] = [];
  private readonly stopped: () => void;
  private depth = 0;
  private screenDraws = 0;
  private clearedColor = false;
  private clearedDepth = false;

  /** `main` has the scene and the camera that the app has named. */
  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly main: { scene: Object3D; camera: Camera },
  ) {
    const { render, clear } = renderer;
    let isOn = true;
    this.render = render.bind(renderer);
    const wrappers: Pick<WebGLRenderer, 'render' | 'clear'> = {
      render: (scene, camera) => (isOn && camera?.isCamera ? this.draw(scene, camera) : this.render(scene, camera)),
      clear: (color = true, depth = true, stencil) => {
        this.clearedColor ||= color && !renderer.getRenderTarget();
        this.clearedDepth ||= depth;
        clear.call(renderer, color, depth, stencil);
      },
    };
    Object.assign(renderer, wrappers);
    this.stopped = () => {
      isOn = false;
      // Whoever has wrapped them since goes on calling ours.
      if (renderer.render === wrappers.render) renderer.render = render;
      if (renderer.clear === wrappers.clear) renderer.clear = clear;
    };
  }

  endFrame(): void {
    this.log.endFrame();
    this.waiting.length = 0;
  }

  dispose(): void {
    this.stopped();
    this.log.passes.length = this.waiting.length = 0;
  }

  private draw(scene: Object3D, camera: Camera): void {
    const { renderer, drawing, waiting, screenDraws } = this;
    const isXR = renderer.xr.enabled && renderer.xr.isPresenting;
    const target = renderer.getRenderTarget();
    const onScreen = !target || (isXR && 'isXRRenderTarget' in target);
    const quad = this.quadOf(scene, camera);
    const eyes = (!isXR && (camera as ArrayCamera).cameras) || null;
    let pass: ThreePass | null = null;
    this.log.begin(renderer.getContext().canvas);
    if (quad) for (const listener of this.listeners) listener.beforeQuad?.(quad.material as Material);
    // A pass of depth or normals shows no view.
    else if (!(scene as Scene).overrideMaterial || onScreen) {
      for (let i = 0; i < (eyes?.length ?? 1); i++) pass = this.note(scene, eyes?.[i] ?? camera, onScreen, isXR);
    }
    this.drawing = pass;
    this.depth++;
    try {
      this.render(scene, camera);
    } finally {
      this.depth--;
      this.drawing = drawing;
    }
    const wiped = this.clearedColor;
    if (pass) {
      // With one clear for several cameras, the first is the one that covers.
      pass.isOpaque = !eyes && onScreen && (wiped || !!(scene as Scene).background);
      pass.keepsDepth = !this.clearedDepth;
      if (onScreen) pass.isProcessed = screenDraws !== this.screenDraws;
    }
    if (!this.depth) this.clearedColor = this.clearedDepth = false;
    // With an output buffer, a draw on the canvas ends in one of three's own, which has been reported already.
    if (!onScreen || screenDraws !== this.screenDraws) return;
    this.screenDraws++;
    if (!isXR && (quad || !(camera as PerspectiveCamera).isPerspectiveCamera)) this.compose(!!quad);
    else waiting.length = 0;
    if (quad && drawing?.canvas) waiting.push(drawing);
    for (const listener of this.listeners) listener.afterScreen?.(wiped && !renderer.getScissorTest(), waiting);
    waiting.length = 0;
  }

  /** The mesh of a draw that only carries a picture from one place to the next. */
  private quadOf(scene: Object3D, camera: Camera): Mesh | undefined {
    const mesh = (scene.children.length === 1 ? scene.children[0] : scene) as Mesh;
    const isFlat = mesh.isMesh && scene !== this.main.scene && !(camera as PerspectiveCamera).isPerspectiveCamera;
    return isFlat && (mesh === scene || 'isShaderMaterial' in mesh.material) ? mesh : undefined;
  }

  private note(scene: Object3D, camera: Camera, onScreen: boolean, isXR: boolean): ThreePass {
    const { renderer } = this;
    if (camera.matrixAutoUpdate) camera.updateWorldMatrix(true, false);
    const pass = this.log.note(camera, scene, onScreen, camera.matrixWorld.elements, camera.projectionMatrix.elements);
    if (onScreen) pass.canvas = renderer.getContext().canvas;
    else if (!this.depth && this.waiting.push(pass) > MAX_WAITING) this.waiting.shift();
    pass.target = renderer.getRenderTarget();
    pass.planes = renderer.clippingPlanes;
    pass.clipsLocally = renderer.localClippingEnabled;
    pass.pose.stereo = isXR;
    // In a session, three gives layers 1 and 2 to the eyes.
    pass.layers = camera.layers.mask | (isXR ? 6 : 0);
    const viewport = this.readRegions(pass, isXR ? undefined : camera.viewport);
    pass.pose.height = viewport.w;
    pass.aspect = viewport.z / viewport.w;
    return pass;
  }

  /** Where the renderer is set to draw. Returns the viewport in device px. */
  private readRegions({ viewport, scissor }: Pick<Pass, 'viewport' | 'scissor'>, own?: Vector4): Vector4 {
    const { renderer } = this;
    const target = renderer.getRenderTarget();
    const gl = renderer.getContext();
    const width = target?.width ?? gl.drawingBufferWidth;
    const height = target?.height ?? gl.drawingBufferHeight;
    if (target?.scissorTest) box.copy(target.scissor);
    else if (!target && renderer.getScissorTest()) renderer.getScissor(box).multiplyScalar(renderer.getPixelRatio());
    else box.set(0, 0, width, height);
    setRegion(scissor, box, width, height);
    setRegion(viewport, own ? box.copy(own) : renderer.getCurrentViewport(box), width, height);
    return box;
  }

  /** Keeps those of `waiting` that the last draw has brought to the canvas. */
  private compose(isQuad: boolean): void {
    const { waiting, renderer } = this;
    const loaded = waiting.length && composer();
    if (!loaded) return void (waiting.length = 0);
    const place = new Pass(null, null);
    const { z: width, w: height } = this.readRegions(place);
    place.canvas = renderer.getContext().canvas;
    loaded.compose(waiting, this.main, place, isQuad ? width / height : 0);
  }
}
