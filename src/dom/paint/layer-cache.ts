import { rectAt, type Rect } from '../geometry/rects.js';
import type { Layer, LayerPool } from './layers.js';
import { Shelves } from '../raster/shelves.js';

/** Small pictures share pages of this size, so that many are shown by one draw. */
const [PAGE_WIDTH, PAGE_HEIGHT] = [1024, 512];

interface Page {
  layer: Layer;
  /** Null for a page that holds one picture. */
  shelves: Shelves | null;
  slots: number;
  lastUsed: number;
}

export interface Slot {
  readonly page: Page;
  readonly texels: Rect;
}

const bytesOf = ({ width, height }: Layer): number => width * height * 4;

/** Room for pictures that last from one frame to the next, which all views share. A slot may be lost between paints. */
export class LayerCache {
  /** In bytes. */
  budget = Infinity;
  private readonly pages = new Set<Page>();
  private used = 0;
  private paint = 0;

  constructor(private readonly pool: LayerPool) {}

  /** Null if the budget has no room. With `alone`, nothing else is in its texture. */
  take(width: number, height: number, alone = false): Slot | null {
    alone ||= width > PAGE_WIDTH / 2 || height > PAGE_HEIGHT / 2;
    for (const page of alone ? [] : this.pages) {
      const place = page.shelves?.place(width, height);
      if (place) return this.slotIn(page, rectAt(...place, width, height));
    }
    const size = alone ? this.pool.sizeFor(width, height) : [PAGE_WIDTH, PAGE_HEIGHT];
    if (size[0] < width || size[1] < height || !this.makeRoom(size[0] * size[1] * 4)) return null;
    const shelves = alone ? null : new Shelves(PAGE_WIDTH, PAGE_HEIGHT);
    const page = { layer: this.pool.take(size[0], size[1]), shelves, slots: 0, lastUsed: 0 };
    this.pages.add(page);
    this.used += bytesOf(page.layer);
    shelves?.place(width, height);
    return this.slotIn(page, rectAt(0, 0, width, height));
  }

  /** Whether `slot` still has its picture. If so, it keeps that until this paint is over. */
  use(slot: Slot | null): slot is Slot {
    if (!slot || !this.pages.has(slot.page)) return false;
    slot.page.lastUsed = this.paint;
    return true;
  }

  give(slot: Slot | null): void {
    if (slot) slot.page.slots--;
  }

  /** Call once the draws that use the slots have been sent. */
  endPaint(): void {
    this.paint++;
    for (const page of this.pages) if (!page.slots) this.drop(page);
    this.makeRoom(0);
  }

  /** The pool frees the textures, or has lost them. */
  clear(): void {
    for (const page of this.pages) this.drop(page);
  }

  private slotIn(page: Page, texels: Rect): Slot {
    page.slots++;
    page.lastUsed = this.paint;
    return { page, texels };
  }

  /** What was shown in the last frames is spared, or two pictures could push each other out in every one. */
  private makeRoom(bytes: number): boolean {
    if (this.used + bytes <= this.budget) return true;
    for (const page of [...this.pages].sort((a, b) => a.lastUsed - b.lastUsed)) {
      if (this.used + bytes > this.budget && (!bytes || page.lastUsed < this.paint - 64)) this.drop(page);
    }
    return this.used + bytes <= this.budget;
  }

  private drop(page: Page): void {
    this.pages.delete(page);
    this.used -= bytesOf(page.layer);
    this.pool.give(page.layer);
  }
}
