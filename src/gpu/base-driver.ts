import { HolopaneError } from '../base/errors.js';
import { CommandType } from '../stream/types.js';
import type {
  Command,
  DrawSink,
  Geometry,
  IntRect,
  ProgramLibrary,
  RenderBuffer,
  RenderTarget,
  TextureData,
} from '../stream/types.js';
import { CommandRunner } from './command-runner.js';
import { CopyPasses, Pass, PassFlag } from './webgl/copy-passes.js';
import { Mesh } from './webgl/mesh.js';
import { ResourceTable } from './resource-table.js';
import { SharedState, TEXTURE_UNITS } from './webgl/state.js';
import { Texture } from './webgl/texture.js';

/** Counters that only grow. Subtract two readings to measure what lies between them. */
export interface DriverStats {
  /** GL draw calls for the stream's commands. */
  drawCalls: number;
  /** Pixels and geometry. */
  uploadedBytes: number;
  /** Device px that a `Presenter` found changed. */
  repaintedPixels: number;
  /** Runs of draws into one texture. A tiled GPU loads and stores its target for each. */
  renderPasses: number;
  /** Rectangles copied into mip levels without a draw. */
  textureCopies: number;
}

/** Premultiplied RGBA bytes in gamma space, top row first. */
export interface TargetPixels {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** How to read an engine's texture. */
export interface CopyOptions {
  /** `linear` holds linear light, `srgb` has an sRGB format, and `gamma` holds sRGB values in a plain format. */
  encoding: 'linear' | 'srgb' | 'gamma';
  /** Whether its colour is already multiplied by its alpha. Default false. */
  premultiplied?: boolean;
}

/** What WebGL2 guarantees, for a driver made while the context is lost and cannot be asked. */
const MIN_TEXTURE_SIZE = 2048;

/**
 * Executes a draw stream on a WebGL2 context that it shares with an engine. It takes the GL state over at its first GL
 * call, and `release` gives it back. Every call is safe while the context is lost. By itself it has only the dom
 * painter's fills: see `usePrograms`.
 */
export class BaseDriver implements DrawSink {
  readonly stats: DriverStats = {
    drawCalls: 0,
    uploadedBytes: 0,
    repaintedPixels: 0,
    renderPasses: 0,
    textureCopies: 0,
  };
  /** Called just before the driver takes the GL state over. */
  onAcquire?: () => void;
  /** @internal */
  readonly state: SharedState;
  /** @internal Replaced by `restore`, which tells a presenter that its own GL objects are gone too. */
  passes!: CopyPasses;
  /** @internal */
  readonly textures = new ResourceTable<Texture>('texture');
  readonly #renderBuffers = new ResourceTable<{ textureId: number }>('render buffer');
  readonly #meshes = new ResourceTable<Mesh>('geometry');
  readonly #sampled: (Texture | undefined)[] = [];
  readonly #runner: CommandRunner;
  #maxTextureSize = 0;
  #maxSamples = 0;
  #maxAnisotropy = 1;

  constructor(readonly gl: WebGL2RenderingContext) {
    if (typeof gl?.texStorage2D !== 'function') {
      throw new HolopaneError('webgl2', 'The GPU driver was not given a WebGL2 context.', 'Create one with "webgl2".');
    }
    this.state = new SharedState(gl, this.stats);
    this.state.onAcquire = () => this.onAcquire?.();
    this.#runner = new CommandRunner(this.state);
    this.restore();
  }

  /** The longest side that a texture can have. */
  get maxTextureSize(): number {
    return this.#maxTextureSize;
  }

  /** 1 where the context has no anisotropic filtering. */
  get maxAnisotropy(): number {
    return this.#maxAnisotropy;
  }

  usePrograms(library: ProgramLibrary): void {
    this.#runner.library = library;
  }

  beginSynchronize(): void {}

  endSynchronize(): void {}

  nextTextureId(): number {
    return this.textures.nextId();
  }

