import { HolopaneError } from '../../base/errors.js';
import { tightRows, withRedAndBlueSwapped } from '../../stream/pixels.js';
import { BitmapFormat, bytesPerPixel, type IntRect, type TextureData } from '../../stream/types.js';
import { Damage } from '../damage.js';
import type { SharedState } from './state.js';

/** Makes a clamped texture, and leaves it ready for `texParameter`. With no levels it is mutable, and has one. */
export function allocateTexture(
  state: SharedState,
  format: GLenum,
  width: number,
  height: number,
  levels = 1,
): WebGLTexture {
  const gl = state.acquire();
  const texture = gl.createTexture();
  state.editTexture(texture);
  if (levels) gl.texStorage2D(gl.TEXTURE_2D, levels, format, width, height);
  else {
    state.prepareUnpack();
    gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
  }
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, levels > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}

/** Makes and binds a framebuffer that draws into the first level of a texture. */
export function attachTexture(state: SharedState, texture: WebGLTexture): WebGLFramebuffer {
  const gl = state.acquire();
  const framebuffer = gl.createFramebuffer();
  state.bindFramebuffer(framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  return framebuffer;
}

/** The RGBA bytes in a rectangle of the bound framebuffer. */
export function readPixels(state: SharedState, x: number, y: number, width: number, height: number): Uint8Array {
  const gl = state.acquire();
  const pixels = new Uint8Array(width * height * 4);
  if (state.hasPixelBuffers) gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  gl.pixelStorei(gl.PACK_ALIGNMENT, 4);
  for (const name of [gl.PACK_ROW_LENGTH, gl.PACK_SKIP_PIXELS, gl.PACK_SKIP_ROWS]) gl.pixelStorei(name, 0);
  gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

interface Multisampling {
  renderbuffer: WebGLRenderbuffer;
  framebuffer: WebGLFramebuffer;
  unresolved: Damage;
}

/**
 * A texture of the draw stream, which may also be drawn into. Texel row 0 is the top of the picture. Colour is always
 * held as RGBA and A8 as one red channel, since WebGL has neither BGRA uploads nor swizzles.
 */
export class Texture {
  readonly width: number;
  readonly height: number;
  readonly isA8: boolean;
  /** What has changed since it was last presented. */
  readonly damage = new Damage();
  readonly #state: SharedState;
  readonly #handle: WebGLTexture;
  /** Browsers keep a video's frames on the GPU only for `texImage2D`, which immutable storage does not allow. */
  readonly #isVideo: boolean;
  #framebuffer?: WebGLFramebuffer;
  readonly #multisampling?: Multisampling;

  constructor(state: SharedState, { width, height, format, source }: TextureData, samples: number) {
    const gl = state.acquire();
    this.#state = state;
    this.width = width;
    this.height = height;
    this.isA8 = format === BitmapFormat.A8;
    const storage = this.isA8 ? gl.R8 : gl.RGBA8;
    this.#isVideo = !!source && 'videoWidth' in source && !this.isA8;
    this.#handle = allocateTexture(state, storage, width, height, this.#isVideo ? 0 : 1);
    if (samples < 2) return;
    const renderbuffer = gl.createRenderbuffer();
    const framebuffer = gl.createFramebuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, storage, width, height);
    gl.bindRenderbuffer(gl.RENDERBUFFER, null);
    state.bindFramebuffer(framebuffer);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
    this.#multisampling = { renderbuffer, framebuffer, unresolved: new Damage() };
  }

  /** Writes `data` at `x`, `y`, and returns its size in bytes. */
  upload(data: TextureData, x: number, y: number): number {
    const { width, height, format, source } = data;
    const fits = x >= 0 && y >= 0 && x + width <= this.width && y + height <= this.height;
    if (!fits || this.isA8 !== (format === BitmapFormat.A8)) {
      throw new HolopaneError(
        'bad-texture',
        `${width}x${height} pixels of format ${format} at ${x},${y} do not fit a ${this.width}x${this.height} texture.`,
        'Create a texture of the right size and format.',
      );
    }
    if (!width || !height) return 0;
    const { gl } = this.#state;
    this.#state.prepareUnpack();
    this.#state.editTexture(this.resolve());
    if (source)
      uploadSource(gl, source, x, y, width, height, this.#isVideo && width === this.width && height === this.height);
    else {
      const rows = format === BitmapFormat.BGRA8 ? withRedAndBlueSwapped(tightRows(data)) : tightRows(data);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, this.isA8 ? gl.RED : gl.RGBA, gl.UNSIGNED_BYTE, rows);
    }
    this.damage.add(x, y, x + width, y + height);
    return width * height * bytesPerPixel(format);
  }

  /** Binds it for drawing that stays inside `rect`. */
  drawInto({ left, top, right, bottom }: IntRect): void {
    this.damage.add(left, top, right, bottom);
    this.#multisampling?.unresolved.add(left, top, right, bottom);
    this.#state.bindFramebuffer(this.#multisampling?.framebuffer ?? this.#singleSampled());
  }

  /** The GL texture, with all drawing in it. May change the framebuffer and the scissor. */
  resolve(): WebGLTexture {
    const multisampling = this.#multisampling;
    if (!multisampling?.unresolved.count) return this.#handle;
    const { gl } = this.#state;
    const { unresolved } = multisampling;
    const framebuffer = this.#singleSampled();
    this.#state.bindFramebuffer(framebuffer);
    this.#state.setScissor(null);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, multisampling.framebuffer);
    for (let i = 0; i < unresolved.count; i++) {
      const { left, top, right, bottom } = unresolved.rects[i];
      gl.blitFramebuffer(left, top, right, bottom, left, top, right, bottom, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    }
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
    unresolved.clear();
    return this.#handle;
  }

  /** The premultiplied RGBA bytes of a rectangle. A8 reads as white with that alpha. */
  read(x: number, y: number, width: number, height: number): Uint8Array {
    this.resolve();
    this.#state.bindFramebuffer(this.#singleSampled());
    const pixels = readPixels(this.#state, x, y, width, height);
    return this.isA8 ? pixels.map((_, i) => pixels[i & ~3]) : pixels;
  }

  dispose(): void {
    const gl = this.#state.acquire();
    gl.deleteTexture(this.#handle);
    if (this.#framebuffer) gl.deleteFramebuffer(this.#framebuffer);
    if (!this.#multisampling) return;
    gl.deleteFramebuffer(this.#multisampling.framebuffer);
    gl.deleteRenderbuffer(this.#multisampling.renderbuffer);
  }

  #singleSampled(): WebGLFramebuffer {
    return (this.#framebuffer ??= attachTexture(this.#state, this.#handle));
  }
}

function uploadSource(
  gl: WebGL2RenderingContext,
  source: TexImageSource,
  x: number,
  y: number,
  width: number,
  height: number,
  replaces: boolean,
): void {
  const hostSpace = gl.unpackColorSpace;
  const isWide = hostSpace && hostSpace !== 'srgb';
  if (isWide) gl.unpackColorSpace = 'srgb';
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.BROWSER_DEFAULT_WEBGL);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, 1);
  try {
    if (replaces) gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, source);
    else gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, source);
  } finally {
    // A cross-origin source throws.
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, 0);
    if (isWide) gl.unpackColorSpace = hostSpace;
  }
}
