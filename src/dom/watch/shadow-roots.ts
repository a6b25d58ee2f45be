/** Queries that see into closed shadow roots, which only a page's watcher knows of. */
import { documentIn, unbridged } from '../realm/flat-tree.js';
import { watchPage, type PageWatcher } from './page-watcher.js';

const watchers = new WeakMap<Document, PageWatcher>();

/** `watchPage`, cheap enough for each frame, and safe after the document has gone. */
export function watcherOf(document: Document): PageWatcher {
  if (!watchers.has(document)) watchers.set(document, watchPage(document));
  return watchers.get(document)!;
}

/** The host page is never watched, so its closed roots stay closed. */
export const shadowOf = (element: Element): ShadowRoot | null | undefined =>
  element.shadowRoot ??
  (element.ownerDocument === document ? null : watcherOf(element.ownerDocument).shadowRootOf(element));

/** The innermost element that has the focus, or a body. */
export function focusedIn(root: Document | ShadowRoot): HTMLElement | null {
  const element = unbridged(root, 'activeElement') as HTMLElement | null;
  const inner = element && (shadowOf(element) ?? documentIn(element));
  return (inner && focusedIn(inner)) ?? element;
}

/** Every match in the document and its shadow roots. */
export const queryAll = (document: Document, selector: string): HTMLElement[] =>
  [...watcherOf(document).roots].flatMap((root) => [...root.querySelectorAll<HTMLElement>(selector)]);
