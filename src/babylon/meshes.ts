/** The meshes that Holopane makes: panels and markers. */
import { ImageProcessingConfiguration } from '@babylonjs/core/Materials/imageProcessingConfiguration.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Marker, PanelMesh, Shape } from '../scene/engine.js';
import type { Mat4 } from '../base/math.js';

export const PANEL_NAME = 'holopane-panel';

/** A left-handed scene is looked at from -z, so the shape is mirrored to face that way. */
function applyShape(mesh: Mesh, { positions, normals, uvs, indices }: Shape): void {
  const sign = mesh.getScene().useRightHandedSystem ? 1 : -1;
  const mirror = (value: number, i: number): number => (i % 3 === 2 ? sign * value : value);
  const data = { positions: positions.map(mirror), normals: normals.map(mirror), uvs };
  // Babylon's front faces are clockwise in a right-handed scene.
  const wound = sign > 0 ? indices.toReversed() : indices;
  Object.assign(new VertexData(), data, { indices: wound }).applyToMesh(mesh);
}

/** A material that shows its colours as they are, whatever the scene's lights, fog, tone mapping and glow. */
function unlitMaterial(name: string, scene: Scene, grey: number): StandardMaterial {
  const material = new StandardMaterial(name, scene);
  const processing = new ImageProcessingConfiguration();
  const { onUpdateParameters } = scene.imageProcessingConfiguration;
  // A post-process that does the image processing expects linear colours from every material.
  const follow = (): void =>
    void (processing.applyByPostProcess = scene.imageProcessingConfiguration.applyByPostProcess);
  const observer = onUpdateParameters.add(follow);
  follow();
  material.onDisposeObservable.add(() => onUpdateParameters.remove(observer));
  material.imageProcessingConfiguration = processing;
  material.disableLighting = true;
  material.fogEnabled = false;
  material.emissiveColor.set(grey, grey, grey);
  // A glow layer multiplies by this PBR setting on any material. The material itself does not read it.
  Object.assign(material, { emissiveIntensity: 0 });
  return material;
}

export function setWorldMatrix(mesh: AbstractMesh, world: Mat4): void {
  let matrix = Matrix.FromArray(world as number[]);
  if (mesh.parent) matrix = matrix.multiply(Matrix.Invert(mesh.parent.computeWorldMatrix()));
  const rotation = mesh.rotationQuaternion ?? new Quaternion();
  matrix.decompose(mesh.scaling, rotation, mesh.position);
  if (!mesh.rotationQuaternion) rotation.toEulerAnglesToRef(mesh.rotation);
  mesh.computeWorldMatrix(true);
}

export function createPanel(
  scene: Scene,
  texture: Texture,
  transparent: boolean,
  dispose: () => void,
): PanelMesh<Mesh> {
  const mesh = new Mesh(PANEL_NAME, scene);
  const material = unlitMaterial(mesh.name, scene, 1);
  let isDisposing = false;
  material.diffuseTexture = texture;
  material.useAlphaFromDiffuseTexture = texture.hasAlpha = transparent;
  material.transparencyMode = transparent ? StandardMaterial.MATERIAL_ALPHABLEND : StandardMaterial.MATERIAL_OPAQUE;
  material.disableColorWrite = material.disableDepthWrite = true;
  mesh.material = material;
  mesh.onDisposeObservable.add(() => {
    isDisposing = true;
    dispose();
  });
  return {
    mesh,
    reshape: (shape) => applyShape(mesh, shape),
    reveal: () => (material.disableColorWrite = material.disableDepthWrite = false),
    dispose() {
      if (!isDisposing) mesh.dispose();
      material.dispose();
    },
  };
}

export function createMarker(scene: Scene, shape: Shape, grey: number, opacity: number): Marker {
  const mesh = new Mesh('holopane-marker', scene);
  const material = unlitMaterial(mesh.name, scene, grey);
  const matrix = new Matrix();
  Object.assign(new VertexData(), shape).applyToMesh(mesh);
  Object.assign(material, { alpha: opacity, backFaceCulling: false });
  material.transparencyMode = StandardMaterial.MATERIAL_ALPHABLEND;
  Object.assign(mesh, { material, isPickable: false, isVisible: false, alphaIndex: Infinity });
  // Its bounds do not follow a frozen matrix.
  mesh.alwaysSelectAsActiveMesh = true;
  return {
    place(world) {
      mesh.isVisible = !!world;
      if (world) mesh.freezeWorldMatrix(Matrix.FromArrayToRef(world as number[], 0, matrix));
    },
    dispose: () => mesh.dispose(false, true),
  };
}
