/** Gives a lent element the host's style sheets and fonts. */
import type { Hooks } from '../../realm/hooks.js';
import type { Root } from '../../watch/rules.js';
import { wrapSetters } from './accessors.js';
import type { Loan } from './loans.js';
import { adoptable, copyRules, registerCopy, rulesOf } from './sheet-copies.js';

type SheetOwner = HTMLStyleElement | HTMLLinkElement;

interface Mirrored {
  sheet: CSSStyleSheet;
  media: string;
  copy: SheetOwner;
}

const mirrors = new Set<SheetMirror>();

const mediaOf = (sheet: CSSStyleSheet): string => (sheet.disabled ? 'not all' : sheet.media.mediaText);

/** Keeps copies of the host's sheets in a view, as they come and go. */
export class SheetMirror {
  private mirrored: Mirrored[] = [];
  private adopted: CSSStyleSheet[] = [];
  private fontCount = 0;

  constructor(
    private readonly roots: Root[],
    private readonly loan: Loan,
  ) {
    mirrors.add(this);
    loan.hooks.defer(() => mirrors.delete(this));
    this.update();
  }

  /** Cheap, and makes no garbage, when nothing has changed. */
  update(): void {
    this.lendFonts();
    if (!this.hasOwnedSheets()) this.mirrorOwnedSheets();
    if (!this.hasAdoptedSheets()) this.mirrorAdoptedSheets();
  }

  private lendFonts(): void {
    const { fonts } = this.roots[0] as Document;
    if (fonts.size === this.fontCount) return;
    this.fontCount = fonts.size;
    for (const font of fonts) {
      try {
        this.loan.document.fonts.add(font);
      } catch {
        // It belongs to an @font-face rule, which comes with its sheet.
      }
    }
  }

  private matches(entry: Mirrored | undefined, sheet: CSSStyleSheet): boolean {
    if (entry?.sheet !== sheet || entry.media !== mediaOf(sheet)) return false;
    return !!sheet.href || !entry.copy.sheet || entry.copy.sheet.cssRules.length === sheet.cssRules.length;
  }

  private hasOwnedSheets(): boolean {
    let at = 0;
    for (let r = 0; r < this.roots.length; r++) {
      const { styleSheets } = this.roots[r];
      for (let i = 0; i < styleSheets.length; i++) if (!this.matches(this.mirrored[at++], styleSheets[i])) return false;
    }
    return at === this.mirrored.length;
  }

  private hasAdoptedSheets(): boolean {
    let at = 0;
    for (let r = 0; r < this.roots.length; r++) {
      const { adoptedStyleSheets } = this.roots[r];
      for (let i = 0; i < adoptedStyleSheets.length; i++)
        if (this.adopted[at++] !== adoptedStyleSheets[i]) return false;
    }
    return at === this.adopted.length;
  }

  private mirrorOwnedSheets(): void {
    const { head } = this.loan.document;
    const stale = new Map(this.mirrored.map((entry) => [entry.sheet, entry]));
    const sheets = this.roots.flatMap((root) => [...root.styleSheets]);
    const kept = sheets.map((sheet) => (this.matches(stale.get(sheet), sheet) ? stale.get(sheet) : undefined));
    for (const entry of kept) if (entry) stale.delete(entry.sheet);
    for (const { copy } of stale.values()) copy.remove();
    let next = head.firstChild;
    this.mirrored = sheets.map((sheet, at) => {
      const entry = kept[at] ?? { sheet, media: mediaOf(sheet), copy: this.copyOwner(sheet) };
      if (entry.copy === next) next = next.nextSibling;
      else this.insert(entry, next);
      return entry;
    });
  }

  /** The same text passes the host's Content-Security-Policy by the same hash. What scripts have made of it follows. */
  private copyOwner({ href, ownerNode }: CSSStyleSheet): SheetOwner {
    const { document } = this.loan;
    const { nonce, crossOrigin, textContent } = ownerNode as HTMLLinkElement;
    return href
      ? Object.assign(document.createElement('link'), { nonce, rel: 'stylesheet', crossOrigin, href })
      : Object.assign(document.createElement('style'), { nonce, textContent });
  }

  private insert({ sheet, media, copy }: Mirrored, next: Node | null): void {
    const fill = (): void => {
      if (copy.sheet && rulesOf(copy.sheet)?.length !== undefined) copyRules(sheet, copy.sheet);
    };
    copy.media = media;
    this.loan.document.head.insertBefore(copy, next);
    registerCopy(this.loan, sheet, () => copy.sheet);
    if (sheet.href)
      copy.addEventListener('load', () => rulesOf(sheet)?.length !== rulesOf(copy.sheet!)?.length && fill());
    else fill();
  }

  private mirrorAdoptedSheets(): void {
    const { loan } = this;
    const stale = this.adopted.map((sheet) => adoptable(loan, sheet));
    this.adopted = this.roots.flatMap((root) => [...root.adoptedStyleSheets]);
    const others = loan.document.adoptedStyleSheets.filter((sheet) => !stale.includes(sheet));
    loan.document.adoptedStyleSheets = [...others, ...this.adopted];
  }
}

/** Mirrors a <style> as soon as it is added or filled. Anything else shows in the next frame. */
export function followStyleElements(hooks: Hooks): void {
  const update = (): void => mirrors.forEach((mirror) => mirror.update());
  const insertions = 'appendChild insertBefore append prepend replaceChild removeChild insertAdjacentElement';
  for (const owner of [document.head, HTMLStyleElement.prototype]) {
    hooks.wrap(owner, insertions, (parent, args, native) => {
      const result = native(...args);
      if (parent.isConnected) update();
      return result;
    });
  }
  wrapSetters(hooks, HTMLStyleElement.prototype, 'textContent innerHTML innerText', (style, text, native) => {
    native(text);
    if (style.isConnected) update();
  });
}
