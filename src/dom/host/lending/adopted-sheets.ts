/** Lets shadow roots keep and adopt the host's constructed sheets in a view. A root that changes document drops them. */
import type { Hooks } from '../../realm/hooks.js';
import { watcherOf } from '../../watch/shadow-roots.js';
import type { Root } from '../../watch/rules.js';
import { wrapGetters, wrapSetters } from './accessors.js';
import { elementsIn, loanOf, type Loan } from './loans.js';
import { adoptable, originals } from './sheet-copies.js';

/** What a root was last given outside a view. A component adopts its sheets before it is put anywhere. */
const given = new WeakMap<ShadowRoot, CSSStyleSheet[]>();

const fitting = (loan: Loan | undefined, sheet: CSSStyleSheet): CSSStyleSheet =>
  loan ? adoptable(loan, originals.get(sheet) ?? sheet) : (originals.get(sheet) ?? sheet);

/** Gives the shadow root of an element that has come into a view the sheets that it lost on the way. */
export function restoreSheets({ shadowRoot }: Element): void {
  const sheets = shadowRoot && given.get(shadowRoot);
  if (!sheets) return;
  given.delete(shadowRoot);
  shadowRoot.adoptedStyleSheets = sheets;
}

/** Runs `move`, which takes `node` into a view or out of one. */
export function keepingSheets(node: Node, move: () => void): void {
  const roots = [...elementsIn(node)].flatMap(({ shadowRoot }) => shadowRoot ?? []);
  const before = roots.map((root) => [...root.adoptedStyleSheets]);
  move();
  roots.forEach((root, at) => {
    if (root.adoptedStyleSheets.length) return;
    // A sheet that the view's own class has made cannot go along.
    root.adoptedStyleSheets = before[at]
      .map((sheet) => originals.get(sheet) ?? sheet)
      .filter((sheet) => sheet instanceof Object);
  });
  for (const element of elementsIn(node)) if (loanOf(element)) restoreSheets(element);
}

/** For the prototype of shadow roots or of documents, in the host or in a view. */
export function bridgeAdoptedSheets(hooks: Hooks, prototype: Root): void {
  wrapSetters(hooks, prototype, 'adoptedStyleSheets', (root, value, native) => {
    const loan = loanOf(root);
    const sheets = [...(value as CSSStyleSheet[])].map((sheet) => fitting(loan, sheet));
    native(sheets);
    if (loan) watcherOf(loan.document).sheetListChanged(root);
    if (loan) given.delete(root as ShadowRoot);
    else given.set(root as ShadowRoot, sheets);
  });
  wrapGetters(hooks, prototype, 'adoptedStyleSheets', (root, native) => {
    const loan = loanOf(root);
    const sheets = native() as CSSStyleSheet[];
    if (!loan) return (given.set(root as ShadowRoot, sheets), sheets);
    return new Proxy(sheets, {
      set(_sheets, key, value) {
        watcherOf(loan.document).sheetListChanged(root);
        return Reflect.set(sheets, key, key === 'length' ? value : fitting(loan, value));
      },
    });
  });
}
