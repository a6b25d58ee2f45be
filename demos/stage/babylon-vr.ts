import '@babylonjs/core/Animations/animatable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { WebXRLayers } from '@babylonjs/core/XR/features/WebXRLayers.js';
import { WebXRDefaultExperience } from '@babylonjs/core/XR/webXRDefaultExperience.js';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager.js';
import { XR_FEATURES } from './stage.js';

let experience: WebXRDefaultExperience | undefined;

/** Babylon's usual way in. Holopane is told nothing. */
export async function enterVR(scene: Scene): Promise<WebXRSessionManager> {
  experience ??= await WebXRDefaultExperience.CreateAsync(scene, {
    disableDefaultUI: true,
    disableTeleportation: true,
    // These would fetch models from the internet.
    disableHandTracking: true,
    disableNearInteraction: true,
    inputOptions: { doNotLoadControllerMeshes: true, disableOnlineControllerRepository: true },
  });
  const { baseExperience, renderTarget } = experience;
  // The player starts at the origin, as in three, and not where the flat camera was.
  baseExperience.onInitialXRPoseSetObservable.addOnce((camera) => {
    camera.position.setAll(0);
    camera.rotationQuaternion.set(0, 0, 0, 1);
  });
  if ('XRWebGLBinding' in window && 'createQuadLayer' in XRWebGLBinding.prototype) {
    baseExperience.featuresManager.enableFeature(WebXRLayers.Name, 'latest', {}, true, false);
  }
  // Babylon adds to the list that it is given.
  const manager = await baseExperience.enterXRAsync(
    'immersive-vr',
    'local-floor',
    renderTarget,
    structuredClone(XR_FEATURES),
  );
  manager.fixedFoveation = 0;
  return manager;
}
