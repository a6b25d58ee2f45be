/** A menu posts a message, and the game closes it and shows a lime sky. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { domBackend, Holopane } from 'holopane/babylon';

const canvas = document.body.appendChild(document.createElement('canvas'));
canvas.style.cssText = 'width: 100vw; height: 100vh';
const engine = new Engine(canvas);
const scene = new Scene(engine);
new FreeCamera('camera', new Vector3(0, 0, -0.5), scene).minZ = 0.1;

const ui = new Holopane({ scene, backend: domBackend() });
const html = `<button style="width: 100%; height: 184px; background: gold" onclick="holopane.postMessage({ play: 1 })">`;
const panel = ui.createPanel({ html, width: 400, height: 200, deviceScale: 1 });
panel.rotation.y = 0.3;
panel.view.on('message', (data) => {
  scene.clearColor.set(0, (data as { play: number }).play, 0, 1);
  panel.dispose();
});

engine.runRenderLoop(() => scene.render());
