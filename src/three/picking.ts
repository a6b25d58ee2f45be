import { Matrix4, Raycaster, Vector2, Vector3 } from 'three';
import type { Camera, InstancedMesh, Intersection, Material, Mesh, Object3D, Texture } from 'three';
import type { MeshHit, Triangle, UV } from '../scene/engine.js';
import type { Ray } from '../base/math.js';
import { findTexture } from './texture.js';

const raycaster = new Raycaster();
const matrix = new Matrix4();
const vector = new Vector3();

function materialAt({ material }: Mesh, index = 0): Material | undefined {
  return Array.isArray(material) ? material[index] : material;
}

/** Whether what is behind it cannot be seen. */
function isSolid(material: Material | undefined): boolean {
  if (!material?.visible || (material as { transmission?: number }).transmission! > 0.5) return false;
  return !(material as { wireframe?: boolean }).wireframe && (!material.transparent || material.opacity > 0.5);
}

function intersections(ray: Ray, near: number, far: number, mesh: Mesh): Intersection[] {
  const found: Intersection[] = [];
  raycaster.ray.origin.fromArray(ray.origin);
  raycaster.ray.direction.fromArray(ray.direction);
  Object.assign(raycaster, { near, far });
  mesh.raycast(raycaster, found);
  return found.sort((a, b) => a.distance - b.distance);
}

/** The triangle with these vertices, in local space. */
export function triangleAt(mesh: Mesh, texture: Texture, vertices: number[]): Triangle | null {
  const { channel } = findTexture(mesh.material, texture) ?? texture;
  const uv = mesh.geometry.getAttribute(channel ? `uv${channel}` : 'uv');
  if (!uv) return null;
  return {
    points: vertices.map((vertex) => mesh.getVertexPosition(vertex, vector).toArray()),
    uvs: vertices.map((vertex): UV => [uv.getX(vertex), uv.getY(vertex)]),
  };
}

export function rayAt(camera: Camera, x: number, y: number): Ray {
  camera.updateWorldMatrix(true, false);
  raycaster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), camera);
  return { origin: raycaster.ray.origin.toArray(), direction: raycaster.ray.direction.toArray() };
}

export function intersect(ray: Ray, mesh: Mesh, texture: Texture): MeshHit | null {
  const [{ face, distance, instanceId } = {} as Intersection] = intersections(ray, 0, Infinity, mesh);
  const triangle = face && triangleAt(mesh, texture, [face.a, face.b, face.c]);
  if (!triangle) return null;
  if (instanceId === undefined) matrix.identity();
  else (mesh as InstancedMesh).getMatrixAt(instanceId, matrix);
  matrix.premultiply(mesh.matrixWorld);
  const showsView =
    !findTexture(mesh.material, texture) || !!findTexture(materialAt(mesh, face.materialIndex), texture);
  const points = triangle.points.map((point) => vector.fromArray(point).applyMatrix4(matrix).toArray());
  return { points, uvs: triangle.uvs, distance, showsView };
}

/** Whether a solid mesh under `root` that `counts` lies on the ray between `near` and `far`. */
export function isBlocked(
  root: Object3D,
  ray: Ray,
  near: number,
  far: number,
  counts: (mesh: Mesh) => boolean,
): boolean {
  if (!root.visible) return false;
  const mesh = root as Mesh;
  if (mesh.isMesh && counts(mesh)) {
    if (intersections(ray, near, far, mesh).some(({ face }) => isSolid(materialAt(mesh, face?.materialIndex))))
      return true;
  }
  return root.children.some((child) => isBlocked(child, ray, near, far, counts));
}
