/**
 * The retained tree of an SVG: one `Part` for each element that can draw. A part keeps what was read of its element, and
 * the item made of that. A change reads one part again, and a new transform above it reads nothing.
 */
import { offset, rectAt, type Rect } from '../geometry/rects.js';
import type { Fonts } from '../raster/font.js';
import { SVGChange } from './changes.js';
import { clipToViewport } from './clip.js';
import { sameContext, type Context, type Subject } from './context.js';
import { applyEffects } from './effects.js';
import { embeddedItem } from './embedded.js';
import { groupOf, together, Unsupported, type Item } from './items.js';
import { IDENTITY, isInvertible, multiply, sameMatrix, scaleOf, translated } from './matrix.js';
import { readOutline, SHAPES, type Outline } from './outline.js';
import { hrefOf } from './paint-servers.js';
import { shapeItems } from './shape.js';
import type { SVGStyle } from './style.js';
import { TextBlock } from './text.js';
import { readTransform } from './transform.js';
import { attributeLength, viewportOf } from './viewport.js';

/** What a part needs of the SVG that it is in. */
export interface PartOwner {
  readonly fonts: Fonts;
  damage(rect: Rect): void;
  find(url: string, from: Element): Element | null;
  /** The part for an element that is referred to, which all its users share. */
  resource(element: Element): Part;
  /** A part for `element` below `parent`. With `isCopy`, it is shown by a `<use>`. */
  createPart(element: Element, parent: Part, isCopy: boolean): Part;
}

/** Something that the element refers to has changed. */
const REFERENCE = 128;
const EVERYTHING = 255;
const CONTAINERS = /^(g|a|svg|switch|use)$/;
const LEAVES = /^(text|image|foreignObject)$/;

export class Part implements Subject {
  item: Item | null = null;
  children: Part[] = [];
  readonly element: Element;
  private pending = EVERYTHING;
  private pendingBelow = false;
  private context?: Context;
  private transform = IDENTITY;
  private outline?: Outline;
  private text?: TextBlock;
  private refers = false;
  /** Its transform or effects depend on all of its content, so that any change in it may show anywhere. */
  private isWhole = false;
  private isBuilding = false;

  constructor(
    private readonly owner: PartOwner,
    readonly style: SVGStyle,
    readonly parent: Part | null,
    readonly isCopy: boolean,
  ) {
    this.element = style.element;
  }

  get isStale(): boolean {
    return !!this.pending || this.pendingBelow;
  }

  /** Whether its own geometry, such as its `viewBox`, may have changed. */
  get isReshaped(): boolean {
    return !!(this.pending & SVGChange.Geometry);
  }

  /** Takes `SVGChange` bits. */
  mark(change: number): void {
    this.pending |= change;
    for (let above = this.parent; above; above = above.parent) above.pendingBelow = true;
  }

  /** Marks all that refers to anything, from here down. */
  markReferrers(): void {
    if (this.refers) this.mark(REFERENCE);
    for (const child of this.children) child.markReferrers();
  }

  /** Brings `item` up to date. With `reports`, what changes is damaged. */
  build(context: Context, reports: boolean): Item | null {
    const known = this.context;
    const moved = !known || !sameContext(known, context);
    if (this.isBuilding) return null;
    if (!moved && !this.isStale) return this.item;
    // Percentages follow the viewport, and text is laid out for the size that it shows at.
    if (known && (known.width !== context.width || known.height !== context.height)) this.pending |= SVGChange.Style;
    else if (this.text && scaleOf(known!.matrix) !== scaleOf(context.matrix)) this.pending |= SVGChange.Geometry;
    const before = this.item;
    let changed = true;
    this.context = context;
    this.isBuilding = true;
    try {
      changed = this.read(context) || moved;
      if (changed || this.isContainer) this.item = this.assemble(context, reports && !changed);
    } catch (error) {
      // What we cannot make sense of, such as an address that is none, the browser can.
      const gap = error instanceof Unsupported ? error.message : `something that could not be read (${String(error)})`;
      [this.item, changed] = [groupOf([], gap), true];
    } finally {
      this.pending = 0;
      this.isBuilding = this.pendingBelow = false;
    }
    if (changed && reports) for (const item of [before, this.item]) if (item) this.owner.damage(item.bounds);
    return this.item;
  }

  objectBounds(): Rect {
    const { outline } = this;
    this.isWhole = true;
    if (outline) return offset(outline.path.bounds, outline.x, outline.y);
    const { x, y, width, height } = (this.element as SVGGraphicsElement).getBBox();
    return rectAt(x, y, width, height);
  }

  find(url: string, from = this.element): Element | null {
    this.refers = true;
    return this.owner.find(url, from);
  }

  styleOf(element: Element): SVGStyle {
    return this.owner.resource(element).style;
  }

  contentOf(element: Element, context: Context): Item | null {
    return this.owner.resource(element).build(context, false);
  }

  /** Only its children count: it is the outer `<svg>`, or a resource. */
  private get isBare(): boolean {
    return !this.parent;
  }

  private get isContainer(): boolean {
    return !SHAPES.test(this.element.localName) && !LEAVES.test(this.element.localName);
  }

