import { DomFill } from '../../stream/dom-fills.js';
import { parseGradient, type Gradient } from '../css/gradient.js';
import { heightOf, intersect, offset, rectAt, roundOut, widthOf, type Rect } from '../geometry/rects.js';
import { clamp } from '../../base/math.js';
import { PAGE_SIZE } from '../raster/atlas.js';
import { replaceSharedContext, type Context2D } from '../raster/canvas.js';
import { CROSS_ORIGIN, type Picture } from '../raster/images.js';
import { rampPixels } from '../raster/ramp.js';
import type { Box } from '../read/box.js';
import type { AddOnSource } from './add-ons.js';
import type { AnimatedImages } from './animated-images.js';
import type { Pen } from './pen.js';

import { drawRaster, type Raster } from './sprites.js';
import { quadOf } from './surface.js';

/** Where the copies of an image lie, in device px. */
export interface Tiling {
  /** One copy. */
  tile: Rect;
  /** From one copy to the next; 0 for just one. */
  periodX: number;
  periodY: number;
  /** The whole px that the copies may fill. */
  area: Rect;
}

const GRADIENT_FILLS = { linear: DomFill.LinearGradient, radial: DomFill.RadialGradient, conic: DomFill.ConicGradient };
/** More copies than this in one tile of the atlas are left to a canvas pattern. */
const MAX_COPIES = 64;

const HAIR = 0.002;

const ANIMATED_IMAGES: AddOnSource<AnimatedImages> = {
  load: async () => (await import('./animated-images.js')).AnimatedImages,
};

export const once = (tile: Rect): Tiling => ({ tile, periodX: 0, periodY: 0, area: roundOut(tile) });

function drawGradient(pen: Pen, gradient: Gradient, { tile, periodX, periodY, area }: Tiling): void {
  const { stops, repeats } = gradient;
  const [first, last] = [stops[0].position, stops.at(-1)!.position];
  // A ramp that does not repeat has a margin of each end colour.
  const margin = repeats && last > first ? 0 : Math.max(last - first, 1e-3) / 64;
  const [start, end] = [first - margin, last + margin];
  const length = clamp(2 ** Math.ceil(Math.log2(4 * (end - start) * gradient.length * pen.scale)), 128, PAGE_SIZE / 2);
  const { atlas } = pen.frame.resources;
  const key = `ramp${length}${gradient.method}${margin}${stops.map((stop) => [stop.color, stop.position.toFixed(4), stop.hint])}`;
  const ramp = atlas.get(key) ?? atlas.add(key, length, 1, rampPixels(gradient, start, end, length));
  const { scaleX, scaleY } = pen.space;
  const local = offset(area, -tile.left, -tile.top);
  const texels = {
    left: local.left / scaleX,
    top: local.top / scaleY,
    right: local.right / scaleX,
    bottom: local.bottom / scaleY,
  };
  const [a, b, c, d = 0] = gradient.shape;
  const size = [periodX ? widthOf(tile) / scaleX + 1e-3 : 1e7, periodY ? heightOf(tile) / scaleY + 1e-3 : 1e7];
  const data = [
    ...size,
    periodX / scaleX || 1e7,
    periodY / scaleY || 1e7,
    a,
    b,
    c,
    d,
    ramp.x,
    ramp.y,
    length,
    +!margin,
    1 / (end - start),
    -start / (end - start),
  ];
  pen.surface.add({ ...quadOf(GRADIENT_FILLS[gradient.kind], area, ramp.page.textureId, texels), data }, pen.clip);
}

export const isPixelated = (box: Box): boolean => /pixelated|crisp/.test(box.style.get('image-rendering'));

