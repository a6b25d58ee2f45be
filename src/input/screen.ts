/** The canvas in CSS px. Without a DOM, that is its drawing buffer. */
import type { Device } from '../gpu/device.js';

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

/** The picture's box inside the canvas's border box, before any CSS transform. */
export function contentBox(device: Device): Box {
  const canvas = canvasOf(device);
  if (!canvas?.clientWidth) return { x: 0, y: 0, width: device.width, height: device.height };
  const style = canvas.ownerDocument.defaultView!.getComputedStyle(canvas);
  const [left, top, right, bottom] = [style.paddingLeft, style.paddingTop, style.paddingRight, style.paddingBottom].map(
    parseFloat,
  );
  return {
    x: canvas.clientLeft + left,
    y: canvas.clientTop + top,
    width: canvas.clientWidth - left - right,
    height: canvas.clientHeight - top - bottom,
  };
}

/** Where the picture is in the window, in client px. */
export function clientBox(canvas: HTMLCanvasElement, content: Box): Box {
  const rect = canvas.getBoundingClientRect();
  const zoomX = rect.width / canvas.offsetWidth;
  const zoomY = rect.height / canvas.offsetHeight;
  return {
    x: rect.x + content.x * zoomX,
    y: rect.y + content.y * zoomY,
    width: content.width * zoomX,
    height: content.height * zoomY,
  };
}
