/** Each program and fill type that the engine sends, against its CPU renderer or against CSS itself. */
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { BitmapFormat, FillType, Program } from '../../../src/stream/types.js';
import { Bitmap } from '../../../src/bitmap/bitmap.js';
import { assertSamePicture, pixelAt } from '../../support/picture.js';
import { clipsAMovedPath, tilesASlice } from './differences.js';
import { openStudio } from './studio.js';
import type { SeenDraw } from './watching-driver.js';

let studio: Awaited<ReturnType<typeof openStudio>>;
beforeAll(async () => void (studio = await openStudio()));
afterAll(() => studio.close());

async function render(source: string, settings = {}) {
  const pair = await studio.open(source, settings);
  onTestFinished(() => pair.close());
  return pair.pictures();
}

const nameOf = (names: object, value: number) => Object.keys(names).find((name) => names[name] === value);

function featuresOf({ state, kinds, target, textures }: SeenDraw) {
  const primitive = state.program === Program.FilterBasic && -state.uniformInteger[0];
  return [
    nameOf(Program, state.program),
    ...kinds.map((kind) => `${kind % 1 ? 'soft ' : ''}${nameOf(FillType, Math.floor(kind))}`),
    primitive > 0 && `primitive ${primitive}`,
    state.clipSize > 3 && 'nested clips',
    target.samples > 1 && 'MSAA',
    target.format === BitmapFormat.A8 && 'A8 target',
    textures[0]?.format === BitmapFormat.A8 && !textures[0].isTarget && kinds.includes(FillType.Glyph) && 'A8 bitmap',
  ];
}

/** Each page, with what its stream must hold for the comparison to mean anything. */
const PAGES = Object.entries({
  'blend-modes': ['Blend'],
  'canvas-operators': ['Blend', 'FillPath'],
  filters: ['FilterBasic', 'FilterBlur'],
  gradients: ['Gradient', 'soft Gradient'],
  images: ['Image', 'soft Image', 'Pattern', 'soft Pattern'],
  shadows: ['BoxShadow', 'FilterDropShadow', 'A8 target'],
  shapes: ['Solid', 'soft Solid', 'RoundedRect', 'Glyph', 'A8 bitmap', 'FillPath', 'MSAA', 'nested clips'],
  'svg-filters': [1, 2, 3, 4, 5, 6, 7, 8].map((primitive) => `primitive ${primitive}`),
  'svg-noise-and-light': [5, 6, 7, 8].map((primitive) => `primitive ${primitive}`),
});

const pathOf = (name: string) => `/test/native-bridge/pictures/features/${name}.html`;

describe.each([1, 2])('at scale %i', (deviceScale) => {
  test.each(PAGES)('%s', async (name, features) => {
    const { cpu, gpu } = await render(pathOf(name), { deviceScale });
    expect([...new Set(studio.driver.draws.flatMap(featuresOf))]).toEqual(expect.arrayContaining(features));
    assertSamePicture(`ultralight-${name}@${deviceScale}`, cpu, gpu);
  });
});

test.each([250, 251, 256])('a view that starts at size %i', async (side) => {
  const { cpu, gpu } = await render(pathOf('shapes'), { width: side, height: side });
  assertSamePicture(`ultralight-shapes-${side}`, cpu, gpu);
});

test('a transparent view', async () => {
  const { cpu, gpu } = await render('/test/pages/transparent-white-text.html', { transparent: true });
  expect(pixelAt(gpu, 1, 1)[3]).toBe(0);
  assertSamePicture('ultralight-transparent', cpu, gpu);
});

test('a repeated border image shows its own slices, which the CPU renderer does not', async () => {
  const image = new Bitmap(30, 30, { pixels: new Uint8Array(new Uint32Array(900).fill(0xff0000ff).buffer) });
  image.draw(new Bitmap(10, 10, { pixels: new Uint8Array(new Uint32Array(100).fill(0xffff0000).buffer) }), 10, 0);
  const url = `data:image/png;base64,${Buffer.from(await image.toPNG()).toString('base64')}`;
  const { cpu, gpu } = await render(
    `<body style="margin: 0; width: 50px; height: 50px; border: 10px solid; border-image: url(${url}) 10 repeat">`,
  );
  expect(studio.driver.draws.some(tilesASlice)).toBe(true);
  expect(pixelAt(gpu, 35, 5)).toEqual([0, 0, 255, 255]);
  expect(pixelAt(cpu, 35, 5)).toEqual([255, 0, 0, 255]);
});

test('the stream loses the clip of a path that is drawn again and again', async () => {
  const corners = Array.from({ length: 60 }, (_, i) =>
    [Math.cos(i / 9.55), Math.sin(i / 9.55)].map((v) => 150 + 45 * v),
  );
  const pair = await studio.open(`<body style="margin: 0">
    <svg viewBox="110 110 80 80" width="80" height="80" style="border-radius: 30px"><path d="M${corners.join('L')}Z"/></svg>`);
  onTestFinished(() => pair.close());
  const first = await pair.pictures();
  assertSamePicture('ultralight-fresh-path', first.cpu, first.gpu);
  const fresh = studio.driver.draws.find(({ state }) => state.program === Program.FillPath && state.clipSize)!;
  for (let round = 0; round < 20 && !studio.driver.draws.some(clipsAMovedPath); round++) {
    await pair.evaluate(`document.querySelector('path').style.fill = 'rgb(${round + 1} 0 0)'`);
    await pair.pictures();
  }
  const moved = studio.driver.draws.find(clipsAMovedPath)!;
  const clipsOf = ({ state }: SeenDraw) => [...state.clip.subarray(0, 16)];
  const leftOf = ({ vertices }: SeenDraw) => Math.min(...vertices.map(({ floats }) => floats[3]));
  // Clips are given in object coordinates: those have moved by 105, and the clip has not.
  expect(clipsOf(moved)).toEqual(clipsOf(fresh));
  expect(leftOf(fresh) - leftOf(moved)).toBeCloseTo(105, 0);
});
