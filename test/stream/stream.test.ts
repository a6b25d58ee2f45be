import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StreamDecoder } from '../../src/stream/decoder.js';
import { StreamEncoder } from '../../src/stream/encoder.js';
import { HolopaneError } from '../../src/base/errors.js';
import { BitmapFormat, CommandType, createCommand, Program, VertexFormat } from '../../src/stream/types.js';

const SEEDED = { seed: 20261221, numRuns: 150 };

/** A sink that keeps a copy of each call. Its ids start after `lastId`. */
function createLog(lastId = 0) {
  const calls: any[][] = [];
  const ids = {};
  const sink = new Proxy({} as any, {
    get(_, name: string) {
      if (name === 'maxTextureSize') return 64;
      if (name.startsWith('next')) return () => (ids[name] = (ids[name] ?? lastId) + 1);
      return (...args) => void calls.push([name, ...structuredClone(args)]);
    },
  });
  return { calls, sink };
}

const bytes = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const floats = (length: number) => fc.float32Array({ minLength: length, maxLength: length, noNaN: true });
const side = fc.integer({ min: 1, max: 5 });

const textures = fc.tuple(side, side, fc.constantFrom(0, 1, 2)).chain(([width, height, format]) => {
  const rowBytes = width * (format ? 4 : 1);
  return bytes(rowBytes * height).map((pixels) => ({ width, height, format, rowBytes, pixels }));
});

const geometries = fc.tuple(fc.constantFrom(0, 1), side).chain(([format, count]) =>
  fc.record({
    format: fc.constant(format),
    vertices: bytes(count * (format ? 140 : 20)),
    indices: fc.uint32Array({ max: count - 1, maxLength: 9 }),
  }),
);

const states = fc.record({
  viewportWidth: fc.nat(),
  viewportHeight: fc.nat(),
  transform: floats(16),
  enableTexturing: fc.boolean(),
  enableBlend: fc.boolean(),
  enableScissor: fc.boolean(),
  blendSrcFactor: fc.nat(10),
  blendDstFactor: fc.nat(10),
  blendEquation: fc.nat(4),
  clipSize: fc.nat(8),
  clip: floats(128),
  scissor: fc.record({ left: fc.integer(), top: fc.integer(), right: fc.integer(), bottom: fc.integer() }),
  uniforms: fc.option(
    fc.record({
      uniformInteger: fc.int32Array({ minLength: 8, maxLength: 8, min: 1 }),
      uniformScalar: floats(8),
      uniformVector: floats(32),
    }),
    { freq: 2 },
  ),
});

const frames = fc.array(
  fc.record({ texture: textures, first: geometries, geometry: geometries, draws: fc.array(states, { maxLength: 3 }) }),
  { minLength: 1, maxLength: 3 },
);

function play(sink, script) {
  for (const { texture, first, geometry, draws } of script) {
    sink.beginSynchronize();
    const [textureId, renderBufferId, geometryId] = [
      sink.nextTextureId(),
      sink.nextRenderBufferId(),
      sink.nextGeometryId(),
    ];
    sink.createTexture(textureId, { ...texture, samples: 4 });
    sink.updateTexture(textureId, texture, 0, 0);
    sink.createRenderBuffer(renderBufferId, { textureId, width: texture.width, height: texture.height });
    sink.createGeometry(geometryId, first);
    sink.updateGeometry(geometryId, geometry);
    sink.updateCommandList(
      draws.map(({ uniforms, ...state }) => {
        const command = { ...createCommand(), geometryId, indicesCount: geometry.indices.length };
        Object.assign(command.state, structuredClone(state), uniforms, {
          renderBufferId,
          program: 1 - geometry.format,
        });
        command.state.clip.fill(0, state.clipSize * 16);
        command.state.textureIds[state.clipSize % 4] = textureId;
        return command;
      }),
    );
    sink.endSynchronize();
    sink.destroyGeometry(geometryId);
    sink.destroyRenderBuffer(renderBufferId);
    sink.destroyTexture(textureId);
  }
}

function encode(record: (encoder: StreamEncoder) => void) {
  const encoder = new StreamEncoder();
  record(encoder);
  return encoder.take();
}

