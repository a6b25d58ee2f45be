/** The part of the GLFW and WebGL packages that the window uses. They are optional, so their own types may be absent. */
import type { Modifiers } from '../../src/backend/contract.js';
import { HolopaneError } from '../../src/base/errors.js';
import { hasPeer, requirePeer } from '../sdk/peers.js';

export type Size = { width: number; height: number };
export type Point = { x: number; y: number };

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
  iconified?: boolean;
}

export interface GLFWWindow {
  readonly handle: number;
  readonly framebufferSize: Size;
  /** These two are in the screen coordinates that mouse events use. */
  size: Size;
  pos: Point;
  readonly shouldClose: boolean;
  title: string;
  getCurrentMonitor(): (Size & { pos_x: number; pos_y: number }) | null;
  emit(type: string, event: GLFWEvent): void;
  drawWindow(frame: () => void): void;
  show(): void;
  hide(): void;
  iconify(): void;
  restore(): void;
  destroy(): void;
}

export interface GLFW {
  windowHint(hint: number, value: number): void;
  getWindowAttrib(window: number, attribute: number): number;
  setWindowAttrib(window: number, attribute: number, value: number): void;
  getWindowContentScale?(window: number): { xscale: number };
  setWindowSizeLimits(window: number, minWidth: number, minHeight: number, maxWidth: number, maxHeight: number): void;
  setWindowIcon(window: number, icon: Size & { data: Uint8Array; noflip: boolean }): void;
  maximizeWindow(window: number): void;
  focusWindow(window: number): void;
  createStandardCursor(shape: number): number | null;
  setCursor(window: number, cursor: number | null): void;
  getClipboardString(window: number): string;
  setClipboardString(window: number, text: string): void;
  getGamepadName(id: number): string;
  getGamepadState?(id: number): { buttons: number[]; axes: number[] } | null;
}

export interface WindowPackages {
  names: string;
  glfw: GLFW;
  Window: new (options: object) => GLFWWindow;
  webgl: WebGL2RenderingContext & { init(): void; useWebGL2(): void };
}

/** From glfw3.h. */
export const Glfw = {
  DontCare: -1,
  Focused: 0x20001,
  Iconified: 0x20002,
  Visible: 0x20004,
  Decorated: 0x20005,
  Maximized: 0x20008,
  ClientAPI: 0x22001,
  ForwardCompatible: 0x22006,
  Profile: 0x22008,
  OpenGL: 0x30001,
  OpenGLES: 0x30002,
  CoreProfile: 0x32001,
} as const;

/** Loads the two packages under their present names, which are ES modules, or else under their former ones. */
export function loadWindowPackages(): WindowPackages {
  const load = <T>(name: string): T => requirePeer<T>(name, 'A desktop window');
  if (hasPeer('@node-3d/glfw')) {
    const { glfw, Window } = load<WindowPackages>('@node-3d/glfw');
    return { names: '@node-3d/glfw and @node-3d/webgl', glfw, Window, webgl: load<WindowPackages>('@node-3d/webgl').webgl };
  }
  if (!hasPeer('glfw-raub')) {
    const remedy = 'Run `npm install @node-3d/glfw @node-3d/webgl`, or before Node 24.13 `npm install glfw-raub webgl-raub`.';
    throw new HolopaneError('missing-package', 'A desktop window needs a GLFW package, and found none.', remedy);
  }
  const glfw = load<GLFW & WindowPackages>('glfw-raub');
  return { names: 'glfw-raub and webgl-raub', glfw, Window: glfw.Window, webgl: load('webgl-raub') };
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
