import { HolopaneError } from '../base/errors.js';
import { tightRows } from '../stream/pixels.js';
import { BitmapFormat, bytesPerPixel, type IntRect } from '../stream/types.js';
import { resampleNearest, resampleRGBA } from './resample.js';

export interface BitmapOptions {
  /** Default `BitmapFormat.RGBA8`. */
  format?: BitmapFormat;
  /** Memory to use as it is, without a copy. Default: new and transparent. */
  pixels?: Uint8Array;
  /** The distance between rows. Default: no padding. */
  rowBytes?: number;
  /** In place of `rowBytes`: pads each row to a multiple of this many bytes. */
  rowAlignment?: number;
  /** Whether colour is multiplied by alpha. Default true. */
  premultiplied?: boolean;
  /** Called once, when the bitmap is done with `pixels`: at `dispose`, or when `set` needs other memory. */
  onRelease?: (pixels: Uint8Array) => void;
}

export interface ResampleOptions {
  /** Takes the nearest pixel, and mixes none. */
  nearest?: boolean;
}

export interface DrawOptions extends ResampleOptions {
  /** The part of the source. Default: all of it. */
  from?: IntRect;
  /** Lays the source over what is there. */
  blend?: boolean;
  /** Repeats the outermost pixels once more around what is drawn, as a tile of an atlas needs. */
  repeatEdge?: boolean;
}

export interface PNGOptions {
  /** False writes the bytes of a BGRA bitmap in the order that they have. */
  convertChannels?: boolean;
  /** False leaves premultiplied colour as it is. */
  convertAlpha?: boolean;
}

/** The most bytes that a bitmap may hold: 16384x16384 in colour. */
const MAX_BYTES = 2 ** 30;

function refuse(cause: string, remedy: string): never {
  throw new HolopaneError('bad-bitmap', cause, remedy);
}

/** Pixels in memory, top row first and in sRGB. The methods that change it return it, for chaining. */
export class Bitmap {
  readonly pixels: Uint8Array;
  readonly rowBytes: number;
  readonly format: BitmapFormat;
  readonly width: number;
  readonly height: number;
  #isPremultiplied: boolean;
  #onRelease: BitmapOptions['onRelease'];

  /** Without a size, it is empty. */
  constructor();
  constructor(width: number, height: number, options?: BitmapOptions);
  constructor(...given: [number?, number?, BitmapOptions?]) {
    const [width = NaN, height = NaN, options = {}] = given.length ? given : [0, 0];
    const { format = BitmapFormat.RGBA8, rowAlignment = 1, premultiplied = true } = options;
    if (!Object.values(BitmapFormat).includes(format)) refuse(`${format} is no bitmap format.`, 'Use a BitmapFormat.');
    if (!Number.isInteger(rowAlignment) || rowAlignment < 1) {
      refuse(`Rows cannot be aligned to ${rowAlignment} bytes.`, 'Use a whole number from 1.');
    }
    const row = width * bytesPerPixel(format);
    const { rowBytes = Math.ceil(row / rowAlignment) * rowAlignment } = options;
    const isSized = [width, height].every((side) => Number.isInteger(side) && side > 0);
    if ((given.length && !isSized) || rowBytes * height > MAX_BYTES) {
      refuse(`A bitmap cannot be ${width}x${height}.`, 'Use whole sizes from 1, and at most 1 GiB of pixels.');
    }
    const { pixels = new Uint8Array(Math.max(rowBytes, 0) * height) } = options;
    if (!Number.isInteger(rowBytes) || rowBytes < row || pixels.length < rowBytes * (height - 1) + row) {
      refuse(
        `${pixels.length} bytes in rows of ${rowBytes} do not hold ${width}x${height} pixels.`,
        'Check the size, the format and rowBytes.',
      );
    }
    this.width = width;
    this.height = height;
    this.pixels = pixels;
    this.rowBytes = rowBytes;
    this.format = format;
    this.#isPremultiplied = premultiplied;
    this.#onRelease = options.onRelease;
  }

  get isEmpty(): boolean {
    return !this.width;
  }

  get bytesPerPixel(): number {
    return bytesPerPixel(this.format);
  }

  /** Whether the colour in `pixels` is multiplied by its alpha. */
  get premultiplied(): boolean {
    return this.#isPremultiplied;
  }

  /** A copy with memory of its own and no padding. */
  clone(): Bitmap {
    if (this.isEmpty) return new Bitmap();
    const { width, height, format, premultiplied } = this;
    return new Bitmap(width, height, { format, premultiplied, pixels: new Uint8Array(tightRows(this)) });
  }

  /** Becomes a copy of `source`. It keeps its memory if the size and the format are the same. */
  set(source: Bitmap): this {
    if (source.width === this.width && source.height === this.height && source.format === this.format) {
      this.#isPremultiplied = source.premultiplied;
      return this.draw(source);
    }
    return this.#become(source.clone());
  }

