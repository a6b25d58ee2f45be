/** macOS has no OpenGL ES, which WebGL2 is. Its nearest is the core profile of OpenGL 4.1, and this covers the difference. */

const FRAMEBUFFER_SRGB = 0x8db9;
const PROGRAM_POINT_SIZE = 0x8642;
const TEXTURE_CUBE_MAP_SEAMLESS = 0x884f;

/** The package has one object for all of a process's contexts, so its own functions are kept for the next window. */
const adapted = new WeakMap<object, WebGL2RenderingContext>();

/** Changes `gl`, whose context must be current. */
export function adaptCoreProfile(gl: WebGL2RenderingContext): void {
  const { shaderSource, bindVertexArray, bindFramebuffer } = gl;
  if (!adapted.has(gl)) adapted.set(gl, { shaderSource, bindVertexArray, bindFramebuffer } as WebGL2RenderingContext);
  const own = adapted.get(gl)!;
  // A core profile has no default vertex array.
  const defaultArray = gl.createVertexArray();
  gl.bindVertexArray = (array) => own.bindVertexArray.call(gl, array ?? defaultArray);
  gl.bindVertexArray(null);
  gl.shaderSource = (shader, source) =>
    own.shaderSource.call(gl, shader, source.replace(/^\s*#version\s+300\s+es\b/, '#version 410 core'));
  // WebGL encodes what is drawn into an sRGB texture, and never what is drawn into the window.
  gl.bindFramebuffer = (target, framebuffer) => {
    own.bindFramebuffer.call(gl, target, framebuffer);
    if (target !== gl.READ_FRAMEBUFFER) gl[framebuffer ? 'enable' : 'disable'](FRAMEBUFFER_SRGB);
  };
  // These came with 4.3, and are only hints.
  gl.invalidateFramebuffer = gl.invalidateSubFramebuffer = () => {};
  gl.enable(PROGRAM_POINT_SIZE);
  gl.enable(TEXTURE_CUBE_MAP_SEAMLESS);
}
