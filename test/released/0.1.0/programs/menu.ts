/** What the programs in Node do with their backend: show a menu in three, click it, and read the screen. */
import assert from 'node:assert/strict';
import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import type { Backend } from 'holopane';
import { createHeadless } from 'holopane/desktop';
import { Holopane } from 'holopane/three';

export const MENU = `<!doctype html><title>Menu</title><body style="margin: 0">
  <div style="height: 200px; background: gold" onclick="this.style.background = 'lime'; holopane.postMessage(['play'])">`;

export async function playMenu(backend: Backend) {
  const { gl, canvas } = createHeadless(64, 64);
  const renderer = new WebGLRenderer({ canvas, context: gl });
  const scene = new Scene();
  const camera = new PerspectiveCamera(50, 1);
  camera.position.z = 0.5;
  const ui = new Holopane({ renderer, scene, camera, backend });
  const panel = ui.createPanel({ url: '/menu.html', width: 400, height: 200, deviceScale: 1 });
  scene.add(panel);

  function draw() {
    ui.update();
    renderer.render(scene, camera);
  }
  async function middle() {
    await panel.view.snapshot();
    draw();
    const pixel = new Uint8Array(4);
    gl.readPixels(32, 32, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return [...pixel];
  }

  const loop = setInterval(draw, 16);
  await panel.view.ready;
  assert.equal(await panel.view.evaluate<string>('document.title'), 'Menu');
  assert.deepEqual(await middle(), [255, 215, 0, 255]);
  const message = new Promise((resolve) => panel.view.on('message', resolve));
  for (const type of ['move', 'down', 'up'] as const) ui.input.pointer({ type, x: 32, y: 32 });
  assert.deepEqual(await message, ['play']);
  assert.deepEqual(await middle(), [0, 255, 0, 255]);
  clearInterval(loop);
  ui.dispose();
}
