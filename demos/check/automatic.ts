/** The checks that need nobody. Each gives a line of the report. */
import type { View } from 'holopane';

/** Resolves just after the next frame was drawn, while the canvas still has it. */
export type NextFrame = () => Promise<void>;

const MEASURED_FRAMES = 30;
/** Points of pages/check-pattern.html, in CSS px, and the colours that they must have. */
const SWATCHES: [name: string, x: number, y: number, color: number[]][] = [
  ['a plain colour', 40, 40, [230, 30, 200]],
  ['a gradient', 120, 40, [128, 128, 0]],
  ['a translucent box', 200, 40, [127, 127, 255]],
  ['a rounded corner', 244, 4, [255, 255, 255]],
  ['the middle of a circle', 280, 40, [0, 140, 70]],
  ['a stroke of a letter', 40, 120, [0, 0, 0]],
  ['the hole of a letter', 120, 120, [255, 255, 255]],
];

const isNear = (pixels: ArrayLike<number>, at: number, color: number[]): boolean =>
  color.every((value, i) => Math.abs(pixels[at + i] - value) <= 8);

export async function checkPicture(pattern: View): Promise<string> {
  const bitmap = await pattern.snapshot();
  const [pixels, scale] = [bitmap.toRGBA(), bitmap.width / pattern.width];
  const wrong = SWATCHES.flatMap(([name, x, y, color]) => {
    const at = 4 * (Math.floor(y * scale) * bitmap.width + Math.floor(x * scale));
    return isNear(pixels, at, color) ? [] : `${name} is ${pixels.slice(at, at + 3).join()} and not ${color}`;
  });
  const notDrawn = pattern.diagnose().flatMap(({ status, reason }) => (status === 'not-drawn' ? reason : []));
  return wrong.length + notDrawn.length ? `FAILED: ${[...wrong, ...notDrawn].join('; ')}` : 'ok';
}

/** Whether the canvas shows a colour. A far panel shows it only if its smaller mip levels were filled. */
export async function checkOnCanvas(canvas: HTMLCanvasElement, color: number[], nextFrame: NextFrame): Promise<string> {
  const { width, height } = (await nextFrame(), canvas);
  const pen = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
  pen.drawImage(canvas, 0, 0);
  const { data } = pen.getImageData(0, 0, width, height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) if (isNear(data, at, color)) count++;
  return count >= 16 ? 'ok' : `FAILED: ${count} pixels have its colour`;
}

/** The times of some frames, each with `change` before it. */
export async function measureFrames(
  views: View[],
  nextFrame: NextFrame,
  change?: (frame: number) => void,
): Promise<string> {
  const [gaps, paints]: number[][] = [[], []];
  await nextFrame();
  for (let frame = 0; frame < MEASURED_FRAMES; frame++) {
    const start = performance.now();
    change?.(frame);
    await nextFrame();
    gaps.push(performance.now() - start);
    paints.push(views.reduce((sum, { stats }) => sum + stats.milliseconds, 0));
  }
  const describe = (times: number[]): string =>
    `${times.sort((a, b) => a - b)[times.length >> 1].toFixed(1)} ms (worst ${times.at(-1)!.toFixed(1)})`;
  return `a frame each ${describe(gaps)}, painting ${describe(paints)}`;
}

export function describeGPU(canvas: HTMLCanvasElement): string {
  const gl = canvas.getContext('webgl2')!;
  const info = gl.getExtension('WEBGL_debug_renderer_info');
  return `${gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)}, textures to ${gl.getParameter(gl.MAX_TEXTURE_SIZE)} px`;
}
