/** Babylon's own picking knows neither bones, nor which side is drawn, nor thin instances unless asked. This does. */
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { MeshHit, Probe, Triangle, UV } from '../scene/engine.js';
import { meetsBox, TriangleIndex } from '../scene/triangle-index.js';
import { invert, multiply, transform, type Mat4, type Vec3 } from '../base/math.js';
import { hides, shows, type Spot } from './coverage.js';
import type { BabylonPass } from './passes.js';
import { findTexture } from './texture.js';

/** The depth function ALWAYS. */
const NO_DEPTH_TEST = 0x207;

const indices = new WeakMap<object, { triangles: unknown; index: TriangleIndex }>();
const inverse = new Float64Array(16);

const sourceOf = (mesh: AbstractMesh): Mesh => ((mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh) as Mesh;
const isDeformed = (mesh: AbstractMesh): boolean => !!(mesh.skeleton || sourceOf(mesh).morphTargetManager);
const uvsOf = (mesh: AbstractMesh, channel: number): ArrayLike<number> | null =>
  mesh.getVerticesData(channel ? `uv${channel + 1}` : 'uv');

export const isDrawn = (mesh: AbstractMesh): boolean => mesh.isVisible && mesh.visibility > 0 && mesh.isEnabled();

/** A later rendering group starts with a cleared depth buffer. */
export const rankOf = (mesh: AbstractMesh): number =>
  2 * mesh.renderingGroupId + (mesh.material?.depthFunction === NO_DEPTH_TEST ? 1 : 0);

/** The triangles as they are drawn now. Those of a buffer that cannot change are kept. */
function indexOf(mesh: Mesh): TriangleIndex | null {
  const buffer = mesh.getVertexBuffer?.('position');
  if (!buffer) return null;
  const triangles = mesh.isUnIndexed || !mesh.getTotalIndices() ? null : mesh.getIndices();
  const isFixed = !buffer.isUpdatable() && !isDeformed(mesh);
  const kept = isFixed && indices.get(buffer);
  if (kept && kept.triangles === triangles) return kept.index;
  const positions = isDeformed(mesh) ? mesh.getPositionData(true, true) : mesh.getVerticesData('position');
  const index = positions && new TriangleIndex(positions, triangles);
  if (isFixed && index) indices.set(buffer, { triangles, index });
  return index;
}

/** One for each thin instance, or the mesh's own. */
function worldsOf(mesh: AbstractMesh): Mat4[] {
  const { m } = mesh.computeWorldMatrix();
  const thin = mesh.hasThinInstances && (mesh as Mesh)._thinInstanceDataStorage;
  if (!thin) return [m];
  return Array.from({ length: thin.instancesCount }, (_, i) => multiply(m, thin.matrixData!.subarray(16 * i)));
}

function drawsSide(mesh: Mesh, material: Material, isClockwise: boolean): boolean {
  if (!material.backFaceCulling) return true;
  const orientation =
    material._getEffectiveOrientation?.(mesh) ?? mesh.overrideMaterialSideOrientation ?? material.sideOrientation;
  const isFront = isClockwise === (orientation === (mesh.getScene().useRightHandedSystem ? 0 : 1));
  return isFront === (material.cullBackFaces !== false);
}

/** Whether the ray comes near the mesh. Bones move a mesh beyond its bounds, so those count three times as large. */
function isNear(mesh: AbstractMesh, { ray, near }: Probe, far: number): boolean {
  mesh.computeWorldMatrix();
  const { minimumWorld: least, maximumWorld: most } = mesh.getBoundingInfo().boundingBox;
  const margin = isDeformed(mesh) ? most.subtract(least).length() : 0;
  const box = [least.x - margin, least.y - margin, least.z - margin, most.x + margin, most.y + margin, most.z + margin];
  return mesh.doNotSyncBoundingInfo || meetsBox(box, 0, ray.origin, ray.direction, near, far);
}

/** Where the ray meets a drawn side of the mesh, in no order. */
function spotsOn(
  mesh: AbstractMesh,
  { ray, near }: Probe,
  far: number,
): (Spot & { triangle(texture: Texture): Triangle | null })[] {
  const source = sourceOf(mesh);
  const index = indexOf(source);
  return (index ? worldsOf(mesh) : []).flatMap((world) => {
    invert(world, inverse);
    const crossings = index!.crossings(transform(inverse, ray.origin), transform(inverse, ray.direction, 0), near, far);
    return crossings.flatMap(({ face, distance, weights: [b, c], isClockwise }) => {
      const part = source.subMeshes?.find(({ indexStart, indexCount, verticesStart, verticesCount }) => {
        const [start, count] = indexCount ? [indexStart, indexCount] : [verticesStart, verticesCount];
        return 3 * face >= start && 3 * face < start + count;
      });
      const material = part && (part.getMaterial() ?? mesh.getScene().defaultMaterial);
      if (!material || !drawsSide(source, material, isClockwise)) return [];
      const vertices = [0, 1, 2].map((corner) => index!.vertexOf(face, corner));
      const uvAt = (channel: number): UV | null => {
        const uvs = uvsOf(mesh, channel);
        const [p, q, r] = vertices.map((vertex) => 2 * vertex);
        return uvs && ([0, 1].map((i) => uvs[p + i] * (1 - b - c) + uvs[q + i] * b + uvs[r + i] * c) as UV);
      };
      const triangle = (texture: Texture): Triangle | null => {
        const local = triangleOf(mesh, texture, index!.positions, vertices);
        return local && { points: local.points.map((point) => transform(world, point)), uvs: local.uvs };
      };
      return { mesh, material, distance, uvAt, triangle };
    });
  });
}

function triangleOf(
  mesh: AbstractMesh,
  texture: Texture,
  positions: ArrayLike<number> | null,
  vertices: number[],
): Triangle | null {
  const uvs = uvsOf(mesh, (findTexture(mesh.material, texture) ?? texture).coordinatesIndex);
  if (!positions || !uvs) return null;
  return {
    points: vertices.map((i): Vec3 => [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]]),
    uvs: vertices.map((i): UV => [uvs[2 * i], uvs[2 * i + 1]]),
  };
}

