/** The meshes that Holopane makes: panels, overlays and markers. */
import { BufferGeometry, DoubleSide, Float32BufferAttribute, Mesh, MeshBasicMaterial, PlaneGeometry } from 'three';
import { ShaderMaterial, SRGBColorSpace, Vector4, type Camera, type Object3D, type Texture } from 'three';
import type { Marker, OverlayQuad, PanelMesh, Shape } from '../scene/engine.js';

export type BasicMesh = Mesh<BufferGeometry, MeshBasicMaterial>;

/** After anything of the app's. */
const OVERLAY_ORDER = 2 ** 30;

const OVERLAY_VERTEX = `uniform vec4 rect;
varying vec2 vUv;
void main() {
  vUv = uv;
  gl_Position = vec4(rect.xy + uv * rect.zw, 0.0, 1.0);
}`;

const OVERLAY_FRAGMENT = `uniform sampler2D map;
varying vec2 vUv;
void main() {
  gl_FragColor = texture2D(map, vUv);
  #include <colorspace_fragment>
}`;

function geometryOf({ positions, normals, uvs, indices }: Shape): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new Float32BufferAttribute(normals, 3))
    .setAttribute('uv', new Float32BufferAttribute(uvs, 2))
    .setIndex(indices);
}

function remove(mesh: Mesh, material: MeshBasicMaterial | ShaderMaterial): void {
  mesh.removeFromParent();
  mesh.geometry.dispose();
  material.dispose();
}

export function createPanel(map: Texture, transparent: boolean, dispose: () => void): PanelMesh<BasicMesh> {
  const settings = { transparent, depthWrite: !transparent, toneMapped: false, fog: false, visible: false };
  const material = new MeshBasicMaterial({ map, ...settings });
  const mesh = Object.assign(new Mesh(new BufferGeometry(), material), { name: 'holopane-panel', dispose });
  return {
    mesh,
    reshape(shape) {
      mesh.geometry.dispose();
      mesh.geometry = geometryOf(shape);
    },
    reveal: () => (material.visible = true),
    dispose: () => remove(mesh, material),
  };
}

export function createOverlay(
  map: Texture,
  host: { scene: Object3D; camera: Camera; gl: WebGL2RenderingContext },
): OverlayQuad {
  const rect = new Vector4();
  const material = new ShaderMaterial({
    uniforms: { map: { value: map }, rect: { value: rect } },
    vertexShader: OVERLAY_VERTEX,
    fragmentShader: OVERLAY_FRAGMENT,
    transparent: true,
    depthTest: false,
    depthWrite: false,
    toneMapped: false,
  });
  const mesh = new Mesh(new PlaneGeometry(), material);
  Object.assign(mesh, { name: 'holopane-overlay', frustumCulled: false, renderOrder: OVERLAY_ORDER, raycast() {} });
  // A mirror or a minimap draws the same scene with another camera.
  mesh.onBeforeRender = (_renderer, _scene, camera) => (material.colorWrite = camera === host.camera);
  // Passes that draw depth or normals with one material for all would draw the bare quad.
  material.allowOverride = false;
  mesh.visible = false;
  return {
    place(x, y, width, height) {
      const { drawingBufferWidth: across, drawingBufferHeight: up } = host.gl;
      rect.set((2 * x) / across - 1, (2 * y) / up - 1, (2 * width) / across, (2 * height) / up);
      mesh.visible = width > 0;
      if (mesh.parent !== host.scene) host.scene.add(mesh);
    },
    dispose: () => remove(mesh, material),
  };
}

export function createMarker(scene: Object3D, shape: Shape, grey: number, opacity: number): Marker {
  const settings = { transparent: true, depthWrite: false, toneMapped: false, fog: false, side: DoubleSide };
  const material = new MeshBasicMaterial({ opacity, ...settings });
  material.color.setRGB(grey, grey, grey, SRGBColorSpace);
  const mesh = new Mesh(geometryOf(shape), material);
  Object.assign(mesh, { name: 'holopane-marker', visible: false, renderOrder: OVERLAY_ORDER, raycast() {} });
  mesh.matrixAutoUpdate = false;
  scene.add(mesh);
  return {
    place(world) {
      mesh.visible = !!world;
      if (world) mesh.matrix.fromArray(world);
      mesh.matrixWorldNeedsUpdate = true;
    },
    dispose: () => remove(mesh, material),
  };
}
