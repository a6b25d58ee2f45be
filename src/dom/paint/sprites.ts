import { DomFill } from '../../stream/dom-fills.js';
import { WHITE, type Color } from '../css/color.js';
import {
  contains,
  edges,
  heightOf,
  inset,
  intersect,
  isEmpty,
  overlaps,
  rectAt,
  subtract,
  widthOf,
  type Rect,
  type Sides,
} from '../geometry/rects.js';
import type { Atlas, Sprite } from '../raster/atlas.js';
import { cutOut, readsTruthfully, sharedContext, TILE, type Context2D } from '../raster/canvas.js';
import type { Pen } from './pen.js';
import { quadOf } from './surface.js';

/** Something that canvas 2D draws once, and the GPU from then on. All sizes are in device px. */
export interface Raster {
  /** Tells it from everything that looks different at the same size. */
  key: string;
  draw(context: Context2D, width: number, height: number): void;
  context?: () => Context2D;
  tint?: Color;
  /** It changes only within these margins, so one row and column of the middle serve any size. */
  stretch?: Sides;
  /** The middle within the margins is empty, or else all but the corners is filled with the tint. */
  middle?: 'empty' | 'solid';
  /** A further part that is known to be empty, where it lies on the screen. */
  hole?: Rect;
}

/** A stretch of the picture and of the screen, along one axis. */
interface Span {
  from: number;
  to: number;
  source: number;
  sourceEnd: number;
  inMiddle: boolean;
}

function spans(
  start: number,
  end: number,
  size: number,
  stretches: boolean,
  before: number,
  after: number,
  low: number,
  high: number,
): Span[] {
  const out: Span[] = [];
  const stretched = stretches && before + after < end - start;
  const copy = (source: number, sourceEnd: number, from: number, inMiddle: boolean): void => {
    const shift = from - source;
    for (let at = Math.max(source, Math.floor((low - shift) / TILE) * TILE); at < sourceEnd && at + shift < high;) {
      const next = Math.min(sourceEnd, (Math.floor(at / TILE) + 1) * TILE);
      out.push({ from: at + shift, to: next + shift, source: at, sourceEnd: next, inMiddle });
      at = next;
    }
  };
  if (!stretched && size <= TILE) copy(0, size, start, false);
  else {
    before = Math.min(before, size);
    after = Math.min(after, size - before);
    copy(0, before, start, false);
    if (stretched)
      out.push({
        from: start + before,
        to: end - after,
        source: before + 0.5,
        sourceEnd: before + 0.5,
        inMiddle: true,
      });
    else copy(before, size - after, start + before, true);
    copy(size - after, size, end - after, false);
  }
  return out;
}

function rasterise(atlas: Atlas, key: string, raster: Raster, tile: Rect, width: number, height: number): Sprite {
  const context = (raster.context ?? sharedContext)();
  const [tileWidth, tileHeight] = [widthOf(tile), heightOf(tile)];
  context.save();
  try {
    context.beginPath();
    context.rect(0, 0, tileWidth, tileHeight);
    context.clip();
    context.clearRect(0, 0, tileWidth, tileHeight);
    context.beginPath();
    context.translate(-tile.left, -tile.top);
    raster.draw(context, width, height);
  } finally {
    context.restore();
  }
  if (!readsTruthfully()) return atlas.add(key, tileWidth, tileHeight, cutOut(context, tileWidth, tileHeight));
  const pixels = new Uint8Array(context.getImageData(0, 0, tileWidth, tileHeight).data.buffer);
  for (let i = 0; i < pixels.length; i += 4) {
    const alpha = pixels[i + 3];
    if (alpha && alpha < 255) for (let j = i; j < i + 3; j++) pixels[j] = (pixels[j] * alpha) / 255 + 0.5;
  }
  return atlas.add(key, tileWidth, tileHeight, pixels);
}

/** Draws `raster` in `rect`, which is in whole device px. Only the tiles that show are rasterised. */
export function drawRaster(pen: Pen, rect: Rect, raster: Raster, margins = raster.stretch): void {
  const { surface, clip } = pen;
  const visible = intersect(intersect(rect, clip.rect), surface.bounds);
  if (isEmpty(visible) || (raster.hole && contains(raster.hole, visible))) return;
  const { atlas } = pen.frame.resources;
  const { stretch, middle, hole, tint = WHITE } = raster;
  const [top, right, bottom, left] = margins ?? [0, 0, 0, 0];
  const width = stretch ? Math.min(widthOf(rect), left + right + 1) : widthOf(rect);
  const height = stretch ? Math.min(heightOf(rect), top + bottom + 1) : heightOf(rect);
  if (middle === 'solid') {
    const band = inset(rect, [top, 0, bottom, 0]);
    const column = inset(rect, [0, right, 0, left]);
    if (contains(band, visible) || contains(column, visible)) return pen.fill(visible, tint);
    for (const part of isEmpty(column) ? [band] : [band, ...subtract(column, band)]) pen.fill(part, tint);
  }
  for (const row of spans(rect.top, rect.bottom, height, !!stretch, top, bottom, visible.top, visible.bottom)) {
    for (const column of spans(rect.left, rect.right, width, !!stretch, left, right, visible.left, visible.right)) {
      const target = edges(column.from, row.from, column.to, row.to);
      if (!overlaps(target, visible)) continue;
      if (middle === 'solid' ? row.inMiddle || column.inMiddle : middle && row.inMiddle && column.inMiddle) continue;
      const [x, y] = [Math.floor(column.source / TILE) * TILE, Math.floor(row.source / TILE) * TILE];
      const key = `${width},${height},${x},${y},${raster.key}`;
      const sprite =
        atlas.get(key) ??
        rasterise(
          atlas,
          key,
          raster,
          rectAt(x, y, Math.min(TILE, width - x), Math.min(TILE, height - y)),
          width,
          height,
        );
      const [dx, dy] = [sprite.x - x, sprite.y - y];
      const texels = edges(column.source + dx, row.source + dy, column.sourceEnd + dx, row.sourceEnd + dy);
      const quad = quadOf(DomFill.Sprite, target, sprite.page.textureId, texels, tint);
      if (!hole) surface.add(quad, clip);
      else
        for (const part of subtract(intersect(target, visible), hole))
          surface.add(quad, { rect: part, round: clip.round });
    }
  }
}
