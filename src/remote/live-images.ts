/** The app's live textures in Ultralight's pages. Only their changes cross, unless a CPU renderer needs the pixels. */
import type { LiveImage } from '../backend/live-images.js';
import { Bitmap } from '../bitmap/bitmap.js';
import type { Request } from './protocol.js';

interface Shown {
  image: LiveImage;
  width: number;
  height: number;
  read(): Uint8Array;
  /** What Ultralight was last told. */
  version: number;
  hasPixels: boolean;
  /** The version that a lost context took away. */
  lostVersion?: number;
  /** The texture that stands for it in the draw stream. */
  standIn?: number;
}

export class LiveImages {
  private readonly shown = new Map<string, Shown>();

  /** `substitutes` are the decoder's. */
  constructor(
    private readonly send: (request: Request) => void,
    private readonly substitutes: Map<number, number>,
  ) {}

  get isEmpty(): boolean {
    return !this.shown.size;
  }

  add(image: LiveImage, width: number, height: number, read: () => Uint8Array): { src: string; dispose(): void } {
    // All pages share the names, and one that is not given the `src` must not guess it.
    const name = crypto.getRandomValues(new Uint32Array(4)).join('-');
    this.shown.set(name, { image, width, height, read, version: -1, hasPixels: false });
    this.send({ type: 'image', name, width, height });
    const dispose = (): void => {
      this.substitutes.delete(this.shown.get(name)?.standIn ?? 0);
      if (this.shown.delete(name)) this.send({ type: 'remove-image', name });
    };
    return { src: `data:image/imgsrc,IMGSRC-V1%0A${name}`, dispose };
  }

  /** Tells Ultralight of each that has changed. */
  announce(withPixels: boolean): void {
    for (const [name, shown] of this.shown) {
      const { image, width, height } = shown;
      if (image.version === shown.lostVersion) continue;
      if (image.version === shown.version && (shown.hasPixels || !withPixels)) continue;
      Object.assign(shown, { version: image.version, hasPixels: withPixels });
      this.send({ type: 'image', name, width, height, bytes: withPixels ? pixelsOf(shown) : undefined });
    }
  }

  /** Makes the next draws sample the textures as they are now. */
  bind(): void {
    for (const { standIn, image, lostVersion } of this.shown.values()) {
      if (standIn) this.substitutes.set(standIn, image.version === lostVersion ? 0 : image.textureId);
    }
  }

  takeStandIn(name: string, textureId: number): void {
    const shown = this.shown.get(name);
    if (shown) shown.standIn = textureId;
  }

  /** The sink has lost its textures. */
  forgetTextures(): void {
    for (const shown of this.shown.values()) shown.lostVersion = shown.image.version;
  }

  /** A new Ultralight knows none of them. */
  restart(): void {
    this.substitutes.clear();
    for (const [name, shown] of this.shown) {
      Object.assign(shown, { version: -1, standIn: undefined });
      this.send({ type: 'image', name, width: shown.width, height: shown.height });
    }
  }
}

function pixelsOf({ image, width, height, read }: Shown): Uint8Array {
  const bitmap = new Bitmap(image.width, image.height, { pixels: read() });
  return (image.width === width && image.height === height ? bitmap : bitmap.resample(width, height)).pixels;
}
