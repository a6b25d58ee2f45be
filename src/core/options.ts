import type { Box } from '../input/screen.js';
import type { Backend } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import type { ViewOptions } from '../view/options.js';
import type { XROptions } from '../xr/options.js';

/** The options that both engines share. */
export interface CoreOptions<Mesh = unknown> {
  /** The default is `domBackend()`. */
  backend?: Backend;
  /** With false, no DOM listener is added. An element is one that covers the canvas and gets its events. */
  input?: boolean | HTMLElement;
  /** Whether other meshes stop pointers, or a function that says which ones may. Default true. */
  occlusion?: boolean | ((mesh: Mesh) => boolean);
  /** The time in ms after which an update leaves further heavy repaints for the next. Default 2. */
  frameBudget?: number;
  /** Whether a large change may take several frames to show, each within `frameBudget`. The default, `'xr'`, is in an immersive session. */
  spread?: boolean | 'xr';
  /** The bytes of texture memory that `deviceScale: 'auto'` keeps all views within. Default 256 MiB. */
  memoryBudget?: number;
  /** With false, nothing is done about immersive sessions but painting. */
  xr?: boolean | XROptions;
}

export interface PanelOptions extends ViewOptions {
  /** World units for each CSS px. Default 0.001. */
  pixelSize?: number;
  /** The angle in radians that the panel's width bends through, towards the viewer. Default 0. */
  curvature?: number;
  /** A controller's grip picks the panel up. Default false, unless there is a `grabHandle`. */
  grabbable?: boolean;
  /** A part of the view, in CSS px, by which any pointer drags the panel: a title bar. */
  grabHandle?: Box;
  /** In a session that has layers, show it as a quad or a cylinder layer, whose text is sharper. Default false. */
  layer?: boolean;
  /**
   * With false it is drawn after post-processing, and with true it is part of the processed picture. By default it is
   * drawn after, if the post-processing is no more than tone mapping and anti-aliasing.
   */
  postProcessed?: boolean;
}

export interface OverlayOptions extends ViewOptions {
  /** Its top left corner, in CSS px of the canvas. Without a `width` or a `height`, it reaches the canvas's edge. */
  x?: number;
  y?: number;
}

/** Returns `value` if it is a number from `min` to `max`. */
export function checkNumber(name: string, value: number, min: number, max = Infinity): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min.toPrecision(3)} to ${max.toPrecision(3)}`;
  throw new HolopaneError('bad-option', `The option ${name} is ${value}.`, `Give a number ${range}.`);
}

/** Returns `gl` if it is a WebGL2 context. `remedy` says how to get one from this engine. */
export function checkContext(gl: unknown, isWebGPU: boolean, remedy: string): WebGL2RenderingContext {
  const context = gl as WebGL2RenderingContext | undefined;
  if (!isWebGPU && typeof context?.texStorage2D === 'function') return context;
  const found = isWebGPU ? 'uses WebGPU' : context ? 'uses WebGL1' : 'has no WebGL context';
  throw new HolopaneError('needs-webgl2', `Holopane draws with WebGL2, and this renderer ${found}.`, remedy);
}
