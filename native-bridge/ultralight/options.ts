/** The options of the Ultralight backend, and how they reach the engine's configuration. */
import { resolve } from 'node:path';
import { RESOURCE_PREFIX } from './files.js';
import type { Shim } from './shim.js';

/** The text that pages copy and paste. */
export interface Clipboard {
  read(): string | Promise<string>;
  write(text: string): void;
}

export type LogLevel = 'error' | 'warn' | 'info' | 'debug';

/** Ultralight takes these once in a process, so a later start must give the same. */
export interface UltralightConfig {
  /** CSS that applies to every page, below the page's own. */
  userStylesheet?: string;
  /** A folder in which `localStorage` and the engine's other data outlive the process. By default nothing is stored. */
  storage?: string;
  fontHinting?: 'smooth' | 'normal' | 'monochrome';
  fontGamma?: number;
  /** The size of the cache of decoded images, styles and scripts, in bytes. */
  memoryCacheSize?: number;
  /** Threads of the CPU renderer. By default, one fewer than there are cores. */
  rendererThreads?: number;
}

export interface UltralightOptions extends UltralightConfig {
  /** The SDK's folder. Default: the `ULTRALIGHT_SDK` variable. */
  sdk?: string;
  /** The folder that `file:///` and relative URLs lead to. Default: the working directory. */
  root?: string;
  /** The only origins that pages may reach, such as `https://*.example.com` or `http://localhost:*`. Default: all. */
  allow?: readonly string[];
  /** Serves the root from an http origin, not as `file:` URLs, whose pages the engine trusts with the whole disk. */
  isolated?: boolean;
  /** Installed families for text that names none, and for the generic families. */
  fonts?: { standard?: string; serif?: string; sansSerif?: string; fixed?: string };
  /** Whether views may use the GPU path. Default true with SDK 2.0, and false with 1.4, for which our shaders are not made. */
  accelerated?: boolean;
  /** Default: a clipboard that the views share and that nothing else sees. */
  clipboard?: Clipboard;
  /** Gets the engine's own log. By default its errors go to the console. */
  logger?: (level: LogLevel, text: string) => void;
  /** A script that runs this many milliseconds without returning is stopped. Default 10,000; 0 never stops one. */
  scriptTimeout?: number;
}

/**
 * The root's or the body's background fills the view, but 2.0's compositor repaints it only inside that element's box.
 * An invisible shadow stretches the box's repaints over the view, and changes no layout.
 */
const WHOLE_VIEW_BACKGROUND = 'html, body { box-shadow: 0 0 0 100vmax transparent }';
const HINTING = ['smooth', 'normal', 'monochrome'];

/** The part of the options that is fixed for the process, as text to compare. */
export function configKey(options: UltralightOptions, sdk: string): string {
  const { userStylesheet, storage, fontHinting, fontGamma, memoryCacheSize, rendererThreads } = options;
  const folder = storage && resolve(storage);
  return JSON.stringify({ sdk, userStylesheet, folder, fontHinting, fontGamma, memoryCacheSize, rendererThreads });
}

/** Fills in the renderer's configuration. */
export function configureRenderer(shim: Shim, major: number, options: UltralightConfig): void {
  const settings = {
    ResourcePathPrefix: RESOURCE_PREFIX,
    // Photon's two programs are not in our driver.
    EnablePhoton: major >= 2 ? false : undefined,
    UserStylesheet: `${major >= 2 ? WHOLE_VIEW_BACKGROUND : ''}${options.userStylesheet ?? ''}`,
    CachePath: options.storage && resolve(options.storage),
    FontHinting: options.fontHinting && Math.max(0, HINTING.indexOf(options.fontHinting)),
    FontGamma: options.fontGamma === undefined ? undefined : { double: options.fontGamma },
    MemoryCacheSize: options.memoryCacheSize,
    NumRendererThreads: options.rendererThreads,
  };
  for (const [name, value] of Object.entries(settings)) {
    if (value !== undefined) shim.call('config', `ulConfigSet${name}`, value);
  }
}

export function memoryClipboard(): Clipboard {
  let held = '';
  return { read: () => held, write: (text) => void (held = text) };
}
