/** Each program and fill type that the engine sends, against its CPU renderer or against CSS itself. */
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { BitmapFormat, FillType, Program } from '../../../src/stream/types.js';
import { assertSamePicture, pixelAt } from '../../support/picture.js';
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
  'blend-groups': ['Blend', 'Gradient', 'Glyph', 'FillPath'],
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