  /** Lets go of its memory, and is empty from then on. */
  dispose(): void {
    this.#become(new Bitmap());
  }

  /** Makes a rectangle transparent, by default the whole. */
  erase(rect?: IntRect): this {
    const { left, top, right, bottom } = this.#clip(rect);
    for (let y = top; y < bottom && left < right; y++) this.pixels.fill(0, this.#at(left, y), this.#at(right, y));
    return this;
  }

  /**
   * Replaces pixels with those of `source`, or of its rectangle `from`, with the top left corner at `x`, `y`. Format and
   * alpha are converted, and what falls outside either bitmap is left out. With `blend`, it is laid over them instead.
   */
  draw(source: Bitmap, x?: number, y?: number, options?: DrawOptions): this;
  /** The same, but scaled to fill the rectangle `to`. */
  draw(source: Bitmap, to: IntRect, options?: DrawOptions): this;
  draw(source: Bitmap, place: number | IntRect = 0, second?: number | DrawOptions, third?: DrawOptions): this {
    const isScaled = typeof place === 'object';
    const options = (isScaled ? (second as DrawOptions) : third) ?? {};
    const [x, y] = isScaled ? [place.left, place.top] : [place, (second as number) ?? 0];
    if (!isScaled && !options.repeatEdge) return this.#copy(source, x, y, options);
    const { from = source.#clip(), blend, repeatEdge } = options;
    const { left, top, right, bottom } = isScaled ? place : from;
    if (right <= left || bottom <= top || from.right <= from.left || from.bottom <= from.top) return this;
    const { format, premultiplied } = source;
    let part = new Bitmap(from.right - from.left, from.bottom - from.top, { format, premultiplied }).#copy(source, 0, 0, { from });
    if (part.width !== right - left || part.height !== bottom - top) part = part.resample(right - left, bottom - top, options);
    return repeatEdge ? this.#copy(part.#withEdge(), x - 1, y - 1, { blend }) : this.#copy(part, x, y, { blend });
  }

  /** A new bitmap of another size, in the same format. It averages when shrinking, and interpolates when growing. */
  resample(width: number, height: number, options?: ResampleOptions): Bitmap;
  /** Scales it to fill `target`, and returns that. */
  resample(target: Bitmap, options?: ResampleOptions): Bitmap;
  resample(first: number | Bitmap, second?: number | ResampleOptions, third?: ResampleOptions): Bitmap {
    const { format, premultiplied } = this;
    const isNew = !(first instanceof Bitmap);
    const result = isNew ? new Bitmap(first, second as number, { format, premultiplied }) : first;
    const { width, height } = result;
    if (this.isEmpty || result.isEmpty) refuse('An empty bitmap cannot be resampled, or into.', 'Give it a size.');
    if ((isNew ? third : (second as ResampleOptions))?.nearest) {
      return result.draw(new Bitmap(width, height, { format, premultiplied, pixels: resampleNearest(this, width, height) }));
    }
    const { pixels } = new Bitmap(this.width, this.height).draw(this);
    const resampled = resampleRGBA(pixels, this.width, this.height, width, height);
    return result.draw(new Bitmap(width, height, { pixels: resampled }));
  }

  /** Exchanges the red and blue bytes of `pixels`. `format` stays as it is. */
  swapRedBlue(): this {
    const { pixels } = this;
    return this.#eachColor((at) => {
      const first = pixels[at];
      pixels[at] = pixels[at + 2];
      pixels[at + 2] = first;
    });
  }

  /** Divides colour by alpha, unless that is done. */
  toStraightAlpha(): this {
    return this.#convertAlpha(false);
  }

  /** Multiplies colour by alpha, unless that is done. */
  toPremultipliedAlpha(): this {
    return this.#convertAlpha(true);
  }

  /** Straight-alpha sRGB bytes, top row first and with no padding. A8 gives black with that alpha. */
  toRGBA(): Uint8Array {
    return this.isEmpty ? new Uint8Array() : new Bitmap(this.width, this.height, { premultiplied: false }).draw(this).pixels;
  }

  /** The bytes of a PNG file. */
  async toPNG({ convertChannels = true, convertAlpha = true }: PNGOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const { width, height } = this;
    if (this.isEmpty) refuse('An empty bitmap has no PNG.', 'Give it a size.');
    const format = !convertChannels && this.format === BitmapFormat.BGRA8 ? this.format : BitmapFormat.RGBA8;
    const { pixels } = new Bitmap(width, height, { format, premultiplied: !convertAlpha && this.premultiplied }).draw(this);
    const { encodePNG } = await import('./png.js');
    return encodePNG(pixels, width, height);
  }

