/** Ultralight's GPUDriver contract in TypeScript. Every size and position here is in device px, y down. */

/** A rectangle whose `right` and `bottom` are exclusive. */
export interface IntRect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Colour formats are premultiplied and in gamma space. `RGBA8` is our extension; Ultralight sends the other two. */
export const BitmapFormat = { A8: 0, BGRA8: 1, RGBA8: 2 } as const;
export type BitmapFormat = (typeof BitmapFormat)[keyof typeof BitmapFormat];

/** The size and content of a texture. With neither `pixels` nor `source`, it starts transparent. */
export interface TextureData {
  width: number;
  height: number;
  format: BitmapFormat;
  /** Rows from the top, `rowBytes` apart. */
  pixels?: Uint8Array;
  rowBytes?: number;
  /** In place of `pixels`: a canvas, video or image of exactly this size, in `RGBA8`. An encoder stores its bytes. */
  source?: TexImageSource;
  /** Samples a pixel, for a texture that backs a render buffer. */
  samples?: number;
}

export interface RenderBuffer {
  textureId: number;
  width: number;
  height: number;
}

export const VertexFormat = { Path: 0, Quad: 1 } as const;
export type VertexFormat = (typeof VertexFormat)[keyof typeof VertexFormat];

/** Byte offsets in a path vertex: position 2f, colour 4ub, object coordinates 2f. */
export const PATH_VERTEX = { position: 0, color: 8, object: 12, size: 20 } as const;
/** Byte offsets in a quad vertex: position 2f, colour 4ub, texture and object coordinates 2f, then 7 data vectors. */
export const QUAD_VERTEX = { position: 0, color: 8, texture: 12, object: 20, data: 28, size: 140 } as const;

export interface Geometry {
  format: VertexFormat;
  vertices: Uint8Array;
  indices: Uint32Array;
}

export const Program = { Fill: 0, FillPath: 1, FilterBasic: 2, FilterBlur: 3, FilterDropShadow: 4 } as const;

/** What a quad shows, in `data0.x`. Those from 32 up are the dom painter's own: see `dom-fills.ts`. */
export const FillType = {
  Solid: 0,
  Image: 1,
  Pattern: 2,
  Gradient: 3,
  RoundedRect: 7,
  BoxShadow: 8,
  Blend: 9,
  Mask: 10,
  Glyph: 11,
} as const;

export const BlendFactor = {
  Zero: 0,
  One: 1,
  SrcColor: 2,
  InvSrcColor: 3,
  SrcAlpha: 4,
  InvSrcAlpha: 5,
  DestColor: 6,
  InvDestColor: 7,
  DestAlpha: 8,
  InvDestAlpha: 9,
  SrcAlphaSaturate: 10,
} as const;

export const BlendEquation = { Add: 0, Subtract: 1, RevSubtract: 2, Min: 3, Max: 4 } as const;

export const MAX_CLIPS = 8;

export interface GPUState {
  viewportWidth: number;
  viewportHeight: number;
  /** Column-major 4x4, from vertex positions to the render buffer's pixels. */
  transform: Float32Array;
  enableTexturing: boolean;
  enableBlend: boolean;
  blendSrcFactor: number;
  blendDstFactor: number;
  blendEquation: number;
  program: number;
  renderBufferId: number;
  /** Four slots; 0 is none. */
  textureIds: Uint32Array;
  /** 8 integers. */
  uniformInteger: Int32Array;
  /** 8 floats. */
  uniformScalar: Float32Array;
  /** 8 vectors of 4 floats. */
  uniformVector: Float32Array;
  clipSize: number;
  /** `MAX_CLIPS` rounded rectangles of 16 floats. */
  clip: Float32Array;
  enableScissor: boolean;
  scissor: IntRect;
}

export const CommandType = { Clear: 0, Draw: 1, Flush: 2 } as const;
export type CommandType = (typeof CommandType)[keyof typeof CommandType];

export interface Command {
  type: CommandType;
  state: GPUState;
  geometryId: number;
  indicesCount: number;
  indicesOffset: number;
}

/** A source-over draw with no texture, clip or scissor. */
export function createCommand(): Command {
  return {
    type: CommandType.Draw,
    geometryId: 0,
    indicesCount: 0,
    indicesOffset: 0,
    state: {
      viewportWidth: 0,
      viewportHeight: 0,
      transform: Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
      enableTexturing: false,
      enableBlend: true,
      blendSrcFactor: BlendFactor.One,
      blendDstFactor: BlendFactor.InvSrcAlpha,
      blendEquation: BlendEquation.Add,
      program: Program.Fill,
      renderBufferId: 0,
      textureIds: new Uint32Array(4),
      uniformInteger: new Int32Array(8),
      uniformScalar: new Float32Array(8),
      uniformVector: new Float32Array(32),
      clipSize: 0,
      clip: new Float32Array(16 * MAX_CLIPS),
      enableScissor: false,
      scissor: { left: 0, top: 0, right: 0, bottom: 0 },
    },
  };
}

/** Two complete GLSL ES 3.00 shaders. */
export interface ProgramSource {
  vertex: string;
  fragment: string;
}

/**
 * Gives the shaders of Ultralight's programs. For a fill, `kind` is `data0.x`, to which a quarter is added for soft
 * edges. For a basic filter it is the number of the SVG primitive, or 0. Bit n of `alphaUnits` says that texture n is A8.
 */
export type ProgramLibrary = (program: number, kind: number, isClipped: boolean, alphaUnits: number) => ProgramSource;

/**
 * The calls of a draw stream. The GPU driver executes them and the encoder records them, so a backend knows neither.
 * Ids start at 1, and the data given to a call is valid only during it. Calls take effect in order.
 */
export interface DrawSink {
  readonly maxTextureSize: number;
  /** An Ultralight backend brings its shaders, so that an app without one does not ship them. */
  usePrograms?(library: ProgramLibrary): void;
  beginSynchronize(): void;
  endSynchronize(): void;
  nextTextureId(): number;
  createTexture(id: number, data: TextureData): void;
  /** Writes `data` with its top left corner at `x`, `y` (default 0, 0). */
  updateTexture(id: number, data: TextureData, x?: number, y?: number): void;
  destroyTexture(id: number): void;
  nextRenderBufferId(): number;
  createRenderBuffer(id: number, buffer: RenderBuffer): void;
  destroyRenderBuffer(id: number): void;
  nextGeometryId(): number;
  createGeometry(id: number, geometry: Geometry): void;
  updateGeometry(id: number, geometry: Geometry): void;
  destroyGeometry(id: number): void;
  updateCommandList(commands: readonly Command[]): void;
}

/** Where a view's picture is: the top left `width` by `height` pixels of a texture, which may be larger. */
export interface RenderTarget {
  textureId: number;
  width: number;
  height: number;
  /** The only pixels that can differ, from a producer that knows better than its scissors. Presenting empties the list. */
  changed?: IntRect[];
}

/** How many bytes one pixel takes. */
export const bytesPerPixel = (format: BitmapFormat): number => (format === BitmapFormat.A8 ? 1 : 4);

/** How many bytes one vertex takes. */
export const bytesPerVertex = (format: VertexFormat): number =>
  format === VertexFormat.Path ? PATH_VERTEX.size : QUAD_VERTEX.size;
