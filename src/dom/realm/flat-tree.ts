/**
 * Walks the page as input sees it: through slots, shadow roots and nested frames. Nodes come from several realms, so
 * nothing here uses `instanceof`.
 */

export type PageWindow = Window & typeof globalThis;

/** The documents of views. Every walk upwards ends at one, short of the host page. */
export const viewDocuments = new WeakSet<Document>();

export const windowOf = (node: Node): PageWindow => (node.ownerDocument ?? (node as Document)).defaultView!;

/** The browser's own answer. While an element is lent, the host's `document` and viewport may answer for its view. */
export const unbridged = <Owner extends object, Name extends keyof Owner>(owner: Owner, name: Name): Owner[Name] =>
  Reflect.get(Object.getPrototypeOf(owner), name, owner);

export const styleOf = (element: Element, pseudo?: string): CSSStyleDeclaration => getComputedStyle(element, pseudo);

/** The document in a same-origin frame. */
export const documentIn = (element: Element): Document | null | undefined =>
  (element as HTMLIFrameElement).contentDocument;

/** The frame that holds a nested document. */
export const frameOf = (document: Document): Element | null | undefined =>
  viewDocuments.has(document) ? null : document.defaultView?.frameElement;

/** `element` and its ancestors in the flat tree, innermost first. */
export function chainOf(element: Element | null | undefined): Element[] {
  const chain: Element[] = [];
  for (let at = element; at;) {
    chain.push(at);
    at = at.assignedSlot ?? at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host ?? frameOf(at.ownerDocument);
  }
  return chain;
}

/** `Element.closest` in the flat tree. */
export const closest = <Found extends Element = HTMLElement>(
  element: Element | null | undefined,
  selector: string,
): Found | undefined => chainOf(element).find((at) => at.matches(selector)) as Found | undefined;
