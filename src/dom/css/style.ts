import type { Sides } from '../geometry/rects.js';
import { parseColor, type Color } from './color.js';
import { fourSides, resolve, spaceList } from './values.js';

/**
 * The computed style of one box. A property is read from the DOM when first asked for and then kept, so the
 * properties held are exactly those that the picture depends on, and `refresh` need compare no others.
 */
export class Style {
  private readonly values = new Map<string, string>();
  private derived: Map<unknown, unknown> | null = null;
  private readonly computed: CSSStyleDeclaration;
  private zoom: number;

  constructor(
    private readonly element: Element,
    pseudoElement?: string,
  ) {
    this.computed = getComputedStyle(element, pseudoElement);
    this.zoom = element.currentCSSZoom ?? 1;
  }

  /** The current value, for properties that follow the layout. Under CSS `zoom`, lengths come as they are drawn. */
  live(name: string): string {
    const value = this.computed.getPropertyValue(name);
    if (this.zoom === 1 || value.includes('"')) return value;
    return value.replace(/[\d.]+(?=px)/g, (length) => String(+length * this.zoom));
  }

  get(name: string): string {
    let value = this.values.get(name);
    if (value === undefined) this.values.set(name, (value = this.live(name)));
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
    return fourSides(spaceList(this.get(name) || '0').map((side) => resolve(side)));
  }

  /** `compute(this)`, kept until a property changes. */
  derive<Value>(compute: (style: Style) => Value): Value {
    const derived = (this.derived ??= new Map());
    if (!derived.has(compute)) derived.set(compute, compute(this));
    return derived.get(compute) as Value;
  }

  /** Reads the named properties again, or else all that are held. Returns those that changed. */
  refresh(names?: readonly string[]): string[] {
    const changed: string[] = [];
    if (!names) this.zoom = this.element.currentCSSZoom ?? 1;
    for (const name of names ?? this.values.keys()) {
      const known = this.values.get(name);
      if (known === undefined) continue;
      const value = this.live(name);
      if (value === known) continue;
      this.values.set(name, value);
      changed.push(name);
    }
    if (changed.length) this.derived = null;
    return changed;
  }
}
