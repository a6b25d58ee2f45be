/** Batches quads into as few draws as their overlaps allow, and sends them as one geometry and one command list. */
import { DomFill } from '../../stream/dom-fills.js';
import { BlendFactor, CommandType, createCommand, MAX_CLIPS, QUAD_VERTEX, VertexFormat } from '../../stream/types.js';
import type { Command, DrawSink } from '../../stream/types.js';
import type { Color } from '../css/color.js';
import { offset, overlaps, union, type Rect, type RoundedRect } from '../geometry/rects.js';
import type { Layer } from './layers.js';

/** Source and destination factor of each way to combine a quad with what is there. */
const COMPOSITES = {
  over: [BlendFactor.One, BlendFactor.InvSrcAlpha],
  /** Keeps the destination only where the quad is. */
  keep: [BlendFactor.Zero, BlendFactor.SrcAlpha],
  erase: [BlendFactor.Zero, BlendFactor.InvSrcAlpha],
  xor: [BlendFactor.InvDestAlpha, BlendFactor.InvSrcAlpha],
  out: [BlendFactor.InvDestAlpha, BlendFactor.Zero],
  add: [BlendFactor.One, BlendFactor.One],
};
export type Composite = keyof typeof COMPOSITES | 'copy';

/** A rectangle to draw, in device px. */
export interface Quad {
  fill: number;
  rect: Rect;
  color: Color;
  composite: Composite;
  textureId: number;
  /** The texels at its corners. */
  texels: Rect;
  round: readonly RoundedRect[] | null;
  /** The values of `data1` and on. */
  data?: readonly number[];
  /** What only a draw of its own can carry. */
  alone?: {
    vectors?: readonly number[];
    backdrop?: { textureId: number; texels: Rect };
  };
}

interface Batch {
  quads: Quad[];
  bounds: Rect;
}

/** How many batches back a quad looks for one to join. */
const LOOK_BACK = 12;
const FLOATS = QUAD_VERTEX.size / 4;
const [TEXEL, OBJECT, DATA] = [QUAD_VERTEX.texture / 4, QUAD_VERTEX.object / 4, QUAD_VERTEX.data / 4];

const sharesDraw = (a: Quad, b: Quad): boolean =>
  a.fill === b.fill &&
  a.textureId === b.textureId &&
  a.composite === b.composite &&
  a.round === b.round &&
  !a.alone &&
  !b.alone;

function batch(quads: readonly Quad[]): Batch[] {
  const batches: Batch[] = [];
  for (const quad of quads) {
    const bounds = quad.rect;
    let home: Batch | undefined;
    for (let i = batches.length - 1; i >= 0 && i >= batches.length - LOOK_BACK && !home; i--) {
      const other = batches[i];
      if (sharesDraw(other.quads[0], quad)) home = other;
      else if (
        overlaps(other.bounds, bounds) &&
        (other.quads.length > 400 || other.quads.some((each) => overlaps(each.rect, bounds)))
      )
        break;
    }
    if (!home) batches.push((home = { quads: [], bounds }));
    home.quads.push(quad);
    home.bounds = union(home.bounds, bounds);
  }
  return batches;
}

export class CommandList {
  private readonly pool: Command[] = [];
  private commands = 0;
  private quads = 0;
  private floats = new Float32Array(0);
  private bytes = new Uint8Array(0);
  private indices = new Uint32Array(0);
  private geometryId = 0;

  constructor(private readonly sink: DrawSink) {}

  /** Makes the part `rect` of a layer transparent. */
  clear(layer: Layer, rect: Rect): void {
    this.next(CommandType.Clear, layer, rect);
  }

