/**
 * What an SVG draws, in paint order. Items never change, so what the painter has worked out for one holds while it lives.
 * Matrices lead to, and bounds are in, CSS px from the corner of the outer `<svg>`.
 */
import type { Color } from '../css/color.js';
import type { Filter } from '../css/filters.js';
import type { Shadow } from '../css/shadows.js';
import { NOTHING, union, type Rect, type RoundedRect } from '../geometry/rects.js';
import type { Font } from '../raster/font.js';
import type { Matrix } from './matrix.js';
import type { Path } from './path.js';

export interface Gradient {
  /** From where a linear one runs along x from 0 to 1, and a radial one ends at the unit circle. */
  readonly matrix: Matrix;
  /** The x and the radius of the circle at which a radial one starts. */
  readonly focus: readonly [number, number] | null;
  readonly spread: number;
  readonly stops: readonly { offset: number; color: Color }[];
}

export interface Pattern {
  /** From the corner of a tile. */
  readonly matrix: Matrix;
  readonly width: number;
  readonly height: number;
  /** In the tile's coordinates. */
  readonly shapes: readonly Shape[];
}

export type Paint = Color | Gradient | Pattern;

export const isColor = (paint: Paint): paint is Color => Array.isArray(paint);

export interface Stroke {
  readonly width: number;
  readonly cap: CanvasLineCap;
  readonly join: CanvasLineJoin;
  readonly miterLimit: number;
  /** An even number of lengths, or none. */
  readonly dashes: readonly number[];
  readonly dashOffset: number;
}

/** One fill, or one stroke. */
export interface Ink {
  readonly paint: Paint;
  readonly opacity: number;
  readonly stroke: Stroke | null;
}

export interface Shape extends Ink {
  readonly kind: 'shape';
  readonly bounds: Rect;
  readonly matrix: Matrix;
  readonly path: Path;
  readonly rule: CanvasFillRule;
  /** As in `Outline`. */
  readonly radius?: number;
  /** It has no anti-aliasing. */
  readonly crisp: boolean;
}

/** A word or a character, whose baseline starts at the origin of `matrix`. */
export interface Glyphs extends Ink {
  readonly kind: 'glyphs';
  readonly bounds: Rect;
  readonly matrix: Matrix;
  readonly text: string;
  readonly font: Font;
  /** Bounds from the origin of `matrix`. */
  readonly extent: Rect;
  readonly shadow?: Shadow;
}

/** An `<image>`, from the origin of `matrix`. */
export interface Picture {
  readonly kind: 'picture';
  readonly bounds: Rect;
  readonly matrix: Matrix;
  readonly element: Element;
  readonly url: string;
  readonly width: number;
  readonly height: number;
}

export interface Effects {
  /** Lengths are in CSS px. */
  readonly filters?: readonly Filter[];
  readonly clip?: RoundedRect;
  /** What is kept is where this has alpha, or with `byLuminance` light. */
  readonly mask?: Item;
  readonly byLuminance?: boolean;
  readonly opacity?: number;
  readonly blend?: string;
}

export interface Group extends Effects {
  readonly kind: 'group';
  readonly bounds: Rect;
  readonly items: readonly Item[];
  /** Something in it that only the browser can draw, or ''. */
  readonly gap: string;
}

export type Item = Shape | Glyphs | Picture | Group;

export const gapOf = (item: Item | null | undefined): string => (item?.kind === 'group' ? item.gap : '');

export function groupOf(items: readonly Item[], gap = ''): Group {
  let bounds = NOTHING;
  for (const item of items) {
    bounds = union(bounds, item.bounds);
    gap ||= gapOf(item);
  }
  return { kind: 'group', bounds, items, gap };
}

/** All of `items` as one. */
export const together = (items: readonly Item[]): Item | null =>
  items.length > 1 ? groupOf(items) : (items[0] ?? null);

/** Names something that only the browser can draw. */
export class Unsupported extends Error {}