/** Draws a raster that reads an image, which may turn out to be one that no script may read. */
export function drawPictureRaster(pen: Pen, box: Box, picture: Picture, area: Rect, raster: Raster): void {
  const pixelated = isPixelated(box);
  if (picture.motion) pen.frame.addOns.get(ANIMATED_IMAGES, box)?.show(picture.motion, box);
  try {
    drawRaster(pen, area, {
      key: `${picture.key},${+pixelated},${raster.key}`,
      draw(context, width, height) {
        context.imageSmoothingEnabled = !pixelated;
        context.imageSmoothingQuality = 'medium';
        if (!pixelated) return raster.draw(context, width, height);
        // A pixel whose centre lies exactly between two texels gets either from the browser, as rounding falls. We mix
        // the two, leaning to the likelier first, by drawing twice, a hair to each side.
        context.globalCompositeOperation = 'lighter';
        for (const [shift, share] of [
          [HAIR, 0.53],
          [-2 * HAIR, 0.47],
        ]) {
          context.globalAlpha = share;
          context.translate(shift, shift);
          raster.draw(context, width, height);
        }
      },
    });
  } catch (error) {
    if ((error as Error).name !== 'SecurityError') throw error;
    replaceSharedContext();
    pen.frame.images.refuse(picture);
    pen.frame.notDrawn(box, CROSS_ORIGIN);
  }
}

function drawCopy(context: Context2D, picture: Picture, x: number, y: number, width: number, height: number): void {
  const fit = Math.min(width / picture.width, height / picture.height);
  const [w, h] = picture.keepsRatio ? [picture.width * fit, picture.height * fit] : [width, height];

  context.drawImage(picture.source, x + (width - w) / 2, y + (height - h) / 2, w, h);
}

/** Images are rasterised at the size they show at, by the same code that the browser paints with. */
export function drawPicture(pen: Pen, box: Box, picture: Picture, { tile, periodX, periodY, area }: Tiling): void {
  const [width, height] = [widthOf(tile), heightOf(tile)];
  const phase = (start: number, period: number): number =>
    +(period ? start - Math.ceil(start / period) * period : start).toFixed(2);
  const [x, y] = [phase(tile.left - area.left, periodX), phase(tile.top - area.top, periodY)];
  drawPictureRaster(pen, box, picture, area, {
    key: `${[x, y, width, height, periodX, periodY]}`,
    draw(context, areaWidth, areaHeight) {
      const { e, f } = context.getTransform();
      const seen = intersect(
        rectAt(-e, -f, context.canvas.width, context.canvas.height),
        rectAt(0, 0, areaWidth, areaHeight),
      );
      const starts = (start: number, period: number, low: number, high: number): number[] => {
        if (!period) return [start];
        const first = Math.floor((low - start) / period);
        return Array.from(
          { length: Math.ceil((high - start) / period) - first },
          (_, i) => start + (first + i) * period,
        );
      };
      const [columns, rows] = [starts(x, periodX, seen.left, seen.right), starts(y, periodY, seen.top, seen.bottom)];
      const whole = [x, y, periodX, periodY].every(Number.isInteger);
      const gapless = (!periodX || periodX === width) && (!periodY || periodY === height);
      const copies = columns.length * rows.length;
      if (copies === 1 || !gapless || (whole && (copies <= MAX_COPIES || picture.keepsRatio))) {
        for (const row of rows) for (const column of columns) drawCopy(context, picture, column, row, width, height);
        return;
      }
      // Copies at fractions of a px would leave seams.
      const size = context.imageSmoothingEnabled ? { width, height } : picture;
      const stamp = Object.assign(document.createElement('canvas'), {
        width: Math.ceil(size.width),
        height: Math.ceil(size.height),
      });
      const stamper = stamp.getContext('2d', { willReadFrequently: true })!;
      Object.assign(stamper, { imageSmoothingEnabled: context.imageSmoothingEnabled, imageSmoothingQuality: 'medium' });
      drawCopy(stamper, picture, 0, 0, stamp.width, stamp.height);
      const pattern = context.createPattern(stamp, 'repeat')!;
      pattern.setTransform({ a: width / stamp.width, d: height / stamp.height, e: x, f: y });
      context.fillStyle = pattern;
      context.fillRect(0, 0, areaWidth, areaHeight);
    },
  });
}

/** Draws a CSS `<image>`. `picture` is its loaded file, if it names one. */
export function drawCSSImage(pen: Pen, box: Box, image: string, picture: Picture | null, tiling: Tiling): void {
  if (picture) return drawPicture(pen, box, picture, tiling);
  const gradient = parseGradient(
    image,
    widthOf(tiling.tile) / pen.space.scaleX,
    heightOf(tiling.tile) / pen.space.scaleY,
  );
  if (gradient) drawGradient(pen, gradient, tiling);
}
