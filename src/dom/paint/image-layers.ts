/** Layers of images, as `background-*` and `mask-*` describe them (Backgrounds 3, section 2). */
import type { Style } from '../css/style.js';
import { resolve, resolvePosition, spaceList } from '../css/values.js';
import { edges, heightOf, intersect, isEmpty, offset, rectAt, widthOf } from '../geometry/rects.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import { urlOf, type Picture } from '../raster/images.js';
import type { Box } from '../read/box.js';
import { layerValue } from './background.js';
import { drawCSSImage, type Tiling } from './image.js';
import type { Pen } from './pen.js';
import { innerShape } from './shapes.js';

export type LayerFamily = 'background' | 'mask';

function tileSize(size: string, picture: Picture | null, width: number, height: number): number[] {
  const ratio = picture?.hasRatio ? picture.width / picture.height : 0;
  const [x, y = 'auto'] = spaceList(size);
  const automatic = x === 'auto' && y === 'auto';
  if (automatic && picture?.hasSize) return [picture.width, picture.height];
  if (automatic || x === 'cover' || x === 'contain') {
    if (!ratio) return [width, height];
    const fitted = Math[x === 'cover' ? 'max' : 'min'](width, height * ratio);
    return [fitted, fitted / ratio];
  }
  const [w, h] = [resolve(x, width), resolve(y, height)];
  return [x === 'auto' ? h * ratio || width : w, y === 'auto' ? (ratio ? w / ratio : height) : h];
}

function tilingOf(
  pen: Pen,
  style: Style,
  family: LayerFamily,
  layer: number,
  picture: Picture | null,
  origin: Rect,
  area: Rect,
): Tiling | null {
  const value = (name: string): string => layerValue(style, `${family}-${name}`, layer);
  const { scaleX, scaleY } = pen.space;
  const scales = [scaleX, scaleY];
  const snapped = pen.snap(origin);
  const room = [widthOf(snapped) / scaleX, heightOf(snapped) / scaleY];
  const size = tileSize(value('size'), picture, room[0], room[1]);
  if (!(size[0] > 0 && size[1] > 0)) return null;
  const repeat = value('repeat').replace('repeat-x', 'repeat no-repeat').replace('repeat-y', 'no-repeat repeat');
  const [repeatX, repeatY = repeatX] = spaceList(repeat);
  const repeats = [repeatX, repeatY];
  const [sizeX, sizeY = 'auto'] = spaceList(value('size'));
  repeats.forEach((mode, axis) => {
    if (mode !== 'round') return;
    const fitted = room[axis] / Math.max(1, Math.round(room[axis] / size[axis]));
    if (repeats[1 - axis] !== 'round' && (axis ? sizeX : sizeY) === 'auto') size[1 - axis] *= fitted / size[axis];
    size[axis] = fitted;
  });
  const position = resolvePosition(spaceList(value('position')), room[0] - size[0], room[1] - size[1]);
  const exact = resolvePosition(spaceList(value('position')), widthOf(origin) - size[0], heightOf(origin) - size[1]);
  const [[left, width, periodX], [top, height, periodY]] = repeats.map((mode, axis) => {
    const count = Math.floor(room[axis] / size[axis]);
    const [start, scale] = [axis ? snapped.top : snapped.left, scales[axis]];
    if (mode === 'space' && count > 1)
      return [start, size[axis] * scale, ((room[axis] - size[axis]) / (count - 1)) * scale];
    if (mode === 'repeat' || mode === 'round')
      return [start + position[axis] * scale, size[axis] * scale, size[axis] * scale];
    const [from, to] = [position[axis], position[axis] + size[axis]].map((edge) =>
      Math.round(pen.toPixel(edge) * scale),
    );
    // A lone picture is placed in the box as it was laid out, and only then moved to a pixel.
    if (!picture || exact[axis] <= 0 || /cover|contain/.test(sizeX)) return [start + from, to - from, 0];
    return [axis ? pen.snapY(origin.top + exact[1]) : pen.snapX(origin.left + exact[0]), to - from, 0];
  });
  const tile = rectAt(left, top, width, height);
  const [x, y] = [periodX ? area : tile, periodY ? area : tile];
  return { tile, periodX, periodY, area: intersect(area, edges(x.left, y.top, x.right, y.bottom)) };
}

/** Draws one layer within `area`, which is in device px. `style` may be another box's, for the canvas. */
export function paintLayer(
  pen: Pen,
  box: Box,
  style: Style,
  family: LayerFamily,
  layer: number,
  shape: RoundedRect,
  area: RoundedRect,
): void {
  const image = layerValue(style, `${family}-image`, layer);
  if (image === 'none') return;
  const picture = pen.frame.images.ofCSS(image, box);
  if (!picture && urlOf(image)) return;
  if (!picture && !image.includes('gradient('))
    return pen.frame.notDrawn(box, `The image ${image.slice(0, 60)} is of a kind that is not supported.`);
  let origin = innerShape(box, shape, layerValue(style, `${family}-origin`, layer)).rect;
  const attachment = family === 'background' ? layerValue(style, 'background-attachment', layer) : '';
  if (attachment === 'local' && box.port)
    origin = rectAt(origin.left - box.scrollX, origin.top - box.scrollY, box.scrollWidth, box.scrollHeight);
  else if (attachment === 'fixed') {
    pen.frame.pinned.add(box);
    let [x, y] = [0, 0];
    for (let at = box; at.kind !== 'viewport'; at = at.anchor!)
      [x, y] = [x + at.x - at.anchor!.scrollX, y + at.y - at.anchor!.scrollY];
    origin = offset(box.scope.page.port!, -x, -y);
  }
  const tiling = tilingOf(pen, style, family, layer, picture, origin, area.rect);
  if (tiling && !isEmpty(tiling.area)) drawCSSImage(pen.clipped(area), box, image, picture, tiling);
}
