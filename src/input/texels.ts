/** The texels of an engine's textures, which tell where a cut-out has its holes. Only the GPU has them in every case. */
import type { TexelReader } from '../scene/engine.js';
import type { Stage } from '../scene/stage.js';
import { BitmapFormat } from '../stream/types.js';
import { clamp } from '../base/math.js';

const MAX_SIDE = 512;
/** Reading back waits for the GPU, so a texture that keeps changing is read once in this many ms. */
const REST = 500;

interface Copy {
  version: number;
  time: number;
  width: number;
  height: number;
  pixels: Uint8Array;
}

export function texelReader(stage: Stage): TexelReader {
  const copies = new WeakMap<object, Copy>();
  return (source, version, u, v, channel) => {
    const { driver, engine } = stage;
    const time = performance.now();
    let copy = copies.get(source);
    const isStale = !copy || (copy.version !== version && time - copy.time > REST);
    const from = isStale && !stage.lost && !stage.busy && engine.sourceOf(source);
    if (from && from.width && from.height) {
      const [width, height] = [from.width, from.height].map((side) => Math.min(side, MAX_SIDE));
      const textureId = driver.nextTextureId();
      driver.createTexture(textureId, { width, height, format: BitmapFormat.RGBA8 });
      driver.copyTexture(textureId, from.texture, { encoding: 'gamma', premultiplied: true });
      copies.set(source, (copy = { ...driver.read({ textureId, width, height }), version, time }));
      driver.destroyTexture(textureId);
      stage.release();
    }
    if (!copy) return 1;
    const { width, height, pixels } = copy;
    const [column, row] = [
      clamp(Math.floor(u * width), 0, width - 1),
      clamp(Math.floor((1 - v) * height), 0, height - 1),
    ];
    return pixels[4 * (row * width + column) + channel] / 255;
  };
}
