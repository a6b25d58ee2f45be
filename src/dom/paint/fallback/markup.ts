/**
 * XML as plain objects. Real elements would parse each `style` attribute as it is set, which costs time and which a Content
 * Security Policy reports.
 */
export class Tag {
  readonly attributes = new Map<string, string>();
  /** Strings are text. */
  readonly children: (Tag | string)[] = [];

  constructor(
    readonly name: string,
    namespace: string | null,
    attributes: Record<string, string | number> = {},
  ) {
    if (namespace) this.attributes.set('xmlns', namespace);
    for (const [key, value] of Object.entries(attributes)) this.attributes.set(key, `${value}`);
  }

  append(...children: (Tag | string)[]): this {
    this.children.push(...children);
    return this;
  }

  toString(): string {
    let text = `<${this.name}`;
    for (const [name, value] of this.attributes) text += ` ${name}="${escape(value)}"`;
    return `${text}>${this.children.map((child) => (child instanceof Tag ? child : escape(child))).join('')}</${this.name}>`;
  }
}

/** XML has no way to write control characters or half a surrogate pair. */
const escape = (text: string): string =>
  text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '')
    .replace(/[&<>"\n]/g, (char) => `&#${char.charCodeAt(0)};`);
