import { HolopaneError } from '../base/errors.js';
import { COMMAND_BYTES, RecordCode, STREAM_MAGIC, STREAM_VERSION } from './format.js';
import { readCommand, zero } from './read-command.js';
import { Reader, refuse } from './byte-reader.js';
import {
  BitmapFormat,
  bytesPerPixel,
  bytesPerVertex,
  CommandType,
  createCommand,
  Program,
  VertexFormat,
  type Command,
  type DrawSink,
  type RenderTarget,
  type TextureData,
} from './types.js';

/** The live resources of one kind, by the producer's ids. Each holds the id that it has in the sink. */
class Resources<Facts> extends Map<number, Facts & { id: number }> {
  constructor(readonly kind: string) {
    super();
  }

  need(id: number): Facts & { id: number } {
    return this.get(id) ?? refuse(`uses ${this.kind} ${id}, which does not exist`);
  }

  checkFree(id: number): void {
    if (!id || this.has(id)) refuse(`creates ${this.kind} ${id}, an id that is not free`);
  }

  /** Returns the sink's id. */
  remove(id: number): number {
    const resource = this.need(id);
    this.delete(id);
    return resource.id;
  }
}

/**
 * Replays the bytes of one draw stream on a sink. It trusts nothing in them: a record reaches the sink only after its
 * lengths, ids and ranges are checked. Ids are exchanged for the sink's own, so that several producers can share a sink.
 */
export class StreamDecoder {
  /** Textures of the sink's own that draws sample in place of the producer's, by the producer's ids. */
  readonly substitutes = new Map<number, number>();
  /** Where each view's picture is, by the producer's view number. The texture ids are the sink's. */
  readonly targets = new Map<number, RenderTarget>();
  readonly #sink: DrawSink;
  readonly #textures = new Resources<{ width: number; height: number; format: BitmapFormat }>('texture');
  readonly #renderBuffers = new Resources<{ textureId: number }>('render buffer');
  readonly #geometries = new Resources<{ format: VertexFormat; indexCount: number }>('geometry');
  readonly #commands: Command[] = [];
  readonly #reader = new Reader();

  constructor(sink: DrawSink) {
    this.#sink = sink;
  }

  /** Replays whole chunks. Throws a `HolopaneError` at the first bad record; those before it have taken effect. */
  decode(bytes: Uint8Array): void {
    const reader = this.#reader;
    reader.open(bytes);
    for (let isFirst = true; reader.remaining; isFirst = false) {
      const code = reader.word();
      if (code === STREAM_MAGIC) checkVersion(reader.word());
      else if (isFirst) refuse('does not start with HPDS');
      else {
        reader.beginRecord();
        this.#replay(code, reader);
      }
    }
    reader.close();
  }

  /** The sink's id for one of the producer's textures, or 0 if there is none. */
  textureId(producerId: number): number {
    return this.#textures.get(producerId)?.id ?? 0;
  }

