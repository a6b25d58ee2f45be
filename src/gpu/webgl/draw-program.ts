import type { GPUState } from '../../stream/types.js';
import { finishLink, type Link } from './link.js';
import type { SharedState } from './state.js';

type Location = WebGLUniformLocation | null;

const projected = new Float32Array(16);

/** One uniform, which is sent only when it changes. */
class Uniform {
  /** Like the uniform itself, this starts as zeros. */
  readonly values: Float32Array;

  constructor(
    readonly location: Location,
    length: number,
  ) {
    this.values = new Float32Array(length);
  }

  /** Takes the first `length` values, and says whether they must be sent. */
  take(values: Float32Array | Int32Array, length = values.length): boolean {
    if (!this.location) return false;
    let hasChanged = false;
    for (let i = 0; i < length; i++) {
      if (this.values[i] === values[i]) continue;
      this.values[i] = values[i];
      hasChanged = true;
    }
    return hasChanged;
  }
}

/** A program that draws the stream's geometry. It may leave out any of the uniforms. */
export class DrawProgram {
  readonly handle: WebGLProgram;
  /** Whether it samples each texture unit. */
  readonly samples: boolean[];
  readonly #state: SharedState;
  readonly #transform: Uniform;
  readonly #integers: Uniform;
  readonly #scalars: Uniform;
  readonly #vectors: Uniform;
  readonly #clips: Uniform;
  readonly #clipSizeLocation: Location;
  #clipSize = 0;

  constructor(state: SharedState, link: Link) {
    const { gl } = state;
    this.#state = state;
    this.handle = finishLink(state, link);
    const locate = (name: string): Location => {
      const location = this.handle && gl.getUniformLocation(this.handle, name);
      // Desktop bindings pass on OpenGL's -1 for an absent uniform.
      return (location as unknown) === -1 ? null : location;
    };
    this.#transform = new Uniform(locate('uTransform'), 16);
    this.#integers = new Uniform(locate('uInteger[0]'), 8);
    this.#scalars = new Uniform(locate('uScalar[0]'), 8);
    this.#vectors = new Uniform(locate('uVector[0]'), 32);
    this.#clips = new Uniform(locate('uClip[0]'), 128);
    this.#clipSizeLocation = locate('uClipSize');
    const samplers = [locate('uTexture0'), locate('uTexture1')];
    this.samples = samplers.map((location) => !!location);
    if (samplers[1]) gl.uniform1i(samplers[1], 1);
  }

  /** Makes it current, with the uniforms of `draw`. */
  use(draw: GPUState): void {
    const { gl } = this.#state;
    const { transform, clipSize } = draw;
    this.#state.useProgram(this.handle);
    // Pixel row y lands in texel row y. Depth is dropped, so that no 3D transform meets the near or far plane.
    for (let column = 0; column < 16; column += 4) {
      const w = transform[column + 3];
      projected[column] = (2 * transform[column]) / draw.viewportWidth - w;
      projected[column + 1] = (2 * transform[column + 1]) / draw.viewportHeight - w;
      projected[column + 3] = w;
    }
    if (this.#transform.take(projected)) gl.uniformMatrix4fv(this.#transform.location, false, projected);
    if (this.#integers.take(draw.uniformInteger)) gl.uniform1iv(this.#integers.location, draw.uniformInteger);
    if (this.#scalars.take(draw.uniformScalar)) gl.uniform1fv(this.#scalars.location, draw.uniformScalar);
    if (this.#vectors.take(draw.uniformVector)) gl.uniform4fv(this.#vectors.location, draw.uniformVector);
    if (this.#clips.take(draw.clip, clipSize * 16))
      gl.uniformMatrix4fv(this.#clips.location, false, this.#clips.values);
    if (this.#clipSizeLocation && this.#clipSize !== clipSize) gl.uniform1i(this.#clipSizeLocation, clipSize);
    this.#clipSize = clipSize;
  }
}
