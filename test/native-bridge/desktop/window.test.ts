/** `DesktopWindow` and `PageWindow`, over stand-ins for their packages and the real Ultralight. */
import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { Glfw } from '../../../native-bridge/desktop/glfw.js';
import { DesktopWindow, PageWindow } from '../../../native-bridge/desktop/index.js';
import { Bitmap } from '../../../src/index.js';
import { Holopane } from '../../../src/three/index.js';
import { at, BLUE, createKit, GREEN, RED } from '../../view/suite-kit.js';
import { useUltralight } from '../ultralight/world.js';
import { installStandIn } from './stand-in.js';

const { cleanups, startBackend } = useUltralight();
const KEY = { A: 65, Q: 81, Down: 264, Meta: 343 };

async function openPage(html: string, ratio = 1) {
  const backend = await startBackend();
  const standIn = await installStandIn({ ratio });
  const page = new PageWindow(backend, { html, width: 200, height: 150 });
  cleanups.push(() => page.dispose());
  const keys: string[] = [];
  page.window.on('key', ({ type, key }) => keys.push(`${type} ${key}`));
  return { ...standIn, page, keys, view: page.view, until: createKit({ update: () => page.step() }, '').until };
}

test.each(['raub', 'node-3d'] as const)('on a dense screen, with the %s packages, an overlay has its CSS size', async (shape) => {
  const backend = await startBackend();
  const { emit, pixel } = await installStandIn({ shape, ratio: 2 });
  const window = new DesktopWindow({ width: 200, height: 150 });
  expect([window.width, window.height, window.pixelRatio, window.canvas.clientWidth]).toEqual([400, 300, 2, 200]);
  const [scene, camera] = [new Scene(), new PerspectiveCamera()];
  const renderer = new WebGLRenderer({ canvas: window.canvas, context: window.gl });
  const ui = new Holopane({ renderer, scene, camera, backend });
  cleanups.push(() => ui.dispose());
  window.connect(ui, backend);
  const { view } = ui.createOverlay({ html: `<div ${at(100, 50, 50, 50, 'background:red')} onclick="window.x = event.x"></div>` });
  const { until } = createKit({ update: () => window.step(() => (ui.update(), renderer.render(scene, camera))) }, '');
  await until(() => view.isReady && pixel(298, 198)[0]);
  expect([view.width, view.deviceScale, pixel(298, 198), pixel(302, 198)[0]]).toEqual([200, 2, RED, 0]);
  const missed: number[] = [];
  window.on('pointer', ({ x }) => missed.push(x));
  for (const type of ['mousemove', 'mousedown', 'mouseup']) emit(type, { x: 140, y: 90, button: 0 });
  emit('mousemove', { x: 30, y: 30 });
  expect([await view.evaluate('x'), missed]).toEqual([140, [60]]);
});

test('on macOS it asks for a core profile, and makes that act as WebGL2', async () => {
  const { gl, state } = await installStandIn({ platform: 'darwin' });
  const names = ['shaderSource', 'bindVertexArray', 'enable', 'disable'] as const;
  const [shaderSource, bindVertexArray, enable, disable] = names.map((name) => vi.spyOn(gl, name).mockImplementation(() => {}));
  const window = new DesktopWindow();
  expect([state.window.options.major, state.window.options.minor, state.hints[Glfw.ForwardCompatible]]).toEqual([4, 1, 1]);
  window.gl.shaderSource({}, '#version 300 es\nvoid main() {}');
  expect(shaderSource).toHaveBeenLastCalledWith({}, '#version 410 core\nvoid main() {}');
  window.gl.bindVertexArray(null);
  expect(bindVertexArray).toHaveBeenLastCalledWith(expect.anything());
  for (const framebuffer of [gl.createFramebuffer(), null]) window.gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  expect([enable.mock.lastCall, disable.mock.lastCall]).toEqual([[0x8db9], [0x8db9]]);
  expect(() => window.setIcon(new Bitmap(1, 1))).toThrow(/no icon on macOS/);
});

test('its title, place, limits, icon and frame can be set, and fullscreen gives them back', async () => {
  const { state } = await installStandIn();
  const icon = new Bitmap(1, 1, { pixels: Uint8Array.of(128, 0, 0, 128) });
  const window = new DesktopWindow({ width: 300, height: 200, position: { x: 5, y: 6 }, minWidth: 250, maxHeight: 500, icon });
  const sizes: number[] = [];
  window.on('resize', ({ width }) => sizes.push(width));
  window.title = 'Hangar';
  window.size = { width: 320, height: 240 };
  const facts = () => [window.size, window.position, state.hints[Glfw.Decorated], state.limits];
  const windowed = [{ width: 320, height: 240 }, { x: 5, y: 6 }, 1, [250, 1, 65536, 500]];
  expect([facts(), state.window.title, window.isVisible, [...state.icon.data]]).toEqual([windowed, 'Hangar', true, [255, 0, 0, 128]]);
  window.fullscreen = true;
  expect(facts()).toEqual([{ width: 1600, height: 900 }, { x: 1920, y: 0 }, 0, [-1, -1, -1, -1]]);
  window.fullscreen = false;
  expect([facts(), sizes]).toEqual([windowed, [320, 1600, 320]]);
  expect(() => (window.size = { width: 0, height: 9 })).toThrow(/width cannot be 0/);
  expect(() => window.setSizeLimits({ minWidth: 9, maxWidth: 8 })).toThrow(/maxWidth cannot be 8/);
  window.dispose();
  expect(() => window.show()).toThrow(/disposed/);
  expect(() => (new DesktopWindow({ fullscreen: true }).fullscreen = false)).toThrow(/cannot leave/);
  expect(() => new DesktopWindow({ width: 9999 })).toThrow(/No window with OpenGL ES 3.0.*driver/);
});

