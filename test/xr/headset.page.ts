/** An emulated headset whose frames are stepped by hand. `requestAnimationFrame` serves the emulator and nothing else. */
import '@babylonjs/core/Animations/animatable.js';
import '@babylonjs/core/XR/features/WebXRControllerMovement.js';
import '@babylonjs/core/XR/motionController/index.js';
import { WebXRDefaultExperience } from '@babylonjs/core/XR/webXRDefaultExperience.js';
import { metaQuest3, P_FRAME, P_GAMEPAD, P_INPUT_SOURCE, P_SESSION, XRDevice } from 'iwer';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Group, Mesh, MeshBasicMaterial, SphereGeometry, Quaternion, Vector3 } from 'three';
import { createWorld } from '../support/engines.js';

export { box } from '../support/world.page.js';

declare const w: any;
declare const engineName: 'three' | 'babylon';

export const device = new XRDevice({ ...metaQuest3, isSystemKeyboardSupported: false }, { stereoEnabled: true });
device.installRuntime({ forceInstall: true });
/** How many frames the window itself has had. */
export const windowFrames = { count: 0 };
const { requestAnimationFrame: nextFrame } = window;
nextFrame(function count() {
  windowFrames.count++;
  if (location.pathname === '/stopped') nextFrame(count);
});
window.requestAnimationFrame = () => 0;

const { requestSession } = navigator.xr!;
navigator.xr!.requestSession = async (...args) => {
  const session = await requestSession.apply(navigator.xr, args);
  for (const adapt of (window as any).adaptSession ?? []) adapt(session);
  return session;
};

// The emulator takes a matrix here, where WebXR and so Babylon's locomotion give an XRRigidTransform.
const { getOffsetReferenceSpace } = XRReferenceSpace.prototype;
XRReferenceSpace.prototype.getOffsetReferenceSpace = function (offset: any) {
  return getOffsetReferenceSpace.call(this, offset.matrix ?? offset);
};

/** Babylon's features to enable, beside those of its default experience. */
export const features: string[] = [];
export const EYES = [0, 1.6, 0];
let lastFrame;
let experience: WebXRDefaultExperience | undefined;
const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs XR frames. */
export async function step(count = 1) {
  for (let i = 0; i < count; i++) {
    const session = device.activeSession?.[P_SESSION];
    session?.frameCallbacks.push({ handle: 0, cancelled: false, callback: (_, frame) => (lastFrame = frame) });
    session?.onDeviceFrame();
    await pause();
  }
}

/** Runs frames until `condition` holds. */
export async function until(condition) {
  while (!(await condition())) await step().then(() => pause(10));
}

export function start(options = {}) {
  device.primaryInputMode = 'controller';
  device.position.set(...(EYES as [number, number, number]));
  for (const input of [...Object.values(device.controllers), ...Object.values(device.hands)]) {
    point(input, [0, 1, 0], [0, 0, 0]);
  }
  experience = undefined;
  return ((window as any).w = createWorld(engineName, options));
}

/** Enters a session in the engine's usual way, with no word to Holopane. */
export async function enter({ locomotion = '', disablePointerSelection = false } = {}) {
  const init = { optionalFeatures: ['local-floor', 'hand-tracking'] };
  if (engineName === 'three') {
    w.renderer.xr.enabled = true;
    w.renderer.setAnimationLoop(w.render);
    await w.renderer.xr.setSession(await navigator.xr!.requestSession('immersive-vr', init));
  } else {
    w.place(w.camera, EYES);
    const isFirst = !experience;
    experience ??= await WebXRDefaultExperience.CreateAsync(w.scene, {
      disableDefaultUI: true,
      disablePointerSelection,
      disableTeleportation: locomotion !== 'teleportation',
      floorMeshes: locomotion
        ? [Object.assign(CreateGround('floor', { width: 40, height: 40 }, w.scene), { visibility: 0.1 })]
        : [],
      teleportationOptions: { timeToTeleport: 1 },
      // Their models are on the internet.
      disableHandTracking: true,
      disableNearInteraction: true,
      inputOptions: { doNotLoadControllerMeshes: true, disableOnlineControllerRepository: true },
    });
    const { featuresManager } = experience.baseExperience;
    if (locomotion === 'movement')
      featuresManager.enableFeature('xr-controller-movement', 'latest', { xrInput: experience.input });
    if (isFirst) for (const name of features) featuresManager.enableFeature(name, 'latest', {}, true, false);
    w.renderer.stopRenderLoop();
    w.renderer.runRenderLoop(() => w.scene.render());
    await experience.baseExperience.enterXRAsync('immersive-vr', 'local-floor', experience.renderTarget, init);
  }
  await until(() => markers().length);
  await step(2);
}

export async function leave() {
  await (experience?.baseExperience.exitXRAsync() ?? device.activeSession?.end());
  await pause();
}

export async function stop() {
  if (device.activeSession) await leave();
  w.dispose();
}

/** Puts the player's floor at `position`, as locomotion does. */
export function moveRig([x, y, z]) {
  if (engineName === 'three') w.add(new Group().add(w.camera)).position.set(x, y, z);
  else experience!.baseExperience.camera.position.addInPlaceFromFloats(x, y, w.zSign * z);
}

export const markers = () => (w.scene.meshes ?? w.scene.children).filter(({ name }) => name === 'holopane-marker');
export const shownMarkers = () => markers().filter((mesh) => mesh.visible ?? mesh.isVisible).length;
export const lastPulse = (controller) => controller.inputSource.gamepad.hapticActuators[0][P_GAMEPAD].lastPulse;

