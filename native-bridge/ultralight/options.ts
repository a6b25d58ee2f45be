/** The options of the Ultralight backend. */

/** The text that pages copy and paste. */
export interface Clipboard {
  read(): string | Promise<string>;
  write(text: string): void;
}

export type FileContent = Uint8Array | string | undefined;

/** Supplies every font, in place of those of the system. */
export interface FontLoader {
  /** The family for text that gets no other. `load` must have it. */
  fallback: string;
  /** A TrueType or OpenType font, as bytes or as the path of its file. Undefined lets the page's next family be tried. */
  load(family: string, weight: number, italic: boolean): FontSource | Promise<FontSource>;
  /** The family for characters that the chosen font lacks. Default: `fallback`. */
  fallbackFor?(characters: string, weight: number, italic: boolean): string | undefined;
}

export type FontSource = Uint8Array | string | URL | undefined;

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
  fontLoader?: FontLoader;
  /** How many pages of the history stay alive. */
  pageCacheSize?: number;
  /** In bytes: the memory that scripts' collector takes the machine to have, and where its heaps start. */
  ramSize?: number;
  minLargeHeapSize?: number;
  minSmallHeapSize?: number;
  /** In ms: how long timers may run in one update, and how often caches are trimmed. */
  maxUpdateTime?: number;
  recycleDelay?: number;
  /** The rows of the CPU renderer's bitmaps begin at multiples of this many bytes. */
  bitmapAlignment?: number;
  /** Draws every view in every frame. */
  forceRepaint?: boolean;
  /** SDK 2.0 only. The scripts' heap is collected harder above this many bytes. */
  maxHeapSize?: number;
  /** SDK 2.0 only. */
  memoryProfile?: 'balanced' | 'low-memory' | 'performance';
  /** SDK 2.0 only. Whether memory is given back while pages are idle. */
  idleCollection?: boolean;
  /** SDK 2.0 only. Of blurs and filters. */
  effectQuality?: 'low' | 'medium' | 'high';
  /** SDK 2.0 only. These three make text heavier. */
  fontContrast?: number;
  fontStemDarkening?: number;
  fontEmbolden?: number;
  /** SDK 1.4 only. The ms between the steps of CSS animations, and of smooth scrolling. */
  animationTimerDelay?: number;
  scrollTimerDelay?: number;
}

export interface UltralightOptions extends UltralightConfig {
  /** The SDK's folder. Default: the `ULTRALIGHT_SDK` variable. */
  sdk?: string;
  /** The folder that `file:///` and relative URLs lead to. Default: the working directory. */
  root?: string;
  /** The only origins that pages may reach, such as `https://*.example.com` or `http://localhost:*`. Default: all. */
  allow?: readonly string[];
  /**
   * By default the root's pages cannot leave the root, and may read any site. With true, CORS holds them as it does a
   * site. With false they are `file:` pages, which Ultralight trusts with the whole disk.
   */
  isolated?: boolean;
  /** Gives the content of a path that is no virtual file, such as `/icons/sword.png`. If it gives none, the root is next. */
  readFile?: (path: string) => FileContent | Promise<FileContent>;
  /** Families for text that names none, and for the generic families. The last four need SDK 2.0. */
  fonts?: {
    standard?: string;
    serif?: string;
    sansSerif?: string;
    fixed?: string;
    cursive?: string;
    fantasy?: string;
    /** In CSS px, of ordinary text and of `fixed`. */
    size?: number;
    fixedSize?: number;
  };
  /** The browser that views say they are, unless they have a `userAgent` of their own. */
  userAgent?: string;
  /** Default true. */
  images?: boolean;
  /** SDK 2.0 only. What `prefers-color-scheme` says. */
  colorScheme?: 'light' | 'dark';
  /** SDK 2.0 only. The most frames that a view draws in a second. */
  maxFPS?: number;
  /** SDK 2.0 only. Whether a page's script may read the clipboard after a click. Default: only with `isolated: false`. */
  clipboardRead?: boolean;
  /** A folder to write debug logs to: `ultralight.log`, and the console and errors of all pages in `pages.log`. */
  logFolder?: string;
  /** Whether views may use the GPU path. Default true with SDK 2.0, and false with 1.4. */
  accelerated?: boolean;
  /** Default: a clipboard that the views share and that nothing else sees. */
  clipboard?: Clipboard;
  /** Gets the engine's own log. By default its errors go to the console. */
  logger?: (level: LogLevel, text: string) => void;
  /** A script that runs this many milliseconds without returning is stopped. Default 10,000; 0 never stops one. */
  scriptTimeout?: number;
}

export function memoryClipboard(): Clipboard {
  let held = '';
  return { read: () => held, write: (text) => void (held = text) };
}
