import { PATH_VERTEX, QUAD_VERTEX, VertexFormat, type Geometry } from '../../stream/types.js';
import type { SharedState } from './state.js';

/** Attribute locations, which every program of the stream shares. */
const Attribute = { position: 0, color: 1, texture: 2, object: 3, data: 4 } as const;
const DATA_VECTORS = 7;
/** Fill types come in quarters, as Ultralight keeps a flag in the fraction. */
export const KIND_STEPS = 4;

/** The GL buffers of one geometry of the stream. */
export class Mesh {
  indexCount = 0;
  /** `data0.x` of the vertex that each index names, in `KIND_STEPS`. It chooses the program. */
  kinds = new Uint16Array(0);
  readonly #state: SharedState;
  readonly #vertexArray: WebGLVertexArrayObject;
  readonly #vertices: WebGLBuffer;
  readonly #indices: WebGLBuffer;
  #format?: VertexFormat;

  constructor(state: SharedState) {
    const gl = state.acquire();
    this.#state = state;
    this.#vertexArray = gl.createVertexArray();
    this.#vertices = gl.createBuffer();
    this.#indices = gl.createBuffer();
  }

  /** Replaces the content, and returns its size in bytes. */
  upload({ format, vertices, indices }: Geometry): number {
    const { gl } = this.#state;
    this.bind();
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#vertices);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#indices);
    // New storage each time, as writing into a buffer that a queued draw still reads would wait for that draw.
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.DYNAMIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.DYNAMIC_DRAW);
    if (this.#format !== format) describeVertices(gl, (this.#format = format));
    gl.bindBuffer(gl.ARRAY_BUFFER, null);

    this.indexCount = indices.length;
    if (this.kinds.length < indices.length) this.kinds = new Uint16Array(indices.length * 2);
    if (format === VertexFormat.Path) this.kinds.fill(0);
    else {
      const view = new DataView(vertices.buffer, vertices.byteOffset, vertices.byteLength);
      for (let i = 0; i < indices.length; i++) {
        const at = indices[i] * QUAD_VERTEX.size + QUAD_VERTEX.data;
        this.kinds[i] = at + 4 <= vertices.length ? view.getFloat32(at, true) * KIND_STEPS + 0.5 : 0;
      }
    }
    return vertices.byteLength + indices.byteLength;
  }

  bind(): void {
    this.#state.bindVertexArray(this.#vertexArray);
  }

  dispose(): void {
    const gl = this.#state.acquire();
    gl.deleteVertexArray(this.#vertexArray);
    gl.deleteBuffer(this.#vertices);
    gl.deleteBuffer(this.#indices);
  }
}

function describeVertices(gl: WebGL2RenderingContext, format: VertexFormat): void {
  const layout = format === VertexFormat.Path ? PATH_VERTEX : QUAD_VERTEX;
  const point = (location: number, size: number, offset: number, type: GLenum = gl.FLOAT): void => {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, type, type !== gl.FLOAT, layout.size, offset);
  };
  for (let i = 0; i < Attribute.data + DATA_VECTORS; i++) gl.disableVertexAttribArray(i);
  point(Attribute.position, 2, layout.position);
  point(Attribute.color, 4, layout.color, gl.UNSIGNED_BYTE);
  point(Attribute.object, 2, layout.object);
  if (format === VertexFormat.Path) return;
  point(Attribute.texture, 2, QUAD_VERTEX.texture);
  for (let i = 0; i < DATA_VECTORS; i++) point(Attribute.data + i, 4, QUAD_VERTEX.data + i * 16);
}
