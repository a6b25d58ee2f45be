/** What the cameras see of a mesh: whether it shows, how far it is, and how many pixels a CSS px covers. */
import type { EngineAdapter, EngineTexture, Placement, Triangle, UVMapping } from './engine.js';
import { Viewpoint, type Pass } from './passes.js';
import { HolopaneError } from '../base/errors.js';
import { add, clamp, copyChanged, cross, IDENTITY, invert, length, multiply } from '../base/math.js';
import { scale, subtract, transform, type Vec3 } from '../base/math.js';

/** Widens one eye's frustum to hold the other's. */
const STEREO_MARGIN = 1.6;
const SAMPLED_TRIANGLES = 16;

const product = new Float64Array(16);
const point: Vec3 = [0, 0, 0];
const placement: Placement = { matrix: IDENTITY, min: [0, 0, 0], max: [0, 0, 0], geometry: null, culled: true };

/** How far a triangle's surface runs for one unit of u and of v. Null if its UVs span no area. */
export function tangentsOf({ points: [p0, p1, p2], uvs: [a, b, c] }: Triangle): [Vec3, Vec3] | null {
  const [u1, v1, u2, v2] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const area = u1 * v2 - u2 * v1;
  if (!area) return null;
  const [e1, e2] = [subtract(p1, p0), subtract(p2, p0)];
  return [add(scale(e1, v2 / area), e2, -v1 / area), add(scale(e2, u1 / area), e1, -u2 / area)];
}

/** The app's main camera and every pass, as of the last `read`. */
export class Eye extends Viewpoint {
  passes: readonly Pass[] = [];
  /** Grows whenever what is on the canvas is found to be seen in another way. */
  version = 0;
  private layout = 0;

  constructor(private readonly engine: EngineAdapter) {
    super();
  }

  read(): void {
    if (this.engine.readCamera(this.pose)) this.follow();
    const passes = (this.passes = this.engine.readPasses());
    let layout = 0;
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i];
      if (pass.follow() && pass.canvas) this.version++;
      for (let k = 0; k < 4 && pass.canvas; k++) layout += (pass.viewport[k] + pass.layers) * (k + 1);
    }
    if (layout !== this.layout) this.version++;
    this.layout = layout;
  }
}

/** A view's texture, and its size in CSS px. */
interface Shown {
  readonly texture: EngineTexture;
  readonly width: number;
  readonly height: number;
}

/** A mesh that shows a view. */
export class MeshAttachment<Display extends Shown> {
  readonly world = new Float64Array(16);
  readonly mapping: UVMapping = { matrix: new Float64Array(6), wrapU: 0, wrapV: 0 };
  /** It is in a scene and not hidden, though perhaps off screen. */
  shown = false;
  inSight = false;
  distance = 0;
  /** Device px on screen for each CSS px, at its nearest point in the pass that sees it largest. 0 if unknown. */
  density = 0;
  /** Set if the mesh can be grabbed. A main press inside `handle` (CSS px) grabs it too. */
  grab: { handle?: { x: number; y: number; width: number; height: number } } | null = null;
  readonly unwatch: (() => void) | undefined;
  private geometry: unknown = null;
  private tangents: [Vec3, Vec3] | null = null;

  constructor(
    private readonly engine: EngineAdapter,
    readonly mesh: unknown,
    readonly display: Display,
  ) {
    if (!engine.triangleOf(mesh, display.texture.texture, 0)) {
      throw new HolopaneError(
        'bad-mesh',
        'attach() was given something that is not a mesh with UVs.',
        'Pass the mesh itself, not its group, and give its geometry texture coordinates.',
      );
    }
    this.unwatch = engine.watchMesh?.(mesh);
  }

