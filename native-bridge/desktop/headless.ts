import { HolopaneError } from '../../src/base/errors.js';
import { requirePeer } from '../sdk/peers.js';
import { createSurface, type Surface } from './canvas.js';

/** What the `gl` package exports. */
export interface GLPackage {
  (width: number, height: number, options: object): unknown;
  WebGL2RenderingContext?: unknown;
}

/** A WebGL2 context with no window, from the `gl` package: for tests, screenshots and servers. */
export function createHeadless(
  width: number,
  height: number,
  createGL = requirePeer<GLPackage>('gl', 'Headless WebGL2'),
): Surface {
  if (!createGL.WebGL2RenderingContext) {
    throw new HolopaneError(
      'no-gl',
      'This version of the gl package has no WebGL2.',
      'Install gl@9.0.0-rc.10 or later.',
    );
  }
  const gl = createGL(width, height, { createWebGL2Context: true, stencil: true }) as WebGL2RenderingContext | null;
  if (!gl) {
    const remedy = 'Check the size, and on Linux without a display run under `xvfb-run`.';
    throw new HolopaneError('no-gl', `The gl package could not make a ${width}x${height} WebGL2 context.`, remedy);
  }
  // Babylon tells WebGL 2 from 1 by this global.
  globalThis.WebGL2RenderingContext ??= createGL.WebGL2RenderingContext as typeof WebGL2RenderingContext;
  return createSurface(gl, () => ({ width: gl.drawingBufferWidth, height: gl.drawingBufferHeight }));
}
