/**
 * Properties in groups, as bits. A set of groups is an *impact*: what a rule or a change can set. It tells which of a
 * box's properties to read again, whether to look at its descendants, and whether anything can have moved.
 */

export const Group = {
  Transform: 1 << 0,
  /** `translate`, `rotate` and `scale`. */
  Motion: 1 << 1,
  Opacity: 1 << 2,
  Effects: 1 << 3,
  Depth: 1 << 4,
  Background: 1 << 5,
  BorderColor: 1 << 6,
  Corners: 1 << 7,
  BorderImage: 1 << 8,
  Shadow: 1 << 9,
  Outline: 1 << 10,
  Stacking: 1 << 11,
  /** What the content of replaced elements and controls looks like. */
  Replaced: 1 << 12,
  Animation: 1 << 13,
  Color: 1 << 14,
  /** Inherited, and no part of layout. */
  Ink: 1 << 15,
  Decoration: 1 << 16,
  Geometry: 1 << 17,
  Padding: 1 << 18,
  Border: 1 << 19,
  Position: 1 << 20,
  Overflow: 1 << 21,
  Display: 1 << 22,
  Content: 1 << 23,
  Counters: 1 << 24,
  Rare: 1 << 25,
  Font: 1 << 26,
  Text: 1 << 27,
  /** Inherited layout of which boxes hold little. */
  Flow: 1 << 28,
  /** Properties that are not known here. Declaring one stands for declaring all. */
  Other: 1 << 29,
  Custom: 1 << 30,
} as const;

const { Transform, Motion, Opacity, Effects, Background, BorderColor, Shadow, Outline, Replaced, Color, Ink } = Group;
const { Decoration, Geometry, Padding, Border, Position, Overflow, Display, Content, Counters, Rare } = Group;
const InheritedLayout = Group.Font | Group.Text | Group.Flow;

export const Impact = {
  /** How a box is put together with others, and nothing within it. */
  Composite: Transform | Motion | Opacity,
  /** What can draw in `currentcolor`. */
  Colored: Color | Ink | Decoration | Background | BorderColor | Group.BorderImage | Shadow | Outline | Effects | Rare,
  /** What changes only the pixels within a box's bounds. */
  Surface: Color | Background | BorderColor | Group.Corners,
  Layout: Geometry | Padding | Border | Position | Overflow | Display | Content | Counters | Rare | InheritedLayout,
  /** Nothing in particular: all that a box holds is compared. */
  Held: Group.Animation,
  Inherited: Color | Ink | Decoration | Replaced | InheritedLayout,
  All: Group.Custom - 1,
} as const;

/** Longhands and shorthands, without a vendor's prefix. */
const NAMES: [RegExp, number][] = [
  [/^--/, Group.Custom],
  [/^transform$/, Transform],
  [/^(translate|rotate|scale)$/, Motion],
  [/^opacity$/, Opacity],
  [/^(filter|backdrop-filter|clip|clip-path|mask(?!-box|-border).*|mix-blend-mode|isolation)$/, Effects],
  [/^(transform-|perspective|backface-|will-change)/, Group.Depth],
  [/^background/, Background],
  [/^border-image/, Group.BorderImage],
  [/^(border-.*radius|corner-.*shape)$/, Group.Corners],
  [/^border-.*color$/, BorderColor],
  [/^border-(collapse|.*spacing)$/, Group.Flow],
  [/^border$/, Border | BorderColor | Group.BorderImage],
  [/^border-.*(width|style)$/, Border],
  [/^border-/, Border | BorderColor],
  [/^box-shadow$/, Shadow],
  [/^outline/, Outline],
  [/^z-index$/, Group.Stacking],
  [/^(object-|image-rendering|accent-color|caret-color|fill|stroke|stop-|shape-rendering)/, Replaced],
  [/^(animation|transition)/, Group.Animation],
  [/^(cursor|pointer-events|touch-action|user-|tap-highlight|font-smoothing|overscroll-|scroll-)/, 0],
  [/^(color|text-fill-color)$/, Color],
  [/^(text-shadow|text-stroke|paint-order)/, Ink],
  [/^text-(decoration|underline)/, Decoration],
  [/^padding/, Padding],
  [/^((min-|max-)?(width|height|(inline|block)-size)|top|left|right|bottom|inset|margin|aspect-ratio)/, Geometry],
  [/^(flex|grid|(row-|column-)?gap|order|align-|justify-|place-|box-(sizing|align|pack|flex|orient|dir))/, Geometry],
  [/^(vertical-align|clear|table-layout|resize|appearance)$/, Geometry],
  [/^(position|float)/, Position],
  [/^overflow(-[xy]|-clip-margin|-anchor)?$/, Overflow],
  [/^display$/, Display],
  [/^content$/, Content],
  [/^counter-/, Counters],
  [/^(text-overflow|line-clamp|column|break-|page-break-|box-decoration-break)/, Rare],
  [/^font-(family|size|weight|style)$/, Group.Font],
  [/^font$/, InheritedLayout],
  [/^(font-|letter-spacing|text-(transform|rendering|emphasis|security|orientation)|visibility)/, Group.Text],
  [/^(line-height|text-(align|indent|wrap|size-adjust)|white-space|word-|overflow-wrap|hyphens|tab-size)/, Group.Flow],
  [/^(list-style|quotes|caption-side|empty-cells|orphans|widows|unicode-bidi|scrollbar-|speak)/, Group.Flow],
];
const groups = new Map<string, number>();

export function groupOf(name: string): number {
  let group = groups.get(name);
  if (group !== undefined) return group;
  const bare = name.replace(/^-[a-z]+-/, '');
  group = NAMES.find(([pattern]) => pattern.test(bare))?.[1] ?? Impact.All;
  if (groups.size < 2000) groups.set(name, group);
  return group;
}

export function impactOf(properties: Iterable<string>): number {
  let impact = 0;
  for (const name of properties) impact |= groupOf(name);
  return impact;
}

/** The groups whose computed values can follow a change in `impact`. */
export function withDependents(impact: number): number {
  // Lengths follow the font, a new animation can set anything, and a box's display follows its position.
  if (impact & (InheritedLayout | Group.Animation | Display | Position)) return Impact.All;
  // A transform's origin lies in the box that `transform-box` names.
  return impact | (impact & Color && Impact.Colored | Replaced) | (impact & Group.Depth && Transform);
}

/** The declarations of a `style` attribute, or of a rule's text. */
export const declarationsOf = (text: string | null): string[] => text?.match(/[^;\s][^;]*/g) ?? [];

export function nameOf(declaration: string): string {
  const name = declaration.slice(0, declaration.indexOf(':')).trim();
  return name.startsWith('--') ? name : name.toLowerCase();
}

/** The properties in which two `style` attributes differ. */
export function changedProperties(before: string | null, after: string | null): string[] {
  const [old, now] = [declarationsOf(before), declarationsOf(after)];
  const changed = [...old.filter((part) => !now.includes(part)), ...now.filter((part) => !old.includes(part))];
  // In another order, another of two declarations may win.
  return (changed.length ? changed : now).map(nameOf);
}
