/**
 * Writes parts of many mip levels in one render pass. They are drawn side by side into a small texture, and copied from
 * there. So no draw samples the texture that it draws into, which Chromium on Android refuses even for another level.
 */
import type { IntRect } from '../../stream/types.js';
import { MAX_RECTS, type Damage } from '../damage.js';
import type { CopyPasses } from './copy-passes.js';
import type { SharedState } from './state.js';
import { allocateTexture, attachTexture } from './texture.js';

const SIDE = 512;

/** A part of a level, and where it lies in our texture. */
interface Piece extends IntRect {
  level: number;
  x: number;
  y: number;
}

/** One serves all the presenters of a driver that store the same format. */
export class LevelWriter {
  users = 0;
  readonly #state: SharedState;
  readonly #passes: CopyPasses;
  readonly #texture: WebGLTexture;
  readonly #framebuffer: WebGLFramebuffer;
  /** Only the first `#count` are valid. They are reused, to make no garbage. */
  readonly #pieces: Piece[] = [];
  #count = 0;
  #shelfEnd = 0;
  #source!: WebGLTexture;
  #target!: WebGLTexture;
  #shift = 0;

  constructor(state: SharedState, passes: CopyPasses, format: GLenum) {
    this.#state = state;
    this.#passes = passes;
    this.#texture = allocateTexture(state, format, SIDE, SIDE);
    this.#framebuffer = attachTexture(state, this.#texture);
  }

  /** Follows the `begin` of a pass from `source`. What that makes as level n goes into level n + `shift` of `target`. */
  begin(source: WebGLTexture, target: WebGLTexture, shift: number): void {
    this.#source = source;
    this.#target = target;
    this.#shift = shift;
  }

  add({ rects, count }: Damage, level: number): void {
    for (let i = 0; i < count; i++) {
      const { left, top, right, bottom } = rects[i];
      for (let y = top; y < bottom; y += SIDE)
        for (let x = left; x < right; x += SIDE)
          this.#place(x, y, Math.min(SIDE, right - x), Math.min(SIDE, bottom - y), level);
    }
  }

  flush(): void {
    const state = this.#state;
    if (!this.#count) return;
    state.bindTexture(0, this.#source);
    state.bindFramebuffer(this.#framebuffer);
    this.#passes.draw(SIDE, SIDE);
    state.editTexture(this.#target);
    for (let i = 0; i < this.#count; i++) {
      const { left, top, right, bottom, level, x, y } = this.#pieces[i];
      state.gl.copyTexSubImage2D(state.gl.TEXTURE_2D, level + this.#shift, left, top, x, y, right - left, bottom - top);
    }
    state.endPass();
    state.stats.textureCopies += this.#count;
    this.#count = this.#shelfEnd = 0;
  }

  dispose(): void {
    const gl = this.#state.acquire();
    gl.deleteFramebuffer(this.#framebuffer);
    gl.deleteTexture(this.#texture);
  }

  /** Packs on shelves. */
  #place(left: number, top: number, width: number, height: number, level: number): void {
    const last = this.#count ? this.#pieces[this.#count - 1] : undefined;
    let x = last ? last.x + last.right - last.left : 0;
    let y = last?.y ?? 0;
    if (x + width > SIDE) {
      x = 0;
      y = this.#shelfEnd;
    }
    if (y + height > SIDE || this.#count === MAX_RECTS) {
      this.flush();
      x = y = 0;
    }
    this.#shelfEnd = Math.max(this.#shelfEnd, y + height);
    const piece = (this.#pieces[this.#count++] ??= { left, top, right: 0, bottom: 0, level, x, y });
    piece.left = left;
    piece.top = top;
    piece.right = left + width;
    piece.bottom = top + height;
    piece.level = level;
    piece.x = x;
    piece.y = y;
    this.#passes.add(piece, level, x - left, y - top);
  }
}
