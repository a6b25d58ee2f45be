/**
 * The scenes that apps build, in both engines. Each shows a grid of colours somewhere, and may return what draws a
 * frame.
 */
import { Bone } from '@babylonjs/core/Bones/bone.pure.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import '@babylonjs/core/Engines/AbstractEngine/abstractEngine.views.js';
import { GlowLayer } from '@babylonjs/core/Layers/glowLayer.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Viewport } from '@babylonjs/core/Maths/math.viewport.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { MorphTarget } from '@babylonjs/core/Morph/morphTarget.js';
import { MorphTargetManager } from '@babylonjs/core/Morph/morphTargetManager.js';
import { FxaaPostProcess } from '@babylonjs/core/PostProcesses/fxaaPostProcess.js';
import { ImageProcessingPostProcess } from '@babylonjs/core/PostProcesses/imageProcessingPostProcess.js';
import { PostProcess } from '@babylonjs/core/PostProcesses/postProcess.js';
import { ShaderStore } from '@babylonjs/core/Engines/shaderStore.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { LuminosityShader } from 'three/addons/shaders/LuminosityShader.js';
import { box, GRID, meshFor, toneMap, unlit } from '../support/world.page.js';

export * from '../support/world.page.js';

declare const w: any;
declare const engineName: 'three' | 'babylon';
const isThree = () => engineName === 'three';

export const clicks: number[][] = [];
const GRID_OPTIONS = { html: GRID, width: 280, height: 210, deviceScale: 1 };

async function listen(view) {
  view.on('message', (color) => clicks.push(color));
  await view.ready;
  return view;
}

async function grid(options = {}) {
  const panel = w.add(w.ui.createPanel({ ...GRID_OPTIONS, ...options }));
  await listen(panel.view);
  return panel;
}

/** A panel that must get no click. */
async function decoy() {
  const panel = await grid({ html: `<body style="margin:0;height:100vh" onclick="holopane.postMessage([0, 0, 0])">` });
  w.place(panel, [0, 0, 0.05]);
  return panel;
}

const gridView = () => listen(w.ui.createView(GRID_OPTIONS));

/** A red sheet before the grid. */
function sheet(size = 0.3, scene = w.scene) {
  const mesh: any = isThree()
    ? new THREE.Mesh(new THREE.PlaneGeometry(size, size))
    : CreatePlane('sheet', { size }, scene);
  if (isThree()) scene.add(mesh);
  mesh.material = unlit(null, [1, 0, 0], scene);
  w.place(mesh, [0, 0, 0.05]);
  return mesh;
}

/** 2 by 2 texels, of which only the first has `solid`. */
function holes(solid, clear) {
  const bytes = Uint8Array.from([solid, clear, clear, clear].flat());
  if (!isThree())
    return Object.assign(RawTexture.CreateRGBATexture(bytes, 2, 2, w.scene, false, false, 1), { hasAlpha: true });
  const canvas = Object.assign(document.createElement('canvas'), { width: 2, height: 2 });
  canvas.getContext('2d')!.putImageData(new ImageData(new Uint8ClampedArray(bytes), 2), 0, 0);
  return Object.assign(new THREE.CanvasTexture(canvas), {
    magFilter: THREE.NearestFilter,
    minFilter: THREE.NearestFilter,
  });
}

export function secondCamera([x, y, z], scene = w.scene) {
  const camera: any = isThree() ? w.camera.clone() : new FreeCamera('second', Vector3.Zero(), scene);
  if (!isThree()) Object.assign(camera, { fov: w.camera.fov, minZ: 0.01 });
  w.place(camera, [x, y, z]);
  return camera;
}

/** Draws each camera in its share of the canvas: x, y from the bottom, width and height. */
function split(...parts) {
  if (!isThree()) {
    w.scene.activeCameras = parts.map(([camera, part]) => Object.assign(camera, { viewport: new Viewport(...part) }));
    return;
  }
  return () => {
    w.ui.update();
    w.renderer.setScissorTest(false);
    w.renderer.clear();
    w.renderer.setScissorTest(true);
    for (const [camera, part, before] of parts) {
      const rect = part.map((share, i) => share * (i & 1 ? 300 : 400));
      w.renderer.setViewport(...rect);
      w.renderer.setScissor(...rect);
      before?.();
      Object.assign(camera, { aspect: rect[2] / rect[3] }).updateProjectionMatrix();
      w.renderer.render(w.scene, camera);
    }
  };
}

