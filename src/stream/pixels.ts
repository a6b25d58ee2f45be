import { HolopaneError } from '../base/errors.js';
import { bytesPerPixel, type TextureData } from './types.js';

/** The rows of `data` with no padding between them. Shares its memory where it has none. */
export function tightRows({ width, height, format, pixels, rowBytes }: TextureData): Uint8Array {
  const row = width * bytesPerPixel(format);
  if (!pixels) return new Uint8Array(row * height);
  const stride = rowBytes ?? row;
  if (stride < row || pixels.length < stride * (height - 1) + row) {
    throw new HolopaneError(
      'bad-pixels',
      `${pixels.length} bytes in rows of ${stride} do not hold ${width}x${height} pixels.`,
      'Check the size, the format and rowBytes.',
    );
  }
  if (stride === row) return pixels.subarray(0, row * height);
  const tight = new Uint8Array(row * height);
  for (let y = 0; y < height; y++) tight.set(pixels.subarray(y * stride, y * stride + row), y * row);
  return tight;
}

/** A copy of 4-byte pixels with their first and third channels exchanged. */
export function withRedAndBlueSwapped(pixels: Uint8Array): Uint8Array {
  const copy = new Uint8Array(pixels);
  const words = new Uint32Array(copy.buffer);
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    words[i] = (word & 0xff00ff00) | ((word & 0xff) << 16) | ((word >> 16) & 0xff);
  }
  return copy;
}
