/** Presses on a scroller's own parts: thumb, track, buttons and the resizing corner. */
import { isFirefox } from '../../realm/browser-kind.js';
import type { ScrollbarHover } from '../../realm/input-marks.js';
import { scrollbarParts, type PartRect, type ScrollbarMetrics } from '../../geometry/scrollbar-parts.js';
import { repeating, type Drag } from '../events/context.js';
import { pointInBox, pointInDocument, type Point } from '../events/hit-test.js';
import { isRoot, LINE_STEP, lowestOffset, offsetOf, PAGE_SHARE, scrollBy, scrollerOf } from './scrolling.js';
import { styleOf, windowOf } from '../../realm/flat-tree.js';

const RESIZER_SIZE = 15;

const contains = (rect: PartRect | null | undefined, { x, y }: Point): boolean =>
  !!rect && x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;

const localPoint = (element: Element, point: Point): Point =>
  isRoot(element) ? pointInDocument(element.ownerDocument, point) : pointInBox(element, point);

/** The size of the padding box, scrollbars included. */
function outerSize(element: Element): number[] {
  if (isRoot(element)) return [windowOf(element).innerWidth, windowOf(element).innerHeight];
  const style = styleOf(element);
  const { offsetWidth, offsetHeight } = element as HTMLElement;
  return [
    Math.round(offsetWidth - parseFloat(style.borderLeftWidth) - parseFloat(style.borderRightWidth)),
    Math.round(offsetHeight - parseFloat(style.borderTopWidth) - parseFloat(style.borderBottomWidth)),
  ];
}

function metricsOf(element: Element, vertical: boolean): ScrollbarMetrics {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = scrollerOf(element);
  const [width, height] = outerSize(element);
  const style = styleOf(element);
  const onLeft = style.direction === 'rtl' && !isRoot(element);
  const across = width - clientWidth;
  const bar = vertical
    ? { x: onLeft ? 0 : clientWidth, y: 0, width: across, height: clientHeight }
    : { x: onLeft ? across : 0, y: clientHeight, width: clientWidth, height: height - clientHeight };
  if (style.resize !== 'none' && !(across && height - clientHeight)) bar[vertical ? 'height' : 'width'] -= RESIZER_SIZE;
  const styled = styleOf(element, '::-webkit-scrollbar')[vertical ? 'width' : 'height'];
  return {
    vertical,
    bar,
    clientSize: vertical ? clientHeight : clientWidth,
    scrollSize: vertical ? scrollHeight : scrollWidth,
    offset: offsetOf(element, vertical) - lowestOffset(element, vertical),
    plain: isFirefox(),
    custom: !isFirefox() && styled.endsWith('px') && style.scrollbarWidth === 'auto' && style.scrollbarColor === 'auto',
  };
}

/** The scrollbar of `element` that lies under `point`. */
export function scrollbarAt(element: Element, point: Point): ScrollbarMetrics | undefined {
  if (!isRoot(element) && !(element.clientWidth && /auto|scroll/.test(styleOf(element).overflow))) return undefined;
  const local = localPoint(element, point);
  return [true, false].map((vertical) => metricsOf(element, vertical)).find(({ bar }) => contains(bar, local));
}

/** The scrollbar of `element` whose thumb lies under `point`. */
export function thumbAt(element: Element, point: Point): ScrollbarHover | null {
  const metrics = scrollbarAt(element, point);
  const isOn = metrics && contains(scrollbarParts(metrics).thumb, localPoint(element, point));
  return isOn ? { element, vertical: metrics.vertical } : null;
}

function pressResizer(element: HTMLElement, point: Point): Drag | undefined {
  const { resize, overflow, width, height, direction } = styleOf(element);
  if (resize === 'none' || overflow === 'visible') return undefined;
  const [right, bottom] = outerSize(element);
  const sign = direction === 'rtl' ? -1 : 1;
  const corner = { x: sign > 0 ? right - RESIZER_SIZE : 0, y: bottom - RESIZER_SIZE };
  if (!contains({ ...corner, width: RESIZER_SIZE, height: RESIZER_SIZE }, pointInBox(element, point))) return undefined;
  const grown = (size: string, by: number): string => `${Math.max(RESIZER_SIZE, parseFloat(size) + by)}px`;
  return {
    exclusive: true,
    move({ x, y }) {
      if (!/vertical|block/.test(resize)) element.style.width = grown(width, sign * (x - point.x));
      if (!/horizontal|inline/.test(resize)) element.style.height = grown(height, y - point.y);
    },
  };
}

/** Starts what a press at `point` does to a scrollbar or the resizer of `element`, if one is there. */
export function pressScrollbar(element: Element, point: Point): Drag | undefined {
  const metrics = scrollbarAt(element, point);
  if (!metrics) return pressResizer(element as HTMLElement, point);
  const { vertical, clientSize, scrollSize, offset } = metrics;
  const [axis, size] = vertical ? (['y', 'height'] as const) : (['x', 'width'] as const);
  const scroll = (delta: number): void => scrollBy(element, vertical ? 0 : delta, vertical ? delta : 0);
  const { track, thumb, buttons } = scrollbarParts(metrics);
  const start = localPoint(element, point);
  if (!thumb) return { exclusive: true };
  if (contains(thumb, start)) {
    const ratio = (scrollSize - clientSize) / (track[size] - thumb[size] || Infinity);
    const move = (to: Point): void => {
      const wanted = offset + (localPoint(element, to)[axis] - start[axis]) * ratio;
      scroll(Math.round(wanted - metricsOf(element, vertical).offset));
    };
    return { exclusive: true, move };
  }
  const sign = start[axis] < thumb[axis] ? -1 : 1;
  const onButton = buttons.some((button) => contains(button, start));
  const step = (): void => {
    if (onButton) return scroll(sign * LINE_STEP);
    // Paging ends when the thumb arrives under the pointer.
    const now = scrollbarParts(metricsOf(element, vertical)).thumb;
    const ahead = now && (sign < 0 ? start[axis] < now[axis] : start[axis] >= now[axis] + now[size]);
    if (ahead) scroll(sign * Math.floor(clientSize * PAGE_SHARE));
  };
  return { ...repeating(step), exclusive: true };
}
