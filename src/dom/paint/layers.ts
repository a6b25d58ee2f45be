import { BitmapFormat, type DrawSink } from '../../stream/types.js';

/** A texture that can be drawn into. */
export interface Layer {
  readonly textureId: number;
  readonly bufferId: number;
  readonly width: number;
  readonly height: number;
}

/** What the pool keeps between paints. */
const MAX_IDLE_PIXELS = 8 * 2 ** 20;
const MAX_IDLE_LAYERS = 48;

export function createLayer(sink: DrawSink, width: number, height: number): Layer {
  const [textureId, bufferId] = [sink.nextTextureId(), sink.nextRenderBufferId()];
  sink.createTexture(textureId, { width, height, format: BitmapFormat.RGBA8 });
  sink.createRenderBuffer(bufferId, { textureId, width, height });
  return { textureId, bufferId, width, height };
}

export function destroyLayer(sink: DrawSink, layer: Layer): void {
  sink.destroyRenderBuffer(layer.bufferId);
  sink.destroyTexture(layer.textureId);
}

/** Off-screen layers for group effects, shared by all views. */
export class LayerPool {
  private idle: Layer[] = [];

  constructor(private readonly sink: DrawSink) {}

  /** The size of the layer that `take` gives. */
  sizeFor(width: number, height: number): [width: number, height: number] {
    const roundUp = (size: number): number => {
      const step = size > 512 ? 256 : 64;
      return Math.min(this.sink.maxTextureSize, Math.ceil(size / step) * step);
    };
    return [roundUp(width), roundUp(height)];
  }

  take(width: number, height: number): Layer {
    [width, height] = this.sizeFor(width, height);
    const index = this.idle.findLastIndex((layer) => layer.width === width && layer.height === height);
    return index < 0 ? createLayer(this.sink, width, height) : this.idle.splice(index, 1)[0];
  }

  give(layer: Layer): void {
    this.idle.push(layer);
  }

  /** Call only once the commands that use the layers have been sent. */
  trim(): void {
    let pixels = this.idle.reduce((sum, layer) => sum + layer.width * layer.height, 0);
    while (pixels > MAX_IDLE_PIXELS || this.idle.length > MAX_IDLE_LAYERS) {
      const layer = this.idle.shift()!;
      pixels -= layer.width * layer.height;
      destroyLayer(this.sink, layer);
    }
  }

  /** With `lost`, the textures are gone already. */
  clear(lost: boolean): void {
    if (!lost) for (const layer of this.idle) destroyLayer(this.sink, layer);
    this.idle = [];
  }
}
