import { WHITE, type Color } from '../css/color.js';
import { allSides, inflate, insetRounded, rounded, type RoundedRect } from '../geometry/rects.js';
import type { Box } from '../read/box.js';
import { paintRing, uniformSides } from './border.js';
import { hasNativeLook, isDark } from '../read/native-look.js';
import type { Pen } from './pen.js';
import { borderShape } from './shapes.js';

const RING_WIDTH = 2;
const RING_RADIUS = 3;
const NATIVE_RADIUS = 2;

/** The radii of the line along the middle of the ring. */
function ringRadii(box: Box, shape: RoundedRect, offset: number): number[] {
  const native = hasNativeLook(box) && !box.element.matches('[type=radio]');
  const round = box.element.matches('input[type=radio]') && hasNativeLook(box);
  if (native || round)
    return Array<number>(8).fill(round ? Math.min(box.width, box.height) / 2 + offset : NATIVE_RADIUS);
  return (shape.radii ?? Array<number>(8).fill(0)).map((radius) =>
    Math.max(radius && radius + offset + 1, RING_RADIUS),
  );
}

/** Chromium's focus ring, whatever `outline-width` says: two px of colour, with one px of contrast around them. */
function paintFocusRing(pen: Pen, box: Box, shape: RoundedRect): void {
  const { style } = box;
  // Even where the page asks for it, focus that came from a press shows no ring.
  if (!box.isPseudo && box.element.matches(':focus:not(:focus-visible)')) return;
  // The ring moves in to cover a border.
  const offset = Math.trunc(style.px('outline-offset')) - +(Math.min(...box.borders) >= 1);
  const radii = ringRadii(box, shape, offset).map((radius) => radius + RING_WIDTH / 2);
  const [around, color]: Color[] = isDark(style) ? [[16, 16, 16, 1], WHITE] : [WHITE, style.color('outline-color')];
  [around, color].forEach((ink, inner) => {
    const ring = rounded(inflate(shape.rect, offset + RING_WIDTH - inner), radii);
    paintRing(pen, pen.snapRounded(ring), allSides(RING_WIDTH), uniformSides('solid', ink));
  });
}

export function paintOutline(pen: Pen, box: Box): void {
  const { style } = box;
  const [kind, width] = [style.get('outline-style'), style.px('outline-width')];
  if (!width) return;
  for (const rect of box.fragments ?? [box.rect]) {
    const shape = borderShape(box, rect);
    if (kind === 'auto') paintFocusRing(pen, box, shape);
    else {
      const outer = insetRounded(shape, allSides(-width - Math.trunc(style.px('outline-offset'))));
      paintRing(pen, pen.snapRounded(outer), allSides(width), uniformSides(kind, style.color('outline-color')));
    }
  }
}
