/** Paints the items of an SVG, and chooses for each shape how. */
import { WHITE } from '../../css/color.js';
import { filterReach } from '../../css/filters.js';
import {
  contains,
  edges,
  heightOf,
  inflate,
  intersect,
  isEmpty,
  NOTHING,
  offset,
  overlaps,
  rectAt,
  roundOut,
  sameRect,
  widthOf,
  type Rect,
} from '../../geometry/rects.js';
import { rectShape } from '../../svg/clip.js';
import { isColor, type Glyphs, type Group, type Item, type Picture, type Shape } from '../../svg/items.js';
import { IDENTITY, mapBounds } from '../../svg/matrix.js';
import { fit } from '../../svg/viewport.js';
import { applyFilters, blendOnto } from '../effects.js';
import { paintGroup } from '../frame.js';
import { drawPictureRaster } from '../image.js';
import { luminanceMask } from '../luminance.js';
import type { Pen } from '../pen.js';
import { clipTo } from '../surface.js';
import { planRaster } from './canvas-shapes.js';
import { inPicture, splitOffset, toPicture, touchedBy, type Easel, type Plan } from './easel.js';
import { planGlyphs } from './glyphs.js';
import { planBox, planPath } from './gpu-shapes.js';

/** In device px. A chart's symbols are small paths about their own origin, and one raster serves many. */
const SYMBOL_SIZE = 40;

const plans = new WeakMap<Item, { easel: Easel; plan: Plan }>();

const isAlike = (a: Easel, b: Easel): boolean =>
  a.scaleX === b.scaleX && a.scaleY === b.scaleY && sameRect(a.window, b.window);

/** For what cannot have a gradient or pattern itself: that fills a layer, of which the item's coverage is kept. */
function planThroughLayer(item: Shape | Glyphs, easel: Easel): Plan {
  const area = inflate(item.bounds, 1);
  const paint = planOf(rectShape(IDENTITY, area, { paint: item.paint, opacity: 1, stroke: null }), easel);
  const cover = planOf({ ...item, paint: WHITE }, easel);
  return (pen, x, y) => {
    const bounds = intersect(touchedBy({ ...easel, x, y }, area), intersect(pen.clip.rect, pen.surface.bounds));
    if (isEmpty(bounds)) return;
    const group = paintGroup(pen.frame, bounds, () => paint(pen, x, y));
    group.draw(
      paintGroup(pen.frame, bounds, () => cover(pen, x, y)),
      undefined,
      1,
      'keep',
    );
    pen.surface.draw(group);
  };
}

/** The choice depends on the item alone, never on how often it changes, so a picture does not depend on its history. */
function planOf(item: Shape | Glyphs, easel: Easel): Plan {
  const { paint } = item;
  const matrix = toPicture(easel, item.matrix);
  if (item.kind === 'glyphs')
    return isColor(paint) || item.shadow
      ? planGlyphs(item, isColor(paint) ? paint : WHITE, matrix, easel)
      : planThroughLayer(item, easel);
  if ('shapes' in paint) return planRaster(item, paint, matrix, easel);
  if (!isColor(paint)) {
    // A rectangle that fails is beyond any size, and filling a layer with it would fail again.
    return planPath(item, paint, matrix, easel) ?? (item.radius === 0 ? () => {} : planThroughLayer(item, easel));
  }
  const box = easel.isIcon && !item.crisp ? null : planBox(item, matrix);
  if (box) return box;
  const size = mapBounds(matrix, item.path.bounds);
  const isSymbol = Math.max(widthOf(size), heightOf(size)) <= SYMBOL_SIZE && contains(item.path.bounds, NOTHING);
  const repeats = (easel.isIcon || isSymbol) && !item.crisp;
  return (repeats ? null : planPath(item, paint, matrix, easel)) ?? planRaster(item, paint, matrix, easel);
}

function paintPicture(pen: Pen, { url, element, width, height, matrix }: Picture, easel: Easel): void {
  const picture = pen.frame.images.ofCSS(`url(${JSON.stringify(url)})`, easel.box);
  if (!picture) return;
  const [left, top, rest] = splitOffset(toPicture(easel, matrix), 4);
  const area = roundOut(mapBounds(rest, rectAt(0, 0, width, height)));
  const size = picture.hasRatio ? picture : { width, height };
  const fitted = fit(element, { x: 0, y: 0, width: size.width, height: size.height }, width, height);
  drawPictureRaster(pen, easel.box, picture, offset(area, left + easel.x, top + easel.y), {
    key: `${[rest, width, height, fitted]}`,
    draw(context) {
      context.save();
      context.translate(-area.left, -area.top);
      context.transform(...rest);
      context.clip(new Path2D(`M0 0H${width}V${height}H0z`));
      context.transform(...fitted);
      context.drawImage(picture.source, 0, 0, size.width, size.height);
      context.restore();
    },
  });
}

function clippedPen(pen: Pen, { rect, radii }: NonNullable<Group['clip']>, easel: Easel): Pen {
  const { left, top, right, bottom } = offset(inPicture(easel, rect), easel.x, easel.y);
  return pen.clipped({
    rect: edges(Math.round(left), Math.round(top), Math.round(right), Math.round(bottom)),
    radii: radii && radii.map((radius, i) => radius * (i % 2 ? easel.scaleY : easel.scaleX)),
  });
}

function paintEffects(pen: Pen, group: Group, easel: Easel): void {
  const { frame, surface } = pen;
  const { filters, mask, opacity = 1, blend = 'normal' } = group;
  const scale = Math.sqrt(easel.scaleX * easel.scaleY);
  // A filter needs what lies just outside the clip.
  const reach = filters ? Math.ceil(filterReach(filters) * scale) + 16 : 0;
  const bounds = intersect(touchedBy(easel, group.bounds), inflate(intersect(pen.clip.rect, surface.bounds), reach));
  if (isEmpty(bounds)) return;
  const unclipped = pen.withClip(clipTo(bounds));
  let layer = paintGroup(frame, bounds, () => paintItems(unclipped, group.items, easel));
  if (layer.isBlank) return;
  if (filters) layer = applyFilters(layer, filters, scale);
  if (mask) {
    const kept = paintGroup(frame, bounds, () => paintItems(unclipped, [mask], easel));
    layer.draw(group.byLuminance ? luminanceMask(kept) : kept, undefined, 1, 'keep');
  }
  blendOnto(surface, layer, blend, pen.clip, opacity);
}

/** What a pen can reach, in the CSS px of the SVG. */
function seenBy({ clip, surface }: Pen, { x, y, scaleX, scaleY }: Easel): Rect {
  const { left, top, right, bottom } = inflate(offset(intersect(clip.rect, surface.bounds), -x, -y), 1);
  return edges(left / scaleX, top / scaleY, right / scaleX, bottom / scaleY);
}

export function paintItems(pen: Pen, items: readonly Item[], easel: Easel): void {
  const seen = seenBy(pen, easel);
  for (const item of items) {
    if (!overlaps(item.bounds, seen)) continue;
    if (item.kind === 'picture') paintPicture(pen, item, easel);
    else if (item.kind !== 'group') {
      let known = plans.get(item);
      if (!known || !isAlike(known.easel, easel)) plans.set(item, (known = { easel, plan: planOf(item, easel) }));
      known.plan(pen, easel.x, easel.y);
    } else if (item.filters || item.mask || item.opacity) paintEffects(pen, item, easel);
    else paintItems(item.clip ? clippedPen(pen, item.clip, easel) : pen, item.items, easel);
  }
}
