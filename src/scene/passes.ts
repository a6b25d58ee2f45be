/**
 * A pass is one draw of a scene through a camera: a viewport of a split screen, a HUD, a mirror. The plugins note each
 * as the engine draws it, so that sight and pointers follow what was really drawn.
 */
import { copyChanged, IDENTITY, invert, length, multiply, scale, subtract, transform } from '../base/math.js';
import type { Mat4, Ray, Vec3 } from '../base/math.js';

export interface CameraPose {
  world: Mat4;
  projection: Mat4;
  /** The height of its viewport, in device px. */
  height: number;
  /** This is one eye of two. */
  stereo: boolean;
}

/** In shares of the canvas or of the render target, from its bottom left. */
export type Region = [x: number, y: number, width: number, height: number];

/** A camera that draws into a texture may do so only now and then. It counts for this many frames after. */
const LIFETIME = 60;
/** An app that draws without ever updating must not fill the log. */
const MAX_PASSES = 512;

const view = new Float64Array(16);
const product = new Float64Array(16);

/** A camera's pose, and what follows from it. */
export class Viewpoint {
  readonly pose: CameraPose = { world: IDENTITY, projection: IDENTITY, height: 1, stereo: false };
  readonly viewProjection = new Float64Array(16);
  readonly position: Vec3 = [0, 0, 0];

  /** Catches up with `pose`, and says whether it had changed. */
  follow(): boolean {
    const { world, projection } = this.pose;
    for (let i = 0; i < 3; i++) this.position[i] = world[12 + i];
    return copyChanged(multiply(projection, invert(world, view), product), this.viewProjection);
  }

  /** The w of a world point in clip space: its depth, or 1 for an orthographic camera. */
  depthOf(at: Vec3): number {
    const m = this.viewProjection;
    return m[3] * at[0] + m[7] * at[1] + m[11] * at[2] + m[15];
  }
}

export class Pass<Camera = unknown, Scene = unknown> extends Viewpoint {
  readonly viewport: Region = [0, 0, 1, 1];
  readonly scissor: Region = [0, 0, 1, 1];
  /** The canvas on which the viewport is seen. Null if it is drawn into a texture and stays there. */
  canvas: unknown = null;
  /** It was on the canvas in the frame before. */
  wasShown = false;
  /** It reaches the canvas through post-processing. */
  isProcessed = false;
  near = 0;
  far = Infinity;
  /** A mesh is drawn if its own mask shares a bit with this. */
  layers = -1;
  /** Nothing of the passes before it shows through. */
  isOpaque = false;
  /** It began with the depth buffer that the pass before it left. */
  keepsDepth = false;
  /** The camera is as it was drawn with, so its present pose may stand for the next draw. */
  isLive = true;
  frame = 0;
  readonly #world = new Float64Array(16);
  readonly #projection = new Float64Array(16);

  /** `key` tells apart the passes of one camera and scene that go to different places. */
  constructor(
    public camera: Camera,
    public scene: Scene,
    readonly key?: unknown,
  ) {
    super();
  }

  /** Copies the matrices, since an app may change its camera again for the next pass. */
  setPose(world: Mat4, projection: Mat4): void {
    copyChanged(world, (this.pose.world = this.#world));
    copyChanged(projection, (this.pose.projection = this.#projection));
  }

  /** Whether it drew a point of the canvas, in shares from the bottom left. */
  covers(x: number, y: number): boolean {
    const holds = ([left, bottom, width, height]: Region): boolean =>
      x >= left && y >= bottom && x <= left + width && y <= bottom + height;
    return holds(this.viewport) && holds(this.scissor);
  }

  /** What such a point shows, from the near plane on. `reach` is the distance to the far plane. */
  rayAt(x: number, y: number, leftHanded: boolean): Ray & { reach: number } {
    const { world, projection: m } = this.pose;
    const [left, bottom, width, height] = this.viewport;
    const pointAt = (depth: number): Vec3 => {
      const z = leftHanded ? depth : -depth;
      const w = m[11] * z + m[15];
      const a = ((2 * (x - left)) / width - 1) * w - m[8] * z - m[12];
      const b = ((2 * (y - bottom)) / height - 1) * w - m[9] * z - m[13];
      const determinant = m[0] * m[5] - m[1] * m[4];
      return transform(world, [(a * m[5] - b * m[4]) / determinant, (b * m[0] - a * m[1]) / determinant, z]);
    };
    const origin = pointAt(this.near);
    const step = subtract(pointAt(this.near + 1), origin);
    return { origin, direction: scale(step, 1 / length(step)), reach: (this.far - this.near) * length(step) };
  }
}

/** The passes of the last frame in the order of their draws. A steady frame uses the same objects again. */
export class PassLog<Entry extends Pass> {
  readonly passes: Entry[] = [];
  #frame = 0;
  #isOver = true;

  constructor(private readonly create: (camera: Entry['camera'], scene: Entry['scene'], key: unknown) => Entry) {}

  /** The next draw begins a new frame. Until then, the last one is what the user sees. */
  endFrame(): void {
    this.#isOver = true;
  }

  /** Call it at each draw. The first of a frame wipes `canvas`, whose passes last one more frame for their reuse. */
  begin(canvas: unknown): void {
    const { passes } = this;
    if (!this.#isOver && passes.length < MAX_PASSES) return;
    this.#isOver = false;
    let kept = 0;
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i];
      pass.wasShown = pass.canvas === canvas;
      if (pass.wasShown) {
        pass.canvas = null;
        pass.frame = this.#frame - LIFETIME;
      }
      if (pass.frame >= this.#frame - LIFETIME) passes[kept++] = pass;
    }
    passes.length = kept;
    this.#frame++;
  }

  /** Notes a draw, and returns its pass for the caller to fill in. */
  note(camera: Entry['camera'], scene: Entry['scene'], key: unknown, world: Mat4, projection: Mat4): Entry {
    const { passes } = this;
    let at = -1;
    let isLive = true;
    for (let i = 0; i < passes.length; i++) {
      const other = passes[i];
      if (other.camera !== camera) continue;
      if (other.frame < this.#frame) {
        if (at < 0 && other.scene === scene && other.key === key) at = i;
      } else if (differ(other.pose.world, world) || differ(other.pose.projection, projection)) {
        isLive = other.isLive = false;
      }
    }
    const pass = at < 0 ? this.create(camera, scene, key) : passes[at];
    if (at < 0) passes.push(pass);
    else passes.copyWithin(at, at + 1)[passes.length - 1] = pass;
    pass.frame = this.#frame;
    pass.isLive = isLive;
    pass.setPose(world, projection);
    return pass;
  }

  /** The app has named another camera or scene. Unless that is known already, what was drawn says nothing of it. */
  expect(camera: unknown, scene: unknown): void {
    if (!this.passes.some((pass) => pass.canvas && pass.camera === camera && pass.scene === scene))
      this.passes.length = 0;
  }
}

function differ(a: Mat4, b: Mat4): boolean {
  for (let i = 0; i < 16; i++) if (a[i] !== b[i]) return true;
  return false;
}
