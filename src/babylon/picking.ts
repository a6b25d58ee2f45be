import { Ray as BabylonRay } from '@babylonjs/core/Culling/ray.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { MeshHit, Triangle, UV } from '../scene/engine.js';
import { add, transform, type Ray, type Vec3 } from '../base/math.js';
import { findTexture } from './texture.js';

const inverse = new Matrix();

/** Babylon picks back faces too, so those that are not drawn are left out here. */
function pick({ origin, direction }: Ray, far: number, mesh: AbstractMesh, any: boolean): PickingInfo {
  const ray = new BabylonRay(Vector3.FromArray(origin), Vector3.FromArray(direction), far);
  mesh.computeWorldMatrix().invertToRef(inverse);
  const local = BabylonRay.Transform(ray, inverse);
  const { x, y, z } = local.direction;
  const isCulled = (mesh.material?.backFaceCulling ?? true) && mesh.material?.cullBackFaces !== false;
  let normals: ArrayLike<number> | null | undefined;
  const facesRay = (_a: Vector3, _b: Vector3, _c: Vector3, _ray: unknown, ...vertices: number[]): boolean => {
    normals ??= mesh.getVerticesData('normal');
    const along = (i: number): number => normals![3 * i] * x + normals![3 * i + 1] * y + normals![3 * i + 2] * z;
    return !normals || !vertices.length || vertices.some((vertex) => along(vertex) < 0);
  };
  return mesh.intersects(local, any, isCulled ? facesRay : undefined);
}

/** A triangle of the mesh, in local space. */
export function triangleAt(mesh: AbstractMesh, texture: Texture, face: number): Triangle | null {
  const { coordinatesIndex } = findTexture(mesh.material, texture) ?? texture;
  const positions = mesh.getVerticesData('position');
  const uvs = mesh.getVerticesData(coordinatesIndex ? `uv${coordinatesIndex + 1}` : 'uv');
  if (!positions || !uvs) return null;
  const indices = mesh.getIndices();
  const vertices = [0, 1, 2].map((corner) => indices?.[3 * face + corner] ?? 3 * face + corner);
  return {
    points: vertices.map((i): Vec3 => [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]]),
    uvs: vertices.map((i): UV => [uvs[2 * i], uvs[2 * i + 1]]),
  };
}

export function rayAt(scene: Scene, x: number, y: number): Ray | null {
  const camera = scene.cameraToUseForPointers ?? scene.activeCamera;
  if (!camera) return null;
  const engine = scene.getEngine();
  const level = engine.getHardwareScalingLevel();
  const [left, top] = [x * engine.getRenderWidth(true) * level, y * engine.getRenderHeight(true) * level];
  const { origin, direction } = scene.createPickingRay(left, top, null, camera);
  return { origin: origin.asArray() as Vec3, direction: direction.asArray() as Vec3 };
}

export function intersect(ray: Ray, mesh: AbstractMesh, texture: Texture): MeshHit | null {
  const { hit, faceId, subMeshId, distance } = pick(ray, 1e9, mesh, false);
  const triangle = hit && triangleAt(mesh, texture, faceId);
  if (!triangle) return null;
  const { m } = mesh.getWorldMatrix();
  const material = mesh.subMeshes[subMeshId]?.getMaterial();
  const showsView = !findTexture(mesh.material, texture) || !!findTexture(material, texture);
  return { points: triangle.points.map((point) => transform(m, point)), uvs: triangle.uvs, distance, showsView };
}

/** Whether a solid, pickable mesh that `counts` lies on the ray between `near` and `far`. */
export function isBlocked(
  scene: Scene,
  ray: Ray,
  near: number,
  far: number,
  counts: (mesh: AbstractMesh) => boolean,
): boolean {
  const rest = { origin: add(ray.origin, ray.direction, near), direction: ray.direction };
  return scene.meshes.some((mesh) => {
    const isSolid = mesh.visibility * (mesh.material?.alpha ?? 1) > 0.5 && !mesh.material?.wireframe;
    if (!isSolid || !mesh.isPickable || !mesh.isVisible || !mesh.isEnabled() || !counts(mesh)) return false;
    if (mesh.getClassName().includes('Lines')) return false;
    const { hit, distance } = pick(rest, far - near, mesh, false);
    return hit && distance < far - near;
  });
}
