import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import '@babylonjs/core/Engines/Extensions/engine.dynamicTexture.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager.js';
import { Holopane, type View } from 'holopane/babylon';
import { toArrays } from './shapes.js';
import { FAR, NEAR, type CreateStage, type Eye, type Look, type Pose, type Prop } from './stage.js';

export const createStage: CreateStage = (canvas, antialias, backend) => {
  const engine = new Engine(canvas, antialias, { limitDeviceRatio: 2 }, true);
  const scene = new Scene(engine);
  scene.useRightHandedSystem = true;
  const camera = new TargetCamera('eye', Vector3.Zero(), scene);
  const ui = new Holopane({ scene, backend });

  const sun = new DirectionalLight('sun', Vector3.Down(), scene);
  const sky = new HemisphericLight('sky', Vector3.Up(), scene);
  sky.specular = Color3.Black();
  const solids: Mesh[] = [];
  let manager: WebXRSessionManager | undefined;

  return {
    ui,
    panel(options, pose) {
      const panel = ui.createPanel(options);
      return { ...prop(panel, pose), view: panel.view, bend: (angle) => void (panel.curvature = angle) };
    },
    solid(shape, look, pose) {
      const mesh = new Mesh('solid', scene);
      const material = (mesh.material = materialOf(look, scene));
      // Front faces are clockwise here.
      const indices = shape.map((_, i) => shape.length - 1 - i);
      Object.assign(new VertexData(), toArrays(shape), { indices }).applyToMesh(mesh);
      solids.push(mesh);
      if (look.view) ui.attach(mesh, look.view as View);
      const color = material.disableLighting ? material.emissiveColor : material.diffuseColor;
      return { ...prop(mesh, pose), tint: (hex) => void color.copyFrom(Color3.FromHexString(hex)) };
    },
    group: (pose) => prop(new TransformNode('group', scene), pose),
    feed(width, height) {
      const target = new RenderTargetTexture('feed', { width, height }, scene, { doNotChangeAspectRatio: false });
      const lens = (target.activeCamera = new TargetCamera('lens', Vector3.Zero(), scene));
      target.renderList = solids;
      scene.customRenderTargets.push(target);
      return { live: ui.createLiveTexture(target), look: (eye) => aim(lens, eye) };
    },
    light(lighting) {
      const [direct, above, below] = [lighting.sun, lighting.sky, lighting.ground].map(Color3.FromHexString);
      sun.direction.set(...lighting.from).scaleInPlace(-1);
      // StandardMaterial adds lights in gamma space, so the sun gets what it would add in linear space.
      sun.diffuse = direct.toLinearSpace().add(above.toLinearSpace()).toGammaSpace().subtract(above).scale(1.25);
      sky.diffuse = above;
      sky.groundColor = below;
    },
    look(eye) {
      if (scene.activeCamera !== camera) return;
      engine.resize();
      aim(camera, eye);
    },
    enterVR: async () => (manager = await (await import('./babylon-vr.js')).enterVR(scene)).session,
    foveation: () => manager?.fixedFoveation ?? undefined,
    run(before, after) {
      engine.runRenderLoop(() => {
        before();
        scene.render();
        after();
      });
    },
  };
};

function prop(node: TransformNode, pose: Pose = {}): Prop {
  const place = ({ at, turn, scale, parent }: Pose): void => {
    if (at) node.position.set(...at);
    if (turn) node.rotation.set(...turn);
    if (scale) node.scaling.setAll(scale);
    if (parent) node.parent = parent.node as TransformNode;
  };
  place(pose);
  return { node, place };
}

function aim(camera: TargetCamera, { at, target, fov }: Eye): void {
  camera.position.set(...at);
  camera.setTarget(new Vector3(...target));
  Object.assign(camera, { fov, minZ: NEAR, maxZ: FAR });
}

function materialOf({ color = '#ffffff', unlit, glow, image, view }: Look, scene: Scene): StandardMaterial {
  const material = new StandardMaterial('solid', scene);
  if (view) {
    material.diffuseTexture = (view as View).texture;
    material.diffuseColor.setAll(0.3);
    material.emissiveColor.setAll(0.8);
    material.specularColor.setAll(0.25);
    material.specularPower = 90;
    return material;
  }
  material.specularColor.setAll(0);
  material.backFaceCulling = false;
  material.twoSidedLighting = true;
  material.disableLighting = !!(unlit || glow);
  material[material.disableLighting ? 'emissiveColor' : 'diffuseColor'] = Color3.FromHexString(color);
  if (image) {
    const texture = (material.diffuseTexture = new DynamicTexture('image', image, scene, true));
    texture.anisotropicFilteringLevel = 2;
    texture.update();
  }
  if (glow) Object.assign(material, { alpha: 0.5, alphaMode: Engine.ALPHA_ADD });
  return material;
}