  /** Forgets every resource without a call to the sink, for when the sink has lost them. */
  reset(): void {
    for (const map of [this.targets, this.#textures, this.#renderBuffers, this.#geometries]) map.clear();
  }

  /** Destroys all that the stream made in the sink. */
  dispose(): void {
    for (const { id } of this.#geometries.values()) this.#sink.destroyGeometry(id);
    for (const { id } of this.#renderBuffers.values()) this.#sink.destroyRenderBuffer(id);
    for (const { id } of this.#textures.values()) this.#sink.destroyTexture(id);
    this.reset();
  }

  /** Reads one record, and applies it once it is known to be whole. */
  #replay(code: number, reader: Reader): void {
    if (code === RecordCode.CommandList) return this.#replayCommandList(reader);
    if (code === RecordCode.BeginSynchronize || code === RecordCode.EndSynchronize) {
      reader.endRecord(code);
      return code === RecordCode.BeginSynchronize ? this.#sink.beginSynchronize() : this.#sink.endSynchronize();
    }
    if (!code || code > RecordCode.Target) refuse(`has the unknown record code ${code}`);
    const id = reader.word();
    if (code === RecordCode.UpdateGeometry || code === RecordCode.CreateGeometry)
      return this.#replayGeometry(code, id, reader);
    if (code === RecordCode.UpdateTexture) return this.#updateTexture(id, reader);
    if (code === RecordCode.CreateTexture) return this.#createTexture(id, reader);
    if (code === RecordCode.CreateRenderBuffer) return this.#createRenderBuffer(id, reader);
    if (code === RecordCode.Target) return this.#setTarget(id, reader);
    reader.endRecord(code);
    if (code === RecordCode.DestroyTexture) this.#sink.destroyTexture(this.#textures.remove(id));
    else if (code === RecordCode.DestroyGeometry) this.#sink.destroyGeometry(this.#geometries.remove(id));
    else this.#sink.destroyRenderBuffer(this.#renderBuffers.remove(id));
  }

  #createRenderBuffer(id: number, reader: Reader): void {
    this.#renderBuffers.checkFree(id);
    const textureId = reader.word();
    const area = this.#readArea(textureId, reader);
    reader.endRecord(RecordCode.CreateRenderBuffer);
    const created = { id: this.#sink.nextRenderBufferId(), textureId };
    this.#sink.createRenderBuffer(created.id, area);
    this.#renderBuffers.set(id, created);
  }

  #setTarget(view: number, reader: Reader): void {
    const textureId = reader.word();
    const area = textureId ? this.#readArea(textureId, reader) : void reader.words(2);
    reader.endRecord(RecordCode.Target);
    if (area) this.targets.set(view, area);
    else this.targets.delete(view);
  }

  /** The top left part of a texture. */
  #readArea(producerId: number, reader: Reader): RenderTarget {
    const [width, height] = reader.words(2);
    const texture = this.#textures.need(producerId);
    if (!width || !height || width > texture.width || height > texture.height) {
      refuse(`uses ${width}x${height} pixels of a ${texture.width}x${texture.height} texture`);
    }
    return { textureId: texture.id, width, height };
  }

  #createTexture(id: number, reader: Reader): void {
    const [width, height, formatCode, samples] = reader.words(4);
    this.#textures.checkFree(id);
    const limit = this.#sink.maxTextureSize;
    if (!width || !height || width > limit || height > limit) {
      refuse(`creates a ${width}x${height} texture, and each side must be from 1 to ${limit}`);
    }
    if (formatCode > BitmapFormat.RGBA8) refuse(`has the unknown texture format ${formatCode}`);
    const format = formatCode as BitmapFormat;
    const data = readPixels(reader, { width, height, format, samples });
    reader.endRecord(RecordCode.CreateTexture);
    const created = { id: this.#sink.nextTextureId(), width, height, format };
    this.#sink.createTexture(created.id, data);
    this.#textures.set(id, created);
  }

  #updateTexture(id: number, reader: Reader): void {
    const [width, height, format, x, y] = reader.words(5);
    const texture = this.#textures.need(id);
    if (format !== texture.format) refuse(`changes the format of texture ${id}`);
    if (x + width > texture.width || y + height > texture.height) refuse(`writes outside texture ${id}`);
    const data = readPixels(reader, { width, height, format: texture.format });
    reader.endRecord(RecordCode.UpdateTexture);
    this.#sink.updateTexture(texture.id, data, x, y);
  }

  #replayGeometry(code: number, id: number, reader: Reader): void {
    const isNew = code === RecordCode.CreateGeometry;
    const formatCode = reader.word();
    const vertexBytes = reader.word();
    const indexCount = reader.word();
    if (isNew) this.#geometries.checkFree(id);
    const known = isNew ? undefined : this.#geometries.need(id);
    if (formatCode > VertexFormat.Quad) refuse(`has the unknown vertex format ${formatCode}`);
    const format = formatCode as VertexFormat;
    const vertexCount = vertexBytes / bytesPerVertex(format);
    if (vertexCount % 1) refuse(`has part of a vertex in geometry ${id}`);
    const geometry = { format, vertices: reader.bytes(vertexBytes), indices: reader.words(indexCount) };
    for (let i = 0; i < indexCount; i++) {
      if (geometry.indices[i] >= vertexCount) refuse(`has an index past the vertices of geometry ${id}`);
    }
    reader.endRecord(code);
    if (known) {
      this.#sink.updateGeometry(known.id, geometry);
      known.format = format;
      known.indexCount = indexCount;
    } else {
      const created = { id: this.#sink.nextGeometryId(), format, indexCount };
      this.#sink.createGeometry(created.id, geometry);
      this.#geometries.set(id, created);
    }
  }

  #replayCommandList(reader: Reader): void {
    const count = reader.word();
    if (count * COMMAND_BYTES > reader.remaining) refuse('is cut short');
    for (let i = 0; i < count; i++) {
      const command = (this.#commands[i] ??= createCommand());
      readCommand(reader, command);
      this.#exchangeIds(command);
    }
    reader.endRecord(RecordCode.CommandList);
    this.#sink.updateCommandList(this.#commands.slice(0, count));
  }

  /** Ids that a command does not use become 0, so that none of them can name another producer's resource. */
  #exchangeIds(command: Command): void {
    const { type, state, geometryId } = command;
    if (type === CommandType.Flush) state.renderBufferId = 0;
    else {
      const buffer = this.#renderBuffers.need(state.renderBufferId);
      this.#textures.need(buffer.textureId);
      state.renderBufferId = buffer.id;
    }
    if (type !== CommandType.Draw) {
      command.geometryId = 0;
      zero(state.textureIds);
      return;
    }
    const geometry = this.#geometries.need(geometryId);
    if (command.indicesOffset + command.indicesCount > geometry.indexCount) {
      refuse(`draws past the indices of geometry ${geometryId}`);
    }
    if ((geometry.format === VertexFormat.Path) !== (state.program === Program.FillPath)) {
      refuse(`draws geometry ${geometryId} with a program for the other vertex format`);
    }
    command.geometryId = geometry.id;
    const { textureIds } = state;
    for (let i = 0; i < textureIds.length; i++) {
      textureIds[i] &&= this.substitutes.get(textureIds[i]) || this.#textures.need(textureIds[i]).id;
    }
  }
}

function checkVersion(version: number): void {
  if (version === STREAM_VERSION) return;
  throw new HolopaneError(
    'stream-version',
    `The draw stream has version ${version}, and this decoder reads version ${STREAM_VERSION}.`,
    'Use the same release of Holopane at both ends.',
  );
}

function readPixels(reader: Reader, data: TextureData): TextureData {
  const rowBytes = reader.word();
  if (!rowBytes) return data;
  if (rowBytes < data.width * bytesPerPixel(data.format)) refuse(`has rows of ${rowBytes} bytes, which is too few`);
  return { ...data, rowBytes, pixels: reader.bytes(rowBytes * data.height) };
}
