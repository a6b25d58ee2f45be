/** Scenes that the suites need, built alike in both engines. */
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { FxaaPostProcess } from '@babylonjs/core/PostProcesses/fxaaPostProcess.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { Holopane as BabylonHolopane } from '../../src/babylon/index.js';
import { Holopane as ThreeHolopane } from '../../src/three/index.js';
import { createWorld } from './engines.js';

export { connectUltralight } from '../../src/remote/index.js';

declare const w: ReturnType<typeof createWorld>;
declare const engineName: 'three' | 'babylon';
const isThree = () => engineName === 'three';

export function start(options?) {
  return ((window as any).w = createWorld(engineName, options));
}

export function stop() {
  (window as any).w?.dispose();
  (window as any).w = undefined;
  document.body.replaceChildren();
}

export const solid = (color) => `<body style="margin:0;background:${color}">`;

/** 4 by 3 cells. Each has its own colour, and posts it when clicked. */
export const GRID = `<body style="margin:0;height:100vh;display:grid;grid-template-columns:repeat(4,1fr)"><script>
  for (let i = 0; i < 12; i++) {
    const color = [40 + 60 * (i % 4), 40 + 80 * (i >> 2), 200];
    const cell = document.body.appendChild(document.createElement('div'));
    cell.style.background = 'rgb(' + color + ')';
    cell.onclick = () => holopane.postMessage(color);
  }
</script>`;

/** Keeps its pointer events in `log`. */
export const LOGGER = `<body style="margin:0;height:100vh;background:#ccc;touch-action:none;user-select:none"><script>
  log = [];
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel', 'click', 'contextmenu', 'wheel'])
    addEventListener(type, (e) => log.push({ type, x: e.clientX, y: e.clientY, id: e.pointerId, button: e.button, shift: e.shiftKey }));
</script>`;

export const logOf = (view, ...types) => view.document.defaultView.log.filter(({ type }) => types.includes(type));

/** One quad with UVs as glTF has them, v down, under a turned node. */
function screenGLTF() {
  const floats = [-0.15, 0.1, 0, 0.15, 0.1, 0, -0.15, -0.1, 0, 0.15, -0.1, 0, 0, 0, 1, 0, 0, 1, 1, 1];
  const bytes = [
    ...new Uint8Array(new Float32Array(floats).buffer),
    ...new Uint8Array(Uint16Array.of(0, 2, 1, 1, 2, 3).buffer),
  ];
  return JSON.stringify({
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ name: 'Screen', mesh: 0, rotation: [0, 0.2, 0, Math.sqrt(0.96)] }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, indices: 2, material: 0 }] }],
    materials: [{ doubleSided: true }],
    buffers: [{ byteLength: 92, uri: `data:application/octet-stream;base64,${btoa(String.fromCharCode(...bytes))}` }],
    bufferViews: [
      [0, 48],
      [48, 32],
      [80, 12],
    ].map(([byteOffset, byteLength]) => ({ buffer: 0, byteOffset, byteLength })),
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3', min: [-0.15, -0.1, 0], max: [0.15, 0.1, 0] },
      { bufferView: 1, componentType: 5126, count: 4, type: 'VEC2' },
      { bufferView: 2, componentType: 5123, count: 6, type: 'SCALAR' },
    ],
  });
}

export function unlit(texture?, [r, g, b] = [1, 1, 1], scene = w.scene) {
  if (isThree()) return new THREE.MeshBasicMaterial({ map: texture ?? null, color: new THREE.Color(r, g, b) });
  const material = new StandardMaterial('unlit', scene);
  material.emissiveColor.set(r, g, b);
  return Object.assign(material, { disableLighting: true, diffuseTexture: texture ?? null });
}

