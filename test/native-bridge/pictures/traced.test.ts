/** Where Ultralight's two paths have differed: those causes that we mend, and those that the stream shows to be its own. */
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Bitmap } from '../../../src/bitmap/bitmap.js';
import { FillType, Program } from '../../../src/stream/types.js';
import { assertSamePicture, compare, pixelAt, SAME_PICTURE } from '../../support/picture.js';
import { tilesASlice } from './differences.js';
import { openStudio } from './studio.js';
import type { SeenDraw } from './watching-driver.js';

let studio: Awaited<ReturnType<typeof openStudio>>;
beforeAll(async () => void (studio = await openStudio()));
afterAll(() => studio.close());

async function open(source: string, settings = {}) {
  const pair = await studio.open(`<body style="margin: 0">${source}`, { width: 320, height: 160, ...settings });
  onTestFinished(() => pair.close());
  return pair;
}
const render = async (source: string) => (await open(source)).pictures();

/** A square image, from the colour of each pixel as 0xAABBGGRR. */
async function imageOf(side: number, color: (x: number, y: number) => number) {
  const pixels = Uint32Array.from({ length: side * side }, (_, i) => color(i % side, Math.floor(i / side)));
  const png = await new Bitmap(side, side, { pixels: new Uint8Array(pixels.buffer) }).toPNG();
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}

/** A clipped path whose vertices were moved to the origin. The engine does that once it has drawn a path often. */
function clipsAMovedPath({ state, vertices }: SeenDraw) {
  if (state.program !== Program.FillPath || !state.clipSize) return false;
  return [0, 1].every((axis) => Math.abs(Math.min(...vertices.map(({ floats }) => floats[axis]))) < 0.5);
}

describe('is mended', () => {
  const gear = (x: number, y: number) =>
    `<path d="M${Array.from({ length: 80 }, (_, i) => [x + Math.cos(i / 12.73) * (i & 4 ? 9 : 12), y + Math.sin(i / 12.73) * (i & 4 ? 9 : 12)]).join('L')}z"/>`;
  const icon = (style: string) => `<svg width="40" height="40" style="${style}"><use href="#gear"/></svg>`;

  test.each([
    [
      'in symbols',
      `<svg display="none"><symbol id="gear" viewBox="20 20 20 20">${gear(30, 30)}</symbol></svg>
      ${['', '', 'rotate: 20deg', 'border-radius: 50%', 'will-change: transform; border-radius: 9px'].map(icon).join('')}`,
    ],
    [
      'in two places of one drawing',
      `<svg viewBox="100 100 60 30" width="120" height="60" style="border-radius: 25px">${gear(108, 108)}${gear(152, 122)}</svg>`,
    ],
  ])('the clips of a path that is drawn again and again, %s', async (name, html) => {
    const pair = await open(html, { deviceScale: 2 });
    for (let round = 0; round < 4; round++) {
      await pair.evaluate(`document.body.style.cssText += 'fill: rgb(${round * 60} 0 0); padding-top: ${round * 7}px'`);
      const { cpu, gpu } = await pair.pictures();
      assertSamePicture(`ultralight-moved-path-${name.length}-${round}`, cpu, gpu);
    }
    expect(studio.driver.draws.some(clipsAMovedPath)).toBe(true);
  });

  test('an image or a tile that is scaled down', async () => {
    const url = await imageOf(64, (x) => (x % 3 ? 0xff000000 : 0xffffffff));
    const images = [
      [40, 40],
      [36, 36],
      [45, 20],
      [20, 20],
    ].map(([w, h]) => `<img src="${url}" width="${w}" height="${h}">`);
    const { cpu, gpu } = await render(`${images.join('')}<p style="height: 40px; background: url(${url}) 0 0 / 20px">`);
    assertSamePicture('ultralight-scaled-down', cpu, gpu);
  });
});

describe("is Ultralight's own", () => {
  test('a repeated border image shows its own slices, which the CPU renderer does not', async () => {
    const image = new Bitmap(30, 30, { pixels: new Uint8Array(new Uint32Array(900).fill(0xff0000ff).buffer) });
    image.draw(new Bitmap(10, 10, { pixels: new Uint8Array(new Uint32Array(100).fill(0xffff0000).buffer) }), 10, 0);
    const url = `data:image/png;base64,${Buffer.from(await image.toPNG()).toString('base64')}`;
    const { cpu, gpu } = await render(
      `<div style="width: 50px; height: 50px; border: 10px solid; border-image: url(${url}) 10 repeat">`,
    );
    expect(studio.driver.draws.some(tilesASlice)).toBe(true);
    expect(pixelAt(gpu, 35, 5)).toEqual([0, 0, 255, 255]);
    expect(pixelAt(cpu, 35, 5)).toEqual([255, 0, 0, 255]);
  });

  test("a clip's radii reach the stream as whole numbers", async () => {
    const clipped = (radius: number) =>
      render(
        `<div style="width: 99px; overflow: hidden; border-radius: ${radius}px"><div style="height: 99px; background: black">`,
      );
    const fractional = await clipped(20.9);
    expect(studio.driver.draws.find(({ state }) => state.clipSize)!.state.clip[4]).toBe(20 * 65536 + 20);
    const whole = await clipped(20);
    expect([compare(whole.gpu, fractional.gpu).score, compare(whole.cpu, fractional.cpu).score > 5]).toEqual([0, true]);
  });

  test('the CPU renderer draws only the whole pixels of a part of an image, and the stream does not', async () => {
    // The stripe starts at texel 4, so CSS puts its edge at 4 * 10 - 25 px. Texels 3 to 12 put it at 100 / 9.
    const url = await imageOf(16, (x) => (x < 4 ? 0xff000000 : 0xffffffff));
    const { cpu, gpu } = await render(
      `<div style="width: 100px; height: 20px; background: url(${url}) -25px 0 / 160px no-repeat">`,
    );
    const draw = studio.driver.draws.find(
      ({ kinds, textures }) => kinds.includes(FillType.Image) && textures[0]?.width === 16,
    )!;
    expect(draw.vertices[0].floats[3] * 16).toBeCloseTo(2.5);
    const edgeOf = (picture) =>
      Array.from({ length: 100 }, (_, x) => pixelAt(picture, x, 5)[0]).findIndex((red) => red > 127);
    expect([edgeOf(gpu), edgeOf(cpu)]).toEqual([15, expect.closeTo(100 / 9, -0.4)]);
  });

  test("a displacement map is premultiplied in 8 bits, which loses a faint map's colour", async () => {
    const displaced = (type: string) =>
      render(`<svg><filter id="f" color-interpolation-filters="sRGB"><feTurbulence type="${type}" baseFrequency=".05" result="map"/>
        <feDisplacementMap in="SourceGraphic" in2="map" scale="20" xChannelSelector="R" yChannelSelector="G"/></filter>
        <g filter="url(#f)"><rect x="10" y="10" width="76" height="46" fill="teal"/><rect x="30" y="20" width="20" height="26" fill="gold"/></g></svg>`);
    // The alpha of turbulence is often near 0, and that of fractal noise stays near a half.
    const faint = await displaced('turbulence');
    const { textures } = studio.driver.draws.find(
      ({ state }) => state.program === Program.FilterBasic && state.uniformInteger[0] === -6,
    )!;
    expect([textures[1]!.isTarget, compare(faint.cpu, faint.gpu).score > SAME_PICTURE]).toEqual([true, true]);
    const { cpu, gpu } = await displaced('fractalNoise');
    assertSamePicture('ultralight-displaced', cpu, gpu);
  });
});
