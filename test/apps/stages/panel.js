import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { Holopane } from '../../../src/three/index.js';

/** One panel that fills a canvas pixel for pixel. It is updated in each frame, but software GL draws the scene only for a picture. */
export async function showPanel(source, { width, height, x, y }) {
  const renderer = new WebGLRenderer();
  renderer.setSize(width, height);
  renderer.domElement.style.cssText = `position:absolute;left:${x}px;top:${y}px;outline:0`;
  document.body.append(renderer.domElement);
  const scene = new Scene(),
    camera = new PerspectiveCamera(90, width / height, 0.01, 10);
  camera.position.z = height / 2000;
  const ui = new Holopane({ renderer, scene, camera });
  const panel = ui.createPanel({ ...source, width, height, deviceScale: 1 });
  scene.add(panel);
  (window.view = panel.view).on('error', reportError);
  renderer.setAnimationLoop(() => {
    ui.update();
    if (window.watched) renderer.render(scene, camera);
  });
  await panel.view.ready;
  return panel.view;
}
