/**
 * A render target is premultiplied, in gamma space, top row first and perhaps padded. An engine's materials want none of
 * that, so the changed part is copied into a texture that they sample rightly, and then down its mip levels.
 *
 * An opaque view is averaged from level to level. A transparent view is stored with straight alpha, which cannot be
 * averaged as it is. Its levels are first made in a premultiplied scratch texture, and each is then made straight, with
 * the colour of its empty texels taken from the coarser ones.
 */
import type { IntRect, RenderTarget } from '../stream/types.js';
import { Pass, PassFlag, type CopyPasses } from './webgl/copy-passes.js';
import { Damage } from './damage.js';
import type { BaseDriver } from './base-driver.js';
import { MipChain, sideAt } from './webgl/mip-chain.js';
import type { Texture } from './webgl/texture.js';

export interface PresenterOptions {
  /** Store `SRGB8_ALPHA8`, which samples as linear light. Otherwise `RGBA8`, which samples in gamma space. */
  srgb: boolean;
  /** Whether the picture may have an alpha below 1. */
  transparent: boolean;
  /** Default 16, or as much as the context has. */
  anisotropy?: number;
}

/** How many levels further down the straightening pass reads. */
const BLEED_LEVELS = 3;
/** Below a level of at most this many texels, one `generateMipmap` costs less than a pass for each level. */
const SMALL_LEVEL = 4096;
const TEXTURE_MAX_ANISOTROPY = 0x84fe;

/** Keeps an engine's texture equal to one render target. */
export class Presenter {
  /** The size of `texture`. */
  width = 0;
  height = 0;
  readonly #driver: BaseDriver;
  readonly #options: PresenterOptions;
  #output?: MipChain;
  #scratch?: MipChain;
  #source?: Texture;
  /** The passes that the driver had when the textures were made. */
  #passes?: CopyPasses;
  /** What has changed in each level, in GL's rows. */
  readonly #damage = [new Damage()];
  readonly #bled = new Damage();

  constructor(driver: BaseDriver, options: PresenterOptions) {
    this.#driver = driver;
    this.#options = options;
  }

  /**
   * Bottom row first, with straight alpha and mip levels. Null before the first `present`, and another object after the
   * size has changed or the context was restored.
   */
  get texture(): WebGLTexture | null {
    return this.#output?.texture ?? null;
  }

  /** Copies what has changed, and says whether anything had. With no target, the texture is one transparent texel. */
  present(target: RenderTarget | null): boolean {
    const source = target ? this.#driver.textures.get(target.textureId) : undefined;
    const width = target?.width ?? 1;
    const height = target?.height ?? 1;
    const isNew = this.#passes !== this.#driver.passes || width !== this.width || height !== this.height;
    const isWhole = isNew || source !== this.#source;
    if (!isWhole && !source?.damage.count) return false;
    if (isNew) this.#allocate(width, height);
    this.#source = source;
    if (!source) {
      this.#clear();
      return true;
    }
    this.#takeDamage(source.damage, target!.changed, isWhole);
    if (!this.#damage[0].count) return false;
    if (this.#scratch) this.#presentTransparent(source, this.#scratch);
    else this.#presentOpaque(source, this.#output!);
    return true;
  }

  dispose(): void {
    if (this.#passes === this.#driver.passes) {
      this.#output?.dispose();
      this.#scratch?.dispose();
    }
    this.#output = this.#scratch = this.#source = this.#passes = undefined;
  }

  #allocate(width: number, height: number): void {
    const { gl, state, passes, maxAnisotropy } = this.#driver;
    const { srgb, transparent, anisotropy = 16 } = this.#options;
    const format = srgb ? gl.SRGB8_ALPHA8 : gl.RGBA8;
    this.dispose();
    this.#passes = passes;
    this.width = width;
    this.height = height;
    if (transparent) {
      this.#scratch = new MipChain(state, format, sideAt(width, 1), sideAt(height, 1));
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST);
    }
    this.#output = new MipChain(state, format, width, height);
    const taps = Math.min(anisotropy, maxAnisotropy);
    if (taps > 1) gl.texParameterf(gl.TEXTURE_2D, TEXTURE_MAX_ANISOTROPY, taps);
  }

