/** Brings in what the browser puts off until one of its frames finds it near the viewport. */
import type { PageWindow } from '../../realm/flat-tree.js';
import type { PageWatcher } from '../../watch/page-watcher.js';
import { forEachRule, sheetsOf } from '../../watch/rules.js';

/** How far from the viewport Chromium starts to load, in CSS px. */
const NEAR = 1250;
const RELEVANT = 'holopane-relevant';

export class LazyContent {
  /** Does what `content-visibility: auto` does for content that is near. */
  private readonly sheet: CSSStyleSheet;
  private readonly marked = new Set<Element>();
  private sheetVersion = -1;
  private selectors: string[] = [];

  constructor(
    private readonly window: PageWindow,
    private readonly watcher: PageWatcher,
  ) {
    this.sheet = new window.CSSStyleSheet();
    this.sheet.replaceSync(`[${RELEVANT}]{content-visibility:visible!important;contain:content!important}`);
  }

  reveal(): void {
    const skippable = this.findSkippable();
    for (const root of this.watcher.roots) {
      for (const image of root.querySelectorAll<HTMLImageElement>('img[loading=lazy],iframe[loading=lazy]'))
        if (!image.complete && this.isNear(image)) image.loading = 'eager';
      for (const element of root.querySelectorAll(skippable)) {
        if (this.window.getComputedStyle(element).contentVisibility !== 'auto' || !this.isNear(element)) continue;
        if (!root.adoptedStyleSheets.includes(this.sheet))
          root.adoptedStyleSheets = [...root.adoptedStyleSheets, this.sheet];
        element.toggleAttribute(RELEVANT, true);
        this.marked.add(element);
      }
    }
  }

  /** The browser decides again. */
  release(): void {
    for (const element of this.marked) element.removeAttribute(RELEVANT);
    this.marked.clear();
  }

  private findSkippable(): string {
    const { roots, sheetVersion } = this.watcher;
    if (sheetVersion !== this.sheetVersion) {
      this.sheetVersion = sheetVersion;
      this.selectors = ['[style*=content-visibility]'];
      forEachRule([...roots].flatMap(sheetsOf), (rule, selector) => {
        if ((rule as CSSStyleRule).style?.contentVisibility === 'auto') this.selectors.push(selector);
      });
    }
    return `:is(${this.selectors}):not([${RELEVANT}])`;
  }

  private isNear(element: Element): boolean {
    const { innerWidth, innerHeight } = this.window;
    const [box] = element.getClientRects();
    return (
      !!box && box.bottom > -NEAR && box.top < innerHeight + NEAR && box.right > -NEAR && box.left < innerWidth + NEAR
    );
  }
}
