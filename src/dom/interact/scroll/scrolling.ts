/** Scrolls as the user would: only what the user may scroll, handing on to the ancestors at the end. */
import { chainOf, styleOf } from '../../realm/flat-tree.js';
import { clamp } from '../../../base/math.js';

/** How far an arrow key or a scrollbar's button scrolls. */
export const LINE_STEP = 40;
/** The share of a scroller's size that a page key or a press on its track scrolls. */
export const PAGE_SHARE = 0.875;

export const isRoot = (element: Element): boolean => element === element.ownerDocument.documentElement;

/** The element whose scroll offsets are `element`'s. In quirks mode the body has the viewport's. */
export const scrollerOf = (element: Element): Element =>
  (isRoot(element) && element.ownerDocument.scrollingElement) || element;

function scrollsByHand(element: Element, vertical: boolean): boolean {
  const property = vertical ? 'overflowY' : 'overflowX';
  const { documentElement, body } = element.ownerDocument;
  if (element !== documentElement && element !== body) {
    return /auto|scroll/.test(styleOf(element)[property]) || (element.localName === 'input' && !vertical);
  }
  // The body's overflow goes to the viewport when the root has none.
  const propagates = body && styleOf(documentElement).overflow === 'visible';
  if (element === body) return !propagates && /auto|scroll/.test(styleOf(body)[property]);
  return !/hidden|clip/.test(styleOf(propagates ? body : element)[property]);
}

/** How far the user can scroll `element` along an axis. */
export function scrollRange(element: Element, vertical: boolean): number {
  const scroller = scrollerOf(element);
  const range = vertical ? scroller.scrollHeight - scroller.clientHeight : scroller.scrollWidth - scroller.clientWidth;
  return range > 0 && scrollsByHand(element, vertical) ? range : 0;
}

/** The offset at the top or left end. It is negative where content starts from the other side. */
export function lowestOffset(element: Element, vertical: boolean): number {
  const style = styleOf((isRoot(element) && element.ownerDocument.body) || element);
  const reverses = (axis: string): boolean =>
    style.display.includes('flex') && style.flexDirection === `${axis}-reverse`;
  const backwards = vertical
    ? reverses('column')
    : (style.direction === 'rtl' || style.writingMode.endsWith('-rl')) !== reverses('row');
  return backwards ? -scrollRange(element, vertical) : 0;
}

export const offsetOf = (element: Element, vertical: boolean): number =>
  scrollerOf(element)[vertical ? 'scrollTop' : 'scrollLeft'];

function hasRoom(element: Element, vertical: boolean, delta: number): boolean {
  const range = delta && scrollRange(element, vertical);
  if (!range) return false;
  const offset = offsetOf(element, vertical) - lowestOffset(element, vertical);
  return Math.abs(clamp(offset + Math.sign(delta), 0, range) - offset) > 0.5;
}

/** The scroller that takes a scroll which starts at `start`. Null if one keeps it to itself without room to move. */
export function findScroller(start: Element | null, deltaX: number, deltaY: number): Element | null | undefined {
  let skipping = false;
  for (const element of chainOf(start)) {
    if (skipping && !isRoot(element)) continue;
    if (hasRoom(element, false, deltaX) || hasRoom(element, true, deltaY)) return element;
    const style = styleOf(element);
    const vertical = Math.abs(deltaY) >= Math.abs(deltaX);
    const contains = /contain|none/.test(vertical ? style.overscrollBehaviorY : style.overscrollBehaviorX);
    if (contains && scrollsByHand(element, vertical)) return null;
    // Scrolling follows containing blocks, and a fixed box has only the viewport.
    skipping = style.position === 'fixed' && !(element as HTMLElement).offsetParent;
  }
  return undefined;
}

/** Scroll offsets are whole pixels, so a slow thumbstick or finger would never move without the rest being kept. */
const remainders = new WeakMap<Element, number[]>();

/** Scrolls at once, along the axes that the user may scroll. */
export function scrollBy(element: Element, deltaX: number, deltaY: number): void {
  const carried = remainders.get(element) ?? [0, 0];
  const exact = [deltaX, deltaY].map((delta, axis) => (scrollRange(element, axis > 0) ? delta + carried[axis] : 0));
  const [left, top] = exact.map(Math.round);
  remainders.set(element, [exact[0] - left, exact[1] - top]);
  scrollerOf(element).scrollBy({ left, top, behavior: 'instant' });
}

const SCROLL_KEYS: Record<string, [x: number, y: number, unit: 'line' | 'page' | 'all']> = {
  ArrowLeft: [-1, 0, 'line'],
  ArrowRight: [1, 0, 'line'],
  ArrowUp: [0, -1, 'line'],
  ArrowDown: [0, 1, 'line'],
  PageUp: [0, -1, 'page'],
  PageDown: [0, 1, 'page'],
  ' ': [0, 1, 'page'],
  Home: [0, -1, 'all'],
  End: [0, 1, 'all'],
};

/** Undefined for a key that does not scroll; otherwise whether anything moved. */
export function scrollByKey(start: Element | null, event: KeyboardEvent): boolean | undefined {
  const entry = SCROLL_KEYS[event.key];
  if (!entry || event.altKey || event.metaKey || (event.ctrlKey && entry[2] !== 'all')) return undefined;
  const [x, down, unit] = entry;
  const y = event.key === ' ' && event.shiftKey ? -1 : down;
  const element = findScroller(start, x, y);
  if (!element) return false;
  const { clientHeight, scrollHeight } = scrollerOf(element);
  const step = { line: LINE_STEP, page: Math.floor(clientHeight * PAGE_SHARE), all: scrollHeight }[unit];
  scrollBy(element, x * step, y * step);
  return true;
}
