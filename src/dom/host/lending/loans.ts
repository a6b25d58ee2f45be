/** The elements that are lent to views at this moment. */
import type { PageWindow } from '../../realm/flat-tree.js';
import type { Hooks } from '../../realm/hooks.js';

export interface Loan {
  readonly element: HTMLElement;
  /** Keeps the element's place in the host. It has no parent if the element had none. */
  readonly marker: Comment;
  readonly frame: HTMLIFrameElement;
  readonly window: PageWindow;
  readonly document: Document;
  /** The copies of the element's ancestors, from the root down. */
  readonly ancestors: Set<Element>;
  /** What was meant for the host and is shown here. */
  readonly portals: WeakSet<Node>;
  /** It holds the children of a React panel, which were never part of the host's page. */
  readonly isBornHere: boolean;
  /** Undone when the loan ends. */
  readonly hooks: Hooks;
}

export const loans = new Map<Document, Loan>();

export const loanOf = (node: Node | null | undefined): Loan | undefined =>
  loans.get(node?.ownerDocument ?? (node as Document));

/** The host's own `document`, <html> and <body>, which every view has one of too. */
export const isHostRoot = (target: unknown): boolean =>
  target === document || target === document.documentElement || target === document.body;

/** What stands in the view for the host's window, document, <html> or <body>. */
export function counterpart<Root extends EventTarget>(root: Root, { window: page, document: inner }: Loan): Root {
  const roots: EventTarget[] = [window, document, document.documentElement, document.body];
  return [page, inner, inner.documentElement, inner.body][roots.indexOf(root)] as EventTarget as Root;
}

/** `root` and the elements below it, through open shadow roots. */
export function* elementsIn(root: Node): Generator<Element> {
  const below = (root as Element).querySelectorAll?.('*') ?? [];
  for (const element of root.nodeType === Node.ELEMENT_NODE ? [root as Element, ...below] : below) {
    yield element;
    if (element.shadowRoot) yield* elementsIn(element.shadowRoot);
  }
}
