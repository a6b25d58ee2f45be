import { HolopaneError } from '../../base/errors.js';
import type { ProgramSource } from '../../stream/types.js';
import type { SharedState } from './state.js';

/** Joins the parts of a shader under a header that defines `constants`. */
export function composeShader(constants: Record<string, number | boolean>, ...parts: string[]): string {
  const defines = Object.entries(constants).map(([name, value]) => `#define ${name} ${+value}`);
  return ['#version 300 es', 'precision highp float;', 'precision highp int;', ...defines, ...parts].join('\n');
}

/** A program that the driver may still be compiling. */
export interface Link {
  program: WebGLProgram;
  shaders: (WebGLShader | null)[];
}

/** Has a program compiled, without waiting for it. */
export function startLink(state: SharedState, { vertex, fragment }: ProgramSource): Link {
  const gl = state.acquire();
  const program = gl.createProgram();
  if (gl.isContextLost?.()) return { program, shaders: [] };
  const shaders = [vertex, fragment].map((source, i) => {
    const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER);
    // Null if the context was lost just now.
    if (!shader) return null;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  gl.linkProgram(program);
  return { program, shaders };
}

export function abandonLink(state: SharedState, { program, shaders }: Link): void {
  const gl = state.acquire();
  for (const shader of shaders) gl.deleteShader(shader);
  gl.deleteProgram(program);
}

/** Waits for a program, and makes it current. */
export function finishLink(state: SharedState, { program, shaders }: Link): WebGLProgram {
  const gl = state.acquire();
  if (!shaders.length) return program;
  const hasFailed = !gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost?.();
  const log = hasFailed && [gl.getProgramInfoLog(program), ...shaders.map((shader) => gl.getShaderInfoLog(shader!))];
  for (const shader of shaders) gl.deleteShader(shader);
  if (log) {
    gl.deleteProgram(program);
    throw new HolopaneError(
      'shader',
      `A shader did not compile: ${log.join(' ').trim()}`,
      'Update the graphics driver, or report this with the name of the GPU.',
    );
  }
  state.useProgram(program);
  return program;
}

export const linkProgram = (state: SharedState, source: ProgramSource): WebGLProgram =>
  finishLink(state, startLink(state, source));
