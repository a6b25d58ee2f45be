import { BitmapFormat } from '../stream/types.js';
import { liveImages, type LiveImage } from '../backend/live-images.js';
import type { Stage } from '../scene/stage.js';

/** An engine texture that views show as an image. */
export interface LiveTexture {
  /** Give it to an `<img>`, whose natural size is then the texture's size when this was made. */
  readonly src: string;
  /** Whether it is copied on each update. Default true. */
  autoUpdate: boolean;
  /** Copies it on the next update. */
  refresh(): void;
  dispose(): void;
}

let count = 0;

export class LiveCopy implements LiveTexture {
  readonly src: string;
  autoUpdate = true;
  readonly #stage: Stage;
  readonly #source: unknown;
  readonly #image: LiveImage = { textureId: 0, width: 1, height: 1, version: 0 };
  readonly #onDispose: () => void;
  /** Set where the backend has its own way to show it. */
  readonly #shown: { src: string; dispose(): void } | undefined;
  #isDue = true;
  /** `Stage.restores` when the driver's texture was made. */
  #restores = 0;

  constructor(stage: Stage, source: unknown, [width, height]: [number, number], onDispose: () => void) {
    this.#stage = stage;
    this.#source = source;
    this.#onDispose = onDispose;
    // An empty image that loads at once, so that the page lays it out and fires `load` as for any other.
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" id="holopane-live-${++count}" width="${width}" height="${height}"/>`;
    this.#shown = stage.connection.showLive?.(this.#image, width, height, () => stage.driver.read(this.#image).pixels);
    this.src = this.#shown?.src ?? `data:image/svg+xml;base64,${btoa(svg)}`;
    this.update();
    stage.release();
  }

  refresh(): void {
    this.#isDue = true;
  }

  /** The caller releases the driver. */
  update(): void {
    const { driver, engine, lost, restores } = this.#stage;
    const image = this.#image;
    if (restores !== this.#restores) [image.textureId, this.#restores, this.#isDue] = [0, restores, true];
    if (lost || !(this.autoUpdate || this.#isDue)) return;
    // The engine may upload its texture now.
    this.#stage.release();
    const source = engine.sourceOf(this.#source);
    const { width, height } = source ?? image;
    if (!image.textureId || width !== image.width || height !== image.height) {
      if (image.textureId) driver.destroyTexture(image.textureId);
      Object.assign(image, { textureId: driver.nextTextureId(), width, height });
      driver.createTexture(image.textureId, { width, height, format: BitmapFormat.RGBA8 });
      liveImages.set(this.src, image);
      image.version++;
    }
    if (!source) return;
    const { linear, premultiplied } = source;
    driver.copyTexture(image.textureId, source.texture, { encoding: linear ? 'linear' : 'gamma', premultiplied });
    image.version++;
    this.#isDue = false;
  }

  dispose(): void {
    this.#shown?.dispose();
    if (liveImages.delete(this.src) && this.#restores === this.#stage.restores) {
      this.#stage.driver.destroyTexture(this.#image.textureId);
      this.#stage.release();
    }
    this.#onDispose();
  }
}