/** A mesh that shows `view`, attached. */
export async function meshFor(shape, view) {
  const { scene } = w;
  let mesh;
  if (shape === 'gltf' && isThree()) {
    mesh = w.add((await new GLTFLoader().parseAsync(screenGLTF(), '')).scene).getObjectByName('Screen');
    view.texture.flipY = false;
  } else if (shape === 'gltf') {
    await ImportMeshAsync(`data:${screenGLTF()}`, scene, { pluginExtension: '.gltf' });
    mesh = scene.getMeshByName('Screen');
    Object.assign(view.texture, { vScale: -1, vOffset: 1 });
    Object.assign(mesh.material as PBRMaterial, { unlit: true, albedoTexture: view.texture });
  } else if (isThree()) {
    const geometry = {
      plane: () => new THREE.PlaneGeometry(0.3, 0.22),
      cylinder: () => new THREE.CylinderGeometry(0.1, 0.1, 0.2, 24, 1, true),
      sphere: () => new THREE.SphereGeometry(0.11),
    }[shape]();
    mesh = w.add(new THREE.Mesh(geometry));
  } else {
    mesh = {
      plane: () => CreatePlane(shape, { width: 0.3, height: 0.22 }, scene),
      cylinder: () => CreateCylinder(shape, { diameter: 0.2, height: 0.2, cap: 0 }, scene),
      sphere: () => CreateSphere(shape, { diameter: 0.22 }, scene),
    }[shape]();
  }
  if (isThree() || shape !== 'gltf') mesh.material = unlit(view.texture);
  w.ui.attach(mesh, view);
  return mesh;
}

/** Tiles, shifts and turns a texture. */
export function transformTexture(texture, mirrored) {
  if (isThree()) {
    texture.wrapS = texture.wrapT = mirrored ? THREE.MirroredRepeatWrapping : THREE.RepeatWrapping;
    texture.repeat.set(1.5, 1.2);
    texture.offset.set(0.3, -0.2);
    texture.rotation = 0.4;
  } else {
    const wrap = mirrored ? 2 : 1;
    Object.assign(texture, {
      wrapU: wrap,
      wrapV: wrap,
      uScale: 1.5,
      vScale: 1.2,
      uOffset: 0.3,
      vOffset: -0.2,
      wAng: 0.4,
    });
  }
}

export function box(size, position, color = [1, 0, 0]) {
  const mesh: any = isThree()
    ? w.add(new THREE.Mesh(new THREE.BoxGeometry(size, size, size)))
    : CreateBox('box', { size }, w.scene);
  mesh.material = unlit(null, color);
  w.place(mesh, position);
  return mesh;
}

/** A box whose front shows the right half of `view`. */
export function boxWithScreen(view) {
  const mesh = box(0.1, [0, 0, 0]);
  const half = view.texture.clone();
  if (isThree()) {
    half.repeat.x = half.offset.x = 0.5;
    mesh.material = [0, 1, 2, 3, 4, 5].map((side) => (side === 4 ? unlit(half) : mesh.material));
  } else {
    half.uScale = half.uOffset = 0.5;
    const subMaterials = [mesh.material, unlit(half)];
    mesh.material = Object.assign(new MultiMaterial('sides', w.scene), { subMaterials });
    mesh.subMeshes = [];
    for (let side = 0; side < 6; side++) SubMesh.AddToMesh(+(side === 1), 0, 24, 6 * side, 6, mesh);
  }
  w.ui.attach(mesh, view);
  return mesh;
}

export function toneMap() {
  if (isThree()) Object.assign(w.renderer, { toneMapping: THREE.ACESFilmicToneMapping, toneMappingExposure: 1.7 });
  else
    Object.assign(w.scene.imageProcessingConfiguration, {
      toneMappingEnabled: true,
      toneMappingType: 1,
      exposure: 1.7,
    });
}

/** Shadows, a flipped texture that is uploaded on each frame, and post-processing. Returns what draws a frame. */
export function busyScene() {
  const { scene, renderer, camera } = w;
  const picture = Object.assign(document.createElement('canvas'), { width: 31, height: 17 });
  const paint = (context) => {
    context.fillStyle = 'rgb(250 200 0 / 70%)';
    context.fillRect(0, 0, 31, 6);
    context.fillStyle = 'teal';
    context.fillRect(0, 6, 12, 11);
  };
  const cube = box(0.08, [0.02, 0, 0.05]);
  const wall = box(0.25, [0, 0, -0.2]);
  cube.rotation.set(0.5, 0.6, 0);
  if (isThree()) {
    paint(picture.getContext('2d'));
    const map = new THREE.CanvasTexture(picture);
    const light = w.add(new THREE.DirectionalLight('white', 3));
    light.position.set(0.3, 0.3, 1);
    Object.assign(light.shadow.camera, { left: -0.3, right: 0.3, top: 0.3, bottom: -0.3 });
    renderer.shadowMap.enabled = light.castShadow = cube.castShadow = wall.receiveShadow = true;
    cube.material = new THREE.MeshLambertMaterial({ map, transparent: true });
    wall.material = new THREE.MeshLambertMaterial();
    const composer = new EffectComposer(renderer);
    composer.addPass(new RenderPass(scene, camera));
    composer.addPass(new OutputPass());
    return () => {
      w.ui.update();
      map.needsUpdate = true;
      composer.render();
    };
  }
  const map = new DynamicTexture('map', { width: 31, height: 17 }, scene);
  paint(map.getContext());
  map.update();
  map.hasAlpha = true;
  const light = new DirectionalLight('sun', new Vector3(-0.3, -0.3, 1), scene);
  light.position.set(0.3, 0.3, -1);
  new ShadowGenerator(256, light).addShadowCaster(cube);
  wall.receiveShadows = true;
  cube.material = Object.assign(new StandardMaterial('cube', scene), {
    diffuseTexture: map,
    useAlphaFromDiffuseTexture: true,
  });
  wall.material = new StandardMaterial('wall', scene);
  const fxaa = new FxaaPostProcess('fxaa', 1, camera);
  return async () => {
    await until(() => fxaa.isReady());
    map.update();
    await w.frame();
  };
}

