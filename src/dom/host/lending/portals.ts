/**
 * What code adds to the host's <body> while it works for a view goes into that view. `document.body` itself stays the
 * host's, since React would mount a portal anew each time that it changed.
 */
import type { Hooks } from '../../realm/hooks.js';
import { wrapGetters } from './accessors.js';
import { keepingSheets } from './adopted-sheets.js';
import { currentLoan } from './cause.js';
import { loanOf, loans, type Loan } from './loans.js';

/** These are added for what they do, and a canvas is a game that a panel has started. */
const STAYS = 'script,style,link,iframe,canvas,a[download]';
/** What a modal dialog or a drag sets on <body>. On the host's, it would freeze the scene. */
const LOCKS =
  /^(overflow|overscroll|pointer-?events|touch-?action|padding-?right|scrollbar|(-?webkit-?)?user-?select)/i;

const isPortal = (node: unknown): boolean =>
  !(node as Element).matches?.(STAYS) && !((node as Node).isConnected && (node as Node).ownerDocument === document);

/** Puts `nodes` into the view's <body>, before `next` or at the end. */
export function addPortals(loan: Loan, nodes: Node[], next: Node | null = null): void {
  for (const node of nodes) {
    const added = node.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? [...node.childNodes] : [node];
    for (const each of added) loan.portals.add(each);
    keepingSheets(node, () => loan.document.body.insertBefore(node, next));
  }
}

/** The loan in whose <body> `node` lies. */
function holderOf(node: unknown): Loan | undefined {
  const loan = loanOf(node as Node | null);
  return loan && (node as Node).parentNode === loan.document.body ? loan : undefined;
}

function redirectInsertions(hooks: Hooks, body: HTMLElement): void {
  /** Says whether it took them. */
  const take = (nodes: unknown[], atStart: boolean, next?: unknown): boolean => {
    const holder = holderOf(next);
    const loan = holder ?? currentLoan();
    if (!loan || !(holder || nodes.every((node) => (node as Node)?.nodeType && isPortal(node)))) return false;
    addPortals(loan, nodes as Node[], holder ? (next as Node) : atStart ? loan.document.body.firstChild : null);
    return true;
  };
  hooks.wrap(body, 'appendChild insertBefore', (_body, args, native) =>
    take([args[0]], !!args[1] && args[1] === body.firstChild, args[1]) ? args[0] : native(...args),
  );
  hooks.wrap(body, 'append', (_body, nodes, native) => void (take(nodes, false) || native(...nodes)));
  hooks.wrap(body, 'prepend', (_body, nodes, native) => void (take(nodes, true) || native(...nodes)));
  hooks.wrap(body, 'insertAdjacentElement', (_body, [where, node], native) =>
    /^(afterbegin|beforeend)$/i.test(`${where}`) && take([node], /^a/i.test(`${where}`)) ? node : native(where, node),
  );
  hooks.wrap(body, 'insertAdjacentHTML', (_body, args, native) => {
    const before = new Set(body.childNodes);
    native(...args);
    const loan = currentLoan();
    const added = [...body.childNodes].filter((node) => !before.has(node) && !(node as Element).matches?.(STAYS));
    if (loan) addPortals(loan, added);
  });
  hooks.wrap(body, 'removeChild', (_body, [node], native) =>
    holderOf(node) ? (node as Node).parentNode!.removeChild(node as Node) : native(node),
  );
  hooks.wrap(body, 'replaceChild', (_body, [node, old], native) =>
    holderOf(old) && take([node], false, old) ? body.removeChild(old as Node) : native(node, old),
  );
}

/** Modal dialogs walk <body> to make all else inert, which must not be the canvas. */
function redirectWalks(hooks: Hooks, body: HTMLElement): void {
  wrapGetters(hooks, body, 'children', (_body, native) => currentLoan()?.document.body.children ?? native());
  hooks.wrap(document, 'createTreeWalker', (_document, [root, ...rest], native) =>
    native((root === body && currentLoan()?.document.body) || root, ...rest),
  );
}

function redirectLocks(hooks: Hooks, root: HTMLElement, inner: (loan: Loan) => HTMLElement): void {
  const { style } = root;
  /** The styles that a write goes to. A lock may be lifted after its cause is lost, so that goes to all. */
  const targetsOf = (name: unknown, value: unknown): CSSStyleDeclaration[] => {
    if (typeof name !== 'string' || !LOCKS.test(name)) return [style];
    const loan = currentLoan();
    return loan ? [inner(loan).style] : [style, ...(value ? [] : [...loans.values()].map((each) => inner(each).style))];
  };
  const standIn = new Proxy(style, {
    get(_style, key) {
      const value = Reflect.get(targetsOf(key, true)[0], key);
      if (typeof value !== 'function' || key === 'constructor') return value;
      return (...args: unknown[]) =>
        targetsOf(args[0], key === 'setProperty' ? args[1] : key !== 'removeProperty').map((to) =>
          value.apply(to, args),
        )[0];
    },
    set: (_style, key, value) => targetsOf(key, value).every((to) => Reflect.set(to, key, value)),
  });
  wrapGetters(hooks, root, 'style', () => standIn);
}

export function bridgePortals(hooks: Hooks): void {
  const { body, documentElement } = document;
  redirectInsertions(hooks, body);
  redirectWalks(hooks, body);
  redirectLocks(hooks, body, (loan) => loan.document.body);
  redirectLocks(hooks, documentElement, (loan) => loan.document.documentElement);
}
