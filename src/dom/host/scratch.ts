import type { PageWatcher } from '../watch/page-watcher.js';
import { forEachRule, sheetsOf } from '../watch/rules.js';
import { withTrustedHTML } from './policy.js';

const HIDDEN = 'all:initial;position:fixed;left:0;top:0;width:1px;height:1px;visibility:hidden;contain:strict';

/** The URLs of a rule's value, made absolute. */
export const absoluteURLs = (value: string, rule: CSSRule, document: Document): string =>
  value.replace(
    /url\("([^"]*)"\)/g,
    (_, url) => `url("${new URL(url, rule.parentStyleSheet?.href ?? document.baseURI).href}")`,
  );

export function fontFaceRules(document: Document): CSSFontFaceRule[] {
  const rules: CSSFontFaceRule[] = [];
  forEachRule(
    sheetsOf(document),
    (rule) => rule.type === CSSRule.FONT_FACE_RULE && rules.push(rule as CSSFontFaceRule),
  );
  return rules;
}

/**
 * A hidden document of our own. Pseudo-elements and the text in fields have no rectangles, so we lay out stand-ins
 * ("ghosts") for them here, where the page's scripts, selectors and observers cannot notice.
 */
export class Scratch {
  private frame: HTMLIFrameElement | null = null;
  private fontsOf: PageWatcher | null = null;
  private fontVersion = 0;
  private ratio = [0, 1];
  private readonly copies = new WeakMap<CSSFontFaceRule, FontFace>();

  /** The document, with the fonts of `page` in it. */
  open(page: PageWatcher): Document {
    if (!this.frame?.contentDocument) {
      this.frame = document.createElement('iframe');
      this.frame.style.cssText = HIDDEN;
      this.frame.inert = true;
      document.documentElement.append(this.frame);
      const inner = this.frame.contentDocument!;
      withTrustedHTML('<!doctype html><body>', (html) => inner.write(html));
      inner.close();
      inner.body.style.margin = '0';
      this.fontsOf = null;
    }
    const inner = this.frame.contentDocument!;
    if (page.document.fonts.size ? this.fontsOf !== page || this.fontVersion !== page.fontVersion : this.fontsOf) {
      this.lendFonts(inner.fonts, page);
    }
    return inner;
  }

  /** Runs `read` while `ghost` is laid out. */
  layOut<Result>(ghost: Element, read: () => Result): Result {
    ghost.ownerDocument.body.append(ghost);
    try {
      return read();
    } finally {
      ghost.remove();
    }
  }

  /**
   * The browser's own pixels in a CSS px. That is `devicePixelRatio` on a real screen, but 1 where a screen is
   * emulated, so we ask how thin a border can be.
   */
  pixelRatio(page: PageWatcher): number {
    if (this.ratio[0] !== devicePixelRatio) {
      const probe = this.open(page).createElement('div');
      probe.style.border = '0.01px solid';
      const width = this.layOut(probe, () => parseFloat(getComputedStyle(probe).borderTopWidth));
      this.ratio = [devicePixelRatio, +(1 / width).toFixed(3) || 1];
    }
    return this.ratio[1];
  }

  /** Lets go of a page's fonts. */
  forget(page: PageWatcher): void {
    if (this.fontsOf !== page) return;
    this.frame?.contentDocument?.fonts.clear();
    this.fontsOf = null;
  }

  dispose(): void {
    this.frame?.remove();
    this.frame = this.fontsOf = null;
  }

  private lendFonts(fonts: FontFaceSet, page: PageWatcher): void {
    fonts.clear();
    this.fontsOf = page.document.fonts.size ? page : null;
    this.fontVersion = page.fontVersion;
    let refused = false;
    page.document.fonts.forEach((face) => {
      try {
        fonts.add(face);
      } catch {
        refused = true;
      }
    });
    // Only Chromium lends a face that comes from a style sheet. Elsewhere we load it again, from the cache.
    for (const rule of refused ? fontFaceRules(page.document) : []) {
      if (!this.copies.has(rule)) {
        const get = (name: string): string | undefined => rule.style.getPropertyValue(name) || undefined;
        const face = new FontFace(
          get('font-family')?.replace(/"/g, '') ?? '',
          absoluteURLs(get('src') ?? '', rule, page.document),
          {
            weight: get('font-weight'),
            style: get('font-style'),
            stretch: get('font-stretch'),
            unicodeRange: get('unicode-range'),
          },
        );
        face.loaded.then(
          () => page.fontsChanged(),
          () => {},
        );
        this.copies.set(rule, face);
      }
      fonts.add(this.copies.get(rule)!);
    }
  }

  /** Resolves when fonts that a ghost asked for have loaded. */
  get loading(): Promise<unknown> | null {
    const fonts = this.frame?.contentDocument?.fonts;
    return fonts?.status === 'loading' ? fonts.ready : null;
  }
}
