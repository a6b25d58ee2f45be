/** Boxes of one look and size have the same quads, so those of a card or a button are worked out once for all. */
import type { Style } from '../css/style.js';
import { areaOf, heightOf, inflate, offset, widthOf, type Rect } from '../geometry/rects.js';
import type { Atlas } from '../raster/atlas.js';
import type { Quad } from './commands.js';

const MAX_ENTRIES = 1000;
/** In device px. A larger box is mostly out of a damaged region, and few are alike. */
const MAX_AREA = 400 * 400;
/** How far beyond its box a shadow may reach, in device px. */
const REACH = 1e4;

/** All that the look depends on, or '' where it also depends on how the box's inner edges fall on pixels. */
export function lookOf(style: Style): string {
  const [shadow, borders] = [style.get('box-shadow'), style.get('border-style')];
  const color = style.get('background-color');
  const isClipped = style.color('background-color')[3] && style.get('background-clip') !== 'border-box';
  const hasImage = style.has('background-image') || style.has('border-image-source');
  if (hasImage || isClipped || shadow.includes('inset') || /set|groove|ridge/.test(borders)) return '';
  const border = borders === 'none' ? '' : borders + style.get('border-width') + style.get('border-color');
  const radius = style.get('border-radius');
  return radius === '0px' && shadow === 'none' ? '' : radius.includes('%') ? '' : color + shadow + radius + border;
}

export class Decorations {
  private readonly entries = new Map<string, { rect: Rect; quads: readonly Quad[] }>();
  private evictions = 0;

  constructor(private readonly atlas: Atlas) {}

  /** The quads of a box at `rect`, or null if it is too large. `paint` gives them, uncut within its bounds. */
  get(look: string, rect: Rect, paint: (bounds: Rect) => readonly Quad[]): Quad[] | null {
    if (areaOf(rect) > MAX_AREA) return null;
    const { entries, atlas } = this;
    if (this.evictions !== atlas.evictions || entries.size > MAX_ENTRIES) entries.clear();
    this.evictions = atlas.evictions;
    const key = `${widthOf(rect)},${heightOf(rect)},${look}`;
    let entry = entries.get(key);
    if (!entry) entries.set(key, (entry = { rect, quads: paint(inflate(rect, REACH)) }));
    const [x, y] = [rect.left - entry.rect.left, rect.top - entry.rect.top];
    let touched = 0;
    return entry.quads.map(({ fill, rect, color, composite, textureId, texels }) => {
      if (textureId !== touched) atlas.touch((touched = textureId));
      return { fill, rect: offset(rect, x, y), color, composite, textureId, texels, round: null };
    });
  }
}
