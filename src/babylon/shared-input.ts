/**
 * Babylon's teleportation and movement read the gamepads at the start of an XR frame, and nothing leads from a scene to
 * those features. So for that moment, a stick or a pinch that is working a view reads as if it were at rest.
 */
import type { Scene } from '@babylonjs/core/scene.js';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager.js';
import type { InputClaim } from '../scene/engine.js';

const RELEASED = { pressed: false, touched: false, value: 0 };
/** Babylon's POINTERDOWN. */
const DOWN = 1;

export function shareInput(
  scene: Scene,
  manager: WebXRSessionManager,
  isScreen: (mesh: unknown) => boolean,
  claimOf: (source: XRInputSource) => InputClaim,
): () => void {
  const { onXRFrameObservable: frames } = manager;
  const masks: [Gamepad, 'axes' | 'buttons'][] = [];

  function mask(gamepad: Gamepad, name: 'axes' | 'buttons', value: unknown): void {
    masks.push([Object.defineProperty(gamepad, name, { value, configurable: true }), name]);
  }

  function unmask(): void {
    for (const [gamepad, name] of masks.splice(0)) Reflect.deleteProperty(gamepad, name);
  }

  function onFrame(): void {
    unmask();
    for (const source of manager.session.inputSources) {
      const { gamepad } = source;
      if (!gamepad) continue;
      const { stick, press } = claimOf(source);
      if (stick)
        mask(
          gamepad,
          'axes',
          gamepad.axes.map(() => 0),
        );
      if (press) mask(gamepad, 'buttons', [RELEASED, ...gamepad.buttons.slice(1)]);
    }
    if (masks.length) frames.makeObserverBottomPriority(last);
  }

  const first = frames.add(onFrame, undefined, true);
  const last = frames.add(unmask);
  // A source with no gamepad teleports after any press that the scene hears of.
  const presses = scene.onPrePointerObservable.add((info) => {
    const isBare = [...manager.session.inputSources].some(({ gamepad }) => !gamepad);
    if (isBare && isScreen(info.originalPickingInfo?.pickedMesh)) info.skipOnPointerObservable = true;
  }, DOWN);
  return () => {
    unmask();
    frames.remove(first);
    frames.remove(last);
    scene.onPrePointerObservable.remove(presses);
  };
}
