/** `holopane/desktop`: a window, or a context without one, for three and Babylon in Node. */
export type { Surface } from './canvas.js';
export { keyFromGLFW } from './glfw-keys.js';
export { createHeadless, type GLPackage } from './headless.js';
export type { SizeLimits, WindowOptions } from './open-window.js';
export { PageWindow, type PageWindowOptions } from './page-window.js';
export type { InputTarget } from './window-input.js';
export { DesktopWindow, type WindowBackend, type WindowEvents } from './window.js';
