/** The ray and the cursor of one hand. */
import { normalOf, type Surface } from '../input/hit.js';
import type { EngineAdapter, Marker, Shape } from '../scene/engine.js';
import { add, columnOf, cross, fromAxes, length, normalize, scale, type Mat4, type Vec3 } from '../base/math.js';
import type { XROptions } from './options.js';

/** Sizes are in metres. */
const RAY_WIDTH = 0.003;
const FREE_RAY_LENGTH = 1;
const CURSOR_RADIUS = 0.002;
/** The cursor grows with its distance, so that it stays easy to see. */
const CURSOR_ANGLE = 0.005;
const CURSOR_SIDES = 24;

function shapeOf(strips: Vec3[][]): Shape {
  const points = strips.flat();
  let first = 0;
  const indices = strips.flatMap((strip) => {
    const triangles = strip.slice(2).flatMap((_, i) => [first + i, first + i + 1, first + i + 2]);
    first += strip.length;
    return triangles;
  });
  const [normals, uvs] = [points.flatMap(() => [0, 0, 1]), points.flatMap(() => [0, 0])];
  return { positions: points.flat(), normals, uvs, indices };
}

function ring(inner: number, outer: number): Shape {
  const angles = Array.from({ length: CURSOR_SIDES + 1 }, (_, i) => (2 * Math.PI * i) / CURSOR_SIDES);
  return shapeOf([angles.flatMap((a) => [inner, outer].map((r): Vec3 => [r * Math.cos(a), r * Math.sin(a), 0]))]);
}

/** Two crossed ribbons, from the origin to -1 on z. */
function beam(): Shape {
  const ribbon = (x: number, y: number): Vec3[] =>
    [0, -1].flatMap((z) => [-0.5, 0.5].map((side): Vec3 => [side * x, side * y, z]));
  return shapeOf([ribbon(1, 0), ribbon(0, 1)]);
}

export class Visuals {
  private readonly ray: Marker | null;
  /** A light disc in a dark ring shows on any page. */
  private readonly cursor: Marker[];

  constructor(
    engine: EngineAdapter,
    readonly drawsRay: boolean,
    drawsCursor: boolean,
  ) {
    this.ray = drawsRay ? engine.createMarker(beam(), 1, 0.5) : null;
    this.cursor = drawsCursor
      ? [engine.createMarker(ring(0, 0.7), 1, 0.95), engine.createMarker(ring(0.7, 1), 0, 0.7)]
      : [];
  }

  /** `pose` is null for no ray. `metre` is its length in the world. */
  show(pose: Mat4 | null, surface: Surface | undefined, isPressed: boolean, metre: number): void {
    if (pose && this.ray) {
      const [x, y, z, at] = [0, 1, 2, 3].map((column) => columnOf(pose, column));
      const reach = surface ? surface.distance / length(z) : FREE_RAY_LENGTH;
      this.ray.place(fromAxes(scale(x, RAY_WIDTH), scale(y, RAY_WIDTH), scale(z, reach), at));
    } else {
      this.ray?.place(null);
    }
    let place: Mat4 | null = null;
    if (surface) {
      const radius = (CURSOR_RADIUS * metre + CURSOR_ANGLE * surface.distance) * (isPressed ? 0.7 : 1);
      const z = scale(normalOf(surface), radius);
      const x = scale(normalize(surface.right), radius);
      place = fromAxes(x, scale(cross(z, x), 1 / radius), z, add(surface.point, z, 0.25));
    }
    for (const marker of this.cursor) marker.place(place);
  }

  dispose(): void {
    for (const marker of [this.ray, ...this.cursor]) marker?.dispose();
  }
}

/** A gaze and pinch is a new source each time. With new materials, each would have its shaders linked again. */
export class VisualsPool {
  private readonly free: Visuals[] = [];

  constructor(
    private readonly engine: EngineAdapter,
    private readonly options: XROptions,
  ) {}

  take(isHeld: boolean): Visuals {
    const { engine, options, free } = this;
    const drawsRay = isHeld && (options.rays ?? !engine.drawsRays?.());
    const at = free.findIndex((visuals) => visuals.drawsRay === drawsRay);
    return at < 0 ? new Visuals(engine, drawsRay, options.cursors !== false) : free.splice(at, 1)[0];
  }

  giveBack(visuals: Visuals): void {
    visuals.show(null, undefined, false, 1);
    this.free.push(visuals);
  }

  dispose(): void {
    for (const visuals of this.free.splice(0)) visuals.dispose();
  }
}
