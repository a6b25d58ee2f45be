/** What a change of some properties can affect, as bits. */
export const Impact = { Composite: 1, Paint: 3, Layout: 7, Inherited: 11, All: 15 } as const;

/** Whether `impact` includes all of `part`. */
export const includes = (impact: number, part: number): boolean => (impact & part) === part;

/** These change how a box is put together with others, and nothing within it. */
export const COMPOSITED = ['transform', 'translate', 'rotate', 'scale', 'opacity'];

const PAINT_ONLY =
  /^(background|transform-|box-shadow|outline|filter|backdrop-filter|clip|mask|z-index|mix-blend|border-.*(color|radius)|transition|animation|object-|will-change|cursor|pointer-events|touch-action|user-select)/;
const INHERITED_PAINT = /^(color$|fill|stroke|text-shadow|text-decoration|caret-color|accent-color)/;
const OWN_LAYOUT =
  /^((min-|max-)?(width|height)|top|left|right|bottom|inset|margin|padding|border-(?!collapse|spacing)|flex|grid|(row-|column-)?gap|order|align-|justify-|box-sizing|content$|float|clear|position|vertical-align)/;

export function impactOf(properties: Iterable<string>): number {
  let impact: number = Impact.Composite;
  for (const name of properties) {
    if (COMPOSITED.includes(name)) continue;
    impact |= PAINT_ONLY.test(name)
      ? Impact.Paint
      : INHERITED_PAINT.test(name)
        ? Impact.Inherited
        : OWN_LAYOUT.test(name)
          ? Impact.Layout
          : Impact.All;
  }
  return impact;
}

/** The properties in which two `style` attributes differ. */
export function changedProperties(before: string | null, after: string | null): string[] {
  const split = (text: string | null): string[] => (text ?? '').split(';').map((part) => part.trim());
  const [old, now] = [split(before), split(after)];
  return [...old.filter((part) => !now.includes(part)), ...now.filter((part) => !old.includes(part))]
    .filter(Boolean)
    .map((part) => part.split(':')[0].trim().toLowerCase());
}
