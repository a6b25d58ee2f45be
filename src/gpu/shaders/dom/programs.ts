import { DomFill, LATE_FILLS, type FillSource } from '../../../stream/dom-fills.js';
import blendModes from '../blend-modes.glsl?raw';
import blend from './blend.glsl?raw';
import blur from './blur.glsl?raw';
import colorMatrix from './color-matrix.glsl?raw';
import gradient from './gradient.glsl?raw';
import plain from './plain.glsl?raw';
import fragment from './quad.frag.glsl?raw';
import vertex from './quad.vert.glsl?raw';
import varyings from './varyings.glsl?raw';
import warp from './warp.glsl?raw';

const FILLS: Record<number, FillSource> = {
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
};

/** Only the fills that cover most pixels are worth a second program, without the code for clips. */
export const isAlwaysClipped = (fillType: number): boolean => fillType > DomFill.Sprite;

/** Every program that the dom painter can need so far. */
export const domVariants = (): (readonly [fillType: number, clipped: boolean])[] =>
  [...Object.keys(FILLS).map(Number), ...LATE_FILLS.keys()].flatMap((fill) =>
    (isAlwaysClipped(fill) ? [true] : [true, false]).map((clipped) => [fill, clipped] as const),
  );

/** The shaders of one of the dom painter's fill types, with or without rounded clips. */
export function domProgram(fillType: number, clipped: boolean): { vertex: string; fragment: string } {
  const [source, inputs] = FILLS[fillType] ?? LATE_FILLS.get(fillType) ?? [];
  if (!source) throw new Error(`The draw stream has the unknown fill type ${fillType}. Update Holopane.`);
  const head = `#version 300 es\n#define INPUTS ${inputs}\n${clipped ? '#define CLIPPED\n' : ''}`;
  return {
    vertex: `${head}#define VARYING out\n${varyings}${vertex}`,
    fragment: `${head}#define VARYING in\n${varyings}${fragment}${source}`,
  };
}
