import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { KeyInput, PointerInput, WheelInput } from '../../src/backend/contract.js';
import type { Clipboard } from '../ultralight/options.js';
import { requirePeer } from '../sdk/peers.js';
import { createSurface, type Surface } from './canvas.js';
import { keyFromGLFW } from './glfw-keys.js';
import { cursorShape, type GLFW, type GLFWEvent, type GLFWWindow, type WebGLPackage } from './glfw.js';

export interface WindowOptions {
  title?: string;
  /** Default 1280 by 720. */
  width?: number;
  height?: number;
  /** Default true. */
  vsync?: boolean;
  /** Samples a pixel. Default 4. */
  msaa?: number;
  fullscreen?: boolean;
}

/** Input comes here only if no view took it. Positions and sizes are in pixels of the drawing buffer. */
export interface WindowEvents {
  pointer: PointerInput;
  wheel: WheelInput;
  key: KeyInput;
  resize: { width: number; height: number };
}

/** The `Holopane` of either engine. */
export interface InputTarget {
  readonly input: {
    onCursor: (cursor: string | null) => void;
    readonly focused: { readonly hasInputFocus: boolean } | null;
    pointer(input: PointerInput): boolean;
    wheel(input: WheelInput): boolean;
    key(input: KeyInput): boolean;
  };
}

const POINTER_TYPES: Record<string, PointerInput['type']> = {
  mousemove: 'move',
  mousedown: 'down',
  mouseup: 'up',
  mouseleave: 'leave',
};

/** A window with a WebGL2 context, from the glfw-raub and webgl-raub packages. */
export class DesktopWindow implements Surface {
  readonly gl: WebGL2RenderingContext;
  readonly canvas: HTMLCanvasElement;
  /** The system's clipboard. */
  readonly clipboard: Clipboard;
  readonly #glfw = requirePeer<GLFW>('glfw-raub', 'A desktop window');
  readonly #window: GLFWWindow;
  readonly #events = new EventEmitter();
  readonly #cursors = new Map<number, number | null>();
  /** The keys that the game saw go down, by code. It must see them go up too. */
  readonly #held = new Set<string | undefined>();
  #target: InputTarget | undefined;
  #isClosed = false;
  #isRunning = false;

  constructor({ title = 'Holopane', vsync = true, msaa = 4, ...options }: WindowOptions = {}) {
    const glfw = this.#glfw;
    const webgl = requirePeer<WebGLPackage>('webgl-raub', 'A desktop window');
    // WebGL2 is OpenGL ES 3.0, down to its shader language and its sRGB rules.
    const onBeforeWindow = (): void => glfw.windowHint(glfw.CLIENT_API, glfw.OPENGL_ES_API);
    const window = (this.#window = new glfw.Window({
      ...options,
      title,
      vsync,
      msaa,
      major: 3,
      minor: 0,
      onBeforeWindow,
    }));
    webgl.init();
    webgl.useWebGL2();
    const size = (): WindowEvents['resize'] => ({ width: window.width, height: window.height });
    ({ gl: this.gl, canvas: this.canvas } = createSurface(webgl as unknown as WebGL2RenderingContext, size));
    this.clipboard = {
      read: () => (this.#isClosed ? '' : glfw.getClipboardString(window.handle)),
      write: (text) => void (this.#isClosed || glfw.setClipboardString(window.handle, text)),
    };
    // Listeners would get a key only after `emit` has dropped its GLFW code.
    const emit = window.emit.bind(window);
    window.emit = (type, event) => {
      const original = { ...event };
      emit(type, event);
      if (type === 'resize') this.#events.emit('resize', size());
      else this.#route(type, original);
    };
  }

  /** The width of the drawing buffer. */
  get width(): number {
    return this.#window.width;
  }

  /** The height of the drawing buffer. */
  get height(): number {
    return this.#window.height;
  }

  /** Gives the mouse, wheel and keys to a Holopane, shows its pages' cursors, and lends the backend the clipboard. */
  connect(ui: InputTarget, backend?: { clipboard: Clipboard }): void {
    this.#target = ui;
    ui.input.onCursor = (cursor) => this.setCursor(cursor ?? 'default');
    if (backend) backend.clipboard = this.clipboard;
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

  /** Calls `frame` once for each refresh, until the user closes the window or `close` is called. */
  async run(frame: (timeMs: number) => void): Promise<void> {
    const draw = (): void => frame(performance.now());
    this.#isRunning = true;
    try {
      while (this.#isRunning && !this.#isClosed && !this.#window.shouldClose) {
        this.#window.drawWindow(draw);
        await setImmediate();
      }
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

  #route(type: string, event: GLFWEvent): void {
    const input = this.#target?.input;
    const { altKey, ctrlKey, metaKey, shiftKey } = event;
    const ratio = this.width / this.#window.innerWidth;
    const place = { x: event.x * ratio, y: event.y * ratio, altKey, ctrlKey, metaKey, shiftKey };
    if (type in POINTER_TYPES) {
      const pointer = { ...place, type: POINTER_TYPES[type], button: event.button };
      if (!input?.pointer(pointer)) this.#events.emit('pointer', pointer);
    } else if (type === 'wheel') {
      const wheel = { ...place, deltaX: 0 - event.deltaX, deltaY: 0 - event.deltaY };
      if (!input?.wheel(wheel)) this.#events.emit('wheel', wheel);
    } else if (type === 'keydown' || type === 'keyup') {
      const text = event.charCode ? String.fromCodePoint(event.charCode) : (event.key ?? '');
      const key = keyFromGLFW(type === 'keydown' ? 'down' : 'up', event.which, { ...event, text });
      const isTyping = input?.focused?.hasInputFocus;
      const wasHeld = this.#held.delete(key.code);
      input?.key(key);
      if (key.type === 'down' && (wasHeld || !isTyping)) this.#held.add(key.code);
      if (!isTyping || (wasHeld && key.type === 'up')) this.#events.emit('key', key);
    }
  }
}
