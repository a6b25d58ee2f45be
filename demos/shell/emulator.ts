/** An emulated headset, with the mouse as its right controller. */
import { metaQuest3, XRDevice } from 'iwer';
import type { Stage } from '../stage/stage.js';
import { add, clamp, polar, unit, type Vec3 } from '../stage/vectors.js';
import { make } from './dom.js';
import { rayThrough } from './orbit.js';

const HEAD: Vec3 = [0, 1.6, 0];
const HAND: Vec3 = [0.2, 1.3, -0.15];
const HELP = 'Click: trigger · Right button: grip · Wheel: thumbstick · Drag the sky: look around';

/** The quaternion that turns -z to `direction`, with no roll. */
function facing(direction: Vec3): [number, number, number, number] {
  const [x, y, z] = unit(direction);
  const [yaw, pitch] = [Math.atan2(-x, -z) / 2, Math.asin(y) / 2];
  const [sy, cy, sp, cp] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
  return [cy * sp, sy * cp, -sy * sp, cy * cp];
}

let installed: XRDevice | undefined;

function install(): XRDevice {
  // Without a system keyboard, the in-scene one shows.
  const device = new XRDevice({ ...metaQuest3, isSystemKeyboardSupported: false }, { fovy: 1.25 });
  device.installRuntime({ forceInstall: true });
  // The emulator wants a matrix where WebXR, and so Babylon, gives a transform.
  const { prototype } = XRReferenceSpace;
  const offsetBy = Reflect.get(prototype, 'getOffsetReferenceSpace');
  prototype.getOffsetReferenceSpace = function (offset) {
    return Reflect.apply(offsetBy, this, [offset.matrix ?? offset]);
  };
  return device;
}

export async function enterEmulator(stage: Stage): Promise<XRSession> {
  const device = (installed ??= install());
  const controller = device.controllers.right!;
  device.controllers.left!.connected = false;
  device.position.set(...HEAD);
  controller.position.set(...HAND);
  const session = await stage.enterVR();

  const eyes = make('button', { onclick: () => (device.stereoEnabled = !device.stereoEnabled) }, 'One eye or both');
  const leave = make('button', { onclick: () => session.end() }, 'Leave VR');
  const pad = make('div');
  const cover = make('div', { id: 'emulator' }, pad, make('footer', {}, make('p', {}, HELP), eyes, leave));
  document.body.append(cover);
  session.addEventListener('end', () => cover.remove());

  let [bearing, elevation, rest] = [0, -0.3, 0];
  let isLooking = false;
  device.quaternion.set(...facing(polar(1, bearing, elevation)));

  const onPointer = (event: PointerEvent): void => {
    if (event.type !== 'pointermove') isLooking = event.buttons === 1 && !stage.ui.input.hovered;
    if (isLooking) {
      bearing -= event.movementX * 0.002;
      elevation = clamp(elevation + event.movementY * 0.002, -1.2, 1.2);
      device.quaternion.set(...facing(polar(1, bearing, elevation)));
    }
    const width = innerWidth / (device.stereoEnabled ? 2 : 1);
    const eye = { at: HEAD, target: add(HEAD, polar(1, bearing, elevation)), fov: device.fovy };
    const [x, y] = [(2 * (event.clientX % width)) / width - 1, 1 - (2 * event.clientY) / innerHeight];
    const sight = rayThrough(eye, width / innerHeight, x, y);
    // The hand is not at the eye, so it aims at the very point that the mouse is on.
    const hit = stage.ui.input.raycast(
      { x: HEAD[0], y: HEAD[1], z: HEAD[2] },
      { x: sight[0], y: sight[1], z: sight[2] },
    );
    controller.quaternion.set(...facing(add(add(HEAD, sight, hit?.distance ?? 2), HAND, -1)));
    controller.updateButtonValue('trigger', event.buttons & 1);
    controller.updateButtonValue('squeeze', (event.buttons >> 1) & 1);
  };
  pad.addEventListener('pointerdown', ({ pointerId }) => pad.setPointerCapture(pointerId));
  pad.onpointermove = pad.onpointerdown = pad.onpointerup = onPointer;
  for (const type of ['mousedown', 'contextmenu']) pad.addEventListener(type, (event) => event.preventDefault());
  pad.onwheel = ({ deltaY }) => {
    controller.updateAxes('thumbstick', 0, Math.sign(deltaY));
    clearTimeout(rest);
    rest = window.setTimeout(() => controller.updateAxes('thumbstick', 0, 0), 150);
  };
  return session;
}
