import { parseClipShape } from '../css/clip-shape.js';
import { commaList, spaceList } from '../css/values.js';
import { inset, roundOut, traceRounded, type Rect } from '../geometry/rects.js';
import type { Box } from '../read/box.js';
import { layerValue } from './background.js';
import { paintLayer } from './image-layers.js';
import type { Composite } from './commands.js';
import { paintGroup } from './frame.js';
import { INLINE_SVG } from './inline-svg.js';
import { luminanceMask } from './luminance.js';
import type { Pen } from './pen.js';
import { borderShape, innerShape } from './shapes.js';
import { drawRaster } from './sprites.js';
import { clipTo, type Surface } from './surface.js';
import { referenceOf } from './reference.js';

const OPERATORS: Record<string, Composite> = {
  subtract: 'out',
  'source-out': 'out',
  intersect: 'keep',
  'source-in': 'keep',
  'destination-in': 'keep',
  'destination-out': 'erase',
  exclude: 'xor',
  xor: 'xor',
};

function paintClipPath(pen: Pen, box: Box): boolean {
  const value = box.style.get('clip-path');
  if (value.startsWith('url')) return pen.frame.addOns.get(INLINE_SVG, box)?.paintClipPath(pen, box, value) ?? true;
  const parts = spaceList(value);
  const boxName = parts.find((part) => part.endsWith('-box')) ?? '';
  const text = parts.find((part) => part.includes('('));
  const reference = innerShape(box, borderShape(box), boxName);
  const rect: Rect =
    boxName === 'margin-box'
      ? inset(
          box.rect,
          box.style.sides('margin').map((side) => -side),
        )
      : reference.rect;
  const whole = new Path2D();
  traceRounded(whole, { ...reference, rect });
  const shape = text ? parseClipShape(text, rect) : { path: whole, rule: 'nonzero' as const };
  if (!shape) {
    pen.frame.notDrawn(box, `The clip path ${value.slice(0, 60)} is not supported.`);
    return false;
  }
  const area = roundOut(pen.exact(box.ink));
  const [x, y] = [pen.deviceX(0) - area.left, pen.deviceY(0) - area.top];
  const { scaleX, scaleY } = pen.space;
  drawRaster(pen, area, {
    key: `clip${[value, Object.values(rect), reference.radii, x.toFixed(2), y.toFixed(2), scaleX, scaleY]}`,
    draw(context) {
      context.transform(scaleX, 0, 0, scaleY, x, y);
      context.fill(shape.path, shape.rule);
    },
  });
  return true;
}

function paintMaskLayers(pen: Pen, box: Box): void {
  const { style } = box;
  const { frame, surface } = pen;
  const layers = commaList(style.get('mask-image')).length;
  for (let layer = layers - 1; layer >= 0; layer--) {
    const value = (name: string): string => layerValue(style, `mask-${name}`, layer);
    let group = paintGroup(frame, surface.bounds, () => {
      for (const rect of box.fragments ?? [box.rect]) {
        const shape = borderShape(box, rect);
        const area =
          value('clip') === 'no-clip' ? { rect: box.ink, radii: null } : innerShape(box, shape, value('clip'));
        paintLayer(pen, box, style, 'mask', layer, shape, pen.snapRounded(area));
      }
    });
    if (value('mode') === 'luminance') group = luminanceMask(group);
    surface.draw(group, undefined, 1, layer === layers - 1 ? 'over' : (OPERATORS[value('composite')] ?? 'over'));
  }
}

/** Keeps of `group` only what the `clip-path` and the mask of `box` let through. */
export function applyMasks(pen: Pen, box: Box, group: Surface): void {
  const unclipped = pen.withClip(clipTo(group.bounds));
  if (box.style.has('clip-path')) {
    let valid = false;
    const mask = paintGroup(pen.frame, group.bounds, () => (valid = paintClipPath(unclipped, box)));
    if (valid) group.draw(mask, undefined, 1, 'keep');
  }
  if (box.style.has('mask-image') && !referenceOf(box, box.style.get('mask-image')))
    group.draw(
      paintGroup(pen.frame, group.bounds, () => paintMaskLayers(unclipped, box)),
      undefined,
      1,
      'keep',
    );
}
