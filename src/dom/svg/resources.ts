import type { Rect } from '../geometry/rects.js';
import type { Fonts } from '../raster/font.js';
import type { PageWatcher } from '../watch/page-watcher.js';
import { InstanceStyle } from './instance-style.js';
import { Unsupported } from './items.js';
import { Part, type PartOwner } from './part.js';
import { References, type FileSource } from './references.js';
import { ComputedStyle, type SVGStyle } from './style.js';

/** A few `<use>` that show each other ten times over can ask for billions of copies. */
const MAX_COPIES = 20_000;

/** What one SVG, or one HTML box, has read of the elements that it refers to. */
export class Resources implements PartOwner {
  readonly references: References;
  /** Made since the last change. */
  protected copies = 0;
  private readonly parts = new Map<Element, Part>();

  constructor(
    readonly fonts: Fonts,
    private readonly watcher: PageWatcher,
    files: FileSource,
  ) {
    this.references = new References(files);
  }

  /** Something that it refers to has changed. */
  forget(): void {
    this.references.clear();
    this.parts.clear();
  }

  /** A resource shows only through its users, which are damaged whole. */
  damage(_rect: Rect): void {}

  find(url: string, from: Element): Element | null {
    return this.references.find(url, from);
  }

  resource(element: Element): Part {
    let part = this.parts.get(element);
    if (!part) {
      // A file has no window, and so no computed styles.
      const inFile = !element.ownerDocument.defaultView;
      this.parts.set(element, (part = new Part(this, this.styleFor(element, null, inFile), null, inFile)));
    }
    return part;
  }

  createPart(element: Element, parent: Part, isCopy: boolean): Part {
    if (isCopy && ++this.copies > MAX_COPIES) throw new Unsupported(`more than ${MAX_COPIES} copies by <use>`);
    return new Part(this, this.styleFor(element, parent.style, isCopy), parent, isCopy);
  }

  private styleFor(element: Element, parent: SVGStyle | null, isCopy: boolean): SVGStyle {
    return isCopy ? new InstanceStyle(element, parent, this.watcher.sheetVersion) : new ComputedStyle(element);
  }
}
