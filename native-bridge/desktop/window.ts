import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { HolopaneError } from '../../src/base/errors.js';
import type { Bitmap } from '../../src/bitmap/bitmap.js';
import type { GamepadInput } from '../../src/remote/gamepads.js';
import type { Clipboard } from '../ultralight/options.js';
import { createSurface, type Surface } from './canvas.js';
import { findGamepads, readGamepad } from './gamepads.js';
import { cursorShape, Glfw, type GLFW, type GLFWEvent, type GLFWWindow, loadWindowPackages } from './glfw.js';
import type { Point, Size } from './glfw.js';
import { checkWhole, openWindow, type SizeLimits, type WindowOptions } from './open-window.js';
import { type InputEvents, type InputTarget, WindowInput } from './window-input.js';

/** Input comes here only if no view took it. Its positions, and `resize`, are in pixels of the drawing buffer. */
export interface WindowEvents extends InputEvents {
  resize: { width: number; height: number };
  move: Point;
  focus: void;
  blur: void;
  minimize: void;
  restore: void;
  /** The user has closed the window. */
  close: void;
}

/** What a window gives a backend. */
export interface WindowBackend {
  clipboard: Clipboard;
  setGamepads?(gamepads: (GamepadInput | null)[]): void;
}

/** A window with a WebGL2 context, from the GLFW and WebGL packages of Node 3D. */
export class DesktopWindow implements Surface {
  readonly gl: WebGL2RenderingContext;
  readonly canvas: HTMLCanvasElement;
  /** The system's clipboard. */
  readonly clipboard: Clipboard;
  readonly #glfw: GLFW;
  readonly #window: GLFWWindow;
  readonly #events = new EventEmitter();
  readonly #input = new WindowInput((name, event) => this.#events.emit(name, event));
  readonly #cursors = new Map<number, number | null>();
  readonly #isExclusive: boolean;
  /** The drawing buffer, with its px for each screen coordinate and for each CSS px. */
  #buffer = { width: 1, height: 1, toBuffer: 1, pixelRatio: 1 };
  #limits: SizeLimits = {};
  /** What to go back to, while the window covers the screen. */
  #windowed: { size: Size; pos: Point; frame: boolean } | undefined;
  #backend: WindowBackend | undefined;
  #gamepads: number[] = [];
  #showsAfterFrame = false;
  #isClosed = false;
  #isRunning = false;

