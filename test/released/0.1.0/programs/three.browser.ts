/** A button from virtual files calls the game, which answers with the button's new colour. */
import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { Holopane, type Panel } from 'holopane/three';

const renderer = new WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
const scene = new Scene();
const camera = new PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.z = 0.5;

const ui = new Holopane({ renderer, scene, camera, frameBudget: 8 });
ui.files.register('/ui/menu.css', 'body { margin: 0 } button { width: 400px; height: 200px; background: gold }');
ui.files.register(
  '/ui/menu.html',
  `<!doctype html><link rel="stylesheet" href="menu.css">
   <button onclick="holopane.call('colorOf', 'play').then((color) => (this.style.background = color))"></button>`,
);
const panel: Panel = ui.createPanel({ url: '/ui/menu.html', width: 400, height: 200, curvature: 0.2 });
panel.view.expose('colorOf', (action: string) => (action === 'play' ? 'lime' : 'red'));
panel.view.on('error', (error) => console.error(error.message));
scene.add(panel);

renderer.setAnimationLoop(() => {
  ui.update();
  renderer.render(scene, camera);
});
