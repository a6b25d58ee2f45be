/** The meshes that Holopane makes: panels and markers. */
import { BufferGeometry, DoubleSide, Float32BufferAttribute, Mesh, MeshBasicMaterial } from 'three';
import { SRGBColorSpace, type Object3D, type Texture } from 'three';
import type { Marker, PanelMesh, Shape } from '../scene/engine.js';

export type BasicMesh = Mesh<BufferGeometry, MeshBasicMaterial>;

export const PANEL_NAME = 'holopane-panel';

/** After anything of the app's. */
const MARKER_ORDER = 2 ** 30;

function geometryOf({ positions, normals, uvs, indices }: Shape): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new Float32BufferAttribute(normals, 3))
    .setAttribute('uv', new Float32BufferAttribute(uvs, 2))
    .setIndex(indices);
}

function remove(mesh: Mesh, material: MeshBasicMaterial): void {
  mesh.removeFromParent();
  mesh.geometry.dispose();
  material.dispose();
}

export function createPanel(map: Texture, transparent: boolean, dispose: () => void): PanelMesh<BasicMesh> {
  const settings = { transparent, depthWrite: !transparent, toneMapped: false, fog: false, visible: false };
  const material = new MeshBasicMaterial({ name: PANEL_NAME, map, ...settings });
  const mesh = Object.assign(new Mesh(new BufferGeometry(), material), { name: PANEL_NAME, dispose });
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

export function createMarker(scene: Object3D, shape: Shape, grey: number, opacity: number): Marker {
  const settings = { transparent: true, depthWrite: false, toneMapped: false, fog: false, side: DoubleSide };
  const material = new MeshBasicMaterial({ opacity, forceSinglePass: true, ...settings });
  material.color.setRGB(grey, grey, grey, SRGBColorSpace);
  const mesh = new Mesh(geometryOf(shape), material);
  Object.assign(mesh, { name: 'holopane-marker', visible: false, renderOrder: MARKER_ORDER, raycast() {} });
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
