/** The elements that one SVG refers to by id, in its own tree or in a file such as a sprite sheet. */
import type { Root } from '../watch/rules.js';

/** Gives the SVG file at a URL, or null while it loads and if it cannot. */
export type FileSource = (url: string) => Document | null;

export function outerSVGOf(element: Element): Element {
  for (let outer; (outer = (element as SVGElement).ownerSVGElement);) element = outer;
  return element;
}

interface Found {
  root: Root;
  id: string;
  element: Element | null;
  isHidden: boolean;
}

const isHidden = (element: Element | null): boolean => !!element && !outerSVGOf(element).getClientRects().length;

/** Every element that any SVG has referred to, so that most changes need no search. */
export const referenced = new WeakSet<Element>();

export class References {
  private readonly found = new Map<string, Found>();

  constructor(private readonly files: FileSource) {}

  /** `url` is a value with `url()` in it, or a bare address. Browsers follow only the latter into another file. */
  find(url: string, from: Element): Element | null {
    const isBare = !url.includes('url(');
    const [, file, name] = (isBare ? /^([^#]*)#?(.*)/ : /url\(["']?([^#)]*)#([^"')]*)/).exec(url.trim()) ?? [];
    if (name === undefined) return null;
    let root: Root | null = from.getRootNode() as Root;
    if (isBare && file) {
      const { href } = new URL(file, from.baseURI);
      if (href !== from.ownerDocument.URL.split('#')[0]) root = this.files(href);
      if (!name) return (root as Document | null)?.documentElement ?? null;
    }
    if (!root) return null;
    const id = root.getElementById(name) ? name : name.replace(/(%[\da-f]{2})+/gi, decoded);
    const element = root.getElementById(id);
    if (element) referenced.add(element);
    if (!(root.ownerDocument ?? root).defaultView) return element;
    if (this.found.get(id)?.element !== element) this.found.set(id, { root, id, element, isHidden: false });
    // Within `display: none`, a symbol can still be used, but a gradient, a clip path and the like count as missing.
    if (isBare || !element || outerSVGOf(element) === outerSVGOf(from)) return element;
    const found = this.found.get(id)!;
    found.isHidden = isHidden(element);
    return found.isHidden ? null : element;
  }

  /** Whether any is among `touched`, has gone, or has appeared. */
  haveChanged(touched: ReadonlySet<Element>): boolean {
    for (const { root, id, element, isHidden: wasHidden } of this.found.values()) {
      if (wasHidden && !isHidden(element)) return true;
      if (element ? touched.has(element) || !element.isConnected : root.getElementById(id)) return true;
    }
    return false;
  }

  clear(): void {
    this.found.clear();
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