/** A triangle of the mesh at rest, in local space. */
export function triangleAt(mesh: AbstractMesh, texture: Texture, face: number): Triangle | null {
  const triangles = mesh.getIndices();
  const vertices = [0, 1, 2].map((corner) => triangles?.[3 * face + corner] ?? 3 * face + corner);
  return triangleOf(mesh, texture, mesh.getVerticesData('position'), vertices);
}

/** The instances of a mesh show its view too. */
export function intersect(probe: Probe, mesh: AbstractMesh, texture: Texture): MeshHit | null {
  const isShown = !!findTexture(mesh.material, texture);
  const spot = [mesh, ...((mesh as Mesh).instances ?? [])]
    .flatMap((one) => (isDrawn(one) ? spotsOn(one, probe, probe.far) : []))
    .sort((a, b) => a.distance - b.distance)
    // A mesh that does not show the view stands in for one that does, and may well be invisible.
    .find((one) => !isShown || shows(one, probe, texture));
  const triangle = spot?.triangle(texture);
  if (!spot || !triangle) return null;
  const showsView = !isShown || !!findTexture(spot.material, texture);
  return { ...triangle, distance: spot.distance, showsView, rank: rankOf(mesh) };
}

/** Whether a solid, pickable mesh that `counts` is drawn over what has this `rank` at this `distance`. */
export function isHidden(
  probe: Probe,
  distance: number,
  rank: number,
  counts: (mesh: AbstractMesh) => boolean,
): boolean {
  const { scene, layers } = probe.pass as BabylonPass;
  return scene.meshes.some((mesh) => {
    const own = rankOf(mesh);
    if (own < rank || !mesh.isPickable || !(mesh.layerMask & layers) || !isDrawn(mesh)) return false;
    if (mesh.getClassName().includes('Lines') || !counts(mesh)) return false;
    const far = own > rank && !mesh.infiniteDistance ? probe.far : distance;
    return isNear(mesh, probe, far) && spotsOn(mesh, probe, far).some((spot) => hides(spot, probe));
  });
}
