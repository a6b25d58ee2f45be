/**
 * A render target is premultiplied, in gamma space, top row first and perhaps padded. An engine's materials want none of
 * that, so the changed part is copied into a texture that they sample rightly, and then down its mip levels.
 *
 * An opaque view's levels are averages of its first. A transparent view is stored with straight alpha, which cannot be
 * averaged as it is. Its levels are first made in a premultiplied scratch texture, and each is then made straight, with
 * the colour of its empty texels taken from the coarser ones.
 */
import type { IntRect, RenderTarget } from '../stream/types.js';
import { Pass, PassFlag, type CopyPasses } from './webgl/copy-passes.js';
import { Damage } from './damage.js';
import type { BaseDriver } from './base-driver.js';
import { LevelWriter } from './webgl/level-writer.js';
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
/** How many levels one pass makes from the first, and from any other. More would take too many samples for one texel. */
const FIRST_DEPTH = 4;
const DEPTH = 6;
/** Below the first level, each rectangle is a copy of its own, which costs about as much as this many texels. */
const COPY_COST = 4096;
const TEXTURE_MAX_ANISOTROPY = 0x84fe;

/** By a driver's passes, which go with its context, and then by format. */
const writers = new WeakMap<CopyPasses, Map<GLenum, LevelWriter>>();

/** Keeps an engine's texture equal to one render target. */
export class Presenter {
  /** The size of `texture`. */
  width = 0;
  height = 0;
  readonly #driver: BaseDriver;
  readonly #options: PresenterOptions;
  #output?: MipChain;
  #scratch?: MipChain;
  #writer!: LevelWriter;
  #source?: Texture;
  /** The passes that the driver had when the textures were made. */
  #passes?: CopyPasses;
  /** What has changed in each level, in GL's rows. */
  readonly #damage = [new Damage()];
  readonly #bled = new Damage();
  readonly #bledLevel = new Damage(COPY_COST);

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
      if (!--this.#writer.users) this.#writer.dispose();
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
    if (!writers.has(passes)) writers.set(passes, new Map());
    const shared = writers.get(passes)!;
    if (!shared.get(format)?.users) shared.set(format, new LevelWriter(state, passes, format));
    (this.#writer = shared.get(format)!).users++;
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
    state.bindFramebuffer(this.#output!.framebuffer);
    gl.clear(gl.COLOR_BUFFER_BIT);
    state.editTexture(this.#output!.texture);
    gl.generateMipmap(gl.TEXTURE_2D);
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
    this.#drawFromTarget(Pass.Copy, source, output, 0, this.#damage[0]);
    this.#reduce(output, 0);
  }

  #presentTransparent(source: Texture, scratch: MipChain): void {
    const { state, passes } = this.#driver;
    const output = this.#output!;
    this.#drawFromTarget(Pass.Reduce, source, scratch, 1, this.#halve(1, 0));
    this.#reduce(scratch, 1);
    state.bindTexture(1, scratch.texture);
    this.#drawFromTarget(Pass.Straighten, source, output, 0, this.#bleed(0, this.#bled));
    passes.begin(Pass.Straighten, scratch.texture, 0, scratch.width, scratch.height);
    this.#writer.begin(scratch.texture, output.texture, 1);
    for (let level = 1; level < output.levels; level++)
      this.#writer.add(this.#bleed(level, this.#bledLevel), level - 1);
    this.#writer.flush();
  }

  /** Makes the other levels of a chain, which starts at level `first` of the picture. */
  #reduce({ texture, width, height, levels }: MipChain, first: number): void {
    for (let from = 0, last; from < levels - 1; from = last) {
      last = Math.min(from + (from ? DEPTH : FIRST_DEPTH), levels - 1);
      this.#driver.passes.begin(Pass.Reduce, texture, from, width, height);
      this.#writer.begin(texture, texture, 0);
      // A filtered sample may take a trace of the texel beside it.
      for (let level = from + 1; level <= last; level++)
        this.#writer.add(this.#halve(first + level, +(level === from + 1)), level);
      this.#writer.flush();
    }
  }

  /** Draws into the first level of `chain`, which holds `level` of the picture. */
  #drawFromTarget(pass: number, source: Texture, chain: MipChain, level: number, { rects, count }: Damage): void {
    const { state, passes } = this.#driver;
    passes.begin(
      pass | PassFlag.Flip | (this.#options.srgb ? PassFlag.Decode : 0),
      source.resolve(),
      0,
      this.width,
      this.height,
    );
    state.bindFramebuffer(chain.framebuffer);
    for (let i = 0; i < count; i++) passes.add(rects[i], level);
    passes.draw(chain.width, chain.height);
  }

  /** Finds the damage of `level` from that of the one above, widened by `margin`. */
  #halve(level: number, margin: number): Damage {
    return this.#scaleDamage(level - 1, level, margin, (this.#damage[level] ??= new Damage(COPY_COST)));
  }

  /** The texels of `level` whose bilinear taps of the coarser ones may have changed. */
  #bleed(level: number, result: Damage): Damage {
    return this.#scaleDamage(Math.min(level + BLEED_LEVELS, this.#scratch!.levels), level, 0.5, result);
  }

  /** Covers the damage of level `from`, widened by `margin` of its texels, with the texels of level `to`. */
  #scaleDamage(from: number, to: number, margin: number, result: Damage): Damage {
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
    return result;
  }
}
