import { GPUDriver } from '../../../src/gpu/driver.js';
import { bytesPerVertex, CommandType, Program, QUAD_VERTEX, type Command } from '../../../src/stream/types.js';

export interface SeenDraw extends Command {
  /** The fill types in it. */
  kinds: number[];
  /** Each vertex that it uses, as floats, with its colour. */
  vertices: { floats: number[]; color: number[] }[];
  target: SeenTexture;
  textures: (SeenTexture | undefined)[];
}

interface SeenTexture {
  id: number;
  width: number;
  height: number;
  format: number;
  samples: number;
  isTarget: boolean;
}

/** The real driver, which also keeps what the engine asked it to draw. */
export class WatchingDriver extends GPUDriver {
  commands: SeenDraw[] = [];
  private readonly seenTextures = new Map<number, SeenTexture>();
  private readonly seenBuffers = new Map<number, number>();
  private readonly seenGeometry = new Map();

  get draws() {
    return this.commands.filter(({ type }) => type === CommandType.Draw);
  }

  override createTexture(id, data) {
    const { width, height, format, samples } = data;
    this.seenTextures.set(id, { id, width, height, format, samples, isTarget: !data.pixels });
    super.createTexture(id, data);
  }

  override createRenderBuffer(id, buffer) {
    this.seenBuffers.set(id, buffer.textureId);
    super.createRenderBuffer(id, buffer);
  }

  override updateGeometry(id, geometry) {
    const { format, vertices, indices } = geometry;
    this.seenGeometry.set(id, { format, bytes: new Uint8Array(vertices), indices: indices.slice() });
    super.updateGeometry(id, geometry);
  }

  override updateCommandList(commands) {
    for (const command of commands) {
      const { state, indicesOffset, indicesCount } = command;
      const { format, bytes, indices } = this.seenGeometry.get(command.geometryId) ?? { indices: [] };
      const size = bytesPerVertex(format);
      const used = [...new Set<number>(indices.slice(indicesOffset, indicesOffset + indicesCount))];
      const floats = bytes && new Float32Array(bytes.buffer);
      const kinds = state.program === Program.Fill ? used.map((i) => floats[(i * size + QUAD_VERTEX.data) / 4]) : [];
      this.commands.push({
        ...structuredClone(command),
        get vertices() {
          return used.map((i) => ({
            floats: [...floats.subarray((i * size) / 4, ((i + 1) * size) / 4)],
            color: [...bytes.subarray(i * size + QUAD_VERTEX.color, i * size + QUAD_VERTEX.color + 4)],
          }));
        },
        kinds: [...new Set(kinds)],
        target: this.seenTextures.get(this.seenBuffers.get(state.renderBufferId)!),
        textures: [...state.textureIds].map((id) => this.seenTextures.get(id)),
      });
    }
    super.updateCommandList(commands);
  }
}
