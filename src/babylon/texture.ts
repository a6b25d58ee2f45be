import type { Engine } from '@babylonjs/core/Engines/engine.js';
// Older versions have `emptyTexture` only with this.
import '@babylonjs/core/Engines/Extensions/engine.rawTexture.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { InternalTexture } from '@babylonjs/core/Materials/Textures/internalTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Wrap, type EngineTexture } from '../scene/engine.js';

const COPIED = 'uOffset vOffset uScale vScale uAng vAng wAng wrapU wrapV coordinatesIndex hasAlpha level'.split(' ');

export const wrapOf = (mode: number): number =>
  mode === Texture.WRAP_ADDRESSMODE ? Wrap.Repeat : mode === Texture.MIRROR_ADDRESSMODE ? Wrap.Mirror : Wrap.Clamp;

/** Clones, which a cloned material makes, show the same view. */
function wrap(scene: Scene, internal: InternalTexture, anisotropy: number): Texture {
  const texture = new Texture(null, scene);
  internal.incrementReferences();
  texture._texture = internal;
  texture.name = 'holopane-view';
  texture.wrapU = texture.wrapV = Texture.CLAMP_ADDRESSMODE;
  texture.anisotropicFilteringLevel = anisotropy;
  texture.clone = () =>
    Object.assign(
      wrap(scene, internal, anisotropy),
      Object.fromEntries(COPIED.map((key) => [key, texture[key as 'level']])),
    );
  return texture;
}

export function createTexture(scene: Scene, anisotropy: number): EngineTexture<Texture> {
  const engine = scene.getEngine() as Engine;
  // A texture that is not ready would hold up its mesh and `scene.whenReadyAsync`.
  const empty = (): WebGLTexture => engine.emptyTexture._hardwareTexture!.underlyingResource;
  const internal = engine.wrapWebGLTexture(empty(), true, Texture.TRILINEAR_SAMPLINGMODE);
  const texture = wrap(scene, internal, anisotropy);
  const show = (source: WebGLTexture | null, width: number, height: number): void => {
    internal._hardwareTexture?.set(source ?? empty());
    Object.assign(internal, { width, height, baseWidth: width, baseHeight: height, isReady: true });
    internal._cachedWrapU = internal._cachedWrapV = internal._cachedAnisotropicFilteringLevel = null;
    engine.resetTextureCache();
    scene.resetCachedMaterial();
  };
  show(null, 1, 1);
  return {
    texture,
    // StandardMaterial works in gamma space, and PBRMaterial decodes in its shader.
    srgb: false,
    show,
    dispose() {
      // The GL texture is the presenter's to delete.
      internal._hardwareTexture?.reset();
      texture.dispose();
      internal.dispose();
    },
  };
}

/** `texture`, or the clone of it, that `material` shows. */
export function findTexture(material: Material | null | undefined, texture: Texture): Texture | undefined {
  if (!material) return undefined;
  const { subMaterials } = material as MultiMaterial;
  for (let i = 0; i < subMaterials?.length; i++) {
    const found = findTexture(subMaterials[i], texture);
    if (found) return found;
  }
  const { diffuseTexture, albedoTexture, emissiveTexture } = material as unknown as Record<string, Texture | null>;
  const base = diffuseTexture ?? albedoTexture;
  if (base && base._texture === texture._texture) return base;
  return emissiveTexture && emissiveTexture._texture === texture._texture ? emissiveTexture : undefined;
}
