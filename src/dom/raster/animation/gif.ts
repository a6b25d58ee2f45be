import { rectAt } from '../../geometry/rects.js';
import { littleAt, textAt, type Bytes, type Clip } from './clip.js';

const [EXTENSION, IMAGE, TRAILER, GRAPHIC_CONTROL] = [0x21, 0x2c, 0x3b, 0xf9];

const tableSize = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

/** Each frame is the file's header with one of its images, and so has the size of the whole. */
export function splitGIF(bytes: Bytes): Clip {
  const clip: Clip = { frames: [], plays: 1 };
  const header = bytes.subarray(0, 13 + tableSize(bytes[10]));
  let control = bytes.subarray(0, 0);
  for (let at = header.length; bytes[at] === EXTENSION || bytes[at] === IMAGE;) {
    const start = at;
    at += bytes[at] === IMAGE ? 11 + tableSize(bytes[at + 9]) : 2;
    while (bytes[at]) at += bytes[at] + 1;
    const block = bytes.subarray(start, ++at);
    if (block[0] === IMAGE) {
      const [x, y, width, height] = [1, 3, 5, 7].map((field) => littleAt(block, field, 2));
      const method = (control[3] >> 2) & 7;
      clip.frames.push({
        parts: [header, control, block, Uint8Array.of(TRAILER)],
        x: 0,
        y: 0,
        rect: rectAt(x, y, width, height),
        milliseconds: 10 * littleAt(control, 4, 2),
        blends: true,
        disposal: method === 2 ? 'clear' : method > 2 ? 'restore' : 'keep',
      });
      control = bytes.subarray(0, 0);
    } else if (block[1] === GRAPHIC_CONTROL) control = block;
    // It counts the repeats after the first time.
    else if (textAt(block, 3, 8) === 'NETSCAPE') clip.plays = littleAt(block, 16, 2) && littleAt(block, 16, 2) + 1;
  }
  return clip;
}
