import { heightOf, NOTHING, sameRect, union, widthOf, type Rect } from '../geometry/rects.js';
import type { Fonts } from '../raster/font.js';
import type { PageWatcher } from '../watch/page-watcher.js';
import { SVGChange } from './changes.js';
import { PLAIN_CONTEXT } from './context.js';
import type { Item } from './items.js';
import { multiply } from './matrix.js';
import { Part } from './part.js';
import { outerSVGOf, type FileSource } from './references.js';
import { Resources } from './resources.js';
import { SMILClock } from './smil.js';
import { ComputedStyle } from './style.js';
import { viewportOf } from './viewport.js';

/** More changed places than this are repainted as one. */
const MAX_DAMAGE = 16;

/** The part of each element that is drawn where it stands. One element is in one view. */
const parts = new WeakMap<Element, Part>();
const clocks = new WeakMap<Element, SMILClock>();

/** Takes `SVGChange` bits for any SVG element, and says whether it is drawn. Within text, the change is that of the `<text>`. */
export function markChanged(element: Element, change: number): boolean {
  const text = element.closest('text');
  const part = parts.get(text ?? element);
  part?.mark(change);
  if (change & SVGChange.Children ? !text : 'targetElement' in element) clocks.get(outerSVGOf(element))?.forget();
  return !!part;
}

/** One outer `<svg>`, as items that are kept true to its elements. */
export class Drawing extends Resources {
  readonly clock: SMILClock;
  private readonly root: Part;
  private context = PLAIN_CONTEXT;
  private area = NOTHING;
  private readonly damaged: Rect[] = [];

  constructor(
    private readonly svg: SVGSVGElement,
    fonts: Fonts,
    watcher: PageWatcher,
    files: FileSource,
  ) {
    super(fonts, watcher, files);
    parts.set(svg, (this.root = new Part(this, new ComputedStyle(svg), null, false)));
    clocks.set(svg, (this.clock = new SMILClock(svg)));
  }

  get item(): Item | null {
    return this.root.item;
  }

  get isStale(): boolean {
    return this.root.isStale;
  }

  /** Brings `item` up to date for content in `area`. Returns where it has changed. */
  update(area: Rect): Rect[] {
    if (this.root.isReshaped || !sameRect(area, this.area)) {
      const zoom = this.svg.currentCSSZoom ?? 1;
      const viewport = viewportOf(this.svg, widthOf(area) / zoom, heightOf(area) / zoom);
      const matrix = multiply([zoom, 0, 0, zoom, area.left, area.top], viewport.matrix);
      this.context = { ...PLAIN_CONTEXT, ...viewport, matrix };
      this.area = area;
    }
    this.copies = 0;
    this.root.build(this.context, true);
    const damaged = this.damaged.splice(0);
    return damaged.length > MAX_DAMAGE ? [damaged.reduce(union)] : damaged;
  }

  override forget(): void {
    super.forget();
    this.root.markReferrers();
  }

  override damage(rect: Rect): void {
    this.damaged.push(rect);
  }

  override createPart(element: Element, parent: Part, isCopy: boolean): Part {
    const part = super.createPart(element, parent, isCopy);
    if (!isCopy && parts.get(parent.element) === parent) parts.set(element, part);
    return part;
  }
}
