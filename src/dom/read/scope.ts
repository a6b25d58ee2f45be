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
  private readonly styleIndex: StyleIndex;
  private indexIsStale = true;

  constructor(
    readonly document: Document,
    readonly scratch: Scratch,
  ) {
    this.watcher = watchPage(document);
    this.fonts = new Fonts(this.watcher, scratch);
    this.styleIndex = new StyleIndex(this.watcher);
  }

  get index(): StyleIndex {
    this.styleIndex.update(this.indexIsStale);
    this.indexIsStale = false;
    return this.styleIndex;
  }

  /** Forgets what was learnt from the old tree and the old style sheets. */
  reset(): void {
    this.indexIsStale = true;
    this.counts = false;
    this.topLayer.clear();
  }
}
