import type { Sides } from '../geometry/rects.js';
import { Group, groupOf, Impact } from '../watch/impact.js';
import { parseColor, type Color } from './color.js';
import { fourSides, memoize, resolve, spaceList } from './values.js';

/** Properties whose initial value is the same for every element, by that value. */
const INITIAL = {
  none: 'transform translate rotate scale filter backdrop-filter clip-path mask-image perspective background-image border-style border-image-source box-shadow outline-style float text-decoration-line counter-reset counter-increment counter-set -webkit-line-clamp contain -webkit-box-reflect offset-path -webkit-mask-box-image-source',
  auto: 'clip isolation will-change z-index position-anchor column-count column-width',
  normal: 'content mix-blend-mode background-blend-mode container-type',
  visible: 'backface-visibility overflow content-visibility',
  '0px': 'border-width border-radius padding',
  'rgba(0, 0, 0, 0)': 'background-color',
  1: 'opacity',
  'border-box': 'background-clip',
  flat: 'transform-style',
  'superellipse(1)': 'corner-shape',
  static: 'position',
  clip: 'text-overflow',
};
const INHERITED =
  'color -webkit-text-fill-color text-shadow -webkit-text-stroke-width font-family font-size font-weight font-style font-stretch font-variant-caps font-variant-numeric font-variant-ligatures font-feature-settings font-variation-settings font-kerning text-rendering letter-spacing text-transform visibility text-emphasis-style -webkit-text-security -webkit-locale direction writing-mode';

interface Property {
  group: number;
  inherited: boolean;
  initial: string | undefined;
}

const properties = new Map<string, Property>();

function propertyOf(name: string): Property {
  let property = properties.get(name);
  if (property) return property;
  const isIn = (list: string): boolean => list.split(' ').includes(name);
  const initial = Object.entries(INITIAL).find(([, list]) => isIn(list))?.[0];
  const group = groupOf(name) === Impact.All ? Group.Other : groupOf(name);
  properties.set(name, (property = { group, inherited: isIn(INHERITED), initial }));
  return property;
}

const WITH_INITIAL = Object.values(INITIAL).flatMap((list) => list.split(' '));
/** Those that are not read where nothing declares them. */
export const SPARED_PROPERTIES = [...WITH_INITIAL, ...INHERITED.split(' ')];

/** Works something out from a style. With `inherits`, it depends only on inherited properties in those groups. */
export type Derivation<Value> = ((style: Style) => Value) & { inherits?: number };

const parseSides = memoize((text): Sides => fourSides(spaceList(text).map((side) => resolve(side))));

/** A new transform or opacity says nothing of the rest. */
const COMPOSITED = ['transform', 'translate', 'rotate', 'scale', 'opacity'];

/**
 * The computed style of one box. A property is read when first asked for and then kept, so the properties held are
 * exactly those that the picture depends on, and `refresh` need compare no others.
 */
export class Style {
  private readonly values = new Map<string, string>();
  /** The groups of those properties. */
  private held = 0;
  private derived: Map<unknown, unknown> | null = null;
  /** What it has derived by asking its parent, and so holds no property for. */
  private borrowed: Map<Derivation<unknown>, unknown> | null = null;
  private computed: CSSStyleDeclaration | null = null;
  private zoom = 1;

  /** Only properties in the `declared` groups are read from the DOM. The others are initial, or those of `parent`. */
  constructor(
    private readonly element: Element,
    private readonly pseudoElement?: string,
    private readonly parent: Style | null = null,
    private declared: number = Impact.All,
  ) {
    this.readZoom();
  }

  /** Whether anything can declare a property in these groups. */
  mayHave(groups: number): boolean {
    return !!(this.declared & groups);
  }

