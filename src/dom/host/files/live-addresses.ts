/** Serves registered files to what a page's scripts ask for after it is parsed. */
import { createObserver } from '../../realm/page-observer.js';
import type { PageWindow } from '../../realm/flat-tree.js';
import { rewriteCSS, type Resolve } from './rewrite-css.js';
import { ADDRESS_ATTRIBUTES, rewriteAttribute, rewriteElement, rewriteTree } from './rewrite-html.js';

/** Properties that start a load at once, also on an element that is in no document. */
const SETTERS = [
  ['HTMLImageElement', 'src'],
  ['HTMLImageElement', 'srcset'],
  ['HTMLScriptElement', 'src'],
  ['HTMLLinkElement', 'href'],
  ['HTMLMediaElement', 'src'],
  ['HTMLSourceElement', 'src'],
  ['HTMLIFrameElement', 'src'],
] as const;

type Callable = (...args: unknown[]) => unknown;

/** Passes the arguments of a function or a constructor through `change`, which edits them in place. */
function wrap(owner: object, name: string, change: (args: unknown[], self: Element) => void): void {
  const members = owner as Record<string, Callable>;
  members[name] = new Proxy(members[name], {
    apply: (target, self, args) => (change(args, self), Reflect.apply(target, self, args)),
    construct: (target, args, subclass) => (change(args, undefined!), Reflect.construct(target, args, subclass)),
  });
}

/** `resolve` finds a file as the DOM needs it, with its own addresses replaced, and `resolveRaw` as it was registered. */
export function serveLiveAddresses(
  window: PageWindow,
  resolve: Resolve,
  resolveRaw: Resolve,
  signal: AbortSignal,
): void {
  const address = (at: number, find: Resolve) => (args: unknown[]) => {
    if (args[at] != null) args[at] = find((args[at] as Request).url ?? String(args[at])) ?? args[at];
  };
  const css = (at: number) => (args: unknown[]) => {
    if (typeof args[at] === 'string') args[at] = rewriteCSS(args[at], resolve);
  };
  wrap(window, 'fetch', (args) => {
    const method = (args[1] as RequestInit)?.method ?? (args[0] as Request)?.method ?? 'GET';
    if (/^get$/i.test(method)) address(0, resolveRaw)(args);
  });
  wrap(
    window.XMLHttpRequest.prototype,
    'open',
    (args) => /^get$/i.test(String(args[0])) && address(1, resolveRaw)(args),
  );
  wrap(window, 'Audio', address(0, resolve));
  wrap(window, 'Worker', address(0, resolveRaw));
  wrap(window, 'FontFace', css(1));
  for (const name of ['insertRule', 'replace', 'replaceSync']) wrap(window.CSSStyleSheet.prototype, name, css(0));
  wrap(window.Element.prototype, 'setAttribute', (args, element) => {
    if (typeof args[1] === 'string') args[1] = rewriteAttribute(element, String(args[0]), args[1], resolve);
  });
  for (const [type, name] of SETTERS) {
    const { prototype } = window[type];
    const native = Object.getOwnPropertyDescriptor(prototype, name)!;
    Object.defineProperty(prototype, name, {
      set(this: Element, value: unknown) {
        native.set!.call(this, rewriteAttribute(this, name, String(value), resolve));
      },
    });
  }

  // For parsed markup and inline styles.
  const changes = { childList: true, subtree: true, attributeFilter: ADDRESS_ATTRIBUTES };
  const rewrite = (records: MutationRecord[]): void => {
    for (const { target, addedNodes } of records) {
      if (target.nodeType === Node.ELEMENT_NODE) rewriteElement(target as Element, resolve);
      for (const node of addedNodes) if (node.nodeType === Node.ELEMENT_NODE) rewriteTree(node as Element, resolve);
    }
  };
  const observer = createObserver(window.document, rewrite);
  observer.observe(window.document, changes);
  // A script may use a new image at once, before the records come.
  for (const { prototype } of [window.Element, window.ShadowRoot]) {
    const native = Object.getOwnPropertyDescriptor(prototype, 'innerHTML')!;
    Object.defineProperty(prototype, 'innerHTML', {
      set(this: Element, html: unknown) {
        native.set!.call(this, html);
        rewriteTree(
          (this as HTMLTemplateElement).content?.nodeType ? (this as HTMLTemplateElement).content : this,
          resolve,
        );
      },
    });
  }
  const { attachShadow } = window.Element.prototype;
  window.Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    observer.observe(root, changes);
    return root;
  };
  signal.addEventListener('abort', () => observer.disconnect());
}
