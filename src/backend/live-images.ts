/** Engine textures that a dom page shows as images, by their `src`. */

export interface LiveImage {
  /** A driver texture: upright, premultiplied and in gamma space. */
  textureId: number;
  width: number;
  height: number;
  /** Grows with each copy. */
  version: number;
}

export const liveImages = new Map<string, LiveImage>();

/** The live texture that an <img> with this `src` stands for, if any. */
export const liveTextureOf = (src: string): LiveImage | undefined => liveImages.get(src);
