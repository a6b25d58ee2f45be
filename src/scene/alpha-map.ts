/** Which pixels of a view are wholly transparent. Reading them waits for the GPU, so it is done as seldom as can be. */
import type { IntRect, RenderTarget } from '../stream/types.js';

/** In device px. */
const TILE = 512;
const MAX_STALE = 32;
/** Where pixels change under a pointer in frame after frame, they are read three times in this many frames. */
const RESTLESS_FRAMES = 24;

interface Tile extends IntRect {
  alpha: Uint8Array;
  /** What has changed since it was read. */
  stale: IntRect[];
  /** The frames in which it was read, the latest first. */
  readAt: number[];
}

const holds = ({ left, top, right, bottom }: IntRect, x: number, y: number): boolean =>
  x >= left && x < right && y >= top && y < bottom;

export class AlphaMap {
  private tiles: Tile[] = [];
  private target: RenderTarget | null = null;

  /** `read` gives the RGBA bytes of a part of the target. */
  constructor(private readonly read: (target: RenderTarget, rect: IntRect) => ArrayLike<number>) {}

  /** Call after each paint, before its changes are presented. */
  painted(target: RenderTarget): void {
    const { textureId, width, height } = this.target ?? {};
    if (textureId !== target.textureId || width !== target.width || height !== target.height) this.tiles = [];
    this.target = { ...target };
    for (const tile of this.tiles) {
      tile.stale.push(...(target.changed ?? [tile]));
      if (tile.stale.length > MAX_STALE) tile.stale = [bounds(tile.stale)];
    }
  }

  /** `x` and `y` are shares of the view's width and height. */
  isClear(x: number, y: number, frame: number): boolean {
    const { target } = this;
    if (!target) return false;
    const column = Math.min(target.width - 1, Math.floor(x * target.width));
    const row = Math.min(target.height - 1, Math.floor(y * target.height));
    let tile = this.tiles.find((each) => holds(each, column, row));
    const isRestless = !!tile && frame > tile.readAt[2] && frame - tile.readAt[2] < RESTLESS_FRAMES;
    if (!tile || (!isRestless && tile.stale.some((rect) => holds(rect, column, row)))) {
      this.tiles = this.tiles.filter((other) => other !== tile);
      this.tiles.push((tile = this.readTile(target, column, row, [frame, ...(tile?.readAt.slice(0, 2) ?? [])])));
    }
    return !tile.alpha[(row - tile.top) * (tile.right - tile.left) + column - tile.left];
  }

  private readTile(target: RenderTarget, column: number, row: number, readAt: number[]): Tile {
    const [left, top] = [column - (column % TILE), row - (row % TILE)];
    const rect = { left, top, right: Math.min(target.width, left + TILE), bottom: Math.min(target.height, top + TILE) };
    const rgba = this.read(target, rect);
    const alpha = new Uint8Array(rgba.length / 4);
    for (let i = 0; i < alpha.length; i++) alpha[i] = rgba[i * 4 + 3];
    return { ...rect, alpha, stale: [], readAt };
  }
}

const bounds = (rects: IntRect[]): IntRect => ({
  left: Math.min(...rects.map(({ left }) => left)),
  top: Math.min(...rects.map(({ top }) => top)),
  right: Math.max(...rects.map(({ right }) => right)),
  bottom: Math.max(...rects.map(({ bottom }) => bottom)),
});
