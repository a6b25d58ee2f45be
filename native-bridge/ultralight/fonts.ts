/** Answers Ultralight's questions about fonts from the app's own loader. */
import { readFile } from 'node:fs/promises';
import { HolopaneError } from '../../src/base/errors.js';
import type { FontLoader } from './options.js';

const REGULAR = 400;

/** Whether the file's directory lists the tables that every font has, and all of its tables are there. */
function isWholeFont(bytes: Uint8Array): boolean {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const tagAt = (at: number): string => file.toString('latin1', at, at + 4);
  try {
    const start = tagAt(0) === 'ttcf' ? file.readUInt32BE(12) : 0;
    const entries = Array.from({ length: file.readUInt16BE(start + 4) }, (_, i) => start + 12 + 16 * i);
    const fits = (at: number): boolean => file.readUInt32BE(at + 8) + file.readUInt32BE(at + 12) <= file.length;
    return ['head', 'cmap', 'hmtx', 'maxp'].every((tag) => entries.map(tagAt).includes(tag)) && entries.every(fits);
  } catch {
    return false;
  }
}

async function read(
  loader: FontLoader,
  family: string,
  weight: number,
  italic: boolean,
): Promise<Uint8Array | undefined> {
  const source = await loader.load(family, weight, italic);
  const bytes = typeof source === 'string' || source instanceof URL ? await readFile(source) : source;
  if (!bytes || isWholeFont(bytes)) return bytes;
  const cause = `What the font loader gave for "${family}" is no whole TrueType or OpenType font.`;
  throw new HolopaneError('bad-font', cause, 'Give a .ttf, .otf or .ttc file, and load a .woff by @font-face.');
}

export class Fonts {
  private constructor(
    private readonly loader: FontLoader,
    private readonly lastResort: Uint8Array,
  ) {}

  /** Ultralight ends the process if its fallback is missing, so that is loaded first, and kept. */
  static async open(loader: FontLoader): Promise<Fonts> {
    const missing = (why: string): HolopaneError =>
      new HolopaneError(
        'no-fonts',
        `The font loader's fallback, "${loader.fallback}", did not load (${why}).`,
        'Make `load` give a font for that family.',
      );
    const bytes = await read(loader, loader.fallback, REGULAR, false).catch((error: Error) => {
      throw missing(error.message);
    });
    if (!bytes || !loader.fallback) throw missing('it gave nothing');
    return new Fonts(loader, bytes);
  }

  async load(family: string, weight: number, italic: boolean): Promise<Uint8Array | undefined> {
    const reading = read(this.loader, family, weight, italic);
    if (family.toLowerCase() !== this.loader.fallback.toLowerCase()) return reading;
    return (await reading.catch(() => undefined)) ?? this.lastResort;
  }

  /** Without characters, the family of last resort. */
  async familyFor(characters: string, weight: number, italic: boolean): Promise<string> {
    return (characters && this.loader.fallbackFor?.(characters, weight, italic)) || this.loader.fallback;
  }
}
