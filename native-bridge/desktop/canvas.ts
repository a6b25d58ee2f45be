/** A WebGL2 context in Node, with the little of a canvas that three and Babylon ask for. */
export interface Surface {
  readonly gl: WebGL2RenderingContext;
  /** Give it to the engine with `gl`. It has a size, and raises no events. */
  readonly canvas: HTMLCanvasElement;
}

/** `size` gives the drawing buffer's size, which the engines may read but do not decide, and its px for each CSS px. */
export function createSurface(
  gl: WebGL2RenderingContext,
  size: () => { width: number; height: number; pixelRatio?: number },
): Surface {
  const ignore = (): void => {};
  const box = (): { width: number; height: number } => {
    const { width, height, pixelRatio = 1 } = size();
    return { width: width / pixelRatio, height: height / pixelRatio };
  };
  const canvas = {
    style: {},
    getContext: () => gl,
    getBoundingClientRect: () => ({ x: 0, y: 0, left: 0, top: 0, right: box().width, bottom: box().height, ...box() }),
    addEventListener: ignore,
    removeEventListener: ignore,
  };
  Object.defineProperties(canvas, {
    width: { get: () => size().width, set: ignore },
    height: { get: () => size().height, set: ignore },
    clientWidth: { get: () => box().width, set: ignore },
    clientHeight: { get: () => box().height, set: ignore },
  });
  Object.defineProperty(gl, 'canvas', { value: canvas, configurable: true, writable: true });
  return { gl, canvas: canvas as unknown as HTMLCanvasElement };
}
