/**
 * A style sheet from another origin hides its rules, and then any change may restyle anything. Most such servers, those
 * of web fonts among them, do let a script fetch the text, and a copy of the rules serves our indexes as well.
 */
export class ForeignSheets {
  private readonly copies = new Map<string, CSSStyleSheet | null>();

  /** `arrived` is called when there is a new copy. */
  constructor(private readonly arrived: () => void) {}

  /** Null until the copy has come, and if none can. */
  copyOf({ href }: Partial<CSSStyleSheet>): CSSStyleSheet | null {
    if (href && !this.copies.has(href)) this.fetch(href).catch(() => {});
    return this.copies.get(href!) ?? null;
  }

  private async fetch(href: string): Promise<void> {
    this.copies.set(href, null);
    const response = await fetch(href, { cache: 'force-cache' });
    const text = await response.text();
    // A constructed sheet drops its imports.
    if (!response.ok || /@import/i.test(text)) return;
    this.copies.set(href, await new CSSStyleSheet().replace(text));
    this.arrived();
  }
}