/** A scene that is drawn over the main one, through a camera of its own. */
function hud() {
  const scene: any = isThree() ? new THREE.Scene() : Object.assign(new Scene(w.renderer), { autoClear: false });
  const camera = secondCamera([0.05, 0, 0.6], scene);
  const draw = async () => {
    if (!isThree()) await Promise.all([w.compile(), scene.whenReadyAsync()]);
    w.render();
    if (!isThree()) return scene.render();
    w.renderer.autoClear = false;
    w.renderer.clearDepth();
    w.renderer.render(scene, camera);
    w.renderer.autoClear = true;
  };
  return { scene, draw };
}

ShaderStore.ShadersStore.greyFragmentShader = `varying vec2 vUV;
uniform sampler2D textureSampler;
void main() { gl_FragColor = texture2D(textureSampler, vUV).ggga; }`;

/** Tone mapping as a post-process, and perhaps an effect that turns the picture grey. */
export function postProcess({ camera = w.camera, grey = false, tone = true } = {}) {
  if (tone) toneMap();
  if (!isThree()) {
    const steps: any[] = [
      tone
        ? new ImageProcessingPostProcess('tone', 1, camera, 1, w.renderer, false, 2)
        : new FxaaPostProcess('fxaa', 1, camera),
    ];
    if (grey) steps.push(new PostProcess('grey', 'grey', null, null, 1, camera));
    w.scene.activeCamera = camera;
    return async () => {
      while (!steps.every((step) => step.isReady())) await new Promise((resolve) => setTimeout(resolve, 10));
      await w.frame();
    };
  }
  const composer = new EffectComposer(w.renderer);
  composer.addPass(new RenderPass(w.scene, camera));
  if (grey) composer.addPass(new ShaderPass(LuminosityShader));
  composer.addPass(new OutputPass());
  return () => (w.ui.update(), composer.render());
}

/** A camera at `position` that draws the scene into a texture of `height` px. Returns what draws a frame. */
export function monitor(position, height, screen?) {
  const camera = secondCamera(position);
  const size = [(height * 4) / 3, height];
  if (!isThree()) {
    const target = new RenderTargetTexture('monitor', { width: size[0], height }, w.scene);
    if (screen) screen.material = unlit(target);
    w.scene.customRenderTargets.push(
      Object.assign(target, { activeCamera: camera, renderList: w.scene.meshes.filter((mesh) => mesh !== screen) }),
    );
    return () => w.frame();
  }
  const target = new THREE.WebGLRenderTarget(...size, { colorSpace: THREE.SRGBColorSpace });
  if (screen) screen.material = unlit(target.texture);
  return () => {
    w.render();
    w.renderer.setRenderTarget(target);
    w.renderer.render(w.scene, camera);
    w.renderer.setRenderTarget(null);
  };
}

export const inset = (position) => split([w.camera, [0, 0, 1, 1]], [secondCamera(position), [0, 0, 0.5, 0.5]]);

function wrapCanvas(style) {
  const wrapper = document.body.appendChild(document.createElement('div'));
  wrapper.style.cssText = `width:400px;${style}`;
  wrapper.append(w.canvas);
}

const withGrid = (change) => async () => change(await grid());
const moved = (x, y, size = 1) =>
  isThree()
    ? new THREE.Matrix4().makeScale(size, size, size).setPosition(x, y, 0)
    : Matrix.Scaling(size, size, size).multiply(Matrix.Translation(x, y, 0));