  /** Writes a PNG file, in Node. */
  async writePNG(path: string | URL, options?: PNGOptions): Promise<void> {
    // Asked for in this way, it is not an import that a browser's bundler would stumble over.
    const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
    if (!files) refuse('A browser cannot write a file by its path.', 'Offer the bytes of toPNG() as a download.');
    await files.writeFile(path, await this.toPNG(options));
  }

  #copy(source: Bitmap, x: number, y: number, { from, blend }: DrawOptions): this {
    const shiftX = x - (from?.left ?? 0);
    const shiftY = y - (from?.top ?? 0);
    const part = source.#clip(from);
    const { left, top, right, bottom } = this.#clip({
      left: part.left + shiftX,
      top: part.top + shiftY,
      right: part.right + shiftX,
      bottom: part.bottom + shiftY,
    });
    if (source.pixels.buffer === this.pixels.buffer) source = source.clone();
    const premultiplied = !!blend || this.premultiplied;
    const color = new Uint8ClampedArray(4);
    const under = new Uint8ClampedArray(4);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const at = this.#at(column, row);
        source.#read(source.#at(column - shiftX, row - shiftY), color, premultiplied);
        if (blend) {
          this.#read(at, under, true);
          for (let i = 0; i < 4; i++) color[i] += under[i] * (1 - color[3] / 255);
        }
        this.#write(at, color, premultiplied);
      }
    }
    return this;
  }

  /** A copy that is one pixel larger on each side. */
  #withEdge(): Bitmap {
    const { width, height, format, premultiplied } = this;
    const result = new Bitmap(width + 2, height + 2, { format, premultiplied }).draw(this, 1, 1);
    const repeat = (to: number, from: number, bytes: number): unknown => result.pixels.copyWithin(to, from, from + bytes);
    for (let y = 1; y <= height; y++) {
      repeat(result.#at(0, y), result.#at(1, y), this.bytesPerPixel);
      repeat(result.#at(width + 1, y), result.#at(width, y), this.bytesPerPixel);
    }
    repeat(0, result.#at(0, 1), result.rowBytes);
    repeat(result.#at(0, height + 1), result.#at(0, height), result.rowBytes);
    return result;
  }

  #become(other: Bitmap): this {
    const [pixels, onRelease] = [this.pixels, this.#onRelease];
    Object.assign(this, other);
    this.#isPremultiplied = other.premultiplied;
    this.#onRelease = undefined;
    onRelease?.(pixels);
    return this;
  }

  #at(x: number, y: number): number {
    return y * this.rowBytes + x * this.bytesPerPixel;
  }

  #clip({ left, top, right, bottom }: IntRect = { left: 0, top: 0, right: this.width, bottom: this.height }): IntRect {
    if (![left, top, right, bottom].every(Number.isInteger)) {
      refuse(`${left},${top} to ${right},${bottom} is not a rectangle of whole pixels.`, 'Round the numbers.');
    }
    return {
      left: Math.max(left, 0),
      top: Math.max(top, 0),
      right: Math.min(right, this.width),
      bottom: Math.min(bottom, this.height),
    };
  }

  #read(at: number, color: Uint8ClampedArray, premultiplied: boolean): void {
    const { pixels, format } = this;
    const isA8 = format === BitmapFormat.A8;
    const scale = alphaScale((color[3] = pixels[isA8 ? at : at + 3]), this.#isPremultiplied, premultiplied);
    for (let i = 0; i < 3; i++) color[i] = isA8 ? 0 : pixels[at + (format === BitmapFormat.BGRA8 ? 2 - i : i)] * scale;
  }

  /** Spoils `color`. */
  #write(at: number, color: Uint8ClampedArray, premultiplied: boolean): void {
    const { pixels, format } = this;
    const isA8 = format === BitmapFormat.A8;
    const scale = alphaScale((pixels[isA8 ? at : at + 3] = color[3]), premultiplied, this.#isPremultiplied);
    for (let i = 0; i < 3 && !isA8; i++) {
      color[i] *= scale;
      pixels[at + (format === BitmapFormat.BGRA8 ? 2 - i : i)] = color[i];
    }
  }

  #eachColor(visit: (at: number) => void): this {
    if (this.format === BitmapFormat.A8) return this;
    for (let y = 0; y < this.height; y++) for (let x = 0; x < this.width; x++) visit(this.#at(x, y));
    return this;
  }

  #convertAlpha(premultiplied: boolean): this {
    const color = new Uint8ClampedArray(4);
    this.#eachColor((at) => {
      this.#read(at, color, premultiplied);
      this.#write(at, color, this.#isPremultiplied);
    });
    this.#isPremultiplied = premultiplied;
    return this;
  }
}

/** What to multiply colour by, to go from one kind of alpha to another. */
function alphaScale(alpha: number, isPremultiplied: boolean, wantPremultiplied: boolean): number {
  if (isPremultiplied === wantPremultiplied) return 1;
  return wantPremultiplied ? alpha / 255 : alpha && 255 / alpha;
}
