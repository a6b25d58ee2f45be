/** What has changed about an SVG element, as bits. `Inherited` is a change of style that may reach all below it. */
export const SVGChange = { Geometry: 1, Children: 2, Style: 4, Inherited: 12, Transform: 16 } as const;

const GEOMETRY = /^(d|points|[cdr]?[xy][12]?|r|width|height|viewBox|(xlink:)?href|id)$/;

/** What the attribute `name` changes by itself, apart from the selectors that name it. */
export function changeOfAttribute(name: string): number {
  if (name === 'transform') return SVGChange.Transform;
  if (/^(class|style|(data|aria|holopane)-.*)$/.test(name)) return 0;
  return GEOMETRY.test(name) ? SVGChange.Geometry : SVGChange.Geometry | SVGChange.Inherited;
}

/** The custom properties that what a `<use>` shows has asked for. No query finds those users below the element that sets one. */
export const copiedVariables = new Set<string>();
