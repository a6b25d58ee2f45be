/**
 * Chromium gives a node the prototypes of the realm that first sees it. A node first seen in the records of one of the
 * host's observers would fail the page's `instanceof`, and lack every method that the page or we have put on its
 * prototypes. So an observer of a page, and its callback, must both belong to that page's realm.
 */
import type { PageWindow } from './flat-tree.js';

const nativeClasses = new WeakMap<object, typeof MutationObserver>();

/** The page's own `MutationObserver`, from before anything replaced it. */
export function nativeObserverClass(page: PageWindow): typeof MutationObserver {
  if (!nativeClasses.has(page.Element)) nativeClasses.set(page.Element, page.MutationObserver);
  return nativeClasses.get(page.Element)!;
}

/** `callback` as a function of the page's realm. A frame without scripts may refuse to call one, and needs none. */
export const inRealm = (page: PageWindow, callback: MutationCallback): MutationCallback =>
  page.matchMedia('(scripting: none)')?.matches ? callback : page.Function.prototype.call.bind(callback, null);

/** An observer for the nodes of `document`. It sees the hover attributes and popups that the page's own do not. */
export function createObserver(document: Document, callback: MutationCallback): MutationObserver {
  const page = document.defaultView!;
  return new (nativeObserverClass(page))(inRealm(page, callback));
}