/** The engine's usual camera controls. Returns what reads the camera's position. */
export function orbit() {
  const { camera, canvas, scene } = w;
  if (isThree()) new OrbitControls(camera, canvas);
  else {
    scene.activeCamera = new ArcRotateCamera(
      'orbit',
      -Math.PI / 2,
      Math.PI / 2,
      -camera.position.z,
      Vector3.Zero(),
      scene,
    );
    Object.assign(scene.activeCamera, { fov: camera.fov, minZ: 0.01, inertia: 0, wheelPrecision: 500 }).attachControl();
  }
  return async () => {
    await w.frame();
    const { x, y, z } = (scene.activeCamera ?? camera).position;
    return [x, y, z].map((value) => Math.round(value * 1e4) + 0);
  };
}

/** A render target with a box in its top half. `draw` sets the box's colour. */
export function renderTarget() {
  const { scene, renderer, camera } = w;
  const subject = box(0.1, [0, 0.08, 0]);
  if (isThree()) {
    const target = new THREE.WebGLRenderTarget(64, 48);
    const stage = new THREE.Scene().add(subject);
    const draw = async ([r, g, b]) => {
      subject.material.color.setRGB(r / 255, g / 255, b / 255, THREE.SRGBColorSpace);
      renderer.setRenderTarget(target);
      renderer.render(stage, camera);
      renderer.setRenderTarget(null);
    };
    return { target, draw };
  }
  const target = new RenderTargetTexture('target', { width: 64, height: 48 }, scene);
  target.renderList = [subject];
  subject.layerMask = 0x10000000;
  const draw = async ([r, g, b]) => {
    subject.material.emissiveColor.set(r / 255, g / 255, b / 255);
    await until(() => target.isReadyForRendering());
    target.render();
  };
  return { target, draw };
}

/** Makes a Holopane on renderers that it cannot use, and returns the messages. */
export function refusals() {
  const messageOf = (make) => {
    try {
      make();
    } catch (error: any) {
      return `${error.code}: ${error.message}`;
    }
  };
  const canvas = document.createElement('canvas');
  if (isThree()) {
    // three no longer starts on WebGL1 itself, but its older versions do.
    const { scene, camera } = w;
    const renderers: any[] = [{ getContext: () => canvas.getContext('webgl') }, { isWebGPURenderer: true }];
    return renderers.map((renderer) => messageOf(() => new ThreeHolopane({ renderer, scene, camera })));
  }
  const engine = new Engine(canvas, false, { disableWebGL2Support: true });
  const scenes: any[] = [new Scene(engine), { getEngine: () => ({ isWebGPU: true }) }];
  const messages = scenes.map((scene) => messageOf(() => new BabylonHolopane({ scene })));
  engine.dispose();
  return messages;
}

/** The names of the GL functions that `work` calls. */
export function glCalls(work) {
  const calls: string[] = [];
  const { prototype } = WebGL2RenderingContext;
  const names = Object.keys(prototype).filter(
    (name) => typeof Object.getOwnPropertyDescriptor(prototype, name)!.value === 'function',
  );
  for (const name of names) w.gl[name] = (...args) => (calls.push(name), prototype[name].apply(w.gl, args));
  try {
    work();
  } finally {
    for (const name of names) delete w.gl[name];
  }
  return calls;
}

export function screen() {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = w.gl;
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(w.canvas, 0, 0);
  return context.getImageData(0, 0, width, height).data;
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 10));
}
