/** The two programs of Ultralight 1.4, on command lists of our own. No 1.4 library has run them. */
import { beforeAll, expect, test } from 'vitest';
import { GPUDriver } from '../../../src/gpu/driver.js';
import { RemoteConnection } from '../../../src/remote/connection.js';
import {
  BitmapFormat,
  createCommand,
  FillType,
  PATH_VERTEX,
  Program,
  QUAD_VERTEX,
  VertexFormat,
} from '../../../src/stream/types.js';
import { createTestGL } from '../../support/ultralight.js';

const SIDE = 40;
const [RED, GREEN, BLUE, NONE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];
const unit = (color: number[]) => color.map((value) => value / 255);
const [SQUARE, ROUND] = [
  [0, 0, 0, 0],
  [10, 10, 10, 10],
];
let driver: GPUDriver;

beforeAll(async () => {
  driver = new GPUDriver(await createTestGL());
  // A connection to a 1.4 library gives its sink the shaders.
  void new RemoteConnection(driver, () => ({ send() {}, tick() {}, close() {} }), { major: 1, accelerated: true });
});

function texture(format: BitmapFormat, ...texels: number[][]) {
  const id = driver.nextTextureId();
  const pixels = Uint8Array.from(texels.flat());
  driver.createTexture(id, { width: texels.length, height: 1, format, pixels, rowBytes: pixels.length });
  return id;
}

interface Draw {
  /** The seven data vectors. Without them it is a path. */
  data?: number[][];
  color?: number[];
  textures?: number[];
  scalars?: number[];
  vectors?: number[][];
  clip?: number[];
  /** Of the far corner. The near one is 0, 0. */
  object?: number;
}

/** Draws one quad over a new target, and returns what checks a pixel of it. */
function draw({
  data,
  color = [255, 255, 255, 255],
  textures = [],
  scalars = [],
  vectors = [],
  clip,
  object = SIDE,
}: Draw) {
  const layout = data ? QUAD_VERTEX : PATH_VERTEX;
  const vertices = new Uint8Array(4 * layout.size);
  const floats = new Float32Array(vertices.buffer);
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].forEach((corner, i) => {
    const put = (offset: number, values: number[]) => floats.set(values, (i * layout.size + offset) / 4);
    put(
      layout.position,
      corner.map((share) => share * SIDE),
    );
    put(
      layout.object,
      corner.map((share) => share * object),
    );
    vertices.set(color, i * layout.size + layout.color);
    if (data) put(QUAD_VERTEX.texture, corner);
    data?.forEach((vector, n) => put(QUAD_VERTEX.data + 16 * n, vector));
  });
  const target = { textureId: driver.nextTextureId(), width: SIDE, height: SIDE };
  const command = Object.assign(createCommand(), { geometryId: driver.nextGeometryId(), indicesCount: 6 });
  const { state } = command;
  Object.assign(state, { viewportWidth: SIDE, viewportHeight: SIDE, renderBufferId: driver.nextRenderBufferId() });
  Object.assign(state, {
    program: data ? Program.Fill : Program.FillPath,
    enableTexturing: true,
    clipSize: clip ? 1 : 0,
  });
  state.textureIds.set(textures);
  state.uniformScalar.set(scalars);
  state.uniformVector.set(vectors.flat());
  state.clip.set(clip ?? []);
  driver.createTexture(target.textureId, { width: SIDE, height: SIDE, format: BitmapFormat.BGRA8, samples: 4 });
  driver.createRenderBuffer(state.renderBufferId, target);
  const format = data ? VertexFormat.Quad : VertexFormat.Path;
  driver.createGeometry(command.geometryId, { format, vertices, indices: Uint32Array.of(0, 1, 2, 0, 2, 3) });
  driver.updateCommandList([command]);
  const { pixels } = driver.read(target);
  return (x: number, y: number, expected: number[]) =>
    expect([...pixels.subarray((y * SIDE + x) * 4).subarray(0, 4)], `at ${x}, ${y}`).toEqual(
      expected.map((value) => expect.closeTo(value, -1)),
    );
}

