import { rectAt } from '../../geometry/rects.js';
import { littleAt, textAt, type Bytes, type Clip } from './clip.js';

const HAS_ALPHA = 0x10;

const word = (value: number): Bytes => Uint8Array.of(value, value >> 8, value >> 16, value >> 24);

/** Each frame is a WebP of its own size (RFC 9649, section 2.7). */
export function splitWebP(bytes: Bytes): Clip {
  const clip: Clip = { frames: [], plays: 1 };
  for (let at = 12, size; at + 8 <= bytes.length; at += 8 + size + (size & 1)) {
    size = littleAt(bytes, at + 4, 4);
    const [type, chunk] = [textAt(bytes, at, 4), bytes.subarray(at + 8, at + 8 + size)];
    if (type === 'ANIM') clip.plays = littleAt(chunk, 4, 2);
    if (type !== 'ANMF') continue;
    const [x, y, width, height, milliseconds] = [0, 3, 6, 9, 12].map((field) => littleAt(chunk, field, 3));
    const data = chunk.subarray(16);
    clip.frames.push({
      parts: ['RIFF', word(22 + data.length), 'WEBPVP8X', word(10), word(HAS_ALPHA), chunk.subarray(6, 12), data],
      x: 2 * x,
      y: 2 * y,
      rect: rectAt(2 * x, 2 * y, width + 1, height + 1),
      milliseconds,
      blends: !(chunk[15] & 2),
      disposal: chunk[15] & 1 ? 'clear' : 'keep',
    });
  }
  return clip;
}
