/** Scales one axis with a tent filter. The data is `lines` of `from` items, and an item is `span` numbers. */
function scaleAxis(source: ArrayLike<number>, lines: number, span: number, from: number, to: number): Float32Array {
  const result = new Float32Array(lines * to * span);
  const step = from / to;
  const radius = Math.max(step, 1);
  for (let item = 0; item < to; item++) {
    const centre = (item + 0.5) * step - 0.5;
    const first = Math.max(Math.ceil(centre - radius), 0);
    const count = Math.min(Math.floor(centre + radius), from - 1) - first + 1;
    const weights = Array.from({ length: count }, (_, i) => 1 - Math.abs(first + i - centre) / radius);
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let line = 0; line < lines; line++) {
      for (let at = 0; at < span; at++) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += source[(line * from + first + i) * span + at] * weights[i];
        result[(line * to + item) * span + at] = sum / total;
      }
    }
  }
  return result;
}

/** Scales premultiplied pixels that have no padding. */
export function resampleRGBA(
  pixels: Uint8Array,
  width: number,
  height: number,
  newWidth: number,
  newHeight: number,
): Uint8Array {
  // The axis that leaves fewer pixels goes first, so that the step between is never larger than both ends.
  const scaled =
    newWidth * height <= width * newHeight
      ? scaleAxis(scaleAxis(pixels, height, 4, width, newWidth), 1, newWidth * 4, height, newHeight)
      : scaleAxis(scaleAxis(pixels, 1, width * 4, height, newHeight), newHeight, 4, width, newWidth);
  return new Uint8Array(new Uint8ClampedArray(scaled).buffer);
}

/** Gives each new pixel the bytes of the old one that lies under its centre. The result has no padding. */
export function resampleNearest(
  source: { pixels: Uint8Array; width: number; height: number; rowBytes: number; bytesPerPixel: number },
  width: number,
  height: number,
): Uint8Array {
  const { pixels, rowBytes, bytesPerPixel } = source;
  const result = new Uint8Array(width * height * bytesPerPixel);
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * source.height) / height) * rowBytes;
    for (let x = 0; x < width; x++) {
      const from = row + Math.floor(((x + 0.5) * source.width) / width) * bytesPerPixel;
      for (let i = 0; i < bytesPerPixel; i++) result[at++] = pixels[from + i];
    }
  }
  return result;
}
