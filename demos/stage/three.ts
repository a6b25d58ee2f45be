import { Holopane } from 'holopane/three';
import * as THREE from 'three';
import { toArrays, type Shape } from './shapes.js';
import { FAR, NEAR, XR_FEATURES, type CreateStage, type Eye, type Look, type Pose, type Prop } from './stage.js';

/** The layer that feeds see. WebXR keeps 1 and 2 for the eyes. */
const SOLIDS = 3;

export const createStage: CreateStage = (canvas, antialias, backend) => {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias });
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(50, 1, NEAR, FAR);
  const ui = new Holopane({ renderer, scene, camera, backend });

  const sun = new THREE.DirectionalLight(0xffffff, Math.PI);
  const sky = new THREE.HemisphereLight(0xffffff, 0, Math.PI);
  for (const light of [sun, sky]) light.layers.enable(SOLIDS);
  scene.add(sun, sky);
  renderer.xr.enabled = true;
  // three's default is the strongest, which coarsens text away from the middle of the lens.
  renderer.xr.setFoveation(0);
  const feeds = new Map<THREE.WebGLRenderTarget, THREE.Camera>();

  function prop(node: THREE.Object3D, pose: Pose = {}): Prop {
    const place = ({ at, turn, scale, parent }: Pose): void => {
      if (at) node.position.set(...at);
      if (turn) node.rotation.set(...turn, 'YXZ');
      if (scale) node.scale.setScalar(scale);
      if (parent) (parent.node as THREE.Object3D).add(node);
    };
    scene.add(node);
    place(pose);
    return { node, place };
  }

  function fit(): void {
    const { clientWidth: width, clientHeight: height } = canvas;
    const ratio = Math.min(devicePixelRatio, 2);
    camera.aspect = width / height;
    if (canvas.width === Math.floor(width * ratio) && canvas.height === Math.floor(height * ratio)) return;
    renderer.setDrawingBufferSize(width, height, ratio);
  }

  return {
    ui,
    panel(options, pose) {
      const panel = ui.createPanel(options);
      return { ...prop(panel, pose), view: panel.view, bend: (angle) => void (panel.curvature = angle) };
    },
    solid(shape, look, pose) {
      const mesh = new THREE.Mesh(geometryOf(shape), materialOf(look));
      mesh.layers.enable(SOLIDS);
      if (look.view) ui.attach(mesh, look.view as Parameters<Holopane['attach']>[1]);
      return { ...prop(mesh, pose), tint: (color) => void mesh.material.color.set(color) };
    },
    group: (pose) => prop(new THREE.Group(), pose),
    feed(width, height) {
      const target = new THREE.WebGLRenderTarget(width, height, { colorSpace: THREE.SRGBColorSpace });
      const lens = new THREE.PerspectiveCamera(50, width / height, NEAR, FAR);
      lens.layers.set(SOLIDS);
      feeds.set(target, lens);
      return { live: ui.createLiveTexture(target), look: (eye) => aim(lens, eye) };
    },
    light(lighting) {
      sun.position.set(...lighting.from);
      sun.color.set(lighting.sun);
      sky.color.set(lighting.sky);
      sky.groundColor.set(lighting.ground);
    },
    look(eye) {
      if (renderer.xr.isPresenting) return;
      fit();
      aim(camera, eye);
    },
    async enterVR() {
      const session = await navigator.xr!.requestSession('immersive-vr', XR_FEATURES);
      await renderer.xr.setSession(session);
      return session;
    },
    foveation: () => renderer.xr.getFoveation(),
    run(before, after) {
      renderer.setAnimationLoop(() => {
        before();
        for (const [target, lens] of feeds) {
          renderer.setRenderTarget(target);
          renderer.render(scene, lens);
          renderer.setRenderTarget(null);
        }
        ui.update();
        renderer.render(scene, camera);
        after();
      });
    },
  };
};

function aim(camera: THREE.PerspectiveCamera, { at, target, fov }: Eye): void {
  camera.position.set(...at);
  camera.lookAt(...target);
  camera.fov = THREE.MathUtils.radToDeg(fov);
  camera.updateProjectionMatrix();
}

export function geometryOf(shape: Shape): THREE.BufferGeometry {
  const { positions, normals, uvs, colors } = toArrays(shape);
  const linear = colors.map((value) => value ** 2.2);
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3))
    .setAttribute('uv', new THREE.Float32BufferAttribute(uvs, 2))
    .setAttribute('color', new THREE.Float32BufferAttribute(linear, 4));
}

function materialOf({ color = '#ffffff', unlit, glow, image, view }: Look): THREE.Material & { color: THREE.Color } {
  if (view) {
    const map = view.texture as THREE.Texture;
    return new THREE.MeshPhongMaterial({ map, emissiveMap: map, color: '#999', emissive: '#ddd', shininess: 90 });
  }
  const map = image ? new THREE.CanvasTexture(image) : null;
  if (map) Object.assign(map, { colorSpace: THREE.SRGBColorSpace, anisotropy: 2 });
  const shared = { color, map, vertexColors: true, side: THREE.DoubleSide };
  if (!glow) return unlit ? new THREE.MeshBasicMaterial(shared) : new THREE.MeshLambertMaterial(shared);
  const light = { blending: THREE.AdditiveBlending, transparent: true, opacity: 0.5, depthWrite: false };
  return new THREE.MeshBasicMaterial({ ...shared, ...light, forceSinglePass: true });
}