  /** Brings `shown`, `world` and `mapping` up to date, and says whether the mesh moved, appeared or went. */
  locate(): boolean {
    const wasShown = this.shown;
    this.shown = this.engine.readPlacement(this.mesh, placement);
    if (!this.shown) return wasShown;
    this.engine.readMapping(this.mesh, this.display.texture.texture, this.mapping);
    return copyChanged(placement.matrix, this.world) || !wasShown;
  }

  /** Brings everything up to date. Returns what `locate` does. */
  measure({ passes }: Eye): boolean {
    const moved = this.locate();
    let isDrawn = false;
    this.inSight = false;
    this.density = 0;
    this.distance = Infinity;
    for (let i = 0; i < passes.length && this.shown; i++) {
      if (!this.engine.draws(passes[i], this.mesh)) continue;
      isDrawn = true;
      if (placement.culled && !this.isInFrustum(passes[i])) continue;
      this.inSight = true;
      this.measureDensity(passes[i]);
    }
    // What no pass has drawn so far may be drawn by the next.
    this.inSight ||= this.shown && !isDrawn;
    return moved;
  }

  /** The vertices were changed in place. */
  reshaped(): void {
    this.geometry = null;
  }

  private isInFrustum(eye: Viewpoint): boolean {
    const m = multiply(eye.viewProjection, this.world, product);
    const { min, max } = placement;
    let outside = 31;
    for (let corner = 0; corner < 8 && outside; corner++) {
      for (let i = 0; i < 3; i++) point[i] = corner & (1 << i) ? max[i] : min[i];
      const w = (m[3] * point[0] + m[7] * point[1] + m[11] * point[2] + m[15]) * (eye.pose.stereo ? STEREO_MARGIN : 1);
      transform(m, point, 1, point);
      const x = point[0];
      const y = point[1];
      outside &= (x < -w ? 1 : 0) | (x > w ? 2 : 0) | (y < -w ? 4 : 0) | (y > w ? 8 : 0) | (w <= 0 ? 16 : 0);
    }
    return !outside;
  }

  private measureDensity(eye: Viewpoint): void {
    const { world, display } = this;
    const { min, max } = placement;
    transform(invert(world, product), eye.position, 1, point);
    for (let i = 0; i < 3; i++) point[i] = clamp(point[i] || 0, min[i], max[i]);
    const depth = eye.depthOf(transform(world, point, 1, point));
    for (let i = 0; i < 3; i++) point[i] -= eye.position[i];
    const distance = length(point);
    this.distance = Math.min(this.distance, distance);

    if (this.geometry !== placement.geometry) this.sampleTangents();
    if (!this.tangents) return;
    const { matrix: m } = this.mapping;
    const { projection, height } = eye.pose;
    const uPixels = Math.sqrt((m[0] * display.width) ** 2 + (m[1] * display.height) ** 2);
    const vPixels = Math.sqrt((m[2] * display.width) ** 2 + (m[3] * display.height) ** 2);
    const across = length(transform(world, this.tangents[0], 0, point)) / uPixels;
    const down = length(transform(world, this.tangents[1], 0, point)) / vPixels;
    // The nearest point may lie beside or behind the eye, where its depth says nothing about what is seen.
    const w = projection[11] ? Math.max(depth, 0.7 * distance, 1e-6) : 1;
    const density = (Math.max(across, down) * Math.abs(projection[5]) * height) / (2 * w) || 0;
    this.density = Math.max(this.density, density);
  }

  /** The largest of a few triangles stands for the mesh. */
  private sampleTangents(): void {
    this.geometry = placement.geometry;
    let largest = 0;
    for (let i = 0; i < SAMPLED_TRIANGLES; i++) {
      const triangle = this.engine.triangleOf(this.mesh, this.display.texture.texture, i / SAMPLED_TRIANGLES);
      const tangents = triangle && tangentsOf(triangle);
      if (!tangents) continue;
      const [a, b, c] = triangle.points;
      const area = length(cross(subtract(b, a), subtract(c, a)));
      if (area > largest) [largest, this.tangents] = [area, tangents];
    }
  }
}
