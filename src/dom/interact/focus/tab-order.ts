/** The order in which the Tab key visits elements: HTML's sequential focus navigation. */
import { FOCUSABLE, isTextField, kindOf } from '../../realm/control-kinds.js';
import { isRoot, scrollRange } from '../scroll/scrolling.js';
import { documentIn } from '../../realm/flat-tree.js';
import { isShown } from '../../realm/older-browsers.js';
import { shadowOf } from '../../watch/shadow-roots.js';

function childrenOf(element: Element): Element[] {
  const assigned = (element as HTMLSlotElement).assignedElements?.();
  return assigned?.length ? assigned : [...(shadowOf(element) ?? documentIn(element) ?? element).children];
}

const tabIndexOf = (element: Element): number => parseInt(element.getAttribute('tabindex')!) || 0;

/** The other buttons of a radio button's group, and itself, in tree order. */
export const radioGroupOf = (radio: HTMLInputElement): HTMLInputElement[] =>
  [...(radio.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>('input[type=radio]')].filter(
    (other) => other === radio || (radio.name && other.name === radio.name && other.form === radio.form),
  );

function isStop(element: Element): boolean {
  if (tabIndexOf(element) < 0 || element.matches(':disabled') || !isShown(element)) {
    return false;
  }
  if (element.matches(FOCUSABLE)) return !documentIn(element) && !shadowOf(element)?.delegatesFocus;
  const scrolls = !isRoot(element) && (scrollRange(element, true) || scrollRange(element, false));
  return !!scrolls && !element.querySelector(FOCUSABLE);
}

/** Every element under `owner`, in Tab order. Shadow hosts, slots and frames each order their own content. */
function orderIn(owner: Element): Element[] {
  const groups: Element[][] = [];
  const visit = (element: Element): void => {
    if ((element as HTMLElement).inert) return;
    const ownsScope = shadowOf(element) ?? documentIn(element) ?? element.localName === 'slot';
    groups.push(ownsScope && tabIndexOf(element) >= 0 ? [element, ...orderIn(element)] : [element]);
    if (!ownsScope) childrenOf(element).forEach(visit);
  };
  childrenOf(owner).forEach(visit);
  const rank = ([element]: Element[]): number => (tabIndexOf(element) > 0 ? tabIndexOf(element) : 2 ** 31);
  return groups.sort((a, b) => rank(a) - rank(b)).flat();
}

/** Focuses the next stop after `from`, or the one before it. False at the end of the page. */
export function focusNext(document: Document, from: Element | null, backwards: boolean): boolean {
  const order = orderIn(document.documentElement);
  if (backwards) order.reverse();
  const start = from?.localName === 'body' ? -1 : order.indexOf(from!);
  return (order.slice(start + 1) as HTMLInputElement[]).some((element) => {
    if (!isStop(element)) return false;
    if (kindOf(element) === 'radio' && !element.checked) {
      if (radioGroupOf(element).some((other) => other.checked || other === from)) return false;
    }
    // The browser refuses what a modal dialog has made inert.
    element.focus({ focusVisible: true });
    if (!element.matches(':focus')) return false;
    if (isTextField(element) && element.localName === 'input') element.select();
    return true;
  });
}
