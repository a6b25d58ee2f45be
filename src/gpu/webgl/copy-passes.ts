import type { IntRect } from '../../stream/types.js';
import { MAX_RECTS } from '../damage.js';
import { composeShader, linkProgram } from './link.js';
import copyFragment from '../shaders/copy.frag.glsl?raw';
import copyVertex from '../shaders/copy.vert.glsl?raw';
import type { SharedState } from './state.js';

/** What a pass does to each texel. `shaders/copy.frag.glsl` describes them. */
export const Pass = { Copy: 0, Straighten: 1, Reduce: 2, Import: 3 } as const;

/** Options of a pass, to be added to it. */
export const PassFlag = { Flip: 4, Decode: 8, Encode: 16, Premultiplied: 32 } as const;

interface PassProgram {
  handle: WebGLProgram;
  picture: WebGLUniformLocation | null;
  rects: WebGLUniformLocation | null;
}

const CORNERS = [0, 1, 2, 2, 1, 3];
const RECT_FLOATS = 8;

/** Draws rectangles of one texture into the bound framebuffer, without blending. */
export class CopyPasses {
  readonly #state: SharedState;
  readonly #programs = new Map<number, PassProgram>();
  #current?: PassProgram;
  /** What `add` has been given since the last draw, as `uRects` takes it but in px. */
  readonly #rects = new Float32Array(RECT_FLOATS * MAX_RECTS);
  #count = 0;
  readonly #bounds: IntRect = { left: 0, top: 0, right: 0, bottom: 0 };
  #sampler?: WebGLSampler;
  #quads?: { vertexArray: WebGLVertexArrayObject; buffer: WebGLBuffer };

  constructor(state: SharedState) {
    this.#state = state;
  }

  /** Readies `pass` from `level` of `source`, in whose level 0 the picture is `width` by `height`. */
  begin(pass: number, source: WebGLTexture, level: number, width: number, height: number): void {
    const state = this.#state;
    const gl = state.acquire();
    const program = (this.#current = this.#programs.get(pass) ?? this.#compile(pass));
    state.useProgram(program.handle);
    state.bindVertexArray((this.#quads ??= this.#createQuads()).vertexArray);
    state.bindTexture(0, source);
    // An engine's texture may not be filterable, so it keeps its own settings.
    state.bindSampler((pass & 3) === Pass.Import ? null : (this.#sampler ??= this.#createSampler()));
    state.setBlend();
    gl.uniform3f(program.picture, width, height, level);
  }

  /** Adds one of at most `MAX_RECTS` rectangles to the next draw. It is of `level`, whose corner lies at `x`, `y`. */
  add({ left, top, right, bottom }: IntRect, level = 0, x = 0, y = 0): void {
    const rects = this.#rects;
    const bounds = this.#bounds;
    const isFirst = !this.#count;
    let at = RECT_FLOATS * this.#count++;
    bounds.left = Math.min(isFirst ? Infinity : bounds.left, (rects[at++] = left + x));
    bounds.top = Math.min(isFirst ? Infinity : bounds.top, (rects[at++] = top + y));
    bounds.right = Math.max(isFirst ? 0 : bounds.right, (rects[at++] = right + x));
    bounds.bottom = Math.max(isFirst ? 0 : bounds.bottom, (rects[at++] = bottom + y));
    rects[at++] = x;
    rects[at++] = y;
    rects[at] = level;
  }

  /** Draws what was added, in one call, into the bound framebuffer of `width` by `height`. */
  draw(width: number, height: number): void {
    const { gl } = this.#state;
    const rects = this.#rects;
    for (let at = 0; at < RECT_FLOATS * this.#count; at += RECT_FLOATS)
      for (let i = 0; i < 4; i++) rects[at + i] /= i & 1 ? height : width;
    this.#state.setViewport(0, 0, width, height);
    // It cuts nothing off, but tells a tiled GPU that it need not load and store the rest.
    this.#state.setScissor(this.#bounds);
    gl.uniform4fv(this.#current!.rects, rects);
    gl.drawArrays(gl.TRIANGLES, 0, CORNERS.length * this.#count);
    this.#count = 0;
  }

  dispose(): void {
    for (const { handle } of this.#programs.values()) this.#state.acquire().deleteProgram(handle);
    this.#programs.clear();
    if (!this.#quads) return;
    const gl = this.#state.acquire();
    gl.deleteVertexArray(this.#quads.vertexArray);
    gl.deleteBuffer(this.#quads.buffer);
    if (this.#sampler) gl.deleteSampler(this.#sampler);
    this.#quads = this.#sampler = undefined;
  }

  #compile(pass: number): PassProgram {
    const constants = {
      PASS: pass & 3,
      FLIP: pass & PassFlag.Flip,
      DECODE: pass & PassFlag.Decode,
      ENCODE: pass & PassFlag.Encode,
      PREMULTIPLIED: pass & PassFlag.Premultiplied,
    };
    const source = {
      vertex: composeShader({ MAX_RECTS }, copyVertex),
      fragment: composeShader(constants, copyFragment),
    };
    const handle = linkProgram(this.#state, source);
    const { gl } = this.#state;
    const locate = (name: string): WebGLUniformLocation | null => handle && gl.getUniformLocation(handle, name);
    const program = { handle, picture: locate('uPicture'), rects: locate('uRects[0]') };
    if (handle && (pass & 3) === Pass.Straighten) gl.uniform1i(locate('uCoarse'), 1);
    this.#programs.set(pass, program);
    return program;
  }

  /** A software GPU pays for trilinear and anisotropic filtering even where one level is read. */
  #createSampler(): WebGLSampler {
    const { gl } = this.#state;
    const sampler = gl.createSampler();
    if (!sampler) return sampler;
    gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST);
    gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    return sampler;
  }

  #createQuads(): { vertexArray: WebGLVertexArrayObject; buffer: WebGLBuffer } {
    const { gl } = this.#state;
    const quads = { vertexArray: gl.createVertexArray(), buffer: gl.createBuffer() };
    this.#state.bindVertexArray(quads.vertexArray);
    gl.bindBuffer(gl.ARRAY_BUFFER, quads.buffer);
    const vertices = Array.from({ length: MAX_RECTS }, (_, i) => CORNERS.map((corner) => [corner & 1, corner >> 1, i]));
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices.flat(2)), gl.STATIC_DRAW);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ARRAY_BUFFER, null);
    return quads;
  }
}
