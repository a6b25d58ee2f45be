/** Stands in for the GLFW and WebGL packages, whose installers download binaries. It follows their source, over a real context. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Glfw } from '../../../native-bridge/desktop/glfw.js';
import { createTestGL } from '../../support/ultralight.js';

const SHAPES = {
  raub: {
    'glfw-raub/index.js': 'module.exports = Object.assign(standIn.glfw, { Window: standIn.Window })',
    'webgl-raub/index.js': 'module.exports = standIn.webgl',
  },
  'node-3d': {
    '@node-3d/glfw/index.js': 'export const { glfw, Window } = standIn',
    '@node-3d/webgl/index.js': 'export const { webgl } = standIn',
  },
};

/** Installs the packages in a new working directory, until the test ends. `ratio` is buffer px for a screen coordinate. */
export async function installStandIn({ shape = 'raub' as keyof typeof SHAPES, ratio = 1, platform = 'linux' } = {}) {
  const gl = await createTestGL(400, 300);
  const state = { hints: {} as Record<number, number>, limits: [] as number[], icon: null as any, pad: null as any, window: null as any };
  const glfw = {
    windowHint: (hint: number, value: number) => (state.hints[hint] = value),
    getWindowAttrib: (_, name: number) => state.hints[name],
    setWindowAttrib: (_, name: number, value: number) => (state.hints[name] = value),
    getWindowContentScale: () => ({ xscale: ratio }),
    setWindowSizeLimits: (_, ...limits: number[]) => (state.limits = limits),
    setWindowIcon: (_, icon) => (state.icon = icon),
    createStandardCursor: (cursor: number) => cursor,
    setCursor() {},
    getGamepadName: () => 'Pad',
    getGamepadState: (id: number) => (id === 2 ? state.pad : null),
  };
  class Window {
    handle = 1;
    shouldClose = false;
    pos = { x: 30, y: 40 };
    title: string;
    /** As in the package, it is worked out before the ratio is known. */
    width: number;
    #size: { width: number; height: number };
    constructor(readonly options: any) {
      state.hints = { [Glfw.Visible]: 1, [Glfw.Decorated]: Number(options.decorated ?? true) };
      options.onBeforeWindow();
      const { [Glfw.ClientAPI]: api, [Glfw.Profile]: profile } = state.hints;
      const isCore = api === Glfw.OpenGL && profile === Glfw.CoreProfile && options.major * 10 + options.minor >= 32;
      if ((platform === 'darwin' && !isCore) || options.width > 9000) throw new Error("Can't create GLFW window");
      this.#size = { width: (this.width = options.width ?? 1280), height: options.height ?? 720 };
      this.title = options.title;
      state.window = this;
    }
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
      this.emit('resize', this.framebufferSize);
    }
    get framebufferSize() {
      return { width: this.#size.width * ratio, height: this.#size.height * ratio };
    }
    getCurrentMonitor = () => ({ pos_x: 1920, pos_y: 0, width: 1600, height: 900 });
    emit(_type: string, event: any) {
      event.which = 0;
    }
    drawWindow = (frame: () => void) => frame();
    show = () => (state.hints[Glfw.Visible] = 1);
    hide = () => (state.hints[Glfw.Visible] = 0);
    destroy() {}
  }
  Object.assign(globalThis, { standIn: { glfw, Window, webgl: Object.assign(gl, { init() {}, useWebGL2() {} }) } });
  const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
  for (const [path, source] of Object.entries(SHAPES[shape])) {
    const home = join(folder, 'node_modules', path, '..');
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, 'package.json'), JSON.stringify({ type: shape === 'raub' ? 'commonjs' : 'module', exports: './index.js' }));
    writeFileSync(join(home, 'index.js'), source);
  }
  const [cwd, real] = [process.cwd(), process.platform];
  process.chdir(folder);
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => {
    process.chdir(cwd);
    Object.defineProperty(process, 'platform', { value: real });
    rmSync(folder, { recursive: true });
  });
  const emit = (type: string, event: object = {}) => state.window.emit(type, { ...event });
  const pixel = (x: number, y: number) => {
    const bytes = new Uint8Array(4);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.readPixels(x, state.window.framebufferSize.height - 1 - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return [...bytes];
  };
  return { state, gl, emit, pixel };
}
