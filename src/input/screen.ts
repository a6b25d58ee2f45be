/** The canvas in CSS px. Without a DOM, that is its drawing buffer. */
import type { Device } from '../gpu/device.js';

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The canvas of a device, if it is an element that gets real events. */
export function canvasOf(device: Device): HTMLCanvasElement | null {
  const canvas = device.canvas as HTMLCanvasElement | undefined;
  return typeof PointerEvent === 'function' && canvas?.ownerDocument?.defaultView ? canvas : null;
}

/** The picture's box inside the canvas's padding box, before any CSS transform. */
export function contentBox(device: Device): Box {
  const canvas = canvasOf(device);
  if (!canvas?.clientWidth) {
    // What stands in for a canvas on the desktop has a CSS size of its own on a dense screen.
    const { clientWidth, clientHeight } = Object(device.canvas) as Partial<HTMLCanvasElement>;
    return { x: 0, y: 0, width: clientWidth || device.width, height: clientHeight || device.height };
  }
  const style = canvas.ownerDocument.defaultView!.getComputedStyle(canvas);
  const [left, top, right, bottom] = [style.paddingLeft, style.paddingTop, style.paddingRight, style.paddingBottom].map(
    parseFloat,
  );
  const [across, down] = [canvas.clientWidth - left - right, canvas.clientHeight - top - bottom];
  const ratios = [across / canvas.width, down / canvas.height];
  const least = Math.min(...ratios);
  const zoom = { contain: least, cover: Math.max(...ratios), none: 1, 'scale-down': Math.min(least, 1) }[
    style.objectFit
  ];
  const [width, height] = zoom ? [canvas.width * zoom, canvas.height * zoom] : [across, down];
  const [x, y] = style.objectPosition
    .split(' ', 2)
    .map((at, i) => parseFloat(at) * (at.endsWith('%') ? (i ? down - height : across - width) / 100 : 1) || 0);
  return { x: left + x, y: top + y, width, height };
}

/** Whether CSS turns, mirrors or skews an element, so that its rectangle does not tell where its points are. */
function isTurned(element: Element | undefined): boolean {
  if (!element) return false;
  const { transform, rotate, scale } = getComputedStyle(element);
  const isUpright = /^(none|matrix\([\d.]+, 0, 0, \d.*|)$/.test(transform) && !/\d/.test(rotate) && !/-/.test(scale);
  return (
    !isUpright || isTurned(element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot)?.host)
  );
}

/** From client px to CSS px of the picture. */
export function fromClient(canvas: HTMLCanvasElement, content: Box, clientX: number, clientY: number): Point {
  const rect = canvas.getBoundingClientRect();
  let x = ((clientX - rect.x) * canvas.offsetWidth) / rect.width - canvas.clientLeft;
  let y = ((clientY - rect.y) * canvas.offsetHeight) / rect.height - canvas.clientTop;
  if (isTurned(canvas)) {
    // Only an event's offset has the browser's own inverse of every transform and perspective on the way.
    // It leaves CSS zoom in.
    const zoom = canvas.currentCSSZoom ?? 1;
    const read = (event: Event): unknown =>
      ([x, y] = [(event as PointerEvent).offsetX / zoom, (event as PointerEvent).offsetY / zoom]);
    canvas.addEventListener('holopane-probe', read, { once: true });
    canvas.dispatchEvent(new PointerEvent('holopane-probe', { clientX, clientY }));
  }
  return { x: x - content.x, y: y - content.y };
}

/** The inverse of `fromClient`. Under a perspective it is an estimate. */
export function toClient(canvas: HTMLCanvasElement, content: Box, x: number, y: number): Point {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const [at, right, down] = [0, 1, 2].map((i) =>
    fromClient(canvas, content, left + (i & 1) * width, top + (i >> 1) * height),
  );
  const [a, b, c, d] = [right.x - at.x, right.y - at.y, down.x - at.x, down.y - at.y];
  const { x: across, y: along } = new DOMMatrix([a, b, c, d, at.x, at.y]).inverse().transformPoint({ x, y });
  return { x: left + across * width, y: top + along * height };
}

/** Whether the canvas is what one sees at an event that another element has got. */
export function showsAt(canvas: HTMLCanvasElement, target: Element, { clientX, clientY }: MouseEvent): boolean {
  if (target.contains(canvas)) return true;
  const { backgroundColor, backgroundImage } = getComputedStyle(target);
  const isBare = target.matches('div:empty:not([role],[tabindex])') && backgroundImage === 'none';
  if (isBare && backgroundColor.endsWith(', 0)') && backgroundColor.startsWith('rgba')) return true;
  // A canvas that takes no events may still lie over the element.
  const { style } = canvas;
  const { pointerEvents } = style;
  style.pointerEvents = 'auto';
  const top = (canvas.getRootNode() as Document).elementFromPoint?.(clientX, clientY);
  style.pointerEvents = pointerEvents;
  return top === canvas;
}
