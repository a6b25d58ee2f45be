/** Lets the host's `document` find what is lent: by selector, by the focus, by the selection and by a point. */
import { unbridged } from '../../realm/flat-tree.js';
import type { Hooks } from '../../realm/hooks.js';
import { wrapGetters } from './accessors.js';
import { currentLoan } from './cause.js';
import { counterpart, isHostRoot, loanOf, loans, type Loan } from './loans.js';

type Finder = (...args: unknown[]) => Iterable<Element>;

const LIST_FINDERS = 'querySelectorAll getElementsByClassName getElementsByTagName getElementsByName';

/** Whether `scope` would hold the lent element, had it stayed in the host. */
const holds = (scope: Node, { marker }: Loan): boolean =>
  isHostRoot(scope) ||
  (marker.isConnected && !!(scope.compareDocumentPosition(marker) & Node.DOCUMENT_POSITION_CONTAINED_BY));

/** Code that works for a view finds all its content. Other code finds what the host has lent, and nothing new. */
function findIn(loan: Loan, scope: Node, method: string, args: unknown[], seesAll: boolean): Element[] {
  const { document: page, element, ancestors } = loan;
  if (!(seesAll || !loan.isBornHere) || !holds(scope, loan)) return [];
  const within = seesAll && isHostRoot(scope) ? page.body : element;
  return [...(Reflect.get(page, method) as Finder).apply(page, args)].filter(
    (found) => within.contains(found) && !ancestors.has(found),
  );
}

/** The matches in the view that the code works for, and those in the others. */
function findInViews(scope: Node, method: string, args: unknown[], byId = false): [Element[], Element[]] {
  if (scope !== document && scope.ownerDocument !== document) return [[], []];
  const own = currentLoan();
  const others = [...loans.values()].filter((loan) => loan !== own);
  return [
    own ? findIn(own, scope, method, args, true) : [],
    others.flatMap((loan) => findIn(loan, scope, method, args, byId)),
  ];
}

/** `elements` as a list of the class that `model` has. */
function listLike(model: object, elements: Element[]): object {
  Object.defineProperty(elements, 'item', { value: (at: number) => elements[at] ?? null });
  return Object.setPrototypeOf(elements, Object.getPrototypeOf(model));
}

function bridgeQueries(hooks: Hooks, owner: Node): void {
  for (const name of ['querySelector', 'getElementById']) {
    hooks.wrap(owner, name, (scope, args, native) => {
      const found = native(...args);
      if (found && !currentLoan()) return found;
      const byId = name === 'getElementById';
      const selector = byId ? `[id="${CSS.escape(`${args[0]}`)}"]` : args[0];
      const [own, others] = findInViews(scope, 'querySelectorAll', [selector], byId);
      return own[0] ?? found ?? others[0] ?? null;
    });
  }
  for (const name of LIST_FINDERS.split(' ')) {
    hooks.wrap(owner, name, (scope, args, native) => {
      const found = native(...args) as NodeListOf<Element>;
      const [own, others] = findInViews(scope, name, args);
      return own.length || others.length ? listLike(found, [...own, ...found, ...others]) : found;
    });
  }
}

/** The loan whose frame has the browser's focus. */
export const focusedLoan = (): Loan | undefined =>
  loanOf((unbridged(document, 'activeElement') as HTMLIFrameElement | null)?.contentDocument);

/** Sends calls of the methods of `root` to the view that `choose` gives, if it gives one. */
export function redirectCalls(hooks: Hooks, root: EventTarget, names: string, choose: () => Loan | undefined): void {
  for (const name of names.split(' ')) {
    hooks.wrap(root, name, (_root, args, native) => {
      const loan = choose();
      const inner = loan && counterpart(root, loan);
      return inner ? Reflect.get(inner, name).apply(inner, args) : native(...args);
    });
  }
}

export function bridgeLookups(hooks: Hooks): void {
  bridgeQueries(hooks, document);
  bridgeQueries(hooks, Element.prototype);
  hooks.wrap(Node.prototype, 'contains', (scope, [given], native) => {
    const node = given as Node | null;
    if (native(node)) return true;
    const loan = node?.isConnected && loanOf(node);
    if (!loan || loanOf(scope) || !holds(scope, loan)) return false;
    return (isHostRoot(scope) ? loan.document.body : loan.element).contains(node);
  });
  wrapGetters(hooks, document, 'activeElement', (_document, native) => {
    const page = focusedLoan()?.document;
    if (!page) return native();
    return page.activeElement === page.body ? document.body : page.activeElement;
  });
  // There is one selection for the user, and it lies where the focus is.
  redirectCalls(hooks, window, 'getSelection', focusedLoan);
  redirectCalls(hooks, document, 'getSelection execCommand queryCommandState queryCommandValue', focusedLoan);
  redirectCalls(
    hooks,
    document,
    'elementFromPoint elementsFromPoint caretPositionFromPoint caretRangeFromPoint',
    currentLoan,
  );
}

/** Code finds the top of its page by comparing with `document.body`, as it climbs or as it lists what <html> holds. */
export function leadUpToHost(loan: Loan): void {
  wrapGetters(loan.hooks, loan.document.documentElement, 'parentNode', (_root, native) =>
    currentLoan() === loan ? document.body : native(),
  );
  loan.hooks.wrap(loan.window.Document.prototype, 'querySelectorAll', (page, [selector], native) => {
    const found = native(selector) as NodeListOf<Element>;
    if (!/\bhtml\s*>/.test(`${selector}`) || currentLoan() !== loan) return found;
    return listLike(
      found,
      [...found].map((each) => (each === page.body ? document.body : each === page.head ? document.head : each)),
    );
  });
}
