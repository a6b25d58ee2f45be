/** Draws a presented texture outside the engine: onto the canvas in a panel's shape, or into the texture of an XR layer. */
import { IDENTITY, type Mat4 } from '../../base/math.js';
import type { BaseDriver } from '../base-driver.js';
import fragment from '../shaders/panel.frag.glsl?raw';
import vertex from '../shaders/panel.vert.glsl?raw';
import { composeShader, linkProgram } from './link.js';

/** A texture with straight alpha and its bottom row first. */
export interface Picture {
  texture: WebGLTexture;
  /** Sampling gives linear light. */
  linear: boolean;
}

export interface PanelDraw {
  picture: Picture;
  /** From the panel's right-handed space to clip space. */
  matrix: Mat4;
  /** Width, height, curvature and the number of strips. */
  shape: number[];
  isMirrored: boolean;
}

/** Left, bottom, width and height in device px. */
type Rect = [number, number, number, number];

const WHOLE = [2, 2, 0, 1];
const UNIFORMS = ['uMatrix', 'uShape', 'uMode'] as const;
/** The values of `uMode`. */
const Mode = { Gamma: 0, Linear: 1, Black: 2 };

export class PanelPass {
  readonly #driver: BaseDriver;
  /** The driver's own passes, which are others once the context has been restored. */
  #generation: unknown;
  #program!: WebGLProgram;
  #uniforms!: (WebGLUniformLocation | null)[];
  #vertexArray!: WebGLVertexArrayObject;
  #framebuffer!: WebGLFramebuffer;

  constructor(driver: BaseDriver) {
    this.#driver = driver;
  }

  /** Fills a rectangle of `target` and of its further `levels`, premultiplied and in gamma space. */
  copy(picture: Picture, target: WebGLTexture, rect: Rect, levels: number): void {
    const gl = this.#begin();
    const { state } = this.#driver;
    state.bindFramebuffer(this.#framebuffer);
    state.setBlend();
    state.setScissor(null);
    for (let level = 0; level < levels; level++) {
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, level);
      state.setViewport(...(rect.map((side, i) => Math.max(side >> level, i >> 1)) as Rect));
      this.#draw(picture, IDENTITY, WHOLE, picture.linear ? Mode.Linear : Mode.Gamma);
    }
    // The texture is the compositor's again after this frame.
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, null, 0);
  }

  /** Puts `panels`, front first, under what the canvas has. With `overBlack`, no see-through pixel is left on them. */
  underlay(panels: readonly PanelDraw[], viewport: Rect, [left, top, width, height]: Rect, overBlack: boolean): void {
    const gl = this.#begin();
    const { state } = this.#driver;
    state.bindFramebuffer(null);
    state.setViewport(...viewport);
    state.setScissor({ left, top, right: left + width, bottom: top + height });
    state.setBlend(gl.FUNC_ADD, gl.ONE_MINUS_DST_ALPHA, gl.ONE);
    gl.enable(gl.CULL_FACE);
    gl.cullFace(gl.BACK);
    for (const isBlack of overBlack ? [false, true] : [false]) {
      for (const { picture, matrix, shape, isMirrored } of panels) {
        gl.frontFace(isMirrored ? gl.CW : gl.CCW);
        this.#draw(picture, matrix, shape, isBlack ? Mode.Black : picture.linear ? Mode.Linear : Mode.Gamma);
      }
    }
    gl.frontFace(gl.CCW);
    gl.disable(gl.CULL_FACE);
  }

  dispose(): void {
    if (this.#generation !== this.#driver.passes) return;
    const gl = this.#driver.state.acquire();
    gl.deleteProgram(this.#program);
    gl.deleteVertexArray(this.#vertexArray);
    gl.deleteFramebuffer(this.#framebuffer);
    this.#generation = undefined;
  }

  #begin(): WebGL2RenderingContext {
    const { state, passes } = this.#driver;
    const gl = state.acquire();
    if (this.#generation !== passes) {
      this.#program = linkProgram(state, { vertex: composeShader({}, vertex), fragment: composeShader({}, fragment) });
      this.#uniforms = UNIFORMS.map((name) => this.#program && gl.getUniformLocation(this.#program, name));
      this.#vertexArray = gl.createVertexArray();
      this.#framebuffer = gl.createFramebuffer();
      this.#generation = passes;
    }
    state.useProgram(this.#program);
    state.bindVertexArray(this.#vertexArray);
    state.bindSampler(null);
    return gl;
  }

  #draw({ texture }: Picture, matrix: Mat4, shape: number[], mode: number): void {
    const { state, gl } = this.#driver;
    const [uMatrix, uShape, uMode] = this.#uniforms;
    state.bindTexture(0, texture);
    gl.uniformMatrix4fv(uMatrix, false, Float32Array.from(matrix));
    gl.uniform4fv(uShape, shape);
    gl.uniform1i(uMode, mode);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 2 * shape[3] + 2);
  }
}
