interface Shelf {
  y: number;
  height: number;
  used: number;
}

/** Packs rectangles in rows of like heights. It frees none by itself. */
export class Shelves {
  private readonly shelves: Shelf[] = [];
  private used = 0;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  /** How many rows of pixels are in use. */
  get usedHeight(): number {
    return this.used;
  }

  /** The top left corner of a free place, or null if there is none. */
  place(width: number, height: number): [x: number, y: number] | null {
    const step = height > 64 ? 16 : 4;
    const rounded = height === 1 ? 1 : Math.min(Math.ceil(height / step) * step, Math.max(height, this.height));
    let shelf = this.shelves.findLast((each) => each.height === rounded && each.used + width <= this.width);
    if (!shelf) {
      if (width > this.width || this.used + rounded > this.height) return null;
      this.shelves.push((shelf = { y: this.used, height: rounded, used: 0 }));
      this.used += rounded;
    }
    shelf.used += width;
    return [shelf.used - width, shelf.y];
  }
}
