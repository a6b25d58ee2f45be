/**
 * Many libraries put an empty or hidden box into <body> when they start, and only fill and place it when a popup opens.
 * When a view's code does that, the box moves into that view, and it goes back once it is empty again.
 */
import type { Hooks } from '../../realm/hooks.js';
import { keepingSheets } from './adopted-sheets.js';
import { currentLoan } from './cause.js';
import { loanOf, type Loan } from './loans.js';
import { addPortals } from './portals.js';

const CHANGES = { subtree: true, childList: true, attributeFilter: ['style'], attributeOldValue: true };
const PLACE = /(?:^|;)\s*(?:left|right|top|bottom|inset|transform|translate):[^;]*/g;
/** How deep a popup may lie in wrappers that have no size. */
const WRAPPER_DEPTH = 3;

function shows(element: Element, depth = WRAPPER_DEPTH): boolean {
  const { display, visibility, opacity } = getComputedStyle(element);
  if (display === 'none' || visibility === 'hidden' || opacity === '0') return false;
  const { width, height } = element.getBoundingClientRect();
  return width * height > 0 || (depth > 0 && [...element.children].some((child) => shows(child, depth - 1)));
}

function floats(element: Element, depth = 0): boolean {
  if (element.nodeType !== Node.ELEMENT_NODE || element.localName === 'canvas') return false;
  if (/fixed|absolute/.test(getComputedStyle(element).position)) return true;
  return depth > 0 && [...element.children].some((child) => floats(child, depth - 1));
}

/** A box that is only shown, as a HUD of the host's is, is no popup. A popup is new, or is given a place. */
function opensPopup({ type, target, addedNodes, oldValue }: MutationRecord, box: Element): boolean {
  if (type === 'childList')
    return target === box && [...addedNodes].some((node) => floats(node as Element, WRAPPER_DEPTH));
  const placeOf = (style: string | null): string => `${style?.match(PLACE)}`;
  return placeOf(oldValue) !== placeOf((target as Element).getAttribute('style')) && floats(target as Element);
}

/** Returns the function that looks for idle boxes, which is due before each input that may open a popup. */
export function bridgeStandingPopups(hooks: Hooks): () => void {
  let idle = new Set<Element>();
  /** Where the boxes that have moved belong. */
  const homes = new Map<Element, Comment>();

  const giveBack = (box: Element): void => {
    const home = homes.get(box);
    homes.delete(box);
    if (home && loanOf(box) && box.isConnected) keepingSheets(box, () => home.before(box));
    home?.remove();
  };
  const lend = (box: Element, loan: Loan): void => {
    if (!homes.has(box)) box.before(homes.set(box, new Comment()).get(box)!);
    addPortals(loan, [box]);
  };
  const observer = new MutationObserver((records) => {
    const loan = currentLoan();
    for (const box of loan ? idle : []) {
      if (loanOf(box) === loan || !box.isConnected) continue;
      if (records.some((record) => box.contains(record.target) && opensPopup(record, box))) lend(box, loan!);
    }
    for (const box of homes.keys()) if (!box.firstChild && !box.hasAttribute('style')) giveBack(box);
  });
  hooks.defer(() => {
    observer.disconnect();
    for (const home of homes.values()) home.remove();
  });

  return () => {
    const boxes = [...document.body.childNodes, ...homes.keys()].filter(
      (node): node is Element => node.nodeType === Node.ELEMENT_NODE && !/^(script|style|link)$/i.test(node.nodeName),
    );
    idle = new Set(boxes.filter((box) => !shows(box) && !box.querySelector('canvas[data-engine]')));
    observer.disconnect();
    for (const box of [...idle, ...homes.keys()]) observer.observe(box, CHANGES);
  };
}
