import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { Holopane } from '../../../src/babylon/index.js';

export * from './helpers.page.js';

const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 64, height: 64 }));
export const engine = new Engine(canvas);
const scene = new Scene(engine);
scene.activeCamera = new FreeCamera('camera', new Vector3(0, 0, -1), scene);

export const ui = new Holopane({ scene });
export const gl = canvas.getContext('webgl2');
export const step = () => {
  engine.beginFrame();
  scene.render();
  engine.endFrame();
};
