/**
 * Words as masks, which the GPU tints. New ones are drawn side by side and read back together, since reading a canvas
 * costs far more than drawing a word.
 */
import { edges, heightOf, inflate, rectAt, roundOut, widthOf, type Rect } from '../geometry/rects.js';
import type { Atlas, Sprite } from './atlas.js';
import { readsTruthfully, TILE, type Context2D } from './canvas.js';
import type { Font } from './font.js';
import { Shelves } from './shelves.js';

export interface WordMask {
  textureId: number;
  texels: Rect;
  /** In device px, around the whole pixel in which its baseline starts. */
  bounds: Rect;
}

/** How words are set, with those that have been. */
export interface Setting {
  /** For each quarter of a px that it can start at. Null for a word that is too large, or has colours of its own. */
  words: Map<string, (WordMask | null | undefined)[]>;
  font: Font;
  scaleX: number;
  scaleY: number;
  /** Browsers make light text a little bolder than dark text, so each has a mask of its own. */
  light: boolean;
}

interface Pending extends Setting {
  sprite: Sprite;
  bounds: Rect;
  text: string;
  fraction: number;
}

/** Emoji, symbols and the private code points of icon fonts, any of which may have colours of its own. */
const MAY_BE_COLORED = /[\u00a9\u00ae\u203c-\u2bff\u3030\u303d\u3297\u3299\ud800-\uf8ff]|\ufe0f/;
const MAX_SETTINGS = 2000;
const GREYS = [48, 224];

/** The device px that glyphs may touch, around the whole pixel in which their baseline starts. */
export const glyphBounds = (ink: Rect, scaleX: number, scaleY: number, fraction: number, blur = 0): Rect =>
  roundOut(
    inflate(
      edges(ink.left * scaleX, ink.top * scaleY, ink.right * scaleX + fraction, ink.bottom * scaleY),
      Math.ceil(scaleX) + blur,
    ),
  );

export class WordMasks {
  private pending: Pending[] = [];
  private readonly settings = new Map<string, Setting>();
  private evictions = 0;
  /** Fonts whose letters have been seen to take the colour that they are given. */
  private readonly plainFonts = new WeakSet<Font>();

  constructor(private readonly atlas: Atlas) {}

  /** Ask anew in each paint: it holds places in the atlas. */
  settingFor(font: Font, scaleX: number, scaleY: number, light: boolean): Setting {
    if (this.evictions !== this.atlas.evictions || this.settings.size > MAX_SETTINGS) this.settings.clear();
    this.evictions = this.atlas.evictions;
    const key = `${font.key}${light ? '+' : '-'}${scaleX},${scaleY}`;
    let setting = this.settings.get(key);
    if (!setting) this.settings.set(key, (setting = { font, scaleX, scaleY, light, words: new Map() }));
    return setting;
  }

  get(text: string, setting: Setting, quarter: number): WordMask | null {
    if (this.evictions !== this.atlas.evictions) setting.words.clear();
    let masks = setting.words.get(text);
    if (!masks) setting.words.set(text, (masks = []));
    const mask =
      masks[quarter] === undefined ? (masks[quarter] = this.find(text, setting, quarter / 4)) : masks[quarter];
    if (mask) this.atlas.touch(mask.textureId);
    return mask;
  }

  /** Draws the words that were handed out, before any draw that shows them is sent. */
  flush(): void {
    while (this.pending.length) {
      const { pending } = this;
      const contexts = new Map<Font, Context2D>();
      for (const { font } of pending) if (!contexts.has(font)) contexts.set(font, font.context());
      const first = contexts.get(pending[0].font);
      this.pending = pending.filter(({ font }) => contexts.get(font) !== first);
      const words = pending.filter(({ font }) => contexts.get(font) === first);
      words.sort((a, b) => (a.font.key < b.font.key ? -1 : +(a.font.key > b.font.key)));
      while (words.length) this.draw(words);
    }
  }

  forget(): void {
    this.pending = [];
  }

  private find(text: string, setting: Setting, fraction: number): WordMask | null {
    const { font, scaleX, scaleY } = setting;
    const bounds = glyphBounds(font.measure(text).ink, scaleX, scaleY, fraction);
    const [width, height] = [widthOf(bounds), heightOf(bounds)];
    if (width > TILE || height > TILE || !readsTruthfully()) return null;
    const sprite = this.atlas.reserve(width, height);
    const word = { ...setting, sprite, bounds, text, fraction };
    const isRare = MAY_BE_COLORED.test(text);
    if (!isRare && (!font.isWebFont || this.plainFonts.has(font))) this.pending.push(word);
    else if (this.draw([word], true)) return null;
    else if (!isRare) this.plainFonts.add(font);
    return { textureId: sprite.page.textureId, texels: rectAt(sprite.x, sprite.y, width, height), bounds };
  }

  /** Takes as many of `words` as fit on their canvas. With `probes`, returns whether they have colours. */
  private draw(words: Pending[], probes = false): boolean {
    const context = words[0].font.context();
    const shelves = new Shelves(TILE, TILE);
    const places: number[][] = [];
    let right = 0;
    for (const { bounds } of words) {
      const place = shelves.place(widthOf(bounds), heightOf(bounds));
      if (!place) break;
      places.push(place);
      right = Math.max(right, place[0] + widthOf(bounds));
    }
    const drawn = words.splice(0, places.length);
    context.save();
    context.clearRect(0, 0, right, shelves.usedHeight);
    drawn.forEach(({ font, text, scaleX, scaleY, fraction, bounds, light }, i) => {
      if (font !== drawn[i - 1]?.font) font.use(context);
      if (light !== drawn[i - 1]?.light) context.fillStyle = `rgb(${GREYS[+light]} ${GREYS[+light]} ${GREYS[+light]})`;
      font.hint(context, text, Math.sqrt(scaleX * scaleY));
      context.setTransform(scaleX, 0, 0, scaleY, places[i][0] + fraction - bounds.left, places[i][1] - bounds.top);
      context.fillText(text, 0, 0);
    });
    context.restore();
    const { data } = context.getImageData(0, 0, right, shelves.usedHeight);
    if (probes && hasColors(data, GREYS[+drawn[0].light])) return true;
    drawn.forEach(({ sprite, bounds }, i) => {
      const [width, height] = [widthOf(bounds), heightOf(bounds)];
      const pixels = new Uint32Array(width * height);
      for (let y = 0, to = 0; y < height; y++) {
        let from = ((places[i][1] + y) * right + places[i][0]) * 4 + 3;
        for (let x = 0; x < width; x++, from += 4) pixels[to++] = data[from] * 0x01010101;
      }
      this.atlas.write(sprite, width, height, new Uint8Array(pixels.buffer));
    });
    return false;
  }
}

/** Faint pixels keep too few digits of their colour to tell. */
const hasColors = (rgba: Uint8ClampedArray, grey: number): boolean =>
  rgba.some((value, i) => i % 4 < 3 && rgba[i | 3] > 64 && Math.abs(value - grey) > 8);