test('it raises its events, keeps its size while minimised, and is stepped until it should close', async () => {
  const { state, emit } = await installStandIn();
  const window = new DesktopWindow();
  const heard: unknown[] = [];
  for (const name of ['move', 'focus', 'blur', 'minimize', 'restore', 'resize', 'close'] as const) {
    window.on(name, (value) => heard.push(value ?? name));
  }
  emit('move', { x: 1, y: 2 });
  for (const type of ['focus', 'focusin', 'blur']) emit(type);
  for (const iconified of [true, false]) emit('iconify', { iconified });
  state.window.size = { width: 0, height: 0 };
  emit('quit');
  expect([heard, window.width]).toEqual([[{ x: 1, y: 2 }, 'focus', 'blur', 'minimize', 'restore', 'close'], 1280]);
  let frames = 0;
  while (window.step(() => (state.window.shouldClose = ++frames === 3)));
  expect([frames, window.shouldClose, window.step(() => frames++), frames]).toEqual([3, true, false, 3]);
});

describe('a page window', () => {
  test('shows once its page is drawn, and gives it its size, clicks and title', async () => {
    const html = `<title>Launcher</title><body style="background:green"><div ${at(0, 0, 50, 20, 'background:red')} onclick="this.style.background = 'blue'"></div>`;
    const { page, view, pixel, emit, until } = await openPage(html, 2);
    expect(page.window.isVisible).toBe(false);
    await until(() => page.window.isVisible);
    expect([pixel(99, 39), pixel(100, 39), pixel(99, 40), page.window.title]).toEqual([RED, GREEN, GREEN, 'Launcher']);
    for (const type of ['mousemove', 'mousedown', 'mouseup']) emit(type, { x: 45, y: 15, button: 0 });
    page.window.size = { width: 120, height: 100 };
    await until(() => `${pixel(99, 39)}` === `${BLUE}`);
    expect(await view.evaluate('[innerWidth, innerHeight, devicePixelRatio]')).toEqual([120, 100, 2]);
  });

  test('types no plain letter for AltGr, and gets the shortcuts of Command', async () => {
    const { view, emit, until } = await openPage('<input id="field" autofocus><script>var log = []; onkeydown = (e) => void (e.metaKey && log.push(e.key))</script>');
    await until(() => view.hasInputFocus);
    for (const type of ['keydown', 'keyup']) emit(type, { which: KEY.Q, key: 'q', charCode: 0, altKey: true, ctrlKey: true });
    emit('keydown', { which: KEY.Meta, key: null, metaKey: true });
    emit('keyup', { which: KEY.Meta, key: null });
    emit('keyup', { which: KEY.A, key: 'a', charCode: 0 });
    emit('keydown', { which: KEY.Q, key: 'q', charCode: 113 });
    emit('keyup', { which: KEY.Q, key: 'q', charCode: 0 });
    expect(await view.evaluate('[field.value, log]')).toEqual(['q', ['Meta', 'a']]);
  });

  test("keeps a select's keys from the game", async () => {
    const { view, emit, keys } = await openPage('<select id="list"><option>a<option>b</select>');
    for (const call of ['focus', 'blur']) {
      await view.evaluate(`list.${call}()`);
      for (const type of ['keydown', 'keyup']) emit(type, { which: KEY.Down, key: null });
      expect(keys).toEqual(call === 'focus' ? [] : ['down ArrowDown', 'up ArrowDown']);
    }
  });

  test('gives its page the gamepads, in the standard layout', async () => {
    const { view, state, emit, until } = await openPage('<script>addEventListener("gamepadconnected", () => {})</script>');
    await view.ready;
    state.pad = { buttons: Array.from({ length: 15 }, (_, i) => +(i === 0 || i === 12)), axes: [0.5, 0, 0, 0, -1, 1] };
    emit('joystick');
    const read = 'navigator.getGamepads().filter(Boolean).map((pad) => [pad.axes[0], ...pad.buttons.flatMap((b, i) => (b.value ? i : []))]).join()';
    await until(async () => (await view.evaluate(read)) === '0.5,0,7,15');
  });
});
