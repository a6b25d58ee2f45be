/** The part of glfw-raub and webgl-raub that the window uses. They are optional, so their own types may be absent. */
import type { Modifiers } from '../../src/backend/contract.js';

export interface GLFWEvent extends Modifiers {
  x: number;
  y: number;
  button?: number;
  /** A hundred for each notch of the wheel, positive up and to the left. */
  deltaX: number;
  deltaY: number;
  /** GLFW's key code, until the window's `emit` replaces it. */
  which: number;
  /** The key's name in the user's layout, unshifted. */
  key: string | null;
  charCode: number;
  repeat: boolean;
}

export interface GLFWWindow {
  readonly handle: number;
  /** Of the framebuffer. */
  readonly width: number;
  readonly height: number;
  /** In the screen coordinates that mouse events use. */
  readonly innerWidth: number;
  readonly shouldClose: boolean;
  title: string;
  emit(type: string, event: GLFWEvent): void;
  drawWindow(frame: () => void): void;
  destroy(): void;
}

export interface GLFW {
  Window: new (options: object) => GLFWWindow;
  CLIENT_API: number;
  OPENGL_ES_API: number;
  windowHint(hint: number, value: number): void;
  createStandardCursor(shape: number): number | null;
  setCursor(window: number, cursor: number | null): void;
  getClipboardString(window: number): string;
  setClipboardString(window: number, text: string): void;
}

export interface WebGLPackage {
  init(): void;
  useWebGL2(): void;
}

/** GLFW's standard cursors are numbered from this, in the order of the patterns. */
const FIRST_SHAPE = 0x36001;
const SHAPES = [
  /^default$/,
  /text$/,
  /^(crosshair|cell)$/,
  /^(pointer|grab)$/,
  /^(e|w|ew|col)-resize$/,
  /^(n|s|ns|row)-resize$/,
  /^(nw|se|nwse)-resize$/,
  /^(ne|sw|nesw)-resize$/,
  /^(move|all-scroll|grabbing)$/,
  /^(not-allowed|no-drop)$/,
];

/** The GLFW cursor shape that is nearest to a CSS cursor. */
export const cursorShape = (keyword: string): number =>
  FIRST_SHAPE +
  Math.max(
    0,
    SHAPES.findIndex((shape) => shape.test(keyword)),
  );
