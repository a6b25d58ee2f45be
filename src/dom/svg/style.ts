import { memoize } from '../css/values.js';
import { SVGChange } from './changes.js';

/** The least change that can reach a property. */
const changeFor = memoize((name): number => {
  if (/^(fill|stroke|color|filter|text-shadow)$/.test(name)) return SVGChange.Colors;
  return /^(fill|stroke|paint-order|shape-rendering)/.test(name)
    ? SVGChange.Paints & ~SVGChange.Colors
    : SVGChange.Style;
});

/** The properties of one SVG element. Each is read when first asked for and then kept, so only those that matter are compared. */
export abstract class SVGStyle {
  protected readonly values = new Map<string, string>();

  constructor(readonly element: Element) {}

  /** The current value, which is not kept. */
  abstract live(name: string): string;

  get(name: string): string {
    let value = this.values.get(name);
    if (value === undefined) this.values.set(name, (value = this.live(name)));
    return value;
  }

  /** Whether a property is anything but `none`, `normal` or unknown to this browser. */
  has(name: string): boolean {
    const value = this.get(name);
    return value !== 'none' && value !== 'normal' && value !== '';
  }

  /** An opacity, from 0 to 1. */
  alpha(name: string): number {
    const value = this.get(name);
    return Math.max(0, Math.min(1, parseFloat(value || '1') / (value.endsWith('%') ? 100 : 1)));
  }

  /** Reads again what is kept and what `change` can have reached, and says whether any of it has changed. */
  refresh(change: number = SVGChange.Style): boolean {
    let changed = false;
    for (const [name, known] of this.values) {
      const value = change & (SVGChange.Style | changeFor(name)) ? this.live(name) : known;
      if (value === known) continue;
      this.values.set(name, value);
      changed = true;
    }
    return changed;
  }
}

/** For an element that is drawn where it stands, so that the browser has its style. */
export class ComputedStyle extends SVGStyle {
  private readonly computed = getComputedStyle(this.element);

  live(name: string): string {
    return this.computed.getPropertyValue(name);
  }
}