test('a decoded stream makes the calls that were encoded, at any byte offset', () => {
  fc.assert(
    fc.property(frames, fc.nat(3), (script, offset) => {
      const [direct, replayed] = [createLog(), createLog()];
      play(direct.sink, script);
      const chunk = encode((encoder) => play(encoder, script));
      new StreamDecoder(replayed.sink).decode(Uint8Array.of(...Array(offset), ...chunk).subarray(offset));
      const plain = (calls) => JSON.stringify(calls, (_, value) => sorted(value));
      expect(plain(replayed.calls)).toBe(plain(direct.calls));
    }),
    SEEDED,
  );
});

const sorted = (value) =>
  ArrayBuffer.isView(value)
    ? String(value)
    : value?.constructor === Object || (value && Object.getPrototypeOf(value) === null)
      ? Object.entries(value).toSorted(([a], [b]) => a.localeCompare(b))
      : value;

test('a damaged stream is refused with our error, or replays as a stream that is itself valid', () => {
  let refused = 0;
  const word = fc.oneof(fc.nat(13), fc.constantFrom(0x7fffffff, 0xffffffff, 0x40000000), fc.nat());
  const edits = fc.array(fc.tuple(fc.nat(), word), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(frames, edits, fc.option(fc.nat(), { freq: 2 }), (script, changes, cut) => {
      const chunk = encode((encoder) => play(encoder, script));
      const words = new Uint32Array(chunk.buffer);
      for (const [at, value] of changes) words[at % words.length] = value;
      const passed = new StreamEncoder(64);
      try {
        new StreamDecoder(passed).decode(cut === null ? chunk : chunk.subarray(0, cut % chunk.length));
      } catch (error) {
        expect(error).toBeInstanceOf(HolopaneError);
        refused++;
      }
      new StreamDecoder(createLog().sink).decode(passed.take());
    }),
    { ...SEEDED, numRuns: 400 },
  );
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(400);
});

describe('names the fault of', () => {
  const texture = { width: 2, height: 2, format: BitmapFormat.RGBA8 };
  const path = { format: VertexFormat.Path, vertices: new Uint8Array(20), indices: Uint32Array.of(0, 0, 0) };
  const draw =
    (state, fields = {}) =>
    (encoder) => {
      const command = { ...createCommand(), geometryId: 1, indicesCount: 3, ...fields };
      Object.assign(command.state, { renderBufferId: 1, program: Program.FillPath }, state);
      encoder.updateCommandList([command]);
    };
  const head = [0x53445048, 1];

  test.each<[string, any]>([
    ['does not start with HPDS', [1, 0]],
    ['has version 2', [0x53445048, 2]],
    ['unknown record code 99', [...head, 99, 0]],
    ['is cut short', [...head, 5, 8, 1]],
    ['is cut short', [...head, 11, 4, 0xffffffff]],
    ['is cut short', [...head, 3, 24, 2, 64, 64, 2, 0, 0xffffffff]],
    ['4 bytes too many', [...head, 5, 8, 1, 0]],
    ['rows of 4 bytes', [...head, 3, 28, 2, 2, 1, 2, 0, 4, 0]],
    ['texture 1, an id that is not free', (e) => e.createTexture(1, texture)],
    ['texture 0, an id that is not free', (e) => e.createTexture(0, texture)],
    ['65x2 texture', (e) => e.createTexture(2, { ...texture, width: 65 })],
    ['unknown texture format 3', (e) => e.createTexture(2, { ...texture, format: 3 })],
    ['writes outside texture 1', (e) => e.updateTexture(1, texture, 1, 0)],
    ['changes the format', (e) => e.updateTexture(1, { ...texture, format: 0 })],
    ['uses texture 5', (e) => e.destroyTexture(5)],
    ['uses 3x2 pixels of a 2x2', (e) => e.setTarget(1, { textureId: 1, width: 3, height: 2 })],
    ['part of a vertex', (e) => e.updateGeometry(1, { ...path, vertices: new Uint8Array(24) })],
    ['an index past the vertices', (e) => e.updateGeometry(1, { ...path, indices: Uint32Array.of(1) })],
    ['unknown vertex format 2', (e) => e.updateGeometry(1, { ...path, format: 2 })],
    ['draws past the indices', draw({}, { indicesOffset: 1 })],
    ['unknown command 3', draw({}, { type: 3 })],
    ['uses geometry 2', draw({}, { geometryId: 2 })],
    ['uses render buffer 2', draw({ renderBufferId: 2 })],
    ['uses texture 9', draw({ textureIds: Uint32Array.of(0, 9, 0, 0) })],
    ['uses texture 1', (e) => (e.destroyTexture(1), draw({})(e))],
    ['unknown program 5', draw({ program: 5 })],
    ['other vertex format', draw({ program: Program.Fill })],
    ['unknown blend factor 11', draw({ blendDstFactor: 11 })],
    ['unknown blend equation 5', draw({ blendEquation: 5 })],
    ['9 clips', draw({ clipSize: 9 })],
  ])('a stream: %s', (fault, bad) => {
    const decoder = new StreamDecoder(createLog().sink);
    decoder.decode(
      encode((encoder) => {
        encoder.createTexture(1, texture);
        encoder.createRenderBuffer(1, { textureId: 1, width: 2, height: 2 });
        encoder.createGeometry(1, path);
        draw({})(encoder);
      }),
    );
    const chunk = Array.isArray(bad) ? new Uint8Array(Uint32Array.from(bad).buffer) : encode(bad);
    expect(() => decoder.decode(chunk)).toThrow(fault);
  });
});