test.each([
  ['fill', [[FillType.Solid]]],
  ['fill_path', undefined],
])('%s draws a colour inside a clip, or outside it', (_, data) => {
  for (const isInverse of [0, 1]) {
    const clip = [20, 20, 40, 40, ...Array(4).fill(15 * 65536 + 15), 1, 0, 0, 1, 0, 0, isInverse, 0];
    const has = draw({ data, color: RED, clip });
    has(20, 20, isInverse ? NONE : RED);
    has(1, 1, isInverse ? RED : NONE);
  }
});

test('images and patterns, whatever the data that only 2.0 reads', () => {
  const textures = [texture(BitmapFormat.RGBA8, RED, RED, BLUE, BLUE)];
  const image = draw({ data: [[FillType.Image, 0, 1], [9], [0, 0, 0.1, 0.1]], textures, color: [128, 128, 128, 128] });
  image(35, 5, [0, 0, 128, 128]);
  const pattern = draw({
    data: [[FillType.Pattern]],
    textures,
    vectors: [
      [0, 0, 1, 1],
      [7, 7, 16, 16],
      [1, 0, 0, 1],
      [8, 0, 0, 0],
    ],
  });
  [BLUE, RED, BLUE, RED].forEach((color, i) => pattern(3 + 8 * i, 5, color));
});

test('gradients, with stops in the vertex and in the uniforms', () => {
  const stops = [[0, 0.25, 0.5, 0.5], ...[RED, BLUE, BLUE, GREEN].map(unit)];
  const linear = draw({
    data: [[FillType.Gradient, 6, 0], [0, 0, 1, 0], ...stops],
    scalars: [0.75, 0.9],
    vectors: [GREEN, RED].map(unit),
  });
  linear(4, 9, [140, 0, 115, 255]);
  [BLUE, GREEN, RED].forEach((color, i) => linear([19, 20, 38][i], 9, color));
  const radial = draw({ data: [[FillType.Gradient, 2, 1], [0.5, 0.5, 0.2, 0.4], [0, 1], unit(RED), unit(BLUE)] });
  radial(20, 25, RED);
  radial(31, 20, [143, 0, 112, 255]);
  radial(1, 1, BLUE);
});

test('a rounded rectangle, with its stroke inside the edge', () => {
  const has = draw({ data: [[FillType.RoundedRect, 1, SIDE, SIDE], ROUND, ROUND, [4], unit(BLUE)], color: RED });
  [NONE, BLUE, RED].forEach((color, i) => has([0, 20, 20][i], [0, 3, 4][i], color));
});

test('a shadow fades over its edge and leaves its box out, and an inset one stays within', () => {
  const color = [255, 0, 0, 128];
  const outer = draw({
    data: [[FillType.BoxShadow, 0, 4], [20.5, 20, 30, 90], SQUARE, SQUARE, [20, 20, 6, 6], SQUARE, SQUARE],
    color,
  });
  [NONE, [64, 0, 0, 64], [128, 0, 0, 128], NONE].forEach((shade, i) => outer([0, 5, 14, 20][i], 20, shade));
  const inset = draw({
    data: [[FillType.BoxShadow, 1, 0], [20, 20, 30, 30], SQUARE, SQUARE, [20, 20, 10, 10], SQUARE, SQUARE],
    color,
  });
  [NONE, [128, 0, 0, 128], NONE].forEach((shade, i) => inset([2, 10, 20][i], 20, shade));
});

test('blends, masks and glyphs, which read a second texture', () => {
  const [yellow, cyan] = [
    [255, 255, 0, 255],
    [0, 255, 255, 255],
  ].map((color) => texture(BitmapFormat.RGBA8, color));
  draw({ data: [[FillType.Blend, 14]], textures: [yellow, cyan], object: 1 })(9, 9, GREEN);
  draw({ data: [[FillType.Mask]], textures: [yellow, texture(BitmapFormat.RGBA8, [0, 0, 0, 64])], object: 1 })(
    9,
    9,
    [64, 64, 0, 64],
  );
  const table = texture(BitmapFormat.A8, [0], [200], [200], [255]);
  draw({ data: [[FillType.Glyph, 0.5]], textures: [texture(BitmapFormat.A8, [255]), table], color: [255, 0, 0, 128] })(
    9,
    9,
    [200, 0, 0, 200],
  );
});
