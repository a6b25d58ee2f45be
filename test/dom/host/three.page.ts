import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { Holopane } from '../../../src/three/index.js';

export * from './helpers.page.js';

const renderer = new WebGLRenderer();
renderer.setSize(64, 64);
document.body.append(renderer.domElement);
const scene = new Scene();
const camera = new PerspectiveCamera();

export const again = { Holopane, options: { renderer, scene, camera } };
export const ui = new Holopane(again.options);
export const gl = renderer.getContext();
export const step = () => {
  ui.update();
  renderer.render(scene, camera);
};