  #clear(): void {
    const { gl, state } = this.#driver;
    state.setScissor(null);
    for (const framebuffer of this.#output!.framebuffers) {
      state.bindFramebuffer(framebuffer);
      gl.clear(gl.COLOR_BUFFER_BIT);
    }
  }

  #takeDamage(drawn: Damage, changed: IntRect[] | undefined, isWhole: boolean): void {
    const { width, height } = this;
    const [damage] = this.#damage;
    damage.clear();
    if (isWhole) damage.add(0, 0, width, height);
    this.#addDamage(drawn.rects, drawn.count);
    drawn.clear();
    this.#driver.stats.repaintedPixels += damage.area;
    if (!changed) return;
    if (!isWhole) damage.clear();
    this.#addDamage(changed, changed.length);
    changed.length = 0;
  }

  /** Takes rectangles of the render target. */
  #addDamage(rects: readonly IntRect[], count: number): void {
    const { width, height } = this;
    for (let i = 0; i < count; i++) {
      const { left, top, right, bottom } = rects[i];
      this.#damage[0].add(left, Math.max(height - bottom, 0), Math.min(right, width), height - top);
    }
  }

  #presentOpaque(source: Texture, output: MipChain): void {
    this.#beginFromTarget(Pass.Copy, source);
    this.#draw(output.framebuffers[0], 0);
    this.#reduce(output, 0, SMALL_LEVEL);
  }

  #presentTransparent(source: Texture, scratch: MipChain): void {
    const { framebuffers } = this.#output!;
    this.#beginFromTarget(Pass.Reduce | this.#halve(1), source);
    this.#draw(scratch.framebuffers[0], 1);
    // GL's own filter may skip texels along an odd side, and so lose a thin mark.
    this.#reduce(scratch, 1, 0);
    this.#driver.state.bindTexture(1, scratch.texture);
    for (let level = 0; level < framebuffers.length; level++) {
      if (level) this.#begin(Pass.Straighten, scratch.texture, level - 1, level);
      else this.#beginFromTarget(Pass.Straighten, source);
      const coarse = Math.min(level + BLEED_LEVELS, scratch.framebuffers.length);
      this.#draw(framebuffers[level], level, this.#bleed(level, coarse));
    }
  }

  /**
   * Makes each level of a chain from the one above. The chain starts at level `first` of the picture, and GL makes the
   * levels below one of at most `small` texels.
   */
  #reduce(chain: MipChain, first: number, small: number): void {
    const last = chain.framebuffers.length - 1;
    for (let i = 0; i < last; i++) {
      const level = first + i;
      if (sideAt(this.width, level) * sideAt(this.height, level) <= small) {
        chain.generateBelow(i);
        break;
      }
      chain.expose(i, i);
      this.#begin(Pass.Reduce | this.#halve(level + 1), chain.texture, 0, level);
      this.#draw(chain.framebuffers[i + 1], level + 1);
    }
    chain.expose(0, last);
  }

  #beginFromTarget(pass: number, source: Texture): void {
    this.#begin(pass | PassFlag.Flip | (this.#options.srgb ? PassFlag.Decode : 0), source.resolve(), 0, 0);
  }

  /** `sourceLevel` of `source` holds `level` of the picture. */
  #begin(pass: number, source: WebGLTexture, sourceLevel: number, level: number): void {
    this.#driver.passes.begin(pass, source, sourceLevel, sideAt(this.width, level), sideAt(this.height, level));
  }

  /** `framebuffer` holds `level` of the picture. */
  #draw(framebuffer: WebGLFramebuffer, level: number, { rects, count } = this.#damage[level]): void {
    this.#driver.state.bindFramebuffer(framebuffer);
    this.#driver.passes.draw(rects, count, sideAt(this.width, level), sideAt(this.height, level));
  }

  /** Finds the damage of `level` from that of the one above, and returns the flag that reducing it needs. */
  #halve(level: number): number {
    this.#scaleDamage(level - 1, level, 0, (this.#damage[level] ??= new Damage()));
    return (sideAt(this.width, level - 1) | sideAt(this.height, level - 1)) & 1 ? PassFlag.Odd : 0;
  }

  /** The texels of `level` whose bilinear tap of `coarse` may have changed. */
  #bleed(level: number, coarse: number): Damage {
    this.#scaleDamage(coarse, level, 0.5, this.#bled);
    return this.#bled;
  }

  /** Covers the damage of level `from`, widened by `margin` of its texels, with the texels of level `to`. */
  #scaleDamage(from: number, to: number, margin: number, result: Damage): void {
    const width = sideAt(this.width, to);
    const height = sideAt(this.height, to);
    const fromWidth = sideAt(this.width, from);
    const fromHeight = sideAt(this.height, from);
    const { rects, count } = this.#damage[from];
    result.clear();
    for (let i = 0; i < count; i++) {
      const { left, top, right, bottom } = rects[i];
      result.add(
        Math.max(Math.floor(((left - margin) * width) / fromWidth), 0),
        Math.max(Math.floor(((top - margin) * height) / fromHeight), 0),
        Math.min(Math.ceil(((right + margin) * width) / fromWidth), width),
        Math.min(Math.ceil(((bottom + margin) * height) / fromHeight), height),
      );
    }
  }
}
