import { fourSides, resolve, spaceList } from '../css/values.js';
import { edges, heightOf, inset, isEmpty, rectAt, widthOf, type Rect } from '../geometry/rects.js';
import type { Context2D } from '../raster/canvas.js';
import { urlOf } from '../raster/images.js';
import type { Box } from '../read/box.js';
import { drawCSSImage, drawPictureRaster, once } from './image.js';
import type { Pen } from './pen.js';

/** Where the copies of a slice start along `length`, and how long each is. */
function repeatsOf(mode: string, length: number, natural: number): [starts: number[], size: number] {
  if (mode === 'stretch' || !(natural > 0.5)) return [[0], length];
  let count = mode === 'round' ? Math.max(1, Math.round(length / natural)) : Math.floor(length / natural);
  if (mode === 'repeat') count = 2 * Math.ceil((length / natural - 1) / 2) + 1;
  const size = mode === 'round' ? length / count : natural;
  const gap = mode === 'space' ? (length - count * size) / (count + 1) : 0;
  const first = mode === 'repeat' ? (length - count * size) / 2 : gap;
  return [Array.from({ length: count }, (_, i) => first + i * (size + gap)), size];
}

/** Paints `border-image` (Backgrounds 3, section 6). False if there is none, so that the border's style applies. */
export function paintBorderImage(pen: Pen, box: Box, rect: Rect): boolean {
  const { style, borders } = box;
  if (!style.has('border-image-source')) return false;
  const image = style.get('border-image-source');
  const picture = pen.frame.images.ofCSS(image, box);
  if (!picture && urlOf(image)) return false;
  const list = (name: string): string[] =>
    fourSides(spaceList(style.get(`border-image-${name}`)).filter((part) => part !== 'fill'));
  const timesBorder = (value: string, i: number, basis = 0): number =>
    /\d$/.test(value) ? +value * borders[i] : resolve(value, basis);
  const cssArea = inset(
    rect,
    list('outset').map((value, i) => -timesBorder(value, i)),
  );
  const [cssWidth, cssHeight] = [widthOf(cssArea), heightOf(cssArea)];
  const [width, height] = picture?.hasSize ? [picture.width, picture.height] : [cssWidth, cssHeight];
  const slices = list('slice').map((value, i) =>
    Math.min(i % 2 ? width : height, resolve(value, i % 2 ? width : height)),
  );
  const wanted = list('width').map((value, i) =>
    value === 'auto' ? slices[i] : timesBorder(value, i, i % 2 ? cssWidth : cssHeight),
  );
  const fit = Math.min(1, cssWidth / (wanted[1] + wanted[3]), cssHeight / (wanted[0] + wanted[2]));
  const area = pen.snap(cssArea);
  const inner = pen.snap(
    inset(
      cssArea,
      wanted.map((value) => value * fit),
    ),
  );
  const [xs, ys] = [
    [area.left, inner.left, inner.right, area.right],
    [area.top, inner.top, inner.bottom, area.bottom],
  ];
  const [us, vs] = [
    [0, slices[3], width - slices[1], width],
    [0, slices[0], height - slices[2], height],
  ];
  const [modeX, modeY = modeX] = spaceList(style.get('border-image-repeat'));

  for (let piece = 0; piece < 9; piece++) {
    const [column, row] = [piece % 3, Math.floor(piece / 3)];
    const target = edges(xs[column], ys[row], xs[column + 1], ys[row + 1]);
    const source = edges(us[column], vs[row], us[column + 1], vs[row + 1]);
    if (isEmpty(target) || isEmpty(source) || (piece === 4 && !style.get('border-image-slice').includes('fill')))
      continue;
    // An edge is scaled by its thickness, and the middle like the top and left edges.
    const factor = (stops: number[], sources: number[], i: number): number =>
      (stops[i + 1] - stops[i]) / (sources[i + 1] - sources[i]) || pen.scale;
    const [lefts, w] = repeatsOf(
      column === 1 ? modeX : 'stretch',
      widthOf(target),
      widthOf(source) * factor(ys, vs, row === 1 ? 0 : row),
    );
    const [tops, h] = repeatsOf(
      row === 1 ? modeY : 'stretch',
      heightOf(target),
      heightOf(source) * factor(xs, us, column === 1 ? 0 : column),
    );

    const copies = tops.flatMap((top) =>
      lefts.map((left) => edges(Math.round(left), Math.round(top), Math.round(left + w), Math.round(top + h))),
    );
    if (picture) {
      const [sx, sy] = [picture.source.naturalWidth / width, picture.source.naturalHeight / height];
      // The browser repeats one cell of a slice and its gap, which softens the gaps.
      const drawSpaced = (context: Context2D): void => {
        const [stepX, stepY] = [lefts[0] + w, tops[0] + h];
        const cell = Object.assign(document.createElement('canvas'), {
          width: Math.ceil(stepX),
          height: Math.ceil(stepY),
        });
        const [fitX, fitY] = [cell.width / stepX, cell.height / stepY];
        cell
          .getContext('2d', { willReadFrequently: true })!
          .drawImage(
            picture.source,
            source.left * sx,
            source.top * sy,
            widthOf(source) * sx,
            heightOf(source) * sy,
            0,
            0,
            w * fitX,
            h * fitY,
          );
        const pattern = context.createPattern(cell, 'repeat')!;
        pattern.setTransform({ a: 1 / fitX, d: 1 / fitY, e: lefts[0], f: tops[0] });
        context.fillStyle = pattern;
        context.fillRect(0, 0, widthOf(target), heightOf(target));
      };
      drawPictureRaster(pen, box, picture, target, {
        key: `slice${[Object.values(source), lefts[0], tops[0], w, h, modeX, modeY]}`,
        draw(context) {
          if ([modeX, modeY].includes('space') && (column === 1 || row === 1) && copies.length)
            return drawSpaced(context);
          for (const copy of copies)
            context.drawImage(
              picture.source,
              source.left * sx,
              source.top * sy,
              widthOf(source) * sx,
              heightOf(source) * sy,
              copy.left,
              copy.top,
              widthOf(copy),
              heightOf(copy),
            );
        },
      });
      continue;
    }
    for (const copy of copies) {
      // The gradient is laid out at the size of the whole area, then seen through a space that scales this slice.
      const space = { scaleX: widthOf(copy) / widthOf(source), scaleY: heightOf(copy) / heightOf(source), x: 0, y: 0 };
      const shown = rectAt(target.left + copy.left, target.top + copy.top, widthOf(copy), heightOf(copy));
      const tile = rectAt(
        shown.left - source.left * space.scaleX,
        shown.top - source.top * space.scaleY,
        width * space.scaleX,
        height * space.scaleY,
      );
      drawCSSImage(pen.clipped({ rect: target, radii: null }).inSpace(space, 0, 0), box, image, null, {
        ...once(tile),
        area: shown,
      });
    }
  }
  return true;
}
