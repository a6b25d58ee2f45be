import { HolopaneError } from '../base/errors.js';
import { tightRows } from '../stream/pixels.js';
import { BitmapFormat, bytesPerPixel, type IntRect } from '../stream/types.js';
import { resampleRGBA } from './resample.js';

export interface BitmapOptions {
  /** Default `BitmapFormat.RGBA8`. */
  format?: BitmapFormat;
  /** Memory to use as it is, without a copy. Default: new and transparent. */
  pixels?: Uint8Array;
  /** The distance between rows. Default: no padding. */
  rowBytes?: number;
  /** Whether colour is multiplied by alpha. Default true. */
  premultiplied?: boolean;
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
  #isPremultiplied: boolean;

  constructor(
    readonly width: number,
    readonly height: number,
    { format = BitmapFormat.RGBA8, pixels, rowBytes, premultiplied = true }: BitmapOptions = {},
  ) {
    if (!Object.values(BitmapFormat).includes(format)) refuse(`${format} is no bitmap format.`, 'Use a BitmapFormat.');
    const row = width * bytesPerPixel(format);
    rowBytes ??= row;
    if (![width, height].every((side) => Number.isInteger(side) && side > 0) || rowBytes * height > MAX_BYTES) {
      refuse(`A bitmap cannot be ${width}x${height}.`, 'Use whole sizes from 1, and at most 1 GiB of pixels.');
    }
    pixels ??= new Uint8Array(Math.max(rowBytes, 0) * height);
    if (!Number.isInteger(rowBytes) || rowBytes < row || pixels.length < rowBytes * (height - 1) + row) {
      refuse(
        `${pixels.length} bytes in rows of ${rowBytes} do not hold ${width}x${height} pixels.`,
        'Check the size, the format and rowBytes.',
      );
    }
    this.pixels = pixels;
    this.rowBytes = rowBytes;
    this.format = format;
    this.#isPremultiplied = premultiplied;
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
    const { width, height, format, premultiplied } = this;
    return new Bitmap(width, height, { format, premultiplied, pixels: new Uint8Array(tightRows(this)) });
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
  draw(source: Bitmap, x = 0, y = 0, { from, blend }: { from?: IntRect; blend?: boolean } = {}): this {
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

  /** A new bitmap of another size, in the same format. It averages when shrinking, and interpolates when growing. */
  resample(width: number, height: number): Bitmap {
    const { format, premultiplied } = this;
    const result = new Bitmap(width, height, { format, premultiplied });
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
    return new Bitmap(this.width, this.height, { premultiplied: false }).draw(this).pixels;
  }

  /** The bytes of a PNG file. */
  async toPNG(): Promise<Uint8Array<ArrayBuffer>> {
    const rgba = this.toRGBA();
    const { encodePNG } = await import('./png.js');
    return encodePNG(rgba, this.width, this.height);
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
