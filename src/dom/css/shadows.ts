import { inflate, NOTHING, offset, union, type Rect } from '../geometry/rects.js';
import { isColor } from './color.js';
import { memoize, resolve, spaceList, split } from './values.js';

export interface Shadow {
  color: string;
  x: number;
  y: number;
  /** The blur radius, which is twice the Gaussian's sigma. */
  blur: number;
  spread: number;
  inset: boolean;
}

/** A `box-shadow` or `text-shadow`, bottom one first. */
export const parseShadows = memoize((text): Shadow[] => {
  if (text === 'none') return [];
  return split(text, ',')
    .map((shadow) => {
      const parts = spaceList(shadow);
      const [x, y, blur = 0, spread = 0] = parts.filter((part) => part.endsWith('px')).map((part) => resolve(part));
      return { color: parts.find(isColor) ?? '#000', x, y, blur, spread, inset: parts.includes('inset') };
    })
    .reverse();
});

/** A blur fades out within three sigmas. */
export const blurReach = (blur: number): number => Math.ceil(1.5 * blur);

/** Where the outer shadows of `rect` can show. */
export function shadowBounds(rect: Rect, shadows: readonly Shadow[]): Rect {
  let bounds = NOTHING;
  for (const { x, y, blur, spread, inset } of shadows) {
    if (!inset) bounds = union(bounds, inflate(offset(rect, x, y), spread + blurReach(blur)));
  }
  return bounds;
}
