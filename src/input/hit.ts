/** From a point of a mesh to a point of a view. */
import type { Display } from '../scene/display.js';
import { Wrap, type MeshHit, type Probe, type UV } from '../scene/engine.js';
import type { Pass } from '../scene/passes.js';
import { add, cross, dot, normalize, scale, subtract, type Ray, type Vec3 } from '../base/math.js';
import { tangentsOf } from '../scene/sight.js';
import type { Attachment } from '../scene/display.js';

/** The plane that touches a mesh at a hit, in world space. */
export interface Surface {
  attachment: Attachment;
  /** The pass that it was seen in. */
  pass: Pass;
  point: Vec3;
  distance: number;
  /** One CSS px to the right, and one down. */
  right: Vec3;
  down: Vec3;
  /** The direction of the ray that found it. */
  incoming: Vec3;
}

/** A point of a view, in CSS px. An overlay has no surface. */
export interface Hit {
  display: Display;
  x: number;
  y: number;
  surface?: Surface;
}

/** Rounding hides the error of 32-bit matrices, which would otherwise turn 100 into 99.9999. */
const snap = (px: number): number => Math.round(px * 64) / 64;

/** Of length 1, on the side that the ray came from. */
export function normalOf({ right, down, incoming }: Surface): Vec3 {
  const normal = normalize(cross(right, down));
  return dot(normal, incoming) > 0 ? scale(normal, -1) : normal;
}

/** Where `ray` meets the plane of a hit, even beyond the mesh. Null if it points away. */
export function extend(hit: Hit, ray: Ray): Hit | null {
  const { point, right, down } = hit.surface!;
  const normal = cross(right, down);
  const distance = dot(subtract(point, ray.origin), normal) / dot(ray.direction, normal);
  if (!(distance >= 0 && distance < Infinity)) return null;
  const at = add(ray.origin, ray.direction, distance);
  const offset = scale(subtract(at, point), 1 / dot(normal, normal));
  const x = snap(hit.x + dot(cross(offset, down), normal));
  const y = snap(hit.y + dot(cross(right, offset), normal));
  return { display: hit.display, x, y, surface: { ...hit.surface!, point: at, distance } };
}

/** The view's point under a mesh hit. It may lie outside the view, where a texture transform leaves a margin. */
export function hitOf(attachment: Attachment, meshHit: MeshHit, { ray, pass }: Probe): Hit | null {
  const { display, mapping } = attachment;
  const { width, height } = display;
  const m = mapping.matrix;
  const pixels = meshHit.uvs.map(([u, v]): UV => [
    (m[0] * u + m[2] * v + m[4]) * width,
    (1 - (m[1] * u + m[3] * v + m[5])) * height,
  ]);
  const tangents = meshHit.showsView && tangentsOf({ points: meshHit.points, uvs: pixels });
  if (!tangents) return null;
  const surface = {
    attachment,
    pass,
    point: meshHit.points[0],
    distance: 0,
    right: tangents[0],
    down: tangents[1],
    incoming: ray.direction,
  };
  const hit = extend({ display, x: pixels[0][0], y: pixels[0][1], surface }, ray);
  if (!hit) return null;
  for (const [axis, along, size, mode] of [
    ['x', 'right', width, mapping.wrapU],
    ['y', 'down', height, mapping.wrapV],
  ] as const) {
    const tile = mode === Wrap.Clamp ? 0 : Math.floor(hit[axis] / size);
    hit[axis] -= tile * size;
    if (mode !== Wrap.Mirror || tile % 2 === 0) continue;
    hit[axis] = size - hit[axis];
    hit.surface![along] = scale(hit.surface![along], -1);
  }
  return hit;
}

export const isInside = ({ display, x, y }: Hit): boolean =>
  x >= 0 && y >= 0 && x <= display.width && y <= display.height;
