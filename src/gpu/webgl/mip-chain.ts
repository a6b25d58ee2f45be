import type { SharedState } from './state.js';
import { allocateTexture, attachTexture } from './texture.js';

/** The length of a side at a mip level. */
export const sideAt = (side: number, level: number): number => Math.max(1, side >> level);

/** A texture with every mip level, and a framebuffer for each. */
export class MipChain {
  readonly texture: WebGLTexture;
  readonly framebuffers: WebGLFramebuffer[];
  readonly #state: SharedState;

  constructor(state: SharedState, format: GLenum, width: number, height: number) {
    const levels = 32 - Math.clz32(Math.max(width, height));
    this.#state = state;
    this.texture = allocateTexture(state, format, width, height, levels);
    this.framebuffers = Array.from({ length: levels }, (_, level) => attachTexture(state, this.texture, level));
  }

  /** Limits sampling to some levels, which is what allows drawing into another level of the same texture. */
  expose(first: number, last: number): void {
    const { gl } = this.#state;
    this.#state.editTexture(this.texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_BASE_LEVEL, first);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, last);
  }

  /** Has GL make all the levels below `level`, whole. */
  generateBelow(level: number): void {
    this.expose(level, this.framebuffers.length - 1);
    this.#state.gl.generateMipmap(this.#state.gl.TEXTURE_2D);
    this.#state.stats.renderPasses += this.framebuffers.length - 1 - level;
  }

  dispose(): void {
    const gl = this.#state.acquire();
    for (const framebuffer of this.framebuffers) gl.deleteFramebuffer(framebuffer);
    gl.deleteTexture(this.texture);
  }
}
