/** Our versions of Ultralight's stock programs. Each is specialised for one fill type. */
import { FillType, Program, type ProgramSource } from '../../../stream/types.js';
import { composeShader } from '../../webgl/link.js';
import blendModes from '../blend-modes.glsl?raw';
import blend from './blend.glsl?raw';
import blur from './blur.glsl?raw';
import blurredRect from './blurred-rect.glsl?raw';
import boxShadow from './box-shadow.glsl?raw';
import colorFilter from './color-filter.glsl?raw';
import dropShadow from './drop-shadow.glsl?raw';
import glyph from './glyph.glsl?raw';
import gradient from './gradient.glsl?raw';
import image from './image.glsl?raw';
import inputs from './inputs.glsl?raw';
import main from './main.glsl?raw';
import mask from './mask.glsl?raw';
import pattern from './pattern.glsl?raw';
import roundedRect from './rounded-rect.glsl?raw';
import shapes from './shapes.glsl?raw';
import shrink from './shrink.glsl?raw';
import solid from './solid.glsl?raw';
import arithmetic from './svg/arithmetic.glsl?raw';
import convolve from './svg/convolve.glsl?raw';
import displacement from './svg/displacement.glsl?raw';
import lighting from './svg/lighting.glsl?raw';
import matrix from './svg/matrix.glsl?raw';
import morphology from './svg/morphology.glsl?raw';
import transfer from './svg/transfer.glsl?raw';
import turbulence from './svg/turbulence.glsl?raw';
import boxShadow1 from './v1/box-shadow.glsl?raw';
import glyph1 from './v1/glyph.glsl?raw';
import gradient1 from './v1/gradient.glsl?raw';
import image1 from './v1/image.glsl?raw';
import pattern1 from './v1/pattern.glsl?raw';
import roundedRect1 from './v1/rounded-rect.glsl?raw';
import vertex from './vertex.glsl?raw';

/** Each part defines `vec4 shade()`, which gives a premultiplied colour. */
const FILLS: Record<number, string> = {
  [FillType.Image]: shrink + image,
  [FillType.Pattern]: shrink + pattern,
  [FillType.Gradient]: gradient,
  [FillType.RoundedRect]: roundedRect,
  [FillType.BoxShadow]: blurredRect + boxShadow,
  [FillType.Blend]: blendModes + blend,
  [FillType.Mask]: mask,
  [FillType.Glyph]: glyph,
};

/** 1.4 has only the fill and the path program. Its blends, masks and clips take the same inputs as those of 2.0. */
const FILLS_1: Record<number, string> = {
  ...FILLS,
  [FillType.Image]: image1,
  [FillType.Pattern]: pattern1,
  [FillType.Gradient]: gradient1,
  [FillType.RoundedRect]: roundedRect1,
  [FillType.BoxShadow]: blurredRect + boxShadow1,
  [FillType.Glyph]: glyph1,
};

/** The basic filter program runs CSS filters, or with a negative first integer one of SVG's primitives. */
const BASIC_FILTERS = [
  colorFilter,
  matrix,
  arithmetic,
  transfer,
  morphology,
  convolve,
  displacement,
  turbulence,
  lighting,
];

function shadeOf(program: number, kind: number): string | undefined {
  if (program === Program.Fill) return FILLS[Math.floor(kind)];
  if (program === Program.FilterBasic) return BASIC_FILTERS[kind];
  if (program === Program.FilterBlur) return blur;
  return program === Program.FilterDropShadow ? dropShadow : solid;
}

function compose(shade: string, program: number, kind: number, isClipped: boolean, alphaUnits: number): ProgramSource {
  const constants = {
    QUAD: program !== Program.FillPath,
    SOFT_EDGES: kind % 1 > 0,
    IS_IMAGE: shade === FILLS[FillType.Image],
    CLIPPED: isClipped,
    ALPHA_UNITS: alphaUnits,
  };
  return { vertex: composeShader(constants, vertex), fragment: composeShader(constants, inputs, shapes, shade, main) };
}

/** The `ProgramLibrary` for Ultralight 2.0's streams. */
export function stockProgram(program: number, kind: number, isClipped: boolean, alphaUnits: number): ProgramSource {
  return compose(shadeOf(program, kind) ?? solid, program, kind, isClipped, alphaUnits);
}

/** The `ProgramLibrary` for Ultralight 1.4's streams. */
export function stockProgram1(program: number, kind: number, isClipped: boolean, alphaUnits: number): ProgramSource {
  const fill = Math.round(kind);
  return compose((program === Program.Fill && FILLS_1[fill]) || solid, program, fill, isClipped, alphaUnits);
}
