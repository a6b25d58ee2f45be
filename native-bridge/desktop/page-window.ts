/** A window that shows one page, with no 3D engine. */
import type { Backend } from '../../src/backend/contract.js';
import { webglDevice } from '../../src/gpu/webgl-device.js';
import { linkProgram } from '../../src/gpu/webgl/link.js';
import type { EngineAdapter } from '../../src/scene/engine.js';
import { Stage } from '../../src/scene/stage.js';
import type { ViewOptions } from '../../src/view/options.js';
import { View } from '../../src/view/view.js';
import type { WindowOptions } from './open-window.js';
import type { InputTarget } from './window-input.js';
import { DesktopWindow, type WindowBackend } from './window.js';

export type PageWindowOptions = WindowOptions &
  Pick<
    ViewOptions,
    'url' | 'html' | 'request' | 'userAgent' | 'background' | 'scripts' | 'accelerated' | 'loadTimeout'
  >;

/** One triangle over the window. The view has the window's pixels, so none is filtered. */
const VERTEX = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`;
const FRAGMENT = `#version 300 es
precision highp float;
uniform sampler2D page;
uniform int lift;
out vec4 color;
void main() {
  ivec2 size = textureSize(page, 0);
  color = texelFetch(page, clamp(ivec2(gl_FragCoord.xy) - ivec2(0, lift - size.y), ivec2(0), size - 1), 0);
}`;

/** The window shows once the page is ready, has the page's title unless it is given one, and resizes the page. */
export class PageWindow {
  readonly window: DesktopWindow;
  readonly view: View;
  readonly #stage: Stage;
  readonly #program: WebGLProgram;
  readonly #lift: WebGLUniformLocation | null;
  #picture: WebGLTexture | null = null;

  constructor(backend: Backend & WindowBackend, options: PageWindowOptions) {
    const { url, html, request, userAgent, background, scripts, accelerated, loadTimeout, ...rest } = options;
    const window = (this.window = new DesktopWindow({ msaa: 0, ...rest, visible: false }));
    const { gl } = window;
    const show = (texture: WebGLTexture | null): void => void (this.#picture = texture);
    // With no camera and no mesh, a stage asks nothing else of an engine.
    const engine: Partial<EngineAdapter> = {
      device: webglDevice(gl),
      restoreState() {},
      watchContext: () => () => {},
      readCamera: () => false,
      readPasses: () => [],
      createTexture: () => ({ texture: null, srgb: false, show, dispose: () => show(null) }),
    };
    this.#stage = new Stage(engine as EngineAdapter, backend, Infinity, Infinity);
    const page = { url, html, request, userAgent, background, scripts, accelerated, loadTimeout };
    try {
      this.#program = linkProgram(this.#stage.driver.state, { vertex: VERTEX, fragment: FRAGMENT });
      this.#lift = gl.getUniformLocation(this.#program, 'lift');
      this.view = new View(this.#stage, { ...page, ...this.#pageSize(), deviceScale: window.pixelRatio });
    } catch (error) {
      this.dispose();
      throw error;
    }
    const { view } = this;
    window.connect(inputOf(view), backend);
    window.on('resize', () => {
      const { width, height } = this.#pageSize();
      view.resize(width, height);
      view.deviceScale = window.pixelRatio;
    });
    window.on('focus', () => view.focus());
    window.on('blur', () => view.blur());
    view.on('cursor', (cursor) => window.setCursor(cursor));
    if (options.title === undefined) view.on('title', (title) => (window.title = title));
    view.focus();
    // A failure is reported by `view.ready` and by `run`.
    if (options.visible !== false) window.showWhenReady(view).catch(() => {});
  }

  /** One frame, for a loop of your own. Returns false once the window should close. */
  step(): boolean {
    return this.window.step((time) => this.#draw(time));
  }

  /** Runs until the user closes the window or `window.close()` is called. Rejects if the page does not load. */
  async run(): Promise<void> {
    await this.view.ready;
    await this.window.run((time) => this.#draw(time));
  }

  dispose(): void {
    if (!this.#stage.disposed) this.#stage.dispose();
    this.window.dispose();
  }

  #pageSize(): { width: number; height: number } {
    const { width, height, pixelRatio } = this.window;
    return { width: Math.ceil(width / pixelRatio), height: Math.ceil(height / pixelRatio) };
  }

  #draw(time: number): void {
    const { gl, width, height } = this.window;
    this.#stage.update(time);
    if (!this.#picture) return;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, width, height);
    gl.disable(gl.SCISSOR_TEST);
    gl.disable(gl.BLEND);
    gl.bindVertexArray(null);
    gl.useProgram(this.#program);
    gl.uniform1i(this.#lift, height);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, this.#picture);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}

/** All input goes to the view. Its keys still reach the app, unless the page takes them. */
const inputOf = (view: View): InputTarget => ({
  input: {
    onCursor() {},
    focused: view,
    pointer: (input) => (view.sendPointer(input), true),
    wheel: (input) => view.sendWheel(input),
    key: (input) => view.sendKey(input),
  },
});
