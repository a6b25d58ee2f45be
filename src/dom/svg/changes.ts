import { Group, Impact } from '../watch/impact.js';

/**
 * What has changed about an SVG element, as bits. `Inherited` is a change of style that may reach all below it, and `Paints` is
 * one that can have changed only fills and strokes there, and `Colors` only their colours.
 */
export const SVGChange = {
  Geometry: 1,
  Children: 2,
  Style: 4,
  Inherited: 12,
  Transform: 16,
  Colors: 32,
  Paints: 96,
} as const;

const PAINTS = Group.Color | Group.Ink | Group.Replaced;
const GEOMETRY = /^(d|points|[cdr]?[xy][12]?|r|width|height|viewBox|(xlink:)?href|id)$/;

/** What the attribute `name` changes by itself, apart from the selectors that name it. */
export function changeOfAttribute(name: string): number {
  if (name === 'transform') return SVGChange.Transform;
  if (/^(fill|stroke)/.test(name)) return name.includes('-') ? SVGChange.Paints : SVGChange.Colors;
  if (/^(class|style|(data|aria|holopane)-.*)$/.test(name)) return 0;
  return GEOMETRY.test(name) ? SVGChange.Geometry : SVGChange.Geometry | SVGChange.Inherited;
}

/** What a change of style in the groups `impact` does. Bits beyond the groups say that other rules may match below. */
export function changeOfImpact(impact: number): number {
  if (impact & ~PAINTS & (Impact.Inherited | ~Impact.All)) return SVGChange.Inherited;
  const paints = impact & PAINTS & ~Group.Color ? SVGChange.Paints : impact & Group.Color && SVGChange.Colors;
  return paints | (impact & ~PAINTS && SVGChange.Style);
}

/** The custom properties that what a `<use>` shows has asked for. No query finds those users below the element that sets one. */
export const copiedVariables = new Set<string>();
