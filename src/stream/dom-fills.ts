/**
 * The dom painter's own fill types. A draw holds quads of one type only, so that each type is a small program.
 * Texture coordinates are in texels.
 */
export const DomFill = {
  /** The vertex colour. */
  Solid: 32,
  /** Texture 0, texel for pixel, times the colour. */
  Sprite: 33,
  /** Texture 0 filtered, times the colour. `data1` holds the bounds to sample within. */
  Image: 34,
  /**
   * Gradients read a ramp in texture 0. `data1` is the tile's size and period, `data2` the shape, `data3` the ramp's
   * x, y, length and whether it repeats, and `data4.xy` the scale and offset from the shape's value to the ramp.
   */
  LinearGradient: 35,
  RadialGradient: 36,
  ConicGradient: 37,
  /** Texture 0 through the colour matrix whose columns are uniform vectors 0 to 4. */
  ColorMatrix: 38,
  /** One axis of a Gaussian blur. `data1` is the bounds, `data2` the step's x and y, sigma in steps, and mirroring. */
  Blur: 39,
  /** Texture 0 mixed with the backdrop in texture 1, at the object coordinates. `data1.x` indexes `BLEND_MODES`. */
  Blend: 40,
  /** Texture 0 within the bounds `data1`, at the texture coordinates times the 3x3 matrix in `data2` to `data4`. */
  Warp: 41,
  /**
   * Polygons that are packed in texture 0, times the colour. The texture coordinates are px of the picture. `data1` is where
   * the packed texels start, the base 2 logarithm of their width, and whether the even-odd rule holds.
   */
  Path: 48,
  /**
   * The same in a gradient. `data2` is the number of its stops, its spread (pad, reflect, repeat) and whether it is radial.
   * `data3` and `data4.xy` are the matrix to its unit space, and `data4.zw` the x and the radius of its focus.
   */
  GradientPath: 49,
  /** A ring about the origin of the texture coordinates. `data1` is its half width and height, corner radius and thickness. */
  Box: 50,
} as const;

/** The GLSL of a fill, and how many groups of inputs it reads: software renderers pay for every varying. */
export type FillSource = [source: string, inputs: number];

/** Fills that few pages need. Their shaders come with the code that draws them, and not with the driver. */
export const LATE_FILLS = new Map<number, FillSource>();

export const BLEND_MODES: readonly string[] = [
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
];
