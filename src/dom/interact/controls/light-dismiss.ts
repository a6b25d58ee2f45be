/** Closes popovers and dialogs on a click outside them and on Escape, which the browser does only for real input. */
import { fire } from '../events/dispatch.js';
import { pointInDocument, type Point } from '../events/hit-test.js';
import { chainOf, closest } from '../../realm/flat-tree.js';
import { queryAll } from '../../watch/shadow-roots.js';

const openPopovers = (document: Document): HTMLElement[] =>
  queryAll(document, ':popover-open').filter(({ popover }) => popover !== 'manual');

function invokedBy(element: Element): Element | null | undefined {
  const button = element as HTMLButtonElement & { commandForElement?: Element | null };
  return button.popoverTargetElement ?? button.commandForElement;
}

/** `target`'s ancestors, the popovers that they invoke, and the popovers that those were opened from. */
function keptOpenBy(target: Element): Set<Element> {
  const chain = chainOf(target);
  const kept = new Set([...chain, ...chain.flatMap((element) => invokedBy(element) ?? [])]);
  const invokers = queryAll(target.ownerDocument, ':popover-open :is(button,input)');
  for (const element of kept) {
    if (!element.matches(':popover-open')) continue;
    const openers = [element, ...invokers.filter((invoker) => invokedBy(invoker) === element)];
    for (const ancestor of openers.flatMap(chainOf)) kept.add(ancestor);
  }
  return kept;
}

function requestClose(dialog: HTMLDialogElement): void {
  if (fire(dialog, 'Event', 'cancel', { bubbles: false, composed: false })) dialog.close();
}

/** What a press or a release at `point` on `target` falls outside of. */
export function dismissedBy(target: Element, point: Point): HTMLElement[] {
  const document = target.ownerDocument;
  const popovers = openPopovers(document);
  const kept = popovers.length > 0 ? keptOpenBy(target) : new Set(chainOf(target));
  if (target.localName === 'dialog') {
    // A hit on the backdrop is reported as one on its dialog.
    const { x, y } = pointInDocument(document, point);
    const { left, right, top, bottom } = target.getBoundingClientRect();
    if (x < left || x > right || y < top || y > bottom) kept.delete(target);
  }
  const dialog = queryAll(document, 'dialog[open]')
    .slice(-1)
    .filter((open) => open.matches('[closedby=any]'));
  return [...popovers, ...dialog].filter((element) => !kept.has(element));
}

export function dismiss(element: HTMLElement): void {
  if (element.matches(':popover-open')) element.hidePopover();
  else if (element.matches('dialog[open]')) requestClose(element as HTMLDialogElement);
}

/** Closes the topmost popover or dialog, as Escape does. False if there is none. */
export function closeTopmost(focused: Element): boolean {
  const document = focused.ownerDocument;
  const popovers = openPopovers(document);
  const closable = 'dialog[open]:is(:modal,[closedby=any],[closedby=closerequest])';
  const topmost =
    popovers.findLast((popover) => !popovers.some((other) => other !== popover && keptOpenBy(other).has(popover))) ??
    closest(focused, closable) ??
    queryAll(document, closable).at(-1);
  if (!topmost || topmost.matches('dialog[closedby=none]')) return false;
  dismiss(topmost);
  return true;
}
