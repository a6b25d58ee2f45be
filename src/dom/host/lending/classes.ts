/** A view with a lent element holds objects of two realms. This makes each of them do as an object of the other. */
import type { PageWindow } from '../../realm/flat-tree.js';
import type { Hooks } from '../../realm/hooks.js';
import { wrapSetters } from './accessors.js';
import { loanOf, loans, type Loan } from './loans.js';

type Class = (abstract new () => object) & { prototype: object };
type Realm = Record<string, Class | undefined>;

/** Their subclasses inherit `Symbol.hasInstance`, so the first stands for every node. */
const BASE_CLASSES =
  'EventTarget Event AbstractRange Selection NodeList HTMLCollection DOMRectReadOnly StyleSheet CSSRule ' +
  'CSSStyleDeclaration DataTransfer FileList Blob Touch CanvasRenderingContext2D CanvasGradient CanvasPattern';

/** What a view has put its own behaviour behind, by class. */
const VIEW_METHODS = {
  Element:
    'setPointerCapture releasePointerCapture hasPointerCapture scroll scrollTo scrollBy scrollIntoView ' +
    'scrollIntoViewIfNeeded animate attachShadow insertAdjacentHTML',
  HTMLElement: 'focus blur click showPopover hidePopover togglePopover',
  SVGElement: 'focus',
  HTMLDialogElement: 'show showModal close',
  HTMLFormElement: 'checkValidity reportValidity requestSubmit',
  HTMLInputElement: 'checkValidity reportValidity setCustomValidity select showPicker',
  HTMLSelectElement: 'checkValidity setCustomValidity showPicker',
  HTMLTextAreaElement: 'checkValidity reportValidity setCustomValidity select',
  HTMLSlotElement: 'assign',
};

const realmOf = (page: Window): Realm => page as unknown as Realm;
const inherits = (value: unknown, type: Class | undefined): boolean =>
  Object.prototype.isPrototypeOf.call(type?.prototype ?? {}, value as object);

/** Makes `instanceof` with the built-in classes of `page` accept the objects of `others` too. */
function shareClasses(hooks: Hooks, page: Window, others: () => Window[]): void {
  const realm = realmOf(page);
  function hasInstance(this: Class, value: unknown): boolean {
    if (inherits(value, this)) return true;
    const isForeign = typeof value === 'object' && !!value && !(value instanceof (page as PageWindow).Object);
    return (
      isForeign && realm[this.name] === this && others().some((other) => inherits(value, realmOf(other)[this.name]))
    );
  }
  for (const name of BASE_CLASSES.split(' '))
    if (realm[name]) hooks.define(realm[name], Symbol.hasInstance, { value: hasInstance });
}

export function bridgeHostClasses(hooks: Hooks): void {
  shareClasses(hooks, window, () => [...loans.values()].map((loan) => loan.window));
  const forward = (type: string, name: string, applies = (_args: unknown[]): boolean => true): void =>
    hooks.wrap(realmOf(window)[type]!.prototype as Element, name, (element, args, native) => {
      const loan = applies(args) && loanOf(element);
      return loan ? Reflect.get(realmOf(loan.window)[type]!.prototype, name).apply(element, args) : native(...args);
    });
  for (const [type, names] of Object.entries(VIEW_METHODS)) for (const name of names.split(' ')) forward(type, name);
  for (const name of ['matches', 'closest', 'querySelector', 'querySelectorAll'])
    forward('Element', name, ([selector]) => /:(hover|active)/.test(selector as string));
  for (const [type, names] of [
    ['Element', 'scrollTop scrollLeft innerHTML'],
    ['ShadowRoot', 'innerHTML'],
  ]) {
    wrapSetters(hooks, realmOf(window)[type]!.prototype as Element, names, (node, value, native, name) => {
      const loan = loanOf(node);
      if (loan) Reflect.set(realmOf(loan.window)[type]!.prototype, name, value, node);
      else native(value);
    });
  }
}

export const bridgeViewClasses = (loan: Loan): void => shareClasses(loan.hooks, loan.window, () => [window]);

/** Gives a node that was made in a view the host's class, before it goes to the host and outlives that view. */
export function naturalize(node: Node, { window: page }: Loan): void {
  const { constructor } = Object.getPrototypeOf(node) as { constructor: Class };
  const own = realmOf(page)[constructor.name] === constructor && realmOf(window)[constructor.name];
  if (own) Object.setPrototypeOf(node, own.prototype);
}
