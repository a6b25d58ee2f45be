/** What a material draws at a point of its mesh: nothing, something to see through, or something that hides. */
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { add, dot, type Vec3 } from '../base/math.js';
import { Wrap, type Probe, type UV } from '../scene/engine.js';
import { CLIP_PLANES, type BabylonPass } from './passes.js';
import { wrapOf } from './texture.js';

/** Where a ray crosses a triangle whose drawn side it sees. */
export interface Spot {
  /** The mesh, or the instance of it. */
  mesh: AbstractMesh;
  material: Material;
  distance: number;
  uvAt(channel: number): UV | null;
}

/** What the standard and the PBR materials have. */
interface Maps {
  diffuseTexture?: Texture | null;
  albedoTexture?: Texture | null;
  opacityTexture?: Texture | null;
  useAlphaFromDiffuseTexture?: boolean;
  useAlphaFromAlbedoTexture?: boolean;
  alphaCutOff?: number;
  subSurface?: { isRefractionEnabled: boolean; refractionIntensity: number };
}

/** The alpha modes in which a full alpha replaces what is behind: DISABLE, COMBINE and the two PREMULTIPLIED. */
const COVERING_MODES = [0, 2, 7, 8];
const LUMINANCE = [0.3, 0.59, 0.11];

function wrapped(at: number, mode: number): number {
  const tile = wrapOf(mode) === Wrap.Clamp ? 0 : Math.floor(at);
  return wrapOf(mode) === Wrap.Mirror && tile % 2 ? 1 + tile - at : at - tile;
}

function alphaOf(texture: Texture, spot: Spot, probe: Probe, fromColor = false): number {
  const uv = spot.uvAt(texture.coordinatesIndex);
  if (!uv) return 1;
  const { m } = texture.getTextureMatrix();
  const u = wrapped(m[0] * uv[0] + m[4] * uv[1] + m[8], texture.wrapU);
  const v = wrapped(m[1] * uv[0] + m[5] * uv[1] + m[9], texture.wrapV);
  // Nothing tells when a texture that has no file changes.
  const version = texture.url ? (texture.getInternalTexture()?.uniqueId ?? NaN) : NaN;
  const read = (channel: number): number => probe.readTexel(texture, version, u, v, channel);
  return fromColor ? LUMINANCE.reduce((sum, share, channel) => sum + share * read(channel), 0) : read(3);
}

function isClipped({ mesh, material, distance }: Spot, { ray, pass }: Probe): boolean {
  const point = add(ray.origin, ray.direction, distance);
  const drawnWith = (pass as BabylonPass).planes.get(mesh);
  return CLIP_PLANES.some((name, i) => {
    const plane = material[name] ?? (drawnWith ? drawnWith[i] : mesh.getScene()[name]);
    return !!plane && dot(plane.normal.asArray() as Vec3, point) + plane.d > 0;
  });
}

/** From 0, where nothing is drawn, to 1. Textures for which `isOwn` holds are left out. */
function alphaAt(spot: Spot, probe: Probe, isOwn?: (texture: Texture) => boolean): number {
  if (isClipped(spot, probe)) return 0;
  const { mesh, material } = spot;
  const maps = material as Maps;
  const { diffuseTexture, albedoTexture, opacityTexture, alphaCutOff = 0.4 } = maps;
  const blends = material.needAlphaBlendingForMesh(mesh);
  const tests = material.needAlphaTestingForMesh?.(mesh) ?? (material.needAlphaTesting() && !blends);
  const base = diffuseTexture ?? albedoTexture;
  const blendsBase = blends && (maps.useAlphaFromDiffuseTexture || maps.useAlphaFromAlbedoTexture);
  const baseAlpha = base?.hasAlpha && (tests || blendsBase) && !isOwn?.(base) ? alphaOf(base, spot, probe) : 1;
  const hasMask = opacityTexture && (tests || blends) && !isOwn?.(opacityTexture);
  const mask = hasMask
    ? alphaOf(opacityTexture, spot, probe, opacityTexture.getAlphaFromRGB) * opacityTexture.level
    : 1;
  if (tests && baseAlpha * mask < alphaCutOff) return 0;
  return blends ? material.alpha * mesh.visibility * (blendsBase ? baseAlpha : 1) * mask : 1;
}

/** Whether a view is drawn at a spot of its mesh. Its own alpha is the business of `clickThrough`. */
export const shows = (spot: Spot, probe: Probe, view: Texture): boolean =>
  alphaAt(spot, probe, (texture) => texture._texture === view._texture) > 0;

/** Whether what is behind a spot cannot be seen. */
export function hides(spot: Spot, probe: Probe): boolean {
  const { material, mesh } = spot;
  const { subSurface } = material as Maps;
  if (material.fillMode || (subSurface?.isRefractionEnabled && subSurface.refractionIntensity > 0.5)) return false;
  // A mask that draws no colour still hides by its depth.
  if (material.disableColorWrite && material.disableDepthWrite) return false;
  // Light that is added or multiplied leaves what is behind it in sight.
  if (material.needAlphaBlendingForMesh(mesh) && !COVERING_MODES.includes(material.alphaMode)) return false;
  return alphaAt(spot, probe) > 0.5;
}
