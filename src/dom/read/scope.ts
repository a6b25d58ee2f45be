import { Fonts } from '../raster/font.js';
import { watchPage, type PageWatcher } from '../watch/page-watcher.js';
import { StyleIndex } from '../watch/style-index.js';
import type { Scratch } from '../host/scratch.js';

/** One document of a view: the page itself, or a same-origin frame in it. */
export class DocumentScope<Box> {
  readonly watcher: PageWatcher;
  readonly fonts: Fonts;
  /** Fixed boxes are anchored to the viewport. Its child, the page, scrolls. */
  viewport!: Box;
  page!: Box;
  readonly topLayer = new Set<Box>();
  /** Whether any box shows a counter or a quote. */
  counts = false;
  private styleIndex: StyleIndex | null = null;
  private indexedVersion = -1;

  constructor(
    readonly document: Document,
    readonly scratch: Scratch,
  ) {
    this.watcher = watchPage(document);
    this.fonts = new Fonts(this.watcher, scratch);
  }

  get index(): StyleIndex {
    if (!this.styleIndex) this.renewIndex(() => false);
    return this.styleIndex!;
  }

  /** Indexes the style sheets anew if they have changed. False if that has to go on later, as `isOver` said so. */
  renewIndex(isOver: () => boolean): boolean {
    const { sheetVersion } = this.watcher;
    if (this.indexedVersion !== sheetVersion) this.styleIndex = new StyleIndex(this.watcher);
    this.indexedVersion = sheetVersion;
    return this.styleIndex!.build(isOver);
  }

  /** Forgets what was learnt from the old tree. */
  reset(): void {
    this.counts = false;
    this.topLayer.clear();
  }
}
