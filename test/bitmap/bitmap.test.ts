import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitmapFormat } from '../../src/stream/types.js';
import { Bitmap } from '../../src/bitmap/bitmap.js';
import { decodePNG } from '../support/picture.js';
import { rect } from '../gpu/rig.js';

const of = (width: number, height: number, bytes: number[], options = {}) =>
  new Bitmap(width, height, { pixels: Uint8Array.from(bytes), ...options });
const alphas = (width: number, height: number, bytes: number[]) =>
  of(width, height, bytes, { format: BitmapFormat.A8 });

test('reads every format, skipping row padding', () => {
  const bgra = of(1, 2, [10, 20, 51, 51, 99, 1, 2, 3, 255], { format: BitmapFormat.BGRA8, rowBytes: 5 });
  expect([...bgra.toRGBA()]).toEqual([255, 100, 50, 51, 3, 2, 1, 255]);
  expect([...of(1, 1, [10, 20, 51, 51]).toRGBA()]).toEqual([50, 100, 255, 51]);
  expect([...alphas(1, 1, [7]).toRGBA()]).toEqual([0, 0, 0, 7]);
  expect(new Bitmap(3, 2)).toMatchObject({ rowBytes: 12, bytesPerPixel: 4, pixels: new Uint8Array(24) });
});

test('erases all or a clipped part', () => {
  const bitmap = alphas(3, 2, [1, 2, 3, 4, 5, 6]);
  expect([...bitmap.erase(rect(2, -4, 9, 1)).erase(rect(-5, 0, -1, 2)).pixels]).toEqual([1, 2, 0, 4, 5, 6]);
  expect([...bitmap.erase().pixels]).toEqual([0, 0, 0, 0, 0, 0]);
});

test('draws a clipped part of another, of itself, and over what is there', () => {
  const source = alphas(2, 2, [1, 2, 3, 4]);
  expect([...alphas(2, 2, [9, 9, 9, 9]).draw(source, -1, 1).pixels]).toEqual([9, 9, 2, 9]);
  expect([...alphas(3, 1, [9, 9, 9]).draw(source, 1, 0, { from: rect(1, 1, 5, 5) }).pixels]).toEqual([9, 4, 9]);
  const row = alphas(3, 1, [1, 2, 3]);
  expect([...row.draw(row, 1).pixels]).toEqual([1, 1, 2]);
  const red = of(1, 1, [255, 0, 0, 51], { premultiplied: false });
  const blue = () => of(1, 1, [255, 0, 0, 255], { format: BitmapFormat.BGRA8 });
  expect([...blue().draw(red).pixels]).toEqual([0, 0, 51, 51]);
  expect([...blue().draw(red, 0, 0, { blend: true }).pixels]).toEqual([204, 0, 51, 255]);
});

test('resamples along either axis, without dark fringes or lost lines', () => {
  expect([...alphas(2, 1, [0, 200]).resample(4, 1).pixels]).toEqual([0, 50, 150, 200]);
  expect([...alphas(1, 2, [0, 200]).resample(2, 4).pixels]).toEqual([0, 0, 50, 50, 150, 150, 200, 200]);
  expect([...alphas(2, 2, [0, 40, 80, 120]).resample(4, 1).pixels]).toEqual([40, 50, 70, 80]);
  expect(alphas(9, 1, [255, 0, 0, 0, 0, 0, 0, 0, 0]).resample(1, 1).pixels[0]).toBeGreaterThan(15);
  const edge = of(2, 1, [255, 255, 255, 255, 0, 0, 0, 0], { premultiplied: false });
  expect([...edge.resample(1, 1).pixels]).toEqual([255, 255, 255, 128]);
});

test('swaps red and blue, and converts alpha only once', () => {
  const bitmap = of(1, 1, [10, 20, 51, 51]);
  expect([...bitmap.swapRedBlue().pixels]).toEqual([51, 20, 10, 51]);
  expect([...bitmap.toStraightAlpha().toStraightAlpha().pixels]).toEqual([255, 100, 50, 51]);
  expect(bitmap.premultiplied).toBe(false);
  expect([...bitmap.toPremultipliedAlpha().toPremultipliedAlpha().pixels]).toEqual([51, 20, 10, 51]);
});

test('every premultiplied value survives straight alpha and back', () => {
  const bytes = Array.from({ length: 65536 }, (_, i) => [Math.min(i & 255, i >> 8), 0, 0, i >> 8]).flat();
  expect(Buffer.from(bytes).equals(of(256, 256, bytes).toStraightAlpha().toPremultipliedAlpha().pixels)).toBe(true);
});

test('another decoder reads our PNG back', async () => {
  const side = fc.integer({ min: 1, max: 9 });
  const content = fc.uint8Array({ minLength: 324, maxLength: 324 });
  await fc.assert(
    fc.asyncProperty(side, side, content, async (width, height, pixels) => {
      const png = decodePNG(await new Bitmap(width, height, { pixels, premultiplied: false }).toPNG());
      expect([png.width, png.height, ...png.data]).toEqual([width, height, ...pixels.subarray(0, width * height * 4)]);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test.each<[string, () => unknown]>([
  ['cannot be 0x1', () => new Bitmap(0, 1)],
  ['cannot be 1.5x1', () => new Bitmap(1, 1).resample(1.5, 1)],
  ['cannot be 100000x100000', () => new Bitmap(1e5, 1e5)],
  ['3 bytes', () => of(1, 1, [1, 2, 3])],
  ['rows of 2', () => new Bitmap(1, 1, { rowBytes: 2 })],
  ['no bitmap format', () => new Bitmap(1, 1, { format: 7 as never })],
  ['whole pixels', () => new Bitmap(1, 1).draw(new Bitmap(1, 1), 0.5)],
])('refuses bad input: %s', (cause, call) => expect(call).toThrow(cause));
