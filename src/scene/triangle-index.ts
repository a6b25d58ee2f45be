/**
 * Where a ray crosses a mesh's triangles. Both engines test every triangle of a mesh whose bounds a ray meets, as a
 * room's always do. Here runs of triangles have bounds, and so have runs of those. Neighbours in a buffer are mostly
 * neighbours in space, so this needs no sorting, and building it costs less than one of the engine's own casts.
 */
import type { Vec3 } from '../base/math.js';

/** How many triangles a box holds, and how many boxes the next level's. */
const RUN = 32;

export interface Crossing {
  face: number;
  /** In lengths of the ray's direction. */
  distance: number;
  /** The shares of the second and third corner. */
  weights: [number, number];
  /** The corners run clockwise for one who looks along the ray, in a right-handed space. */
  isClockwise: boolean;
}

export class TriangleIndex {
  readonly #count: number;
  /** For each level, from the finest: the three least and the three greatest coordinates of each box. */
  readonly #levels: Float32Array[] = [];

  /** `positions` has three numbers for each vertex. Without `indices`, each three vertices are a triangle. */
  constructor(
    readonly positions: ArrayLike<number>,
    private readonly indices: ArrayLike<number> | null,
  ) {
    const count = (this.#count = Math.floor((indices?.length ?? positions.length / 3) / 3));
    let boxes = bound(3 * count, 3 * RUN, positions, indices);
    this.#levels.push(boxes);
    while (boxes.length > 6) this.#levels.push((boxes = bound(boxes.length / 3, 2 * RUN, boxes, null)));
  }

  /** The vertex at a corner (0 to 2) of a face. */
  vertexOf(face: number, corner: number): number {
    return this.indices ? this.indices[3 * face + corner] : 3 * face + corner;
  }

  /** Those from `near` to `far`, nearest first. */
  crossings(origin: Vec3, direction: Vec3, near: number, far: number): Crossing[] {
    const found: Crossing[] = [];
    const visit = (level: number, at: number): void => {
      if (level < 0) {
        const crossing = this.#cross(at, origin, direction);
        if (crossing && crossing.distance >= near && crossing.distance <= far) found.push(crossing);
      } else if (meetsBox(this.#levels[level], 6 * at, origin, direction, near, far)) {
        const end = Math.min((at + 1) * RUN, level ? this.#levels[level - 1].length / 6 : this.#count);
        for (let i = at * RUN; i < end; i++) visit(level - 1, i);
      }
    };
    if (this.#count) visit(this.#levels.length - 1, 0);
    return found.sort((a, b) => a.distance - b.distance);
  }

  /** Cramer's rule, in scalars since it runs for thousands of triangles. */
  #cross(face: number, origin: Vec3, direction: Vec3): Crossing | null {
    const p = this.positions;
    const [a, b, c] = [3 * this.vertexOf(face, 0), 3 * this.vertexOf(face, 1), 3 * this.vertexOf(face, 2)];
    let determinant = 0;
    let u = 0;
    let v = 0;
    let distance = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      const normal = (p[b + j] - p[a + j]) * (p[c + k] - p[a + k]) - (p[b + k] - p[a + k]) * (p[c + j] - p[a + j]);
      const turn = (origin[j] - p[a + j]) * direction[k] - (origin[k] - p[a + k]) * direction[j];
      determinant += direction[i] * normal;
      distance += (p[a + i] - origin[i]) * normal;
      u -= (p[c + i] - p[a + i]) * turn;
      v += (p[b + i] - p[a + i]) * turn;
    }
    u /= determinant;
    v /= determinant;
    // A ray through the very edge between two triangles must not slip past both.
    const isInside = u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9;
    return isInside ? { face, distance: distance / determinant, weights: [u, v], isClockwise: determinant > 0 } : null;
  }
}

/** The boxes around each `run` of `count` points. */
function bound(count: number, run: number, points: ArrayLike<number>, indices: ArrayLike<number> | null): Float32Array {
  const boxes = new Float32Array(6 * Math.ceil(count / run));
  for (let i = 0; i < count; i++) {
    const box = 6 * Math.floor(i / run);
    const point = 3 * (indices ? indices[i] : i);
    const isFirst = i % run === 0;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[point + axis];
      if (isFirst || value < boxes[box + axis]) boxes[box + axis] = value;
      if (isFirst || value > boxes[box + axis + 3]) boxes[box + axis + 3] = value;
    }
  }
  return boxes;
}

/** Whether the part of a ray from `near` to `far` meets the box that starts at `at`. */
export function meetsBox(
  boxes: ArrayLike<number>,
  at: number,
  origin: Vec3,
  direction: Vec3,
  near: number,
  far: number,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const [least, most] = [boxes[at + axis], boxes[at + axis + 3]];
    // Boxes are rounded to 32 bits, and a flat one has no thickness.
    const margin = 1e-6 * (Math.abs(least) + Math.abs(most)) + 1e-9;
    const a = (least - margin - origin[axis]) / direction[axis];
    const b = (most + margin - origin[axis]) / direction[axis];
    near = Math.max(near, Math.min(a, b));
    far = Math.min(far, Math.max(a, b));
  }
  return near <= far;
}