  /** Reads what is pending, and says whether the element itself looks different. */
  private read(context: Context): boolean {
    const { style, element, pending, outline, transform } = this;
    const { localName } = element;
    const restyled = !!(pending & SVGChange.Style);
    const repainted = !!(pending & SVGChange.Paints);
    let changed = (restyled || repainted) && style.refresh(pending);
    if (localName === 'use' && (changed || pending & REFERENCE)) this.children = [];
    changed ||= !!(pending & REFERENCE) || (this.isWhole && this.isContainer);
    if (this.isBare && localName !== 'clipPath') return changed;
    // Only a change of its style can show it, and then all is read.
    if (this.isHidden(context)) return changed;
    const reshaped = restyled || !!(pending & (SVGChange.Geometry | SVGChange.Children | REFERENCE));
    if (SHAPES.test(localName)) {
      if (reshaped) this.outline = readOutline(style, context, outline);
    } else if (localName === 'text') {
      this.text ??= new TextBlock(this, this.owner.fonts);
      if (reshaped || repainted) changed = this.text.read(restyled || repainted) || changed;
    } else
      changed ||=
        !!(pending & SVGChange.Geometry) || (restyled && localName === 'image') || localName === 'foreignObject';
    if (restyled || pending & SVGChange.Transform || this.isWhole)
      this.transform = readTransform(style, context, () => this.objectBounds());
    return changed || outline !== this.outline || !sameMatrix(transform, this.transform);
  }

  private isHidden({ clipping }: Context): boolean {
    const { style } = this;
    if (this.isBare) return false;
    return (
      (style.get('display') === 'none' && this.element.localName !== 'symbol') || (!clipping && !style.alpha('opacity'))
    );
  }

  private assemble(outer: Context, reports: boolean): Item | null {
    let matrix = multiply(outer.matrix, this.transform);
    if (this.isHidden(outer) || !isInvertible(matrix)) {
      this.children = [];
      return null;
    }
    const { element, outline, text } = this;
    if (element.localName === 'use')
      matrix = translated(matrix, attributeLength(element, 'x', outer), attributeLength(element, 'y', outer));
    const context = matrix === outer.matrix ? outer : { ...outer, matrix };
    let content: Item | null;
    if (outline) content = together(shapeItems(this, outline, context));
    else if (text) content = together(text.items(context));
    else if (!this.isContainer) content = embeddedItem(this.style, context);
    else if (this.isBare) return this.content(context, reports);
    else if (/^(svg|symbol)$/.test(element.localName)) content = this.viewportContent(context, reports);
    else content = this.content(context, reports);
    this.isWhole ||= !!content && !outer.clipping && this.style.has('filter');
    return content && applyEffects(content, this, context);
  }

  /** Of an inner `<svg>` or a `<symbol>`, whose size a `<use>` may set. */
  private viewportContent(context: Context, reports: boolean): Item | null {
    const { element } = this;
    const user = this.parent!.element;
    const [width, height] = ['width', 'height'].map((name) =>
      attributeLength(user.localName === 'use' && user.hasAttribute(name) ? user : element, name, context, '100%'),
    );
    const matrix = translated(
      context.matrix,
      attributeLength(element, 'x', context),
      attributeLength(element, 'y', context),
    );
    const viewport = viewportOf(element, width, height);
    const content = this.content({ ...context, ...viewport, matrix: multiply(matrix, viewport.matrix) }, reports);
    return clipToViewport(content, this.style, matrix, width, height);
  }

  private content(context: Context, reports: boolean): Item | null {
    const inherited = (this.pending & SVGChange.Inherited) === SVGChange.Inherited;
    const isUse = this.element.localName === 'use';
    if (isUse) context = { ...context, fill: this.style.get('fill'), stroke: this.style.get('stroke') };
    if (inherited || !this.children.length || this.pending & (isUse ? SVGChange.Geometry : SVGChange.Children))
      this.syncChildren(reports);
    const items: Item[] = [];
    for (const child of this.children) {
      if (inherited && !isUse) child.pending |= SVGChange.Inherited;
      child.pending |= this.pending & (isUse ? SVGChange.Geometry : SVGChange.Paints);
      const item = child.build(context, reports);
      if (item) items.push(item);
    }
    return together(items);
  }

  private childElements(): Element[] {
    const { element } = this;
    const elements: Element[] = [];
    const draws = ({ localName }: Element): boolean =>
      SHAPES.test(localName) || CONTAINERS.test(localName) || LEAVES.test(localName);
    if (element.localName === 'use') {
      const target = hrefOf(element) ? this.find(hrefOf(element)) : null;
      if (!target || !(draws(target) || target.localName === 'symbol')) return elements;
      for (let above: Part | null = this.parent; above; above = above.parent)
        if (above.element === target) return elements;
      return [target];
    }
    for (let child = element.firstElementChild; child; child = child.nextElementSibling)
      if (draws(child)) elements.push(child);
    if (element.localName !== 'switch') return elements;
    if (elements[0]?.matches('[systemLanguage],[requiredExtensions]'))
      throw new Unsupported('a <switch> with conditions');
    return elements.slice(0, 1);
  }

  private syncChildren(reports: boolean): void {
    const old = this.children;
    const known = new Map(old.map((child) => [child.element, child]));
    const isCopy = this.isCopy || this.element.localName === 'use';
    this.children = this.childElements().map(
      (element) => known.get(element) ?? this.owner.createPart(element, this, isCopy),
    );
    if (!reports) return;
    const kept = new Set(this.children);
    const survivors = this.children.filter((child) => child.context);
    let next = 0;
    // What has gone, and what has another place in the paint order.
    for (const child of old)
      if ((!kept.has(child) || survivors[next++] !== child) && child.item) this.owner.damage(child.item.bounds);
  }
}