/** A 400x300 panel in front of the eyes. */
export async function panelAhead(html, distance = 1, options = {}) {
  const panel = await w.panel({ html, width: 400, height: 300, deviceScale: 1, ...options });
  w.place(panel, [0, 1.6, -distance]);
  return panel;
}

/** Where a point of a flat panel is, in the emulator's space. */
export function spot(panel, x, y, height = 0) {
  const { width: across, height: down } = panel.view;
  const matrix =
    engineName === 'three'
      ? (panel.updateWorldMatrix(true), panel.matrixWorld.elements)
      : panel.computeWorldMatrix(true).m;
  const local = new Vector3((x - across / 2) / 1000, (down / 2 - y) / 1000, w.zSign * height);
  const world = local.applyMatrix4({ elements: matrix } as any);
  return [world.x, world.y, w.zSign * world.z];
}

export function point(input, from, to) {
  const direction = new Vector3(...to).sub(new Vector3(...from)).normalize();
  const { x, y, z, w: real } = new Quaternion().setFromUnitVectors(new Vector3(0, 0, -1), direction);
  input.position.set(...from);
  input.quaternion.set(x, y, z, real);
}

export async function aim(input, panel, x, y) {
  point(input, [input.inputSource.handedness === 'left' ? -0.2 : 0.2, 1.3, -0.1], spot(panel, x, y));
  await step();
}

export async function press(input, value, button = 'trigger') {
  if (input.inputSource.hand) input.updatePinchValue(value);
  else input.updateButtonValue(button, value);
  await step();
}

export async function click(input, panel, x, y) {
  await aim(input, panel, x, y);
  await press(input, 1);
  await press(input, 0);
}

/** Clicks an element of a panel. */
export function clickOn(input, panel, selector) {
  const { x, y, width, height } = panel.view.document.querySelector(selector).getBoundingClientRect();
  return click(input, panel, x + width / 2, y + height / 2);
}

/** Returns what moves a hand so that the tip of its index finger is at a position. */
export async function finger(hand) {
  const session: any = device.activeSession;
  const space = await session.requestReferenceSpace('local-floor');
  point(hand, [0, 1, 0], [0, 1, -1]);
  let offset;
  session.requestAnimationFrame((_, frame) => {
    const { x, y, z } = frame.getJointPose(hand.inputSource.hand.get('index-finger-tip'), space).transform.position;
    offset = [x, y - 1, z];
  });
  await step();
  return (position) => (hand.position.set(...position.map((value, i) => value - offset[i])), step());
}

/** The emulator has no gaze and pinch, so a controller poses as one: it exists only while it selects. */
export async function gazeAndPinch(panel, x, y) {
  const input = device.controllers.right!;
  const source = input.inputSource[P_INPUT_SOURCE];
  input.connected = false;
  await step(2);
  source.targetRayMode = 'transient-pointer';
  point(input, EYES, spot(panel, x, y));
  input.connected = true;
  await press(input, 1);
  await press(input, 0);
  input.connected = false;
  await step(2);
  source.targetRayMode = 'tracked-pointer';
  input.connected = true;
}

/** Takes a source out of the session before this frame's callbacks. */
export function dropSource(source) {
  for (const input of Object.values(device.controllers)) if (input.inputSource === source) input.connected = false;
}

/** Runs `work` while a past frame may be asked for poses, as it may in an event's task. */
export function inFrame(frame, work) {
  frame[P_FRAME].active = true;
  work();
  frame[P_FRAME].active = false;
}

/** Sends input events of a source between two frames, exactly as given. */
export function send(input, ...types) {
  const frame = lastFrame;
  const events = types.map((type) => new XRInputSourceEvent(type, { frame, inputSource: input.inputSource }));
  inFrame(frame, () =>
    events.forEach((event) => device.activeSession!.dispatchEvent(Object.assign(event, { isExact: true }) as any)),
  );
}

/** A room around the player, of some 50,000 triangles. */
export function room() {
  if (engineName === 'three')
    return w.add(new Mesh(new SphereGeometry(6, 160, 160), new MeshBasicMaterial({ side: 1, visible: false })));
  return CreateSphere('room', { diameter: 12, segments: 110, sideOrientation: 1 }, w.scene);
}

/** Where the player stands and looks, in mm and thousandths. */
export function playerPose() {
  const { position, rotationQuaternion } = w.scene.activeCamera;
  return [position.x, position.z, rotationQuaternion.y].map((value) => Math.round(value * 1000) + 0);
}

/** Makes a texture transparent. */
export function wipe(texture) {
  const { gl } = w;
  const bound = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, bound);
}

/** For each eye, how many pixels of the last frame have this colour, and their mean place. */
export function eyes(color) {
  const { gl } = w;
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  // A headset has black behind what is not opaque.
  context.fillRect(0, 0, width, height);
  context.drawImage(gl.canvas, 0, 0);
  return [0, width / 2].map((left) => {
    const { data } = context.getImageData(left, 0, width / 2, height);
    let [count, sum, rows] = [0, 0, 0];
    for (let i = 0; i < data.length; i += 4) {
      if (color.every((value, channel) => Math.abs(data[i + channel] - value) <= 2))
        [count, sum, rows] = [count + 1, sum + ((i / 4) % (width / 2)), rows + Math.floor(i / 2 / width)];
    }
    return { count, x: sum / count, y: rows / count };
  });
}
