/** Gives a borrowed element the host's style sheets and fonts. */
import type { PageWindow } from '../realm/flat-tree.js';

function rulesOf(sheet: CSSStyleSheet): CSSRuleList | undefined {
  try {
    return sheet.cssRules;
  } catch {
    // A cross-origin sheet.
    return undefined;
  }
}

const textOf = (sheet: CSSStyleSheet): string => Array.from(rulesOf(sheet) ?? [], (rule) => rule.cssText).join('\n');

/** A constructed sheet can only be adopted in the document that made it. */
function reconstruct(sheet: CSSStyleSheet, window: PageWindow): CSSStyleSheet {
  const copy = new window.CSSStyleSheet({ media: sheet.media.mediaText, disabled: sheet.disabled });
  copy.replaceSync(textOf(sheet));
  return copy;
}

interface Mirrored {
  sheet: CSSStyleSheet;
  ruleCount: number | undefined;
  disabled: boolean;
  copy: HTMLElement;
}

/** Keeps copies of the host's sheets in a view's <head>, as sheets come and go and as CSS-in-JS adds rules to them. */
export class SheetMirror {
  private mirrored: Mirrored[] = [];
  private fontCount = 0;

  constructor(
    private readonly roots: (Document | ShadowRoot)[],
    private readonly window: PageWindow,
    placement: CSSStyleSheet,
  ) {
    window.document.adoptedStyleSheets = [placement];
    this.update();
  }

  /** Cheap, and makes no garbage, when nothing has changed. */
  update(): void {
    const { fonts } = this.roots[0] as Document;
    if (fonts.size !== this.fontCount) {
      this.fontCount = fonts.size;
      for (const font of fonts) {
        try {
          this.window.document.fonts.add(font);
        } catch {
          // It belongs to an @font-face rule, which comes with its sheet.
        }
      }
    }
    if (this.isCurrent()) return;
    const stale = this.mirrored;
    const { head } = this.window.document;
    this.mirrored = this.roots
      .flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets])
      .map((sheet) => stale.find((entry) => this.matches(entry, sheet)) ?? this.mirror(sheet));
    for (const entry of stale) if (!this.mirrored.includes(entry)) entry.copy.remove();
    this.mirrored.forEach(
      ({ copy }, i) => head.children[i] === copy || head.insertBefore(copy, head.children[i] ?? null),
    );
  }

  private matches(entry: Mirrored | undefined, sheet: CSSStyleSheet): boolean {
    return (
      entry?.sheet === sheet &&
      entry.disabled === sheet.disabled &&
      (!!sheet.href || entry.ruleCount === sheet.cssRules.length)
    );
  }

  private isCurrent(): boolean {
    let at = 0;
    for (let r = 0; r < this.roots.length; r++) {
      const { styleSheets, adoptedStyleSheets } = this.roots[r];
      for (let i = 0; i < styleSheets.length; i++) if (!this.matches(this.mirrored[at++], styleSheets[i])) return false;
      for (let i = 0; i < adoptedStyleSheets.length; i++)
        if (!this.matches(this.mirrored[at++], adoptedStyleSheets[i])) return false;
    }
    return at === this.mirrored.length;
  }

  private mirror(sheet: CSSStyleSheet): Mirrored {
    const { document } = this.window;
    const { href, disabled } = sheet;
    const owner = sheet.ownerNode as HTMLLinkElement | null;
    const media = disabled ? 'not all' : sheet.media.mediaText;
    const copy = href
      ? Object.assign(document.createElement('link'), {
          rel: 'stylesheet',
          crossOrigin: owner?.crossOrigin ?? null,
          href,
          media,
        })
      : Object.assign(document.createElement('style'), { textContent: sourceOf(sheet), media });
    copy.nonce = owner?.nonce ?? '';
    return { sheet, disabled, copy, ruleCount: rulesOf(sheet)?.length };
  }
}

/** The element's own text where it is the whole sheet: `cssText` loses shorthands that mix var() with a longhand. */
function sourceOf(sheet: CSSStyleSheet): string {
  const source = sheet.ownerNode?.textContent ?? '';
  const parsed = new CSSStyleSheet();
  parsed.replaceSync(source.replace(/@import\s[^;]*;/g, ''));
  const text = textOf(sheet);
  return text.replace(/^@import.*\n?/gm, '') === textOf(parsed) ? source : text;
}

/** Runs `move`, which drops the adopted sheets of the shadow roots in `element`, and replaces them. Returns the undo. */
export function mirrorShadowSheets(element: Element, window: PageWindow, move: () => void): () => void {
  const originals = new Map<ShadowRoot, CSSStyleSheet[]>();
  const visit = ({ shadowRoot }: Element): void => {
    if (!shadowRoot) return;
    originals.set(shadowRoot, [...shadowRoot.adoptedStyleSheets]);
    shadowRoot.querySelectorAll('*').forEach(visit);
  };
  [element, ...element.querySelectorAll('*')].forEach(visit);
  move();
  const copies = new Map(
    [...new Set([...originals.values()].flat())].map((sheet) => [sheet, reconstruct(sheet, window)]),
  );
  originals.forEach((sheets, root) => (root.adoptedStyleSheets = sheets.map((sheet) => copies.get(sheet)!)));
  return () =>
    originals.forEach((sheets, root) => root.ownerDocument === document && (root.adoptedStyleSheets = sheets));
}