  constructor(options: WindowOptions = {}) {
    const { width, height, position, icon, visible = true, minWidth, minHeight, maxWidth, maxHeight } = options;
    checkWhole(1, { minWidth, minHeight, maxWidth, maxHeight });
    checkWhole(0, { width: width && Math.round(width), height: height && Math.round(height) });
    const packages = loadWindowPackages();
    const glfw = (this.#glfw = packages.glfw);
    const window = (this.#window = openWindow(packages, options));
    this.#isExclusive = !!options.fullscreen;
    this.#measure();
    ({ gl: this.gl, canvas: this.canvas } = createSurface(packages.webgl, () => this.#buffer));
    this.clipboard = {
      read: () => (this.#isClosed ? '' : glfw.getClipboardString(window.handle)),
      write: (text) => void (this.#isClosed || glfw.setClipboardString(window.handle, text)),
    };
    // Listeners would get a key only after `emit` has dropped its GLFW code.
    const emit = window.emit.bind(window);
    window.emit = (type, event) => {
      const original = { ...event };
      emit(type, event);
      this.#hear(type, original);
    };
    if (minWidth || minHeight || maxWidth || maxHeight) this.setSizeLimits({ minWidth, minHeight, maxWidth, maxHeight });
    if (icon) this.setIcon(icon);
    if (position) this.position = position;
    if (position && visible) this.show();
  }

  /** The width of the drawing buffer. */
  get width(): number {
    return this.#buffer.width;
  }

  /** The height of the drawing buffer. */
  get height(): number {
    return this.#buffer.height;
  }

  /** Pixels of the drawing buffer for each CSS px. */
  get pixelRatio(): number {
    return this.#buffer.pixelRatio;
  }

  get title(): string {
    return this.#window.title;
  }

  set title(text: string) {
    this.#live.title = String(text);
  }

  /** Without the frame, in screen coordinates. */
  get size(): Size {
    return this.#live.size;
  }

  set size({ width, height }: Size) {
    checkWhole(1, { width: width ?? NaN, height: height ?? NaN });
    this.#live.size = { width, height };
  }

  /** Of the top left corner inside the frame, in screen coordinates. */
  get position(): Point {
    return this.#live.pos;
  }

  set position({ x, y }: Point) {
    checkWhole(-(2 ** 16), { x: x ?? NaN, y: y ?? NaN });
    this.#live.pos = { x, y };
  }

  /** Whether it has a title bar and borders. */
  get frame(): boolean {
    return this.#windowed?.frame ?? this.#is(Glfw.Decorated);
  }

  set frame(value: boolean) {
    if (this.#windowed) this.#windowed.frame = value;
    else this.#glfw.setWindowAttrib(this.#live.handle, Glfw.Decorated, Number(value));
  }

  /** Setting it makes the window cover its screen without a frame. The context stays, with all that is in it. */
  get fullscreen(): boolean {
    return this.#isExclusive || !!this.#windowed;
  }

  set fullscreen(value: boolean) {
    if (!!value === this.fullscreen) return;
    if (this.#isExclusive) {
      const cause = 'A window that was opened with `fullscreen` cannot leave it: the GLFW package would lose its context.';
      throw new HolopaneError('bad-option', cause, 'Open it without, and set `window.fullscreen = true`.');
    }
    const window = this.#live;
    const before = this.#windowed;
    if (before) {
      this.#windowed = undefined;
      this.frame = before.frame;
      Object.assign(window, { size: before.size, pos: before.pos });
      this.#applyLimits(this.#limits);
      return;
    }
    const screen = window.getCurrentMonitor();
    if (!screen) throw new HolopaneError('bad-option', 'The window is on no screen.', 'Move it onto one first.');
    const windowed = { size: window.size, pos: window.pos, frame: this.frame };
    this.#applyLimits({});
    this.frame = false;
    this.#windowed = windowed;
    Object.assign(window, { pos: { x: screen.pos_x, y: screen.pos_y }, size: { width: screen.width, height: screen.height } });
  }

  get isVisible(): boolean {
    return this.#is(Glfw.Visible);
  }

  get isFocused(): boolean {
    return this.#is(Glfw.Focused);
  }

  get isMinimized(): boolean {
    return this.#is(Glfw.Iconified);
  }

  get isMaximized(): boolean {
    return this.#is(Glfw.Maximized);
  }

  /** Whether the user has closed the window, or it is disposed of. */
  get shouldClose(): boolean {
    return this.#isClosed || !!this.#window.shouldClose;
  }

  setSizeLimits({ minWidth, minHeight, maxWidth, maxHeight }: SizeLimits): void {
    checkWhole(1, { minWidth, minHeight });
    checkWhole(minWidth ?? 1, { maxWidth });
    checkWhole(minHeight ?? 1, { maxHeight });
    this.#limits = { minWidth, minHeight, maxWidth, maxHeight };
    if (!this.#windowed) this.#applyLimits(this.#limits);
  }

  setIcon(icon: Bitmap): void {
    if (process.platform === 'darwin') {
      throw new HolopaneError('bad-option', 'A window has no icon on macOS.', "Put it into the app's bundle there.");
    }
    this.#glfw.setWindowIcon(this.#live.handle, { width: icon.width, height: icon.height, data: icon.toRGBA(), noflip: true });
  }

  show(): void {
    this.#live.show();
  }

  hide(): void {
    this.#showsAfterFrame = false;
    this.#live.hide();
  }

  /** Shows a window that was opened with `visible: false`, after the first frame that has these views in it. */
  async showWhenReady(...views: { ready: Promise<unknown> }[]): Promise<void> {
    await Promise.all(views.map((view) => view.ready));
    this.#showsAfterFrame = true;
  }

  focus(): void {
    this.#glfw.focusWindow(this.#live.handle);
  }

  minimize(): void {
    this.#live.iconify();
  }

  maximize(): void {
    this.#glfw.maximizeWindow(this.#live.handle);
  }

  /** Undoes `minimize` or `maximize`. */
  restore(): void {
    this.#live.restore();
  }

  /** Gives the mouse, wheel and keys to a Holopane and shows its cursors. The backend gets the clipboard and gamepads. */
  connect(ui: InputTarget, backend?: WindowBackend): void {
    this.#input.target = ui;
    ui.input.onCursor = (cursor) => this.setCursor(cursor ?? 'default');
    if (!backend) return;
    this.#backend = backend;
    backend.clipboard = this.clipboard;
    this.#gamepads = findGamepads(this.#glfw);
  }

  /** Returns the function that unsubscribes. */
  on<Name extends keyof WindowEvents>(name: Name, listener: (event: WindowEvents[Name]) => void): () => void {
    this.#events.on(name, listener);
    return () => void this.#events.off(name, listener);
  }

  /** Shows the system's cursor that is nearest to a CSS cursor. */
  setCursor(keyword: string): void {
    if (this.#isClosed) return;
    const shape = cursorShape(keyword);
    if (!this.#cursors.has(shape)) this.#cursors.set(shape, this.#glfw.createStandardCursor(shape));
    this.#glfw.setCursor(this.#window.handle, this.#cursors.get(shape) ?? null);
  }

  /**
   * One frame, for a loop of your own: takes the events, calls `frame` and shows what it drew. Returns false once the
   * window should close. Let Node's event loop run between frames, or pages get no files.
   */
  step(frame: (timeMs: number) => void): boolean {
    if (this.shouldClose) return false;
    const shows = this.#showsAfterFrame;
    this.#window.drawWindow(() => {
      if (this.#gamepads.length) this.#sendGamepads();
      frame(performance.now());
    });
    if (shows && this.#showsAfterFrame && !this.#isClosed) this.show();
    if (shows) this.#showsAfterFrame = false;
    return !this.shouldClose;
  }

  /** Calls `frame` once for each refresh, until the user closes the window or `close` is called. */
  async run(frame: (timeMs: number) => void): Promise<void> {
    this.#isRunning = true;
    try {
      while (this.#isRunning && this.step(frame)) await setImmediate();
    } finally {
      this.#isRunning = false;
    }
  }

  /** Makes `run` return. The context lives until `dispose`. */
  close(): void {
    this.#isRunning = false;
  }

  /** Destroys the window and its context. Call it after `run` has returned, and after the engine is disposed of. */
  dispose(): void {
    if (!this.#isClosed) this.#window.destroy();
    this.#isClosed = true;
  }

  /** GLFW would crash on the handle of a window that is gone. */
  get #live(): GLFWWindow {
    if (this.#isClosed) throw new HolopaneError('disposed', 'The window has been disposed of.', 'Open a new one.');
    return this.#window;
  }

  #is(attribute: number): boolean {
    return !this.#isClosed && !!this.#glfw.getWindowAttrib(this.#window.handle, attribute);
  }

  #applyLimits({ minWidth, minHeight, maxWidth, maxHeight }: SizeLimits): void {
    // GLFW ignores a pair of which one is left out.
    const [least, most] = [minWidth || minHeight ? 1 : Glfw.DontCare, maxWidth || maxHeight ? 2 ** 16 : Glfw.DontCare];
    this.#glfw.setWindowSizeLimits(this.#live.handle, minWidth ?? least, minHeight ?? least, maxWidth ?? most, maxHeight ?? most);
  }

  /** The package's own `width` is wrong on a dense screen. Returns whether there is a buffer: minimised, there may be none. */
  #measure(): boolean {
    const { framebufferSize, size, handle } = this.#window;
    if (!framebufferSize.width || !framebufferSize.height) return false;
    const toBuffer = framebufferSize.width / size.width;
    // On Windows and X11 a screen coordinate is a pixel, whatever the system's scale.
    const pixelRatio = Math.max(toBuffer, this.#glfw.getWindowContentScale?.(handle).xscale ?? 1);
    this.#buffer = { ...framebufferSize, toBuffer, pixelRatio };
    return true;
  }

  #sendGamepads(): void {
    this.#backend?.setGamepads?.(this.#gamepads.map((id) => readGamepad(this.#glfw, id)));
  }

  #hear(type: string, event: GLFWEvent): void {
    const events = this.#events;
    if (type === 'resize') {
      if (this.#measure()) events.emit('resize', { width: this.width, height: this.height });
    } else if (type === 'joystick') {
      this.#gamepads = findGamepads(this.#glfw);
      this.#sendGamepads();
    } else if (type === 'wresize') this.#measure();
    else if (type === 'move') events.emit('move', { x: event.x, y: event.y });
    else if (type === 'focus' || type === 'blur') events.emit(type);
    else if (type === 'iconify') events.emit(event.iconified ? 'minimize' : 'restore');
    else if (type === 'quit') events.emit('close');
    else this.#input.route(type, event, this.#buffer.toBuffer, this.pixelRatio);
  }
}
