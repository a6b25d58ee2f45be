/** The largest piece that is rasterised in one go, in device px. */
export const TILE = 256;

export type Context2D = CanvasRenderingContext2D;

/** A canvas in main memory, for one tile. It sees the web fonts of `owner`. */
export function createContext(owner: Document, size = TILE): Context2D {
  const canvas = owner.createElementNS('http://www.w3.org/1999/xhtml', 'canvas') as HTMLCanvasElement;
  canvas.width = canvas.height = size;
  return canvas.getContext('2d', { willReadFrequently: true })!;
}

let shared: Context2D | null = null;

export const sharedContext = (): Context2D => (shared ??= createContext(document));

/** A canvas that has drawn a cross-origin image can never be read again. */
export function replaceSharedContext(): void {
  shared = null;
}

let truthful: boolean | undefined;

/** False where the browser falsifies what is read from a canvas, to keep pages from telling machines apart. */
export function readsTruthfully(): boolean {
  if (truthful !== undefined) return truthful;
  const context = createContext(document, 4);
  context.fillStyle = 'rgb(40 120 200)';
  context.fillRect(0, 0, 4, 4);
  // Faint noise does no harm.
  const isRight = (value: number, i: number): boolean => Math.abs(value - [40, 120, 200, 255][i % 4]) < 8;
  return (truthful = context.getImageData(0, 0, 4, 4).data.every(isRight));
}

/** A canvas of its own with the top left of what `context` shows. */
export function cutOut({ canvas }: Context2D, width: number, height: number): HTMLCanvasElement {
  const copy = createContext(document);
  Object.assign(copy.canvas, { width, height });
  copy.drawImage(canvas, 0, 0);
  return copy.canvas;
}

const FAR = 10_000;

/** Draws only the blurred shadow of what `draw` draws. Canvas shadows ignore the transform, so `blur` is in device px. */
export function drawBlurred(context: Context2D, color: string, blur: number, draw: () => void): void {
  context.save();
  context.fillStyle = context.strokeStyle = blur ? '#000' : color;
  if (blur) {
    context.setTransform(new DOMMatrix().translateSelf(-FAR, 0).multiplySelf(context.getTransform()));
    Object.assign(context, { shadowColor: color, shadowBlur: blur, shadowOffsetX: FAR });
  }
  draw();
  context.restore();
}

let lastId = 0;
/** A short name for use in atlas keys, never given out twice. */
export const uniqueKey = (): string => (++lastId).toString(36);
