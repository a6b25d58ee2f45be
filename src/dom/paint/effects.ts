/** Filters and blending, from one surface to the next. */
import { BLEND_MODES, DomFill } from '../../stream/dom-fills.js';
import { fade, parseColor, WHITE } from '../css/color.js';
import type { Filter } from '../css/filters.js';
import { edges, offset, roundOut, type Rect } from '../geometry/rects.js';
import type { Quad } from './commands.js';
import type { Clip, Surface } from './surface.js';

/** A wider blur is done at half the size, as often as it takes. */
const MAX_SIGMA = 4;

const scaled = (rect: Rect, factor: number): Rect =>
  edges(rect.left * factor, rect.top * factor, rect.right * factor, rect.bottom * factor);

/** A new surface that shows `source` through one quad. */
function pass(source: Surface, bounds: Rect, change: (quad: Quad) => Partial<Quad>): Surface {
  const result = source.group(bounds);
  const quad = result.take(source);
  result.add({ ...quad, composite: 'copy', ...change(quad) });
  result.flush();
  return result;
}

/** Scales about the origin of the coordinates, so that the result does not depend on where the surface is cut. */
function resample(source: Surface, factor: number, bounds: Rect): Surface {
  const { left, top } = source.bounds;
  return pass(source, bounds, () => ({
    fill: DomFill.Image,
    rect: bounds,
    texels: offset(scaled(bounds, 1 / factor), -left, -top),
  }));
}

function blur(source: Surface, sigma: number, mirror: boolean): Surface {
  const { bounds } = source;
  if (sigma > MAX_SIGMA)
    return resample(blur(resample(source, 0.5, roundOut(scaled(bounds, 0.5))), sigma / 2, mirror), 2, bounds);
  const along = (input: Surface, x: number, y: number): Surface =>
    pass(input, bounds, (quad) => ({ fill: DomFill.Blur, data: [...quad.data!, x, y, sigma, +mirror] }));
  return sigma > 0.05 ? along(along(source, 1, 0), 0, 1) : source;
}

export const throughMatrix = (source: Surface, vectors: number[]): Surface =>
  pass(source, source.bounds, () => ({ fill: DomFill.ColorMatrix, alone: { vectors } }));

/** `scale` is device px in a CSS px. With `mirror`, a blur reflects at the edges, as that of a backdrop does. */
export function applyFilters(source: Surface, filters: readonly Filter[], scale: number, mirror = false): Surface {
  for (const filter of filters) {
    if ('matrix' in filter) source = throughMatrix(source, filter.matrix);
    else if ('sigma' in filter) source = blur(source, filter.sigma * scale, mirror);
    else if ('shadow' in filter) {
      const { x, y, blur: sigma, color } = filter.shadow;
      const [red, green, blue, alpha] = parseColor(color);
      const tint = [...Array<number>(15).fill(0), alpha, red / 255, green / 255, blue / 255, 0];
      const result = source.group();
      const shadow = result.take(blur(throughMatrix(source.copy(source.bounds), tint), sigma * scale, false));
      result.add({ ...shadow, rect: offset(shadow.rect, Math.round(x * scale), Math.round(y * scale)) });
      result.add(result.take(source));
      source = result;
    }
  }
  return source;
}

/** Draws `group` on `surface` in a blend mode. */
export function blendOnto(surface: Surface, group: Surface, mode: string, clip?: Clip, opacity = 1): void {
  const index = BLEND_MODES.indexOf(mode);
  if (index < 0) return surface.draw(group, clip, opacity, mode === 'plus-lighter' ? 'add' : 'over');
  const mixed = surface.group(group.bounds);
  const { textureId, texels } = mixed.take(surface.copy(group.bounds));
  mixed.add({
    ...mixed.take(group),
    fill: DomFill.Blend,
    data: [index],
    alone: { backdrop: { textureId, texels } },
    composite: 'copy',
  });
  surface.add({ ...surface.take(mixed), color: fade(WHITE, opacity) }, clip);
}
