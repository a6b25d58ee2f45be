/** Finds what lies under a point, and maps points into frames and transformed boxes. */
import { documentIn, frameOf, styleOf, windowOf } from '../../realm/flat-tree.js';
import { shadowOf } from '../../watch/shadow-roots.js';

/** In CSS px of the view, unless a function says otherwise. */
export interface Point {
  x: number;
  y: number;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** `point` from the corner of `element`'s padding box, with every transform undone. */
export function pointInBox(element: Element, point: Point): Point {
  const { x, y } = pointInDocument(element.ownerDocument, point);
  // An event's offset is the only inverse transform that the DOM offers.
  const probe = new (windowOf(element) ?? window).PointerEvent('holopane-probe', { clientX: x, clientY: y });
  let local = point;
  element.addEventListener(probe.type, () => (local = { x: probe.offsetX, y: probe.offsetY }), { once: true });
  element.dispatchEvent(probe);
  return local;
}

/** `point` from the corner of `element`'s content box, with that box's size. */
export function pointInContent(element: Element, point: Point): Point & { width: number; height: number } {
  const { x, y } = pointInBox(element, point);
  const style = styleOf(element);
  const [left, right, top, bottom] = [style.paddingLeft, style.paddingRight, style.paddingTop, style.paddingBottom].map(
    parseFloat,
  );
  const [width, height] = [element.clientWidth - left - right, element.clientHeight - top - bottom];
  return { x: x - left, y: y - top, width, height };
}

/** `point` in the client coordinates of `document`. */
export function pointInDocument(document: Document, point: Point): Point {
  const frame = frameOf(document);
  return frame ? pointInContent(frame, point) : point;
}

/** The border box of `element` in the view. */
export function rectInView(element: Element): DOMRect {
  const rect = element.getBoundingClientRect();
  const origin = pointInDocument(element.ownerDocument, { x: 0, y: 0 });
  return new DOMRect(rect.x - origin.x, rect.y - origin.y, rect.width, rect.height);
}

/** The innermost element at `point`, or null outside the document's viewport. */
export function elementAt(document: Document, point: Point): Element | null {
  const { x, y } = pointInDocument(document, point);
  const window = document.defaultView;
  if (!window || !(x >= 0 && y >= 0 && x < window.innerWidth && y < window.innerHeight)) return null;
  let element = document.elementFromPoint(x, y) ?? document.documentElement;
  for (let root; element && (root = shadowOf(element));) {
    const inner = root.elementFromPoint(x, y);
    if (inner?.getRootNode() !== root) break;
    element = inner;
  }
  const nested = element && documentIn(element);
  return (nested && elementAt(nested, point)) ?? element;
}

/** The caret position nearest to a point in the client coordinates of `element`'s document. */
export function caretAt(element: Element, { x, y }: Point): [Node, number] | undefined {
  const document = element.ownerDocument;
  const shadowRoots = [element.getRootNode(), shadowOf(element)].filter((root) => root && root !== document);
  const position = document.caretPositionFromPoint?.(x, y, { shadowRoots: shadowRoots as ShadowRoot[] });
  if (position) return [position.offsetNode, position.offset];
  const range = document.caretRangeFromPoint?.(x, y);
  return range ? [range.startContainer, range.startOffset] : undefined;
}
