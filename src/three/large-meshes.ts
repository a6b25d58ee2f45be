/** Rays against meshes of many triangles. It is loaded when a ray first meets one. */
import { Matrix4, Ray, Sphere } from 'three';
import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute, Intersection, Mesh, Raycaster } from 'three';
import { TriangleIndex } from '../scene/triangle-index.js';

const indices = new WeakMap<BufferGeometry, { key: unknown[]; index: TriangleIndex }>();
const [inverse, local, sphere] = [new Matrix4(), new Ray(), new Sphere()];

function positionsOf(attribute: BufferAttribute | InterleavedBufferAttribute): ArrayLike<number> {
  if (
    !('data' in attribute) &&
    !attribute.normalized &&
    attribute.array instanceof Float32Array &&
    attribute.itemSize === 3
  ) {
    return attribute.array;
  }
  const getters = ['getX', 'getY', 'getZ'] as const;
  return new Float32Array(3 * attribute.count).map((_, i) => attribute[getters[i % 3]](Math.floor(i / 3)));
}

function indexOf(geometry: BufferGeometry): TriangleIndex {
  const { position } = geometry.attributes;
  const key = [
    position,
    ('data' in position ? position.data : position).version,
    geometry.index,
    geometry.index?.version,
  ];
  let entry = indices.get(geometry);
  if (!entry?.key.every((part, i) => part === key[i])) {
    indices.set(
      geometry,
      (entry = { key, index: new TriangleIndex(positionsOf(position), geometry.index?.array ?? null) }),
    );
  }
  return entry.index;
}

/** What `mesh.raycast` finds. That still has the last word, but is asked about the crossed triangles only. */
export function raycast(mesh: Mesh, raycaster: Raycaster, found: Intersection[]): void {
  const { geometry, matrixWorld } = mesh;
  const { ray, near, far } = raycaster;
  if (!geometry.boundingSphere) geometry.computeBoundingSphere();
  sphere.copy(geometry.boundingSphere!).applyMatrix4(matrixWorld);
  if (!ray.intersectsSphere(sphere) || sphere.distanceToPoint(ray.origin) > far) return;
  inverse.copy(matrixWorld).invert();
  // The direction keeps the length that the matrix gives it, so that distances stay those of the world.
  local.origin.copy(ray.origin).applyMatrix4(inverse);
  ray.at(1, local.direction).applyMatrix4(inverse).sub(local.origin);
  const { start, count } = geometry.drawRange;
  for (const { face } of indexOf(geometry).crossings(local.origin.toArray(), local.direction.toArray(), near, far)) {
    if (3 * face < start || 3 * face >= start + count) continue;
    geometry.setDrawRange(3 * face, 3);
    try {
      mesh.raycast(raycaster, found);
    } finally {
      geometry.setDrawRange(start, count);
    }
  }
}
