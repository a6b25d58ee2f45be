/** Makes the host's custom elements work in a view. Their classes can only be constructed in the host's document. */
import type { Hooks } from '../../realm/hooks.js';
import { watcherOf } from '../../watch/shadow-roots.js';
import { wrapSetters } from './accessors.js';
import { keepingSheets } from './adopted-sheets.js';
import { loans, type Loan } from './loans.js';

/** An element whose constructor throws stays undefined, and moving it again would never end. */
const tried = new WeakSet<Element>();

/** Takes each element below `root` that only the host has a class for there and back. */
export function upgradeIn(root: Node): void {
  const { parentNode } = root;
  const candidates = [...((root as Element).querySelectorAll?.(':not(:defined)') ?? [])];
  if (parentNode && (root as Element).matches?.(':not(:defined)')) candidates.unshift(root as Element);
  for (const element of candidates) {
    if (tried.has(element) || !customElements.get(element.localName) || element.matches(':defined')) continue;
    tried.add(element);
    const { parentNode: parent, nextSibling } = element;
    keepingSheets(element, () => {
      customElements.upgrade(document.adoptNode(element));
      parent?.insertBefore(element, nextSibling);
    });
  }
}

export function followDefinitions(hooks: Hooks): void {
  hooks.wrap(CustomElementRegistry.prototype, 'define', (_registry, args, native) => {
    native(...args);
    for (const page of loans.keys()) Array.from(watcherOf(page).roots).forEach(upgradeIn);
  });
}

/** Code that makes an element may use its class at once, before any mutation record. */
export function upgradeAtOnce({ hooks, window: page, document: inner }: Loan): void {
  hooks.wrap(inner, 'createElement', (_document, args, native) => {
    const name = `${args[0]}`.toLowerCase();
    return customElements.get(name) && !page.customElements.get(name) ? document.createElement(name) : native(...args);
  });
  hooks.wrap(page.Element.prototype, 'insertAdjacentHTML', (element, args, native) => {
    native(...args);
    upgradeIn(element.parentNode ?? element);
  });
  for (const { prototype } of [page.Element, page.ShadowRoot])
    wrapSetters(hooks, prototype as Element, 'innerHTML', (node, html, native) => (native(html), upgradeIn(node)));
}