  /** Draws into `layer`, whose top left pixel is at `x`, `y` in the quads' coordinates, and only within `bounds`. */
  draw(layer: Layer, x: number, y: number, bounds: Rect, quads: readonly Quad[]): void {
    for (const { quads: members } of batch(quads)) {
      const { textureId, composite, round, alone, fill } = members[0];
      const command = this.next(CommandType.Draw, layer, offset(bounds, -x, -y));
      Object.assign(command, { indicesOffset: this.quads * 6, indicesCount: members.length * 6 });
      for (const quad of members) this.write(quad);

      const { state } = command;
      state.enableTexturing = fill !== DomFill.Solid;
      state.textureIds[0] = textureId;
      state.textureIds[1] = alone?.backdrop?.textureId ?? 0;
      state.enableBlend = composite !== 'copy';
      [state.blendSrcFactor, state.blendDstFactor] = COMPOSITES[composite === 'copy' ? 'over' : composite];
      if (alone?.vectors) state.uniformVector.set(alone.vectors);
      state.transform[12] = -x;
      state.transform[13] = -y;
      state.clipSize = Math.min(MAX_CLIPS, round?.length ?? 0);
      round?.slice(-MAX_CLIPS).forEach(({ rect, radii }, i) => {
        const r = radii!;
        state.clip.set(
          [rect.left, rect.top, rect.right, rect.bottom, r[0], r[2], r[4], r[6], r[1], r[3], r[5], r[7]],
          i * 16,
        );
      });
    }
  }

  submit(): void {
    const { sink, quads } = this;
    if (quads) {
      const geometry = {
        format: VertexFormat.Quad,
        vertices: this.bytes.subarray(0, quads * 4 * QUAD_VERTEX.size),
        indices: this.indices.subarray(0, quads * 6),
      };
      if (this.geometryId) sink.updateGeometry(this.geometryId, geometry);
      else sink.createGeometry((this.geometryId = sink.nextGeometryId()), geometry);
    }
    const commands = this.pool.slice(0, this.commands);
    for (const command of commands) command.geometryId = command.type === CommandType.Draw ? this.geometryId : 0;
    this.commands = this.quads = 0;
    if (commands.length) sink.updateCommandList(commands);
  }

  /** With `lost`, the geometry is gone already. */
  reset(lost: boolean): void {
    if (this.geometryId && !lost) this.sink.destroyGeometry(this.geometryId);
    this.geometryId = this.commands = this.quads = 0;
  }

  private next(type: CommandType, layer: Layer, scissor: Rect): Command {
    const command = (this.pool[this.commands++] ??= createCommand());
    Object.assign(command, { type, indicesOffset: 0, indicesCount: 0 });
    const { state } = command;
    Object.assign(state, {
      renderBufferId: layer.bufferId,
      viewportWidth: layer.width,
      viewportHeight: layer.height,
      enableScissor: true,
    });
    Object.assign(state.scissor, scissor);
    state.textureIds.fill(0);
    return command;
  }

  private grow(): void {
    const capacity = Math.max(256, this.quads * 2);
    const floats = new Float32Array(capacity * 4 * FLOATS);
    const bytes = new Uint8Array(floats.buffer);
    bytes.set(this.bytes);
    [this.floats, this.bytes] = [floats, bytes];
    const corners = [0, 1, 2, 2, 1, 3];
    const indices = (this.indices = new Uint32Array(capacity * 6));
    for (let i = 0; i < indices.length; i++) indices[i] = Math.floor(i / 6) * 4 + corners[i % 6];
  }

  private write({ fill, rect, color, texels, data, alone }: Quad): void {
    if (this.quads * 6 === this.indices.length) this.grow();
    const { floats, bytes } = this;
    const object = alone?.backdrop?.texels;
    const alpha = color[3];
    const red = color[0] * alpha + 0.5;
    const green = color[1] * alpha + 0.5;
    const blue = color[2] * alpha + 0.5;
    for (let corner = 0, at = this.quads++ * 4 * FLOATS; corner < 4; corner++, at += FLOATS) {
      const right = corner & 1;
      const bottom = corner & 2;
      floats[at] = right ? rect.right : rect.left;
      floats[at + 1] = bottom ? rect.bottom : rect.top;
      const colorAt = at * 4 + QUAD_VERTEX.color;
      bytes[colorAt] = red;
      bytes[colorAt + 1] = green;
      bytes[colorAt + 2] = blue;
      bytes[colorAt + 3] = alpha * 255 + 0.5;
      floats[at + TEXEL] = right ? texels.right : texels.left;
      floats[at + TEXEL + 1] = bottom ? texels.bottom : texels.top;
      if (object) floats.set([right ? object.right : object.left, bottom ? object.bottom : object.top], at + OBJECT);
      floats[at + DATA] = fill;
      if (data) for (let i = 0; i < data.length; i++) floats[at + DATA + 4 + i] = data[i];
    }
  }
}
