/** What applies to an element as a whole, in the order of Filter Effects 1, section 2. */
import { cssColor, fade, parseColor } from '../css/color.js';
import { filterReach, parseFilters, type Filter } from '../css/filters.js';
import { inflate } from '../geometry/rects.js';
import { applyClipPath, applyMask, clipToRect } from './clip.js';
import type { Context, Subject } from './context.js';
import { groupOf, type Item } from './items.js';
import { mapBounds, multiply, scaleOf, unitsOf, type Matrix } from './matrix.js';
import { regionOf, UNIT_SQUARE } from './viewport.js';

/** A `<filter>` that is one blur or one shadow, which is what charts use. Null for any other. */
function readFilter(subject: Subject, source: Element, item: Item): Filter | null {
  const primitive = source.firstElementChild as SVGFEDropShadowElement | null;
  if (!primitive || !/^fe(DropShadow|GaussianBlur)$/.test(primitive.localName) || source.childElementCount > 1)
    return null;
  if (primitive.matches('[x],[y],[width],[height],[in=SourceAlpha],[primitiveUnits=objectBoundingBox]>*')) return null;
  const sigma = primitive.stdDeviationX.animVal;
  if (sigma !== primitive.stdDeviationY.animVal) return null;
  const style = subject.styleOf(primitive);
  // We blur in sRGB, which is the same as linear light only for a single colour.
  if (primitive.localName === 'feGaussianBlur')
    return (item.kind === 'shape' && 'length' in item.paint) || /^srgb$/i.test(style.get('color-interpolation-filters'))
      ? { sigma }
      : null;
  const color = cssColor(fade(parseColor(style.get('flood-color') || 'black'), style.alpha('flood-opacity')));
  return { shadow: { x: primitive.dx.animVal, y: primitive.dy.animVal, blur: sigma, spread: 0, inset: false, color } };
}

function filtered(item: Item, filters: readonly Filter[], matrix: Matrix): Item {
  const [a, b, c, d] = matrix;
  filters = filters.map((filter) => {
    if ('sigma' in filter) return { sigma: filter.sigma * scaleOf(matrix) };
    if (!('shadow' in filter)) return filter;
    const { x, y, blur } = filter.shadow;
    return { shadow: { ...filter.shadow, x: a * x + c * y, y: b * x + d * y, blur: blur * scaleOf(matrix) } };
  });
  return { ...groupOf([item]), bounds: inflate(item.bounds, filterReach(filters)), filters };
}

function applyFilter(item: Item, subject: Subject, value: string, context: Context): Item | null {
  const { matrix } = context;
  if (!value.includes('url(')) return filtered(item, parseFilters(value), matrix);
  const source = subject.find(value);
  if (source?.localName !== 'filter') return item;
  const filter = /^url\([^)]*\)$/.test(value) && readFilter(subject, source, item);
  if (!filter) return groupOf([item], 'a filter other than one blur or shadow');
  const region =
    source.getAttribute('filterUnits') === 'userSpaceOnUse'
      ? mapBounds(matrix, regionOf(source, context))
      : mapBounds(multiply(matrix, unitsOf(subject.objectBounds())), regionOf(source, UNIT_SQUARE));
  return clipToRect(filtered(item, [filter], matrix), [1, 0, 0, 1, 0, 0], region);
}

export function applyEffects(content: Item, subject: Subject, context: Context): Item | null {
  const { style } = subject;
  const { clipping } = context;
  let item: Item | null = content;
  if (!clipping && style.has('filter')) item = applyFilter(item, subject, style.get('filter'), context);
  if (item && style.has('clip-path')) item = applyClipPath(item, subject, style.get('clip-path'), context);
  if (clipping) return item;
  if (item && style.has('mask-image')) item = applyMask(item, subject, style.get('mask-image'), context);
  const opacity = style.alpha('opacity');
  if (item && style.has('mix-blend-mode')) return { ...groupOf([item]), opacity, blend: style.get('mix-blend-mode') };
  if (!item || opacity === 1) return item;
  return item.kind === 'shape' || item.kind === 'glyphs'
    ? { ...item, opacity: item.opacity * opacity }
    : { ...groupOf([item]), opacity };
}
