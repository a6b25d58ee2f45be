import { DomFill } from '../../../stream/dom-fills.js';
import blendModes from '../blend-modes.glsl?raw';
import blend from './blend.glsl?raw';
import blur from './blur.glsl?raw';
import box from './box.glsl?raw';
import colorMatrix from './color-matrix.glsl?raw';
import gradient from './gradient.glsl?raw';
import path from './path.glsl?raw';
import plain from './plain.glsl?raw';
import fragment from './quad.frag.glsl?raw';
import vertex from './quad.vert.glsl?raw';
import varyings from './varyings.glsl?raw';
import warp from './warp.glsl?raw';

/** Each fill's source, and how many groups of inputs it reads: software renderers pay for every varying. */
const FILLS: Record<number, [source: string, inputs: number]> = {
  [DomFill.Solid]: [plain, 0],
  [DomFill.Sprite]: [plain, 1],
  [DomFill.Image]: [plain, 2],
  [DomFill.LinearGradient]: [`#define LINEAR\n${gradient}`, 3],
  [DomFill.RadialGradient]: [`#define RADIAL\n${gradient}`, 3],
  [DomFill.ConicGradient]: [gradient, 3],
  [DomFill.ColorMatrix]: [colorMatrix, 1],
  [DomFill.Blur]: [blur, 3],
  [DomFill.Blend]: [blendModes + blend, 3],
  [DomFill.Warp]: [warp, 3],
  [DomFill.Path]: [path, 2],
  [DomFill.GradientPath]: [path, 3],
  [DomFill.Box]: [box, 2],
};

/** Only the fills that cover most pixels are worth a second program, without the code for clips. */
export const isAlwaysClipped = (fillType: number): boolean => fillType > DomFill.Sprite;

/** Every program that the dom painter can need. */
export const DOM_VARIANTS = Object.values(DomFill).flatMap((fill) =>
  (isAlwaysClipped(fill) ? [true] : [true, false]).map((clipped) => [fill, clipped] as const),
);

/** The shaders of one of the dom painter's fill types, with or without rounded clips. */
export function domProgram(fillType: number, clipped: boolean): { vertex: string; fragment: string } {
  if (!FILLS[fillType]) throw new Error(`The draw stream has the unknown fill type ${fillType}. Update Holopane.`);
  const [source, inputs] = FILLS[fillType];
  const head = `#version 300 es\n#define INPUTS ${inputs}\n${clipped ? '#define CLIPPED\n' : ''}`;
  return {
    vertex: `${head}#define VARYING out\n${varyings}${vertex}`,
    fragment: `${head}#define VARYING in\n${varyings}${fragment}${source}`,
  };
}
