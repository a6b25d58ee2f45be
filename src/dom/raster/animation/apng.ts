import { pngChunk } from '../../../bitmap/png.js';
import { rectAt } from '../../geometry/rects.js';
import { textAt, type Bytes, type Clip } from './clip.js';

const DISPOSALS = ['keep', 'clear', 'restore'] as const;
/** What every frame needs in order to have the right colours. */
const SHARED = /^(PLTE|tRNS|gAMA|cHRM|sRGB|iCCP|cICP)$/;

/** Each frame is a PNG of its own size (PNG 3, section 11.3.6). */
export function splitAPNG(bytes: Bytes): Clip {
  const clip: Clip = { frames: [], plays: 1 };
  const view = new DataView(bytes.buffer);
  const shared: Bytes[] = [];
  const controls: [at: number, data: Bytes[]][] = [];
  for (let at = 8, end; at + 12 <= bytes.length && (end = at + 12 + view.getUint32(at)) <= bytes.length; at = end) {
    const type = textAt(bytes, at + 4, 4);
    if (type === 'acTL') clip.plays = view.getUint32(at + 12);
    else if (type === 'fcTL') controls.push([at + 8, []]);
    // Image data before any frame is a still for programs that do not animate.
    else if (type === 'IDAT') controls.at(-1)?.[1].push(bytes.subarray(at, end));
    else if (type === 'fdAT') controls.at(-1)?.[1].push(pngChunk('IDAT', bytes.subarray(at + 12, end - 4)));
    else if (SHARED.test(type)) shared.push(bytes.subarray(at, end));
  }
  for (const [at, data] of controls) {
    const [width, height, x, y] = [4, 8, 12, 16].map((field) => view.getUint32(at + field));
    const header = pngChunk('IHDR', Uint8Array.of(...bytes.subarray(at + 4, at + 12), ...bytes.subarray(24, 29)));
    clip.frames.push({
      parts: [bytes.subarray(0, 8), header, ...shared, ...data, pngChunk('IEND', new Uint8Array(0))],
      x,
      y,
      rect: rectAt(x, y, width, height),
      milliseconds: (1000 * view.getUint16(at + 20)) / (view.getUint16(at + 22) || 100),
      blends: bytes[at + 25] === 1,
      disposal: DISPOSALS[bytes[at + 24]] ?? 'keep',
    });
  }
  return clip;
}
