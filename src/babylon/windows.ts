import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import type { Window } from '../scene/engine.js';
import type { Pass } from '../scene/passes.js';
import type { BabylonPass } from './passes.js';
import { findTexture } from './texture.js';

/** The meshes of one pass whose colour or emissive texture is the target of another. */
export function windowsOf(outer: Pass, inner: Pass): Window[] {
  const { camera, scene, key } = inner as BabylonPass;
  const texture =
    camera?.outputRenderTarget ?? scene.textures.find((one) => (one as RenderTargetTexture).renderTarget === key);
  const meshes = texture ? (outer as BabylonPass).scene.meshes : [];
  return meshes
    .filter(({ material }) => findTexture(material, texture as RenderTargetTexture))
    .map((mesh) => ({ pass: inner, mesh, texture, isPortal: false }));
}