  /** From now on, something can declare these groups. None is ever taken back, as a transition may still be running. */
  declare(groups: number): void {
    const added = groups & Impact.All & ~this.declared;
    if (!added) return;
    // Initial values are not kept, so any of them may have been asked for.
    for (const name of WITH_INITIAL) {
      const { group, initial } = propertyOf(name);
      if (!(group & added) || group & this.declared) continue;
      this.values.set(name, initial!);
      this.held |= group;
    }
    this.declared |= added;
  }

  /** The current value, for properties that follow the layout. Under CSS `zoom`, lengths come as they are drawn. */
  live(name: string): string {
    const value = (this.computed ??= getComputedStyle(this.element, this.pseudoElement)).getPropertyValue(name);
    if (this.zoom === 1 || value.includes('"')) return value;
    return value.replace(/[\d.]+(?=px)/g, (length) => String(+length * this.zoom));
  }

  get(name: string): string {
    const property = propertyOf(name);
    if (property.initial && !(this.declared & property.group)) return property.initial;
    let value = this.values.get(name);
    if (value !== undefined) return value;
    this.held |= property.group;
    this.values.set(name, (value = this.current(name, property)));
    return value;
  }

  /** Whether a property is anything but `none`, `auto`, `normal` or unknown to this browser. */
  has(name: string): boolean {
    const value = this.get(name);
    return value !== 'none' && value !== 'auto' && value !== 'normal' && value !== '';
  }

  get outlined(): boolean {
    return this.get('outline-style') !== 'none';
  }

  px(name: string, basis = 0): number {
    return resolve(this.get(name), basis);
  }

  color(name: string): Color {
    return parseColor(this.get(name));
  }

  /** A shorthand of four lengths, such as `padding`. */
  sides(name: string): Sides {
    return parseSides(this.get(name) || '0');
  }

  /** `compute(this)`, kept until a property changes. It must not depend on the transform or the opacity. */
  derive<Value>(compute: Derivation<Value>): Value {
    const derived = (this.derived ??= new Map());
    let value = derived.get(compute);
    if (value !== undefined) return value as Value;
    if (compute.inherits && this.parent && !(this.declared & compute.inherits)) {
      (this.borrowed ??= new Map()).set(compute, (value = this.parent.derive(compute)));
      this.held |= compute.inherits;
    } else value = compute(this);
    derived.set(compute, value);
    return value as Value;
  }

  /** Reads again the named properties, or those in some groups, as far as they are held. Returns those that changed. */
  refresh(which: readonly string[] | number): string[] {
    const changed: string[] = [];
    const groups = typeof which === 'number' ? which : Impact.All;
    if (which === Impact.All) this.readZoom();
    if (!(groups & this.held)) return changed;
    const names = typeof which !== 'number' ? which : groups & ~Impact.Composite ? this.values.keys() : COMPOSITED;
    for (const name of names) {
      const property = propertyOf(name);
      const known = property.group & groups ? this.values.get(name) : undefined;
      if (known === undefined) continue;
      const value = this.current(name, property);
      if (value === known) continue;
      this.values.set(name, value);
      changed.push(name);
      if (property.group & ~Impact.Composite) this.derived = null;
    }
    for (const [compute, value] of typeof which === 'number' && this.borrowed ? [...this.borrowed] : []) {
      if (!(compute.inherits! & groups)) continue;
      this.derived = null;
      this.borrowed!.delete(compute);
      if (this.derive(compute) !== value) changed.push('font');
    }
    return changed;
  }

  private current(name: string, property: Property): string {
    if (this.declared & property.group) return this.live(name);
    const inherited = property.inherited ? this.parent?.get(name) : undefined;
    // A shadow may be inherited in `currentcolor`.
    const isRecolored = name === 'text-shadow' && inherited !== 'none' && this.mayHave(Group.Color);
    return inherited === undefined || isRecolored ? this.live(name) : inherited;
  }

  private readZoom(): void {
    this.zoom = !this.mayHave(Group.Other) && this.parent ? this.parent.zoom : (this.element.currentCSSZoom ?? 1);
  }
}
