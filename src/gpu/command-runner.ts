import { HolopaneError } from '../base/errors.js';
import { LATE_FILLS } from '../stream/dom-fills.js';
import { Program, type Command, type GPUState, type IntRect, type ProgramLibrary } from '../stream/types.js';
import { domProgram, domVariants, isAlwaysClipped } from './shaders/dom/programs.js';
import { DrawProgram } from './webgl/draw-program.js';
import { abandonLink, startLink, type Link } from './webgl/link.js';
import { KIND_STEPS, type Mesh } from './webgl/mesh.js';
import { TEXTURE_UNITS, type SharedState } from './webgl/state.js';
import type { Texture } from './webgl/texture.js';

const FIRST_DOM_KIND = 32 * KIND_STEPS;

/** GL's enums, in the order of `BlendFactor` and `BlendEquation`. */
const BLEND_FACTORS = [0, 1, 0x300, 0x301, 0x302, 0x303, 0x306, 0x307, 0x304, 0x305, 0x308];
const BLEND_EQUATIONS = [0x8006, 0x800a, 0x800b, 0x8007, 0x8008];

const keyOf = (program: number, kind: number, alphaUnits: number, isClipped: boolean): number =>
  (program << 19) | (kind << 3) | (alphaUnits << 1) | +isClipped;

function noLibrary(): never {
  throw new HolopaneError(
    'no-programs',
    "A draw needs Ultralight's shaders.",
    'Give them to the sink with usePrograms.',
  );
}

/**
 * Executes clears and draws. A software GPU runs every branch of a shader, so each kind of fill has a program of its
 * own, and a draw that mixes kinds is split into runs.
 */
export class CommandRunner {
  library: ProgramLibrary = noLibrary;
  readonly #state: SharedState;
  readonly #programs = new Map<number, DrawProgram>();
  /** Programs that have been linked ahead, and not used yet. */
  readonly #links = new Map<number, Link>();
  #hasDrawnDom = false;
  /** How many late fills there were when programs were last linked ahead. */
  #linkedAt = -1;
  readonly #area: IntRect = { left: 0, top: 0, right: 0, bottom: 0 };

  constructor(state: SharedState) {
    this.#state = state;
  }

  clear(command: GPUState, target: Texture): void {
    if (!this.#aim(command, target, target.width, target.height)) return;
    const { gl } = this.#state;
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  /** Returns the number of GL draw calls. */
  draw(command: Command, target: Texture, mesh: Mesh, textures: (Texture | undefined)[]): number {
    const state = this.#state;
    const { gl } = state;
    const { state: draw, indicesOffset } = command;
    const end = indicesOffset + command.indicesCount;
    if (end > mesh.indexCount) {
      throw new HolopaneError(
        'bad-draw',
        `A draw ends at index ${end}, and its geometry has ${mesh.indexCount}.`,
        'Update the geometry before the command list.',
      );
    }
    for (let unit = 0; unit < TEXTURE_UNITS; unit++) textures[unit]?.resolve();
    const width = Math.min(draw.viewportWidth, target.width);
    const height = Math.min(draw.viewportHeight, target.height);
    if (!this.#aim(draw, target, width, height)) return 0;
    state.setViewport(0, 0, draw.viewportWidth, draw.viewportHeight);
    const equation = draw.enableBlend ? BLEND_EQUATIONS[draw.blendEquation] : 0;
    state.setBlend(equation, BLEND_FACTORS[draw.blendSrcFactor], BLEND_FACTORS[draw.blendDstFactor]);
    state.bindSampler(null);
    state.prepareFlat();
    mesh.bind();

    const isFill = draw.program === Program.Fill;
    const filterKind =
      draw.program === Program.FilterBasic ? (Math.max(-draw.uniformInteger[0], 0) & 15) * KIND_STEPS : 0;
    let calls = 0;
    for (let start = indicesOffset, stop; start < end; start = stop, calls++) {
      const kind = isFill ? mesh.kinds[start] : filterKind;
      stop = isFill && kind < FIRST_DOM_KIND ? start : end;
      while (stop < end && mesh.kinds[stop] === kind) stop = Math.min(stop + 3, end);
      const program = this.#program(draw, kind, textures);
      program.use(draw);
      for (let unit = 0; unit < TEXTURE_UNITS; unit++) {
        const texture = textures[unit];
        // WebGL refuses a draw that could sample its own target.
        if (program.samples[unit]) state.bindTexture(unit, texture && texture !== target ? texture.resolve() : null);
      }
      gl.drawElements(gl.TRIANGLES, stop - start, gl.UNSIGNED_INT, start * 4);
    }
    return calls;
  }

  /** Once the dom painter has drawn, links all its other programs, so that no later frame has to wait for one. */
  linkAhead(): void {
    if (!this.#hasDrawnDom || this.#linkedAt === LATE_FILLS.size) return;
    this.#linkedAt = LATE_FILLS.size;
    for (const [fill, isClipped] of domVariants()) {
      const key = keyOf(Program.Fill, fill * KIND_STEPS, 0, isClipped);
      if (!this.#programs.has(key) && !this.#links.has(key))
        this.#links.set(key, startLink(this.#state, domProgram(fill, isClipped)));
    }
  }

  /** Drops the programs of a lost context. */
  forget(): void {
    this.#programs.clear();
    this.#links.clear();
    this.#hasDrawnDom = false;
    this.#linkedAt = -1;
  }

  dispose(): void {
    for (const { handle } of this.#programs.values()) this.#state.acquire().deleteProgram(handle);
    for (const link of this.#links.values()) abandonLink(this.#state, link);
    this.forget();
  }

  /** Binds the target and the scissor. False if they leave nothing to draw. */
  #aim({ enableScissor, scissor }: GPUState, target: Texture, width: number, height: number): boolean {
    const area = this.#area;
    area.left = enableScissor ? Math.max(scissor.left, 0) : 0;
    area.top = enableScissor ? Math.max(scissor.top, 0) : 0;
    area.right = enableScissor ? Math.min(scissor.right, width) : width;
    area.bottom = enableScissor ? Math.min(scissor.bottom, height) : height;
    if (area.left >= area.right || area.top >= area.bottom) return false;
    target.drawInto(area);
    this.#state.setScissor(enableScissor ? area : null);
    return true;
  }

  #program({ program, clipSize }: GPUState, kind: number, textures: (Texture | undefined)[]): DrawProgram {
    const isDom = kind >= FIRST_DOM_KIND;
    const fill = kind / KIND_STEPS;
    const isClipped = clipSize > 0 || (isDom && isAlwaysClipped(fill));
    const alphaUnits = isDom ? 0 : (textures[0]?.isA8 ? 1 : 0) | (textures[1]?.isA8 ? 2 : 0);
    const key = keyOf(program, kind, alphaUnits, isClipped);
    let found = this.#programs.get(key);
    if (!found) {
      const link =
        this.#links.get(key) ??
        startLink(
          this.#state,
          isDom ? domProgram(fill, isClipped) : this.library(program, fill, isClipped, alphaUnits),
        );
      this.#links.delete(key);
      this.#programs.set(key, (found = new DrawProgram(this.#state, link)));
      this.#hasDrawnDom ||= isDom;
    }
    return found;
  }
}
