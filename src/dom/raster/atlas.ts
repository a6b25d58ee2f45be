import { BitmapFormat, type DrawSink } from '../../stream/types.js';
import { Shelves } from './shelves.js';

export const PAGE_SIZE = 2048;
/** Past this many pages, the one unused for longest is emptied. Only one paint that needs more gets more. */
const MAX_PAGES = 4;

interface Page {
  textureId: number;
  shelves: Shelves;
  keys: string[];
  lastUsed: number;
}

/** A place in the atlas, in texels. */
export interface Sprite {
  readonly page: { readonly textureId: number };
  readonly x: number;
  readonly y: number;
}

/** Textures that hold the rasterised words, corners, shadows and images of all views, packed on shelves. */
export class Atlas {
  /** Grows whenever sprites lose their places. */
  evictions = 0;
  private pages: Page[] = [];
  private readonly sprites = new Map<string, Sprite & { page: Page }>();
  private paint = 0;

  constructor(private readonly sink: DrawSink) {}

  get(key: string): Sprite | undefined {
    const sprite = this.sprites.get(key);
    if (sprite) sprite.page.lastUsed = this.paint;
    return sprite;
  }

  /** Keeps the page that is this texture, as `get` does. */
  touch(textureId: number): void {
    for (const page of this.pages) if (page.textureId === textureId) page.lastUsed = this.paint;
  }

  holds(textureId: number): boolean {
    return this.pages.some((page) => page.textureId === textureId);
  }

  /** Stores premultiplied RGBA `pixels`. */
  add(key: string, width: number, height: number, pixels: Uint8Array | HTMLCanvasElement): Sprite {
    const sprite = this.reserve(width, height);
    sprite.page.keys.push(key);
    this.sprites.set(key, sprite);
    this.write(sprite, width, height, pixels);
    return sprite;
  }

  /** A place that lasts until the next eviction, and whose pixels are written later. */
  reserve(width: number, height: number): Sprite & { page: Page } {
    const place = this.pages.at(-1)?.shelves.place(width, height) ?? this.addPage().shelves.place(width, height)!;
    const page = this.pages.at(-1)!;
    page.lastUsed = this.paint;
    return { page, x: place[0], y: place[1] };
  }

  write({ page, x, y }: Sprite, width: number, height: number, pixels: Uint8Array | HTMLCanvasElement): void {
    const content = pixels instanceof Uint8Array ? { pixels, rowBytes: width * 4 } : { source: pixels };
    const data = { width, height, format: BitmapFormat.RGBA8, ...content };
    this.sink.updateTexture(page.textureId, data, x, y);
  }

  /** The white texel at the start of every page, through which small fills share a draw with words. */
  white(): Sprite {
    const page = this.pages.at(-1) ?? this.addPage();
    page.lastUsed = this.paint;
    return { page, x: 0, y: 0 };
  }

  /** The draws that refer to sprites have been sent, so any page may be reused. */
  endPaint(): void {
    while (this.pages.length > MAX_PAGES && this.oldest().lastUsed < this.paint)
      this.sink.destroyTexture(this.evict().textureId);
    this.paint++;
  }

  /** With `lost`, the textures are gone already. */
  clear(lost: boolean): void {
    if (!lost) for (const page of this.pages) this.sink.destroyTexture(page.textureId);
    this.pages = [];
    this.sprites.clear();
    this.evictions++;
  }

  private oldest(): Page {
    return this.pages.reduce((oldest, page) => (page.lastUsed < oldest.lastUsed ? page : oldest));
  }

  private evict(): Page {
    const [page] = this.pages.splice(this.pages.indexOf(this.oldest()), 1);
    for (const key of page.keys) this.sprites.delete(key);
    this.evictions++;
    return page;
  }

  private addPage(): Page {
    let textureId: number;
    if (this.pages.length >= MAX_PAGES && this.oldest().lastUsed < this.paint) textureId = this.evict().textureId;
    else {
      textureId = this.sink.nextTextureId();
      const format = BitmapFormat.RGBA8;
      this.sink.createTexture(textureId, { width: PAGE_SIZE, height: PAGE_SIZE, format });
      this.sink.updateTexture(textureId, {
        width: 1,
        height: 1,
        format,
        pixels: new Uint8Array(4).fill(255),
        rowBytes: 4,
      });
    }
    const shelves = new Shelves(PAGE_SIZE, PAGE_SIZE);
    shelves.place(1, 1);
    this.pages.push({ textureId, shelves, keys: [], lastUsed: this.paint });
    return this.pages.at(-1)!;
  }
}