/** Those whose name ends in an engine's are for that engine alone. */
export const SCENES = {
  'an orthographic camera with a negative near plane': withGrid((panel) => {
    w.place(panel, [0, 0, 1], 0.5);
    const sides = { orthoLeft: -0.2, orthoRight: 0.2, orthoTop: 0.15, orthoBottom: -0.15 };
    if (!isThree()) return void Object.assign(w.camera, sides, { mode: 1, minZ: -10, maxZ: 10 });
    w.ui.camera = new THREE.OrthographicCamera(-0.2, 0.2, 0.15, -0.15, -10, 10);
    return () => (w.ui.update(), w.renderer.render(w.scene, w.ui.camera));
  }),
  'near and far planes that cut the panel': withGrid((panel) => {
    const distance = Math.abs(w.camera.position.z);
    w.place(panel, [0, 0, 0], 0.8);
    w.place(sheet(), [0, 0, 0.2]);
    const [near, far] = [distance - 0.06, distance + 0.04];
    Object.assign(w.camera, isThree() ? { near, far } : { minZ: near, maxZ: far }).updateProjectionMatrix?.();
  }),
  'a viewport in a part of the canvas': withGrid(() => split([w.camera, [0.3, 0, 0.7, 0.7]])),
  'two players on a split screen': withGrid(() =>
    split([w.camera, [0, 0, 0.5, 1]], [secondCamera([0.1, 0.05, 0.5]), [0.5, 0, 0.5, 1]]),
  ),
  'an inset that looks elsewhere': withGrid(() => (w.place(sheet(1), [5, 0, 0]), inset([5, 0, 0.3]))),
  'one camera that moves between two viewports in three': withGrid(() =>
    split(
      [w.camera, [0, 0, 0.5, 1], () => (w.camera.position.x = 0.1)],
      [w.camera, [0.5, 0, 0.5, 1], () => (w.camera.position.x = -0.1)],
    ),
  ),
  'an ArrayCamera in three': withGrid(() => {
    const eyes = [0, 1].map((i) =>
      Object.assign(secondCamera([0.1 * i, 0, 0.4]), { viewport: new THREE.Vector4(200 * i, 100 * i, 200, 150) }),
    );
    for (const eye of eyes) eye.updateMatrixWorld();
    const camera = new THREE.ArrayCamera(eyes);
    camera.position.z = 0.4;
    return () => (w.ui.update(), w.renderer.render(w.scene, camera));
  }),
  'a view offset in three': withGrid(() => void w.camera.setViewOffset(800, 600, 100, 50, 500, 375)),
  'a HUD scene whose mesh covers the panel': withGrid(() => {
    const { scene, draw } = hud();
    w.place(sheet(0.3, scene), [0.2, 0, -0.3]);
    return draw;
  }),
  'a screen in a HUD scene, behind a wall of the main one': async () => {
    const { scene, draw } = hud();
    const view = await gridView();
    const mesh = Object.assign(sheet(0.3, scene), { material: unlit(view.texture, [1, 1, 1], scene) });
    w.ui.attach(mesh, view);
    w.place(mesh, [0, 0, -0.1]);
    sheet(1);
    return draw;
  },
  'post-processing through a camera that was never named': withGrid(() =>
    postProcess({ camera: secondCamera([0.1, 0.03, 0.4]), tone: false }),
  ),
  'a monitor whose camera sees the panel from elsewhere': withGrid(() => monitor([0.1, 0, 0.2], 150)),
  'a panel that is seen only on a monitor, behind a box': withGrid((panel) => {
    const screen = sheet(0.22);
    w.place(screen, [0, 0, 0], 0.4);
    w.place(panel, [5, 0, 0]);
    box(0.05, [0.03, 0, 0.1]);
    return monitor([5.04, 0, 0.3], 300, screen);
  }),
  'a portal that shows another scene in three': withGrid((panel) => {
    const [beyond, target] = [
      new THREE.Scene().add(panel),
      new THREE.WebGLRenderTarget(400, 300, { colorSpace: THREE.SRGBColorSpace }),
    ];
    const fragmentShader = `uniform sampler2D map;
      void main() {
        gl_FragColor = texture2D(map, gl_FragCoord.xy / vec2(400, 300));
        #include <colorspace_fragment>
      }`;
    const material = new THREE.ShaderMaterial({ uniforms: { map: { value: target.texture } }, fragmentShader });
    sheet(0.14).material = Object.assign(material, { map: target.texture });
    return () => {
      w.renderer.setRenderTarget(target);
      w.renderer.render(beyond, w.camera);
      w.renderer.setRenderTarget(null);
      w.render();
    };
  }),
  'a panel and a wall on a layer that is not drawn': withGrid(async () => {
    for (const mesh of [await decoy(), sheet()]) {
      if (isThree()) mesh.layers.set(3);
      else mesh.layerMask = 0x10000000;
    }
  }),
  'a panel that has faded out': withGrid(async () => {
    const { material } = await decoy();
    Object.assign(
      material,
      isThree() ? { transparent: true, opacity: 0, depthWrite: false } : { transparencyMode: 2, alpha: 0 },
    );
  }),
  'a clipping plane of the scene': withGrid(() => {
    w.place(sheet(0.1), [0, 0, 0.1]);
    if (isThree()) w.renderer.clippingPlanes = [new THREE.Plane(new THREE.Vector3(-0.6, 0, -0.8), 0.03)];
    else w.scene.clipPlane = new Plane(0.6, 0, -0.8, -0.03);
  }),
  'clipping planes of materials': withGrid((panel) => {
    const wall = sheet();
    if (!isThree()) {
      panel.material.clipPlane2 = new Plane(0, 1, 0, -0.05);
      wall.material.clipPlane = new Plane(1, 0, 0, 0.04);
      return;
    }
    w.renderer.localClippingEnabled = true;
    panel.material.clippingPlanes = [new THREE.Plane(new THREE.Vector3(0, -1, 0), 0.05)];
    wall.material.clippingPlanes = [new THREE.Plane(new THREE.Vector3(-1, 0, 0), -0.04)];
  }),
  'a fence with holes': withGrid(() => {
    const texture = holes([255, 255, 255, 255], [0, 0, 0, 0]);
    Object.assign(sheet().material, isThree() ? { map: texture, alphaTest: 0.5 } : { diffuseTexture: texture });
  }),
  'a tiled mask on a blended sheet': withGrid(() => {
    const texture: any = holes([255, 255, 255, 255], [0, 0, 0, 255]);
    if (isThree()) texture.repeat.set(2, 1.5);
    const tiled = isThree()
      ? { wrapS: THREE.RepeatWrapping, wrapT: THREE.MirroredRepeatWrapping }
      : { uScale: 2, vScale: 1.5, wrapU: 1, wrapV: 2, getAlphaFromRGB: true };
    Object.assign(texture, tiled);
    Object.assign(sheet().material, isThree() ? { alphaMap: texture, transparent: true } : { opacityTexture: texture });
  }),
  'a screen that is cut out by a mask': async () => {
    const { material } = await meshFor('plane', await gridView());
    const texture = holes([0, 0, 0, 0], [255, 255, 255, 255]);
    Object.assign(material, isThree() ? { alphaMap: texture, alphaTest: 0.5 } : { opacityTexture: texture });
  },
  'an additive glow': withGrid(() => {
    const { material } = sheet();
    (material.color ?? material.emissiveColor).r = 0;
    Object.assign(
      material,
      isThree() ? { transparent: true, blending: THREE.AdditiveBlending } : { alpha: 0.99, alphaMode: 1 },
    );
  }),
  'a panel that is drawn over everything, and a gizmo that is drawn over it': withGrid((panel) => {
    const gizmo = box(0.1, [0.05, 0, -0.2]);
    sheet();
    [panel, gizmo].forEach((mesh, i) => {
      if (isThree()) Object.assign(mesh, { renderOrder: 1 + i }).material.depthTest = false;
      else mesh.renderingGroupId = 1 + i;
    });
  }),
  'a wall seen from behind, and a mirrored one from the front': withGrid(() => {
    w.place(sheet(), [0, 0, 0.05], Math.PI);
    const mirrored = sheet(0.1);
    (mirrored.scale ?? mirrored.scaling).x = -1;
  }),
  'a room of many triangles, and a ball of as many': withGrid(() => {
    for (const [radius, x] of [
      [3, 0],
      [0.05, 0.03],
    ]) {
      const mesh: any = isThree()
        ? w.add(new THREE.Mesh(new THREE.SphereGeometry(radius, 48, 48)))
        : CreateSphere('ball', { diameter: 2 * radius, segments: 24, sideOrientation: radius > 1 ? 1 : 0 }, w.scene);
      mesh.material = unlit(null, [1, 0, 0]);
      if (isThree() && radius > 1) mesh.material.side = THREE.BackSide;
      w.place(mesh, [x, 0, 0.06]);
    }
  }),
  'a screen that a bone has moved': async () => {
    const view = await gridView();
    const weights = Array(4).fill([1, 0, 0, 0]).flat();
    let mesh = await meshFor('plane', view);
    const bone: any = isThree()
      ? new THREE.Bone()
      : new Bone('wrist', (mesh.skeleton = new Skeleton('arm', 'arm', w.scene)));
    if (isThree()) {
      mesh.geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(Array(16).fill(0), 4));
      mesh.geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights, 4));
      mesh = w.add(new THREE.SkinnedMesh(mesh.removeFromParent().geometry, mesh.material).add(bone));
      mesh.bind(new THREE.Skeleton([bone]));
      w.ui.attach(mesh, view);
    } else {
      mesh.setVerticesData('matricesIndices', Array(16).fill(0));
      mesh.setVerticesData('matricesWeights', weights);
    }
    await w.frame();
    if (isThree()) bone.position.set(0.1, -0.06, 0);
    else bone.position = new Vector3(0.1, -0.06, 0);
  },
  'a screen with a morph target': async () => {
    const mesh = await meshFor('plane', await gridView());
    const shift = (positions) => Array.from(positions, (value: number, i) => 0.7 * value + (i % 3 ? 0 : 0.08));
    if (isThree()) {
      mesh.geometry.morphAttributes.position = [
        new THREE.Float32BufferAttribute(shift(mesh.geometry.attributes.position.array), 3),
      ];
      mesh.morphTargetInfluences = [1];
      return;
    }
    const target = new MorphTarget('aside', 1, w.scene);
    target.setPositions(shift(mesh.getVerticesData('position')));
    const manager = new MorphTargetManager(w.scene);
    manager.addTarget(target);
    mesh.morphTargetManager = manager;
  },
  'instances that have moved since their first frame': async () => {
    const view = await gridView();
    let mesh = await meshFor('plane', view);
    if (isThree())
      w.ui.attach((mesh = w.add(new THREE.InstancedMesh(mesh.removeFromParent().geometry, mesh.material, 2))), view);
    const set = (i, matrix) => {
      if (!isThree())
        return mesh.thinInstanceCount > i ? mesh.thinInstanceSetMatrixAt(i, matrix) : mesh.thinInstanceAdd(matrix);
      mesh.setMatrixAt(i, matrix);
      mesh.instanceMatrix.needsUpdate = true;
    };
    for (const i of [0, 1]) set(i, moved(0, 0, 0.1));
    await w.frame();
    for (const i of [0, 1]) set(i, moved(0.2 * i - 0.1, 0.1 * i - 0.05, 0.6));
  },
  'instances of a hidden mesh in babylon': async () => {
    const mesh = await meshFor('plane', await gridView());
    mesh.isVisible = false;
    for (const x of [-0.17, 0.17]) mesh.createInstance('copy').position.x = x;
  },
  'a canvas that is turned by a quarter': withGrid(() => wrapCanvas('margin:60px 0;transform:rotate(90deg)')),
  'a canvas that is mirrored and skewed': withGrid(() => wrapCanvas('margin:50px;scale:-1 1;transform:skewX(12deg)')),
  'a canvas in perspective': withGrid(() => wrapCanvas('margin:50px;transform:perspective(500px) rotateY(35deg)')),
  'a zoomed canvas with a border, turned a little': withGrid(() => {
    wrapCanvas('zoom:1.2;margin:20px;rotate:8deg');
    w.canvas.style.cssText += 'border:6px solid;padding:9px 3px';
  }),
  'a canvas that is letterboxed': withGrid(
    () => void (w.canvas.style.cssText += 'width:600px;height:240px;object-fit:contain'),
  ),
  'a canvas that takes its events from the body, under an empty box and a real one': withGrid(() => {
    w.ui.input.element = document.body;
    w.canvas.style.pointerEvents = 'none';
    const place = 'position:absolute;top:0;height:300px;width:150px';
    document.body.insertAdjacentHTML(
      'beforeend',
      `<div style="${place}"></div><p style="${place};left:250px;margin:0;background:red">`,
    );
  }),
  'two registered views in babylon': withGrid(() => {
    const cameras = [w.camera, secondCamera([0.08, 0, 0.4])];
    w.canvas.remove();
    for (const camera of cameras) {
      const canvas = document.body.appendChild(document.createElement('canvas'));
      canvas.style.cssText = `width:280px;height:${camera === w.camera ? 210 : 280}px;margin:10px`;
      w.renderer.registerView(canvas, camera);
    }
    // The render loop is what draws the views, and a frame is drawn only while one is awaited.
    return async () => {
      await w.compile();
      w.renderer.runRenderLoop(() => w.scene.render());
      for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
      w.renderer.stopRenderLoop();
    };
  }),
  'a glow layer in babylon': withGrid(() => {
    const glow = new GlowLayer('lamps', w.scene);
    return async () => {
      while (!w.scene.meshes.every((mesh) => glow.isReady(mesh.subMeshes[0], false)) || !glow.isLayerReady()) {
        await w.frame();
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      await w.frame();
    };
  }),
  'tone mapping as a post-process, under an overlay': async () => {
    await listen(w.ui.createOverlay({ ...GRID_OPTIONS, x: 30, y: 50 }).view);
    return postProcess();
  },
  'tone mapping in the output buffer, under an overlay in three': async () => {
    (window as any).stop();
    (window as any).start({ renderer: { outputBufferType: THREE.HalfFloatType } });
    toneMap();
    await listen(w.ui.createOverlay({ ...GRID_OPTIONS, x: 30, y: 50 }).view);
  },
  'an overlay across a split screen': async () => {
    await listen(w.ui.createOverlay({ ...GRID_OPTIONS, x: 30, y: 50 }).view);
    return split([w.camera, [0, 0, 0.5, 1]], [secondCamera([0, 0, 1]), [0.5, 0, 0.5, 1]]);
  },
};

export async function build(name) {
  clicks.length = 0;
  const draw = (await SCENES[name]()) ?? (() => w.frame());
  for (let i = 0; i < 3; i++) await draw();
}
