import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Bitmap, BitmapFormat } from '../../src/index.js';

const { A8, BGRA8 } = BitmapFormat;
const mask = (...rows: number[][]) => new Bitmap(rows[0].length, rows.length, { format: A8, pixels: Uint8Array.from(rows.flat()) });
const blank = (width: number, height: number) => new Bitmap(width, height, { format: A8 });
const rowsOf = ({ pixels, width, height, rowBytes }: Bitmap) =>
  Array.from({ length: height }, (_, y) => pixels.subarray(y * rowBytes, y * rowBytes + width).join(''));

test('the nearest pixel is taken, into a new bitmap or one with aligned rows', () => {
  expect(rowsOf(mask([1, 2, 3]).resample(1, 1, { nearest: true }))).toEqual(['2']);
  const target = new Bitmap(4, 2, { format: A8, rowAlignment: 16 });
  expect(mask([1, 9]).resample(target, { nearest: true })).toBe(target);
  expect([rowsOf(target), target.rowBytes]).toEqual([['1199', '1199'], 16]);
  expect(rowsOf(mask([0, 8]).resample(target))).toEqual(['0268', '0268']);
  expect(() => new Bitmap(1, 1, { rowAlignment: 0 })).toThrow(/aligned to 0/);
});

test('a part is drawn to a rectangle, and its edge may be repeated', () => {
  const source = mask([9, 1, 2], [9, 3, 4]);
  const from = { left: 1, top: 0, right: 3, bottom: 2 };
  const to = { left: 1, top: 1, right: 5, bottom: 3 };
  expect(rowsOf(blank(4, 3).draw(source, to, { from, nearest: true }))).toEqual(['0000', '0112', '0334']);
  expect(rowsOf(blank(5, 4).draw(source, 1, 1, { from, repeatEdge: true }))).toEqual(['11220', '11220', '33440', '33440']);
  expect(rowsOf(blank(1, 1).draw(source, { ...to, right: 1 }))).toEqual(['0']);
});

test('an empty bitmap takes another by assignment, and borrowed memory is released once', () => {
  const empty = new Bitmap();
  expect([empty.isEmpty, empty.clone().isEmpty, empty.toRGBA().length, rowsOf(mask([5]).draw(empty))]).toEqual([true, true, 0, ['5']]);
  expect(() => empty.resample(1, 1)).toThrow(/empty/);
  const source = mask([1, 2]);
  empty.set(source);
  source.erase();
  expect([rowsOf(empty), empty.format]).toEqual([['12'], A8]);

  const [pixels, onRelease] = [new Uint8Array(2), vi.fn()];
  const borrowed = new Bitmap(2, 1, { format: A8, pixels, onRelease }).set(mask([3, 4]));
  expect([[...pixels], onRelease.mock.calls]).toEqual([[3, 4], []]);
  borrowed.set(mask([7])).dispose();
  expect([onRelease.mock.calls, borrowed.isEmpty]).toEqual([[[pixels]], true]);
});

test.each([
  [{}, [128, 0, 40, 128]],
  [{ convertChannels: false }, [40, 0, 128, 128]],
  [{ convertAlpha: false }, [64, 0, 20, 128]],
])('a PNG is written to a path with %j', async (options, expected) => {
  const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await new Bitmap(1, 1, { format: BGRA8, pixels: Uint8Array.of(20, 0, 64, 128) }).writePNG(join(folder, 'a.png'), options);
  expect([...PNG.sync.read(readFileSync(join(folder, 'a.png'))).data]).toEqual(expected);
});
