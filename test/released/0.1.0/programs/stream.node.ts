/** Draws a stream that it encodes now, and the one that this release wrote with the argument `write`. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import * as holopane from 'holopane';
import { createHeadless } from 'holopane/desktop';

const { BitmapFormat, CommandType, PATH_VERTEX, Program, VertexFormat } = holopane;

/** A gold triangle that covers the left pixel of two. */
function paint(sink: holopane.DrawSink): holopane.RenderTarget {
  const target = { textureId: sink.nextTextureId(), width: 2, height: 1 };
  const [renderBufferId, geometryId] = [sink.nextRenderBufferId(), sink.nextGeometryId()];
  const vertices = new Uint8Array(3 * holopane.bytesPerVertex(VertexFormat.Path));
  [
    [1, -4],
    [1, 4],
    [-4, 0],
  ].forEach((corner, i) => {
    new Float32Array(vertices.buffer, i * PATH_VERTEX.size + PATH_VERTEX.position).set(corner);
    vertices.set([255, 215, 0, 255], i * PATH_VERTEX.size + PATH_VERTEX.color);
  });
  sink.beginSynchronize();
  sink.createTexture(target.textureId, { width: 2, height: 1, format: BitmapFormat.BGRA8 });
  sink.createRenderBuffer(renderBufferId, target);
  sink.createGeometry(geometryId, { format: VertexFormat.Path, vertices, indices: Uint32Array.of(0, 1, 2) });
  sink.endSynchronize();
  const commands = [CommandType.Clear, CommandType.Draw].map((type) => {
    const command = { ...holopane.createCommand(), type, geometryId, indicesCount: 3 };
    Object.assign(command.state, { renderBufferId, viewportWidth: 2, viewportHeight: 1, program: Program.FillPath });
    return command;
  });
  sink.updateCommandList(commands);
  return target;
}

const encoder = new holopane.StreamEncoder();
encoder.setTarget(1, paint(encoder));
const fresh = encoder.take();
if (process.argv[2] === 'write') writeFileSync('stream.bin', fresh);

const driver = new holopane.GPUDriver(createHeadless(1, 1).gl);
for (const bytes of [fresh, new Uint8Array(readFileSync('stream.bin'))]) {
  const decoder = new holopane.StreamDecoder(driver);
  decoder.decode(bytes);
  assert.deepEqual([...driver.read(decoder.targets.get(1)!).pixels], [255, 215, 0, 255, 0, 0, 0, 0]);
  decoder.dispose();
}
driver.dispose();
console.log('done');
