import { CommandFlag } from './format.js';
import { refuse, type Reader } from './byte-reader.js';
import { BlendEquation, BlendFactor, CommandType, MAX_CLIPS, Program, type Command } from './types.js';

/** For a few numbers, `fill` costs more than this loop: it calls out of compiled code. */
export function zero(values: Float32Array | Int32Array | Uint32Array, from = 0, to = values.length): void {
  for (let i = from; i < to; i++) values[i] = 0;
}

/** Overwrites `command` with the next one in the stream. Its ids are still the producer's. */
export function readCommand(reader: Reader, command: Command): void {
  const { state } = command;
  const clipsBefore = Math.min(state.clipSize, MAX_CLIPS);
  const head = reader.word();
  const type = head & 0xff;
  const flags = (head >> 16) & 0xff;
  state.program = (head >> 8) & 0xff;
  state.clipSize = head >>> 24;
  const blend = reader.word();
  state.blendSrcFactor = blend & 0xff;
  state.blendDstFactor = (blend >> 8) & 0xff;
  state.blendEquation = (blend >> 16) & 0xff;

  if (type > CommandType.Flush) refuse(`has the unknown command ${type}`);
  if (state.clipSize > MAX_CLIPS) refuse(`has a command with ${state.clipSize} clips, and the limit is ${MAX_CLIPS}`);
  if (type === CommandType.Draw) {
    if (state.program > Program.FilterDropShadow) refuse(`draws with the unknown program ${state.program}`);
    const factor = Math.max(state.blendSrcFactor, state.blendDstFactor);
    if (factor > BlendFactor.SrcAlphaSaturate) refuse(`has the unknown blend factor ${factor}`);
    if (state.blendEquation > BlendEquation.Max) refuse(`has the unknown blend equation ${state.blendEquation}`);
  }

  command.type = type as CommandType;
  state.enableTexturing = !!(flags & CommandFlag.Texturing);
  state.enableBlend = !!(flags & CommandFlag.Blend);
  state.enableScissor = !!(flags & CommandFlag.Scissor);
  state.renderBufferId = reader.word();
  command.geometryId = reader.word();
  command.indicesCount = reader.word();
  command.indicesOffset = reader.word();
  state.viewportWidth = reader.word();
  state.viewportHeight = reader.word();
  for (let i = 0; i < state.textureIds.length; i++) state.textureIds[i] = reader.word();
  state.scissor.left = reader.word() | 0;
  state.scissor.top = reader.word() | 0;
  state.scissor.right = reader.word() | 0;
  state.scissor.bottom = reader.word() | 0;
  reader.floatsInto(state.transform);
  if (flags & CommandFlag.Uniforms) {
    for (let i = 0; i < state.uniformInteger.length; i++) state.uniformInteger[i] = reader.word();
    reader.floatsInto(state.uniformScalar);
    reader.floatsInto(state.uniformVector);
  } else {
    zero(state.uniformInteger);
    zero(state.uniformScalar);
    zero(state.uniformVector);
  }
  reader.floatsInto(state.clip, state.clipSize * 16);
  zero(state.clip, state.clipSize * 16, clipsBefore * 16);
}
