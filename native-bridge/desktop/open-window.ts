/** A window's options, and how the GLFW package is asked for it. */
import { HolopaneError } from '../../src/base/errors.js';
import type { Bitmap } from '../../src/bitmap/bitmap.js';
import { adaptCoreProfile } from './core-profile.js';
import { Glfw, type GLFWWindow, type Point, type WindowPackages } from './glfw.js';

/** In screen coordinates. One that is left out is no limit. */
export interface SizeLimits {
  minWidth?: number;
  minHeight?: number;
  maxWidth?: number;
  maxHeight?: number;
}

export interface WindowOptions extends SizeLimits {
  title?: string;
  /** In screen coordinates. Default 1280 by 720. */
  width?: number;
  height?: number;
  /** Default: where the system puts it. */
  position?: Point;
  /** Default true. */
  vsync?: boolean;
  /** Samples a pixel. Default 4. */
  msaa?: number;
  /** Takes the screen over for good, in the video mode that is nearest to the size. */
  fullscreen?: boolean;
  /** Whether it has a title bar and borders. Default true. */
  frame?: boolean;
  /** Default true. */
  resizable?: boolean;
  /** Default true. See `showWhenReady`. */
  visible?: boolean;
  icon?: Bitmap;
}

export function checkWhole(least: number, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= 2 ** 16)) continue;
    throw new HolopaneError('bad-option', `A window's ${name} cannot be ${value}.`, `Give a whole number from ${least} to 65536.`);
  }
}

/** WebGL2 is OpenGL ES 3.0, down to its shader language and its sRGB rules. Only macOS lacks that. */
export function openWindow({ glfw, Window, webgl }: WindowPackages, options: WindowOptions): GLFWWindow {
  const { title = 'Holopane', vsync = true, msaa = 4, frame, visible = true, icon: _, ...rest } = options;
  const isMac = process.platform === 'darwin';
  const onBeforeWindow = (): void => {
    glfw.windowHint(Glfw.ClientAPI, isMac ? Glfw.OpenGL : Glfw.OpenGLES);
    glfw.windowHint(Glfw.Visible, Number(visible && !options.position));
    if (!isMac) return;
    glfw.windowHint(Glfw.Profile, Glfw.CoreProfile);
    glfw.windowHint(Glfw.ForwardCompatible, 1);
  };
  const [major, minor] = isMac ? [4, 1] : [3, 0];
  let window: GLFWWindow;
  try {
    window = new Window({ decorated: frame, ...rest, title, vsync, msaa, major, minor, onBeforeWindow });
  } catch (cause) {
    const problem = `No window with OpenGL ${isMac ? '4.1' : 'ES 3.0'} could be opened (${(cause as Error).message}).`;
    throw new HolopaneError('no-gl', problem, 'Check that there is a display, and update the graphics driver.', { cause });
  }
  webgl.init();
  webgl.useWebGL2();
  if (isMac) adaptCoreProfile(webgl);
  return window;
}

