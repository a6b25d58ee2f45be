import type { SharedState } from './state.js';
import { allocateTexture, attachTexture } from './texture.js';

/** The length of a side at a mip level. */
export const sideAt = (side: number, level: number): number => Math.max(1, side >> level);

/** A texture with every mip level, and a framebuffer for the first. */
export class MipChain {
  readonly levels: number;
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly #state: SharedState;

  constructor(
    state: SharedState,
    format: GLenum,
    readonly width: number,
    readonly height: number,
  ) {
    this.levels = 32 - Math.clz32(Math.max(width, height));
    this.#state = state;
    this.texture = allocateTexture(state, format, width, height, this.levels);
    this.framebuffer = attachTexture(state, this.texture);
  }

  dispose(): void {
    const gl = this.#state.acquire();
    gl.deleteFramebuffer(this.framebuffer);
    gl.deleteTexture(this.texture);
  }
}
