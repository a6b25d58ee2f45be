/**
 * Borrows the engine's context. Nothing is known about the state that the host left, and asking would stall the GPU, so
 * the first call sets all that a draw depends on. From then on the setters skip what is already so, and `release` puts
 * back GL's defaults.
 */
import type { IntRect } from '../../stream/types.js';

/** The texture units that our programs sample. */
export const TEXTURE_UNITS = 2;

interface ProvokingVertex {
  provokingVertexWEBGL(mode: GLenum): void;
}
const FIRST_VERTEX_CONVENTION = 0x8e4d;
const LAST_VERTEX_CONVENTION = 0x8e4e;

/** The state of a context that is shared with an engine. */
export class SharedState {
  /** Called before the first GL call of each borrowing. */
  onAcquire?: () => void;
  #isHeld = false;
  #canUnpack = false;
  #isInPass = false;
  #provoking: ProvokingVertex | null = null;
  #provokesFirst = false;
  #framebuffer?: WebGLFramebuffer | null;
  #program?: WebGLProgram;
  #vertexArray?: WebGLVertexArrayObject;
  #sampler: WebGLSampler | null = null;
  #unit?: number;
  #textures: (WebGLTexture | null | undefined)[] = [];
  #blend?: number;
  #scissors?: boolean;
  readonly #viewport = new Int32Array(4);
  readonly #scissor = new Int32Array(4);

  /** Node's `gl` package has no pixel buffers, and raises an error even for unbinding one. */
  readonly hasPixelBuffers: boolean;

  constructor(
    readonly gl: WebGL2RenderingContext,
    readonly stats: { renderPasses: number; textureCopies: number },
  ) {
    this.hasPixelBuffers = !/stack-gl/.test(gl.getParameter(gl.VERSION));
  }

  /** Extensions go with a lost context. */
  findExtensions(): void {
    this.#provoking = this.gl.getExtension('WEBGL_provoking_vertex');
    // With it, links run beside the browser's other GL work.
    this.gl.getExtension('KHR_parallel_shader_compile');
  }

