import { WebGLRenderer, PerspectiveCamera, Scene } from 'three';
import { Holopane } from '../../../src/three/index.js';

export const renderer = new WebGLRenderer();
renderer.setSize(16, 16);
export const ui = new Holopane({ renderer, scene: new Scene(), camera: new PerspectiveCamera() });

export async function createView(options) {
  const view = ui.createView({ deviceScale: 1, ...options });
  view.on('error', (error) => error.name === 'HolopaneError' || console.error(error.stack));
  await view.ready;
  return view;
}

/** Level 0 of the texture that meshes show, top row first. */
export function readTexture(view) {
  const gl = renderer.getContext();
  const { width, height, texture } = view.texture.image;
  const framebuffer = gl.createFramebuffer();
  const pixels = new Uint8Array(width * height * 4);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  gl.deleteFramebuffer(framebuffer);
  renderer.resetState();
  const row = 4 * width;
  return pixels.map((_, i) => pixels[(height - 1 - Math.floor(i / row)) * row + (i % row)]);
}

/** The view's picture, in a form that crosses to Node quickly. */
export async function capture(view) {
  const bitmap = await view.snapshot();
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([bitmap.toRGBA()]));
  await new Promise((done) => (reader.onload = done));
  return { width: bitmap.width, height: bitmap.height, base64: (reader.result as string).split(',')[1] };
}
