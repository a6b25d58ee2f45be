import type { IntRect } from '../../stream/types.js';
import { MAX_RECTS } from '../damage.js';
import { composeShader, linkProgram } from './link.js';
import copyFragment from '../shaders/copy.frag.glsl?raw';
import copyVertex from '../shaders/copy.vert.glsl?raw';
import type { SharedState } from './state.js';

/** What a pass does to each texel. `shaders/copy.frag.glsl` describes them. */
export const Pass = { Copy: 0, Straighten: 1, Reduce: 2, Import: 3 } as const;

/** Options of a pass, to be added to it. */
export const PassFlag = { Flip: 4, Decode: 8, Encode: 16, Premultiplied: 32, Odd: 64 } as const;

interface PassProgram {
  handle: WebGLProgram;
  picture: WebGLUniformLocation | null;
  rects: WebGLUniformLocation | null;
}

const CORNERS = [0, 1, 2, 2, 1, 3];
const edges = new Float32Array(4 * MAX_RECTS);

/** Draws rectangles of one texture into the bound framebuffer, without blending. */
export class CopyPasses {
  readonly #state: SharedState;
  readonly #programs = new Map<number, PassProgram>();
  #current?: PassProgram;
  #sampler?: WebGLSampler;
  #quads?: { vertexArray: WebGLVertexArrayObject; buffer: WebGLBuffer };

  constructor(state: SharedState) {
    this.#state = state;
  }

  /** Readies `pass` from `level` of `source`, in which the picture is `width` by `height`. */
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
    state.setScissor(null);
    gl.uniform3f(program.picture, width, height, level);
  }

  /** Draws the first `count` of `rects`, in one call, into a framebuffer of `width` by `height`. */
  draw(rects: readonly IntRect[], count: number, width: number, height: number): void {
    const { gl } = this.#state;
    for (let i = 0; i < count; i++) {
      const { left, top, right, bottom } = rects[i];
      edges[4 * i] = left / width;
      edges[4 * i + 1] = top / height;
      edges[4 * i + 2] = right / width;
      edges[4 * i + 3] = bottom / height;
    }
    this.#state.setViewport(0, 0, width, height);
    gl.uniform4fv(this.#current!.rects, edges);
    gl.drawArrays(gl.TRIANGLES, 0, CORNERS.length * count);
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
      ODD: pass & PassFlag.Odd,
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
