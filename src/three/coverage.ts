/** What a material draws at a point of its mesh: nothing, something to see through, or something that hides. */
import { CustomBlending, NormalBlending, OneMinusSrcAlphaFactor } from 'three';
import type { Intersection, Material, Mesh, MeshPhysicalMaterial, Plane, Texture } from 'three';
import type { Probe } from '../scene/engine.js';
import type { ThreePass } from './passes.js';

export function materialAt({ object, face }: Intersection): MeshPhysicalMaterial | undefined {
  const { material } = object as Mesh;
  return (Array.isArray(material) ? material[face?.materialIndex ?? 0] : material) as MeshPhysicalMaterial;
}

/** -1 for a backdrop, which is drawn first and leaves no depth, and above 0 for what is drawn last and tests none. */
export function rankOf(material: Material, order: number): number {
  const { depthTest = true, depthWrite = true, transparent } = material;
  if (order < 0 && !transparent && !(depthTest && depthWrite)) return -1;
  // A shader that ignores depth is likely to place its vertices by itself.
  return !depthTest && (transparent || order > 0) && !('isShaderMaterial' in material) ? 1 + Math.max(order, 0) : 0;
}

function channelAt(texture: Texture | null | undefined, channel: number, hit: Intersection, probe: Probe): number {
  const uv = (texture?.channel ? hit.uv1 : hit.uv)?.clone();
  if (!texture || !uv) return 1;
  if (texture.matrixAutoUpdate) texture.updateMatrix();
  texture.transformUv(uv);
  const version = texture.isRenderTargetTexture ? NaN : texture.version;
  // `transformUv` gives a place in the image, which was flipped on its way to the GPU.
  return probe.readTexel(texture, version, uv.x, texture.flipY ? 1 - uv.y : uv.y, channel);
}

/** From 0, where nothing is drawn, to 1. Without `withMap`, the alpha of the colour map is left out. */
function alphaAt(hit: Intersection, probe: Probe, withMap: boolean): number {
  const material = materialAt(hit);
  if (!material?.visible) return 0;
  const { planes, clipsLocally } = probe.pass as ThreePass;
  const cuts = (plane: Plane): boolean => plane.distanceToPoint(hit.point) < 0;
  const own = (clipsLocally && material.clippingPlanes) || [];
  const isCut = planes.some(cuts) || (material.clipIntersection && own.length ? own.every(cuts) : own.some(cuts));
  if (isCut && (material as { clipping?: boolean }).clipping !== false) return 0;
  const blends = material.transparent || material.alphaHash || material.alphaToCoverage;
  if (!blends && !material.alphaTest) return 1;
  const map = withMap ? channelAt(material.map, 3, hit, probe) : 1;
  const alpha = material.opacity * map * channelAt(material.alphaMap, 1, hit, probe);
  return alpha < material.alphaTest ? 0 : blends ? alpha : 1;
}

/** Whether a view is drawn at a hit on its mesh. Its own alpha is the business of `clickThrough`. */
export const shows = (hit: Intersection, probe: Probe): boolean => alphaAt(hit, probe, false) > 0;

/** Whether what is behind a hit cannot be seen. */
export function hides(hit: Intersection, probe: Probe): boolean {
  const material = materialAt(hit);
  if (!material || material.wireframe || material.transmission > 0.5 || 'isShadowMaterial' in material) return false;
  const { blending, transparent, depthWrite } = material;
  // Light that is added or multiplied leaves what is behind it in sight.
  if (blending === CustomBlending ? material.blendDst !== OneMinusSrcAlphaFactor : blending > NormalBlending)
    return false;
  // A mask that draws no colour still hides by its depth. A shader's alpha is unknown, but haze writes no depth.
  if (!depthWrite && (!material.colorWrite || (transparent && 'isShaderMaterial' in material))) return false;
  return alphaAt(hit, probe, true) > 0.5;
}