test('the stored version 1 stream still decodes, under the ids of the sink', () => {
  const hex = readFileSync(new URL('version-1.hex', import.meta.url), 'utf8').replace(/#.*|\s/g, '');
  const { calls, sink } = createLog(100);
  const decoder = new StreamDecoder(sink);
  decoder.decode(new Uint8Array(Buffer.from(hex, 'hex')));
  const area = { textureId: 101, width: 2, height: 1 };
  const state = { renderBufferId: 101, enableScissor: true, scissor: { left: -1, top: 0, right: 2, bottom: 1 } };
  expect(calls).toMatchObject([
    ['beginSynchronize'],
    ['createTexture', 101, { width: 2, height: 2, format: BitmapFormat.BGRA8, samples: 4 }],
    ['createTexture', 102, { width: 2, height: 1, format: BitmapFormat.A8, pixels: Uint8Array.of(0x11, 0x22, 0) }],
    ['updateTexture', 102, { width: 1, height: 1, rowBytes: 1, pixels: Uint8Array.of(0x33) }, 1, 0],
    ['createRenderBuffer', 101, area],
    ['createGeometry', 101, { format: VertexFormat.Quad, indices: new Uint32Array() }],
    ['updateGeometry', 101, { format: VertexFormat.Path, indices: new Uint32Array(4) }],
    [
      'updateCommandList',
      [
        { type: CommandType.Clear, state },
        {
          type: CommandType.Draw,
          geometryId: 101,
          indicesCount: 3,
          indicesOffset: 1,
          state: { ...state, program: 1, enableBlend: true, blendSrcFactor: 1, blendDstFactor: 5, blendEquation: 2 },
        },
      ],
    ],
    ['endSynchronize'],
    ['destroyGeometry', 101],
    ['destroyRenderBuffer', 101],
    ['destroyTexture', 102],
  ]);
  const drawn = calls[7][1][1].state;
  expect([...drawn.textureIds]).toEqual([0, 102, 0, 0]);
  expect(drawn.transform).toEqual(createCommand().state.transform);
  expect([drawn.uniformInteger[0], drawn.uniformScalar[0], drawn.uniformVector[31], drawn.clip[15]]).toEqual([
    -1, 0.5, 2, 4,
  ]);
  expect([...decoder.targets]).toEqual([[3, area]]);
  expect([decoder.textureId(7), decoder.textureId(8)]).toEqual([101, 0]);

  calls.length = 0;
  decoder.dispose();
  expect(calls).toEqual([['destroyTexture', 101]]);
});

test('an encoder with no calls gives no bytes, and padded rows are stored tight', () => {
  expect(new StreamEncoder().take()).toHaveLength(0);
  const { calls, sink } = createLog();
  const pixels = Uint8Array.of(1, 9, 9, 2);
  new StreamDecoder(sink).decode(
    encode((e) => e.createTexture(1, { width: 1, height: 2, format: 0, rowBytes: 3, pixels })),
  );
  expect(calls[0][2]).toMatchObject({ rowBytes: 1, pixels: Uint8Array.of(1, 2) });
});
