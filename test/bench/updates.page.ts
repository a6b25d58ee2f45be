/** Times a contender from a DOM change to a one-pixel read-back, which waits for all GL work before it. */
import * as THREE from 'three';
import { createContender, HEIGHT, renderer, WIDTH, type Contender, type Subject } from './contenders.page.js';

const gl = renderer.getContext();
const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial());
const whole = new THREE.WebGLRenderTarget(WIDTH, HEIGHT, { depthBuffer: false });
let contender: Contender;
let step = 0;

const CHANGES = {
  text: (element: HTMLElement) => (element.textContent = String(41_410 + 7 * step)),
  scroll: (element: HTMLElement) => (element.scrollTop += step % 2 ? 20 : -20),
  transform: (element: HTMLElement) =>
    (element.style.transform = `translate(${3 * (step % 7)}px, ${2 * (step % 5)}px)`),
  opacity: (element: HTMLElement) => (element.style.opacity = String(0.3 + 0.15 * (step % 5))),
};
export type Change = keyof typeof CHANGES;

const nextFrame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));

/** Drawing with a texture is what makes three upload it. */
function finish(texture: THREE.Texture) {
  quad.material.map = texture;
  renderer.render(quad, camera);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

function picture() {
  const pixels = new Uint8Array(WIDTH * HEIGHT * 4);
  renderer.setRenderTarget(whole);
  renderer.render(quad, camera);
  renderer.readRenderTargetPixels(whole, 0, 0, WIDTH, HEIGHT, pixels);
  renderer.setRenderTarget(null);
  return new Uint32Array(pixels.buffer);
}

/** Returns the ms from the loaded page to its first picture. */
export async function start(name: string, subject: Subject) {
  // three's own shader is no contender's work.
  finish(Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), { needsUpdate: true }));
  contender = await createContender(name, subject);
  finish(contender.texture);
  return performance.now() - contender.startedAt;
}

/** Waits until the page's charts have stopped moving. */
export async function settle() {
  const state = () => [...contender.document.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()).join();
  for (let last; last !== (last = state());) await new Promise((resume) => setTimeout(resume, 1000));
  await contender.refresh();
  finish(contender.texture);
}

/** Makes `count` changes, a frame apart. Returns the ms of each: in all, and until the GL calls had been issued. */
export async function time(change: Change, selector: string, count: number) {
  const element = contender.document.querySelector<HTMLElement>(selector)!;
  const samples: { total: number; issued: number }[] = [];
  for (let i = 0; i < count; i++) {
    await nextFrame();
    step++;
    const start = performance.now();
    CHANGES[change](element);
    await contender.refresh();
    const issued = performance.now() - start;
    finish(contender.texture);
    samples.push({ total: performance.now() - start, issued });
  }
  return samples;
}

/** Makes one change, which also warms up, and counts the pixels that differ when the clock would stop. */
export async function changedPixels(change: Change, selector: string) {
  step = 0;
  const before = picture();
  await time(change, selector, 1);
  return picture().reduce((count, pixel, i) => count + +(pixel !== before[i]), 0);
}

const textures = new Set<unknown>();
const { createTexture, deleteTexture } = gl;
gl.createTexture = () => {
  const texture = createTexture.call(gl);
  textures.add(texture);
  return texture;
};
gl.deleteTexture = (texture) => {
  textures.delete(texture);
  deleteTexture.call(gl, texture);
};

/** Shows `count` values that were never shown before. Returns how many GL textures there are then. */
export async function count(selector: string, count: number) {
  const element = contender.document.querySelector<HTMLElement>(selector)!;
  for (let i = 0; i < count; i++) {
    step++;
    // With a sign, each value is a raster of its own, as digits alone are not.
    element.textContent = `#${41_410 + 7 * step}`;
    contender.refresh();
    if (i % 50) continue;
    finish(contender.texture);
    await nextFrame();
  }
  return textures.size;
}