  createTexture(id: number, data: TextureData): void {
    const { width, height } = data;
    if (![width, height].every((side) => Number.isInteger(side) && side > 0 && side <= this.#maxTextureSize)) {
      throw new HolopaneError(
        'bad-texture',
        `A texture cannot be ${width}x${height}.`,
        `Use whole sizes from 1 to ${this.#maxTextureSize}.`,
      );
    }
    const texture = new Texture(this.state, data, Math.min(data.samples ?? 0, this.#maxSamples));
    this.textures.set(id, texture);
    if (data.pixels || data.source) return this.updateTexture(id, data);
    // WebGL would clear it by itself, but a desktop binding does not.
    texture.drawInto({ left: 0, top: 0, right: width, bottom: height });
    this.state.setScissor(null);
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
  }

  updateTexture(id: number, data: TextureData, x = 0, y = 0): void {
    this.stats.uploadedBytes += this.textures.get(id)?.upload(data, x, y) ?? 0;
  }

  destroyTexture(id: number): void {
    this.textures.delete(id);
  }

  nextRenderBufferId(): number {
    return this.#renderBuffers.nextId();
  }

  createRenderBuffer(id: number, { textureId }: RenderBuffer): void {
    this.textures.get(textureId);
    this.#renderBuffers.set(id, { textureId });
  }

  destroyRenderBuffer(id: number): void {
    this.#renderBuffers.delete(id);
  }

  nextGeometryId(): number {
    return this.#meshes.nextId();
  }

  createGeometry(id: number, geometry: Geometry): void {
    this.#meshes.set(id, new Mesh(this.state));
    this.updateGeometry(id, geometry);
  }

  updateGeometry(id: number, geometry: Geometry): void {
    this.stats.uploadedBytes += this.#meshes.get(id)?.upload(geometry) ?? 0;
  }

  destroyGeometry(id: number): void {
    this.#meshes.delete(id);
  }

  updateCommandList(commands: readonly Command[]): void {
    for (const command of commands) {
      const { type, state } = command;
      // GL already orders a draw after the writes that it samples.
      if (type === CommandType.Flush) continue;
      const buffer = this.#renderBuffers.get(state.renderBufferId);
      const target = buffer && this.textures.get(buffer.textureId);
      if (!target) continue;
      if (type === CommandType.Clear) {
        this.#runner.clear(state, target);
        continue;
      }
      const mesh = this.#meshes.get(command.geometryId);
      for (let unit = 0; unit < TEXTURE_UNITS; unit++) {
        const id = state.textureIds[unit];
        this.#sampled[unit] = id ? this.textures.get(id) : undefined;
      }
      if (mesh) this.stats.drawCalls += this.#runner.draw(command, target, mesh, this.#sampled);
    }
  }

  /** Fills texture `id` with an engine's texture, whose bottom row comes first. Nothing is read back. */
  copyTexture(id: number, source: WebGLTexture, { encoding, premultiplied }: CopyOptions): void {
    const texture = this.textures.get(id);
    if (!texture) return;
    const { width, height } = texture;
    const whole = { left: 0, top: 0, right: width, bottom: height };
    // Sampling an sRGB format decodes it, so that too arrives as linear light.
    const flags = (encoding === 'gamma' ? 0 : PassFlag.Encode) | (premultiplied ? PassFlag.Premultiplied : 0);
    texture.drawInto(whole);
    this.passes.begin(Pass.Import | flags, source, 0, width, height);
    this.passes.add(whole);
    this.passes.draw(width, height);
  }

  /** Reads a picture back, or one rectangle of it, which waits for the GPU. It is transparent while the context is lost. */
  read(target: RenderTarget, rect?: IntRect): TargetPixels {
    const { left = 0, top = 0, right = target.width, bottom = target.height } = rect ?? {};
    const width = right - left;
    const height = bottom - top;
    const pixels =
      this.textures.get(target.textureId)?.read(left, top, width, height) ?? new Uint8Array(width * height * 4);
    return { width, height, pixels };
  }

  /**
   * Gives the GL state back, and says whether it was touched. If so, bindings and switches are at GL's defaults, while
   * the viewport, the scissor box and the blend function are not, and the engine must drop its cache of them all.
   */
  release(): boolean {
    // Not sooner, or the first picture would wait for all of them.
    this.#runner.linkAhead();
    return this.state.release();
  }

  /** Starts afresh on a restored context. Producers must create their resources again; the lost ones are ignored. */
  restore(): void {
    const { gl } = this;
    this.state.release();
    for (const table of [this.textures, this.#renderBuffers, this.#meshes]) table.forget();
    this.#runner.forget();
    this.state.findExtensions();
    this.passes = new CopyPasses(this.state);
    this.#maxTextureSize = gl.getParameter(gl.MAX_TEXTURE_SIZE) || this.#maxTextureSize || MIN_TEXTURE_SIZE;
    this.#maxSamples = gl.getParameter(gl.MAX_SAMPLES) || 0;
    const anisotropy = gl.getExtension('EXT_texture_filter_anisotropic');
    this.#maxAnisotropy = (anisotropy && gl.getParameter(anisotropy.MAX_TEXTURE_MAX_ANISOTROPY_EXT)) || 1;
  }

  /** Deletes every GL object of the driver, and gives the state back. Returns what `release` would. */
  dispose(): boolean {
    for (const owner of [this.textures, this.#renderBuffers, this.#meshes, this.#runner, this.passes]) owner.dispose();
    return this.release();
  }
}