  /** Takes the context over, unless that is done, and returns it. */
  acquire(): WebGL2RenderingContext {
    const { gl } = this;
    if (this.#isHeld) return gl;
    this.onAcquire?.();
    this.#isHeld = true;
    gl.disable(gl.CULL_FACE);
    gl.disable(gl.DEPTH_TEST);
    gl.disable(gl.STENCIL_TEST);
    gl.disable(gl.DITHER);
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.disable(gl.SAMPLE_COVERAGE);
    gl.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    gl.colorMask(true, true, true, true);
    gl.clearColor(0, 0, 0, 0);
    for (let unit = 0; unit < TEXTURE_UNITS; unit++) gl.bindSampler(unit, null);
    this.#framebuffer = this.#program = this.#vertexArray = this.#unit = this.#blend = this.#scissors = undefined;
    this.#textures.fill(undefined);
    this.#viewport.fill(-1);
    this.#scissor.fill(-1);
    this.#canUnpack = false;
    return gl;
  }

  /** Gives the context back. True if it was touched. */
  release(): boolean {
    if (!this.#isHeld) return false;
    const { gl } = this;
    for (let unit = TEXTURE_UNITS; unit--;) if (this.#textures[unit]) this.bindTexture(unit, null);
    this.bindSampler(null);
    if (this.#unit) gl.activeTexture(gl.TEXTURE0);
    if (this.#framebuffer) gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    if (this.#program) gl.useProgram(null);
    if (this.#vertexArray) gl.bindVertexArray(null);
    if (this.#blend) gl.disable(gl.BLEND);
    if (this.#scissors) gl.disable(gl.SCISSOR_TEST);
    if (this.#canUnpack) gl.pixelStorei(gl.UNPACK_ALIGNMENT, 4);
    if (this.#provokesFirst) this.#provoking?.provokingVertexWEBGL(LAST_VERTEX_CONVENTION);
    gl.enable(gl.DITHER);
    this.#isHeld = this.#provokesFirst = false;
    return true;
  }

  /** Readies uploads of tight rows from memory. */
  prepareUnpack(): void {
    const gl = this.acquire();
    if (this.#canUnpack) return;
    this.#canUnpack = true;
    if (this.hasPixelBuffers) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 0);
    gl.pixelStorei(gl.UNPACK_SKIP_ROWS, 0);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, 0);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, 0);
  }

  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    const gl = this.acquire();
    if (this.#framebuffer !== framebuffer || !this.#isInPass) this.stats.renderPasses++;
    if (this.#framebuffer !== framebuffer) gl.bindFramebuffer(gl.FRAMEBUFFER, (this.#framebuffer = framebuffer));
    this.#isInPass = true;
  }

  /** What was drawn has been copied, so the next draw starts a render pass even in the same framebuffer. */
  endPass(): void {
    this.#isInPass = false;
  }

  /**
   * Readies draws with `flat` varyings. Metal and Direct3D take those from a triangle's first vertex, and browsers emulate
   * GL's last at a high cost. Ours are the same at every vertex.
   */
  prepareFlat(): void {
    if (!this.#provokesFirst) this.#provoking?.provokingVertexWEBGL(FIRST_VERTEX_CONVENTION);
    this.#provokesFirst = true;
  }

  useProgram(program: WebGLProgram): void {
    const gl = this.acquire();
    if (this.#program !== program) gl.useProgram((this.#program = program));
  }

  bindVertexArray(vertexArray: WebGLVertexArrayObject): void {
    const gl = this.acquire();
    if (this.#vertexArray !== vertexArray) gl.bindVertexArray((this.#vertexArray = vertexArray));
  }

  /** Binds a texture for sampling. */
  bindTexture(unit: number, texture: WebGLTexture | null): void {
    const gl = this.acquire();
    if (this.#textures[unit] === texture) return;
    this.#activate(unit);
    gl.bindTexture(gl.TEXTURE_2D, (this.#textures[unit] = texture));
  }

  /** Overrides the filtering of unit 0. */
  bindSampler(sampler: WebGLSampler | null): void {
    const gl = this.acquire();
    if (this.#sampler !== sampler) gl.bindSampler(0, (this.#sampler = sampler));
  }

  /** Makes a texture the one that `texParameter` and uploads act on. */
  editTexture(texture: WebGLTexture): void {
    this.bindTexture(0, texture);
    this.#activate(0);
  }

  setViewport(x: number, y: number, width: number, height: number): void {
    const gl = this.acquire();
    if (change(this.#viewport, x, y, width, height)) gl.viewport(x, y, width, height);
  }

  /** Null turns the test off. */
  setScissor(rect: IntRect | null): void {
    const gl = this.acquire();
    if (this.#scissors !== !!rect) gl[rect ? 'enable' : 'disable'](gl.SCISSOR_TEST);
    this.#scissors = !!rect;
    if (!rect) return;
    const { left, top, right, bottom } = rect;
    if (change(this.#scissor, left, top, right, bottom)) gl.scissor(left, top, right - left, bottom - top);
  }

  /** Takes GL's enums. With no equation, blending is off. */
  setBlend(equation = 0, source = 0, destination = 0): void {
    const gl = this.acquire();
    // The low bits of these enums are enough to tell them apart.
    const key = equation && ((equation & 0xff) << 20) | (source << 10) | destination;
    if (this.#blend === key) return;
    if (!key) gl.disable(gl.BLEND);
    else {
      if (!this.#blend) gl.enable(gl.BLEND);
      gl.blendEquation(equation);
      gl.blendFunc(source, destination);
    }
    this.#blend = key;
  }

  #activate(unit: number): void {
    if (this.#unit !== unit) this.gl.activeTexture(this.gl.TEXTURE0 + (this.#unit = unit));
  }
}

function change(cache: Int32Array, a: number, b: number, c: number, d: number): boolean {
  if (cache[0] === a && cache[1] === b && cache[2] === c && cache[3] === d) return false;
  cache[0] = a;
  cache[1] = b;
  cache[2] = c;
  cache[3] = d;
  return true;
}
