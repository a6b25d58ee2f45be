import { Matrix4, Raycaster, Sphere, Vector3 } from 'three';
import type { InstancedMesh, Intersection, Material, Mesh, Object3D, Texture } from 'three';
import { onDemand } from '../base/on-demand.js';
import type { MeshHit, Probe, Triangle, UV } from '../scene/engine.js';
import { hides, materialAt, rankOf, shows } from './coverage.js';
import type { ThreePass } from './passes.js';
import { findTexture } from './texture.js';

/** Up to this many vertices or indices, three's own test of each triangle is quick enough. */
const LARGE = 1500;

const raycaster = new Raycaster();
const matrix = new Matrix4();
const vector = new Vector3();
const everywhere = new Sphere(undefined, 1e12);
const largeMeshes = onDemand(() => import('./large-meshes.js'));

export const isRigid = (mesh: Mesh): boolean => !('boundingSphere' in mesh || mesh.morphTargetInfluences);

function intersections({ ray, near }: Probe, far: number, mesh: Mesh): Intersection[] {
  const found: Intersection[] = [];
  const { geometry } = mesh;
  raycaster.ray.origin.fromArray(ray.origin);
  raycaster.ray.direction.fromArray(ray.direction);
  Object.assign(raycaster, { near, far });
  // three-mesh-bvh has an index of its own.
  const isLarge =
    (geometry.index ?? geometry.attributes.position)?.count > LARGE && isRigid(mesh) && !('boundsTree' in geometry);
  const large = isLarge && largeMeshes();
  if (large) large.raycast(mesh, raycaster, found);
  else mesh.raycast(raycaster, found);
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

export function intersect(probe: Probe, mesh: Mesh, texture: Texture): MeshHit | null {
  const isShown = !!findTexture(mesh.material, texture);
  const { boundingSphere, boundingBox, skeleton } = mesh as InstancedMesh & { skeleton?: { bones: Object3D[] } };
  // three keeps the bounds that instances and bones had at first.
  if (boundingSphere !== undefined) Object.assign(mesh, { boundingSphere: everywhere, boundingBox: null });
  for (const bone of skeleton?.bones ?? []) bone.updateWorldMatrix(true, false);
  const found = intersections(probe, probe.far, mesh);
  if (boundingSphere !== undefined) Object.assign(mesh, { boundingSphere, boundingBox });
  // A mesh that does not show the view stands in for one that does, and may well be invisible.
  const hit = found.find((one) => !isShown || shows(one, probe));
  const triangle = hit?.face && triangleAt(mesh, texture, [hit.face.a, hit.face.b, hit.face.c]);
  if (!triangle) return null;
  const instance = hit.instanceId ?? hit.batchId;
  if (instance === undefined) matrix.identity();
  else (mesh as InstancedMesh).getMatrixAt(instance, matrix);
  matrix.premultiply(mesh.matrixWorld);
  const material = materialAt(hit);
  const points = triangle.points.map((point) => vector.fromArray(point).applyMatrix4(matrix).toArray());
  const showsView = !isShown || !!findTexture(material, texture);
  const rank = material?.depthTest === false ? 1 + Math.max(mesh.renderOrder, 0) : 0;
  return { points, uvs: triangle.uvs, distance: hit.distance, showsView, rank };
}

/** Whether a solid mesh under `root` that `counts` is drawn over what has this `rank` at this `distance`. */
export function isBlocked(
  root: Object3D,
  probe: Probe,
  distance: number,
  rank: number,
  counts: (mesh: Mesh) => boolean,
): boolean {
  if (!root.visible) return false;
  const mesh = root as Mesh;
  if (mesh.isMesh && mesh.layers.mask & (probe.pass as ThreePass).layers && counts(mesh)) {
    const own = rankOf(mesh.material as Material, mesh.renderOrder);
    if (own >= rank && intersections(probe, own > rank ? probe.far : distance, mesh).some((hit) => hides(hit, probe)))
      return true;
  }
  return root.children.some((child) => isBlocked(child, probe, distance, rank, counts));
}
