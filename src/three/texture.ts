import {
  LinearSRGBColorSpace,
  MirroredRepeatWrapping,
  RepeatWrapping,
  SRGBColorSpace,
  Texture,
  type Material,
  type WebGLRenderer,
  type Wrapping,
} from 'three';
import { Wrap, type EngineTexture } from '../scene/engine.js';

/** REPEAT and MIRRORED_REPEAT, after CLAMP_TO_EDGE, in the order of `Wrap`. */
const GL_WRAPS = [0x812f, 0x2901, 0x8370];

export const wrapOf = (wrapping: Wrapping): number =>
  wrapping === RepeatWrapping ? Wrap.Repeat : wrapping === MirroredRepeatWrapping ? Wrap.Mirror : Wrap.Clamp;

/** three never uploads it. Its `image`, which clones share, holds the GL texture. */
class ViewTexture extends Texture<{ width: number; height: number; texture: WebGLTexture | null }> {
  readonly isExternalTexture = true;

  get sourceTexture(): WebGLTexture | null {
    return this.image.texture;
  }

  /** There is no upload to flip, so `flipY = false`, which glTF meshes need, flips the lookup. */
  override updateMatrix(): void {
    super.updateMatrix();
    if (this.flipY) return;
    const { elements } = this.matrix;
    elements[1] = -elements[1];
    elements[4] = -elements[4];
    elements[7] = 1 - elements[7];
  }

  /** Asking for an upload is a habit with other textures. Here it would replace the view's. */
  override set needsUpdate(_: boolean) {}
}

export function createTexture(renderer: WebGLRenderer): EngineTexture<Texture> {
  const texture = new ViewTexture({ width: 1, height: 1, texture: null });
  const srgb = renderer.outputColorSpace !== LinearSRGBColorSpace;
  let wrapping = 0;
  if (srgb) texture.colorSpace = SRGBColorSpace;
  const show = (source: WebGLTexture | null, width: number, height: number): void => {
    Object.assign(texture.image, { width, height, texture: source });
    // Versions without ExternalTexture look here.
    Object.assign(renderer.properties.get(texture) as object, { __webglTexture: source ?? undefined });
    wrapping = 0;
    sync();
  };
  const sync = (): void => {
    const s = wrapOf(texture.wrapS);
    const t = wrapOf(texture.wrapT);
    if (s * 3 + t === wrapping || !texture.sourceTexture) return;
    wrapping = s * 3 + t;
    const gl = renderer.getContext();
    renderer.state.bindTexture(gl.TEXTURE_2D, texture.sourceTexture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, GL_WRAPS[s]);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, GL_WRAPS[t]);
  };
  const dispose = (): void => {
    show(null, 1, 1);
    texture.dispose();
  };
  return { texture, srgb, show, sync, dispose };
}

/** `texture`, or the clone of it, that `material` shows. */
export function findTexture(material: Material | Material[] | undefined, texture: Texture): Texture | undefined {
  if (Array.isArray(material)) {
    for (let i = 0; i < material.length; i++) {
      const found = findTexture(material[i], texture);
      if (found) return found;
    }
    return undefined;
  }
  const { map, emissiveMap } = (material ?? {}) as { map?: Texture | null; emissiveMap?: Texture | null };
  if (map?.source === texture.source) return map;
  return emissiveMap?.source === texture.source ? emissiveMap : undefined;
}
