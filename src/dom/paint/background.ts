/** A box's background: its colour, and the order and clips of its images. */
import { commaList } from '../css/values.js';
import { intersect, isEmpty, type Rect, type RoundedRect } from '../geometry/rects.js';
import type { Box } from '../read/box.js';
import type { Style } from '../css/style.js';
import { paintGroup } from './frame.js';
import type { Pen } from './pen.js';
import { fillShape, innerShape } from './shapes.js';
import { paintTextMask } from './text.js';
import { paintExtras } from './extras.js';

/** The value of a listed property for one layer. Short lists repeat. */
export function layerValue(style: Style, property: string, layer: number): string {
  const values = commaList(style.get(property));
  return values[layer % values.length] ?? '';
}

export const hasBackground = (style: Style): boolean =>
  style.color('background-color')[3] > 0 || style.has('background-image');

/** Paints the background of a box whose border shape is `shape`. `canvas`, in device px, replaces its clip. */
export function paintBackground(pen: Pen, box: Box, shape: RoundedRect, style = box.style, canvas?: Rect): void {
  if (!hasBackground(style)) return;
  const layers = commaList(style.get('background-image')).length;
  const clipName = (layer: number): string => layerValue(style, 'background-clip', layer);
  const within = (layer: number, paint: (area: RoundedRect) => void): void => {
    const area = canvas ? { rect: canvas, radii: null } : pen.snapRounded(innerShape(box, shape, clipName(layer)));
    if (canvas || clipName(layer) !== 'text') return paint(area);
    const bounds = intersect(area.rect, pen.clip.rect);
    if (isEmpty(bounds)) return;
    const group = paintGroup(pen.frame, bounds, () => paint(area));
    group.draw(
      paintGroup(pen.frame, bounds, () => paintTextMask(pen, box)),
      undefined,
      1,
      'keep',
    );
    pen.surface.draw(group);
  };
  const blends =
    style.has('background-image') && commaList(style.get('background-blend-mode')).some((mode) => mode !== 'normal');
  const paintAll = (): void => {
    const color = style.color('background-color');
    const smooth = pen.space.scaled && !shape.radii && !canvas && clipName(layers - 1) !== 'text';
    if (smooth) pen.fillSmooth(innerShape(box, shape, clipName(layers - 1)).rect, color);
    else if (color[3]) within(layers - 1, (area) => fillShape(pen, area, color));
    for (let layer = layers - 1; layer >= 0 && style.has('background-image'); layer--) {
      const paint = (): void =>
        within(layer, (area) => paintExtras.needed?.paintLayer(pen, box, style, 'background', layer, shape, area));
      if (!blends) paint();
      else
        paintExtras.needed?.blendOnto(
          pen.surface,
          paintGroup(pen.frame, pen.surface.bounds, paint),
          layerValue(style, 'background-blend-mode', layer),
        );
    }
  };
  if (!blends) return paintAll();
  const bounds = intersect(canvas ?? pen.snap(shape.rect), pen.clip.rect);
  if (!isEmpty(bounds)) pen.surface.draw(paintGroup(pen.frame, bounds, paintAll));
}
