/** What a backend gives the core. Positions and sizes are in CSS px unless their name says otherwise. */
import type { DrawSink, RenderTarget } from '../stream/types.js';
import type { VirtualFiles } from '../files/virtual-files.js';
import type { LiveImage } from './live-images.js';

/** Hosts pages and turns their changes into a draw stream. */
export interface Backend {
  readonly name: 'dom' | 'ultralight';
  connect(sink: DrawSink): BackendConnection;
}

/** One backend feeding one driver. */
export interface BackendConnection {
  createPage(settings: PageSettings, client: PageClient): Page;
  /** Advances all pages (animation frames, caret, smooth scrolling). Called once a frame, before any `paint`. */
  tick(timeMs: number): void;
  /** The sink has lost every resource. Make them again, and draw each page whole on its next `paint`. */
  restore(): void;
  /** How many bytes of textures it may keep only to be faster. */
  setSpareMemory?(bytes: number): void;
  /** Lets pages show a live texture at this natural size, where they do not look it up in `liveImages`. */
  showLive?(image: LiveImage, width: number, height: number, read: () => Uint8Array): { src: string; dispose(): void };
  dispose(): void;
}

export interface PageSettings {
  width: number;
  height: number;
  deviceScale: number;
  transparent: boolean;
  /** A CSS colour behind the page, unless it is transparent. */
  background: string;
  scripts: boolean;
  accelerated: boolean;
  allowPopups?: boolean;
  allowHostNavigation?: boolean;
  /** In ms. */
  loadTimeout?: number;
  userAgent?: string;
  /** Looked in before the network or the disk. */
  files?: VirtualFiles;
}

export type PageSource = { url: string } | { html: string } | { element: HTMLElement };

/** How a page is asked for. With a `body` the request is a POST. */
export interface LoadRequest {
  headers?: Record<string, string>;
  referrer?: string;
  body?: string | Uint8Array | URLSearchParams;
}

export interface Modifiers {
  altKey?: boolean;
  ctrlKey?: boolean;
  metaKey?: boolean;
  shiftKey?: boolean;
}

export interface PointerInput extends Modifiers {
  type: 'move' | 'down' | 'up' | 'leave' | 'cancel';
  x: number;
  y: number;
  /** As in the DOM: 0 main (the default), 1 middle, 2 secondary. */
  button?: number;
  /** Tells pointers apart when several are at work. Default 1. */
  pointerId?: number;
  pointerType?: 'mouse' | 'touch' | 'pen';
  /** The press leaves the focus where it is, as a key of an on-screen keyboard must. */
  keepsFocus?: boolean;
}

export interface WheelInput extends Modifiers {
  x: number;
  y: number;
  /** Positive scrolls right and down, as in the DOM. */
  deltaX?: number;
  deltaY?: number;
}

export interface KeyInput extends Modifiers {
  type: 'down' | 'up';
  /** As in `KeyboardEvent`. A printable `key` going down also types it. */
  key: string;
  code?: string;
  repeat?: boolean;
}

export interface ConsoleMessage {
  level: 'log' | 'info' | 'warn' | 'error' | 'debug';
  text: string;
  source: string;
  line: number;
  column: number;
}

/** The text field that has the focus. */
export interface InputFocus {
  focused: boolean;
  /** The keyboard that it asks for, as the `inputmode` attribute names them. */
  inputMode: string;
}

/** An element that was not drawn by the driver's shaders. */
export interface Diagnosis {
  element: Element;
  status: 'fallback' | 'not-drawn';
  reason: string;
}

export interface PageEvents {
  message: unknown;
  console: ConsoleMessage;
  /** A CSS cursor keyword. */
  cursor: string;
  title: string;
  load: { url: string };
  error: Error;
  inputfocus: InputFocus;
  /** The browser's real focus entered or left the page by itself: by Tab, say, or by a screen reader. */
  focuschange: boolean;
}

/** How a page reaches its view. */
export interface PageClient {
  emit<Name extends keyof PageEvents>(name: Name, value: PageEvents[Name]): void;
  /** Where a point of the view is in the host's window, in client px, if that is known. */
  locate?(x: number, y: number): { x: number; y: number } | null;
}

/** A page's time in one frame. */
export interface PaintTurn {
  /** When work that can wait is left for the next frame, on the clock of `performance.now()`. */
  deadline: number;
  /** Whether the page's own changes can wait. Otherwise only a new device scale can. */
  spread: boolean;
}

/** One page in a backend. Every call is safe before a load, during one and after `dispose`. */
export interface Page {
  /** Null until the first paint. Its texture may change with any paint. */
  readonly target: RenderTarget | null;
  /** The live document, where the page runs in this process. */
  readonly document: Document | null;
  readonly fallbackShare: number;
  /** Resolves once the page has loaded, so that the next `paint` shows it. Rejects with the cause. */
  load(source: PageSource): Promise<void>;
  /** Like `load`, where the backend can shape the request and obeys `userAgent`. */
  request?(url: string, request: LoadRequest): Promise<void>;
  /** Like `load`: shows the inspector of another page of this connection. */
  inspect?(page: Page): Promise<void>;
  /** Whether the view is in sight. A page may pause while it is not, but `settled` must still bring its picture. */
  setVisible?(visible: boolean): void;
  /** Whether `paint` may have something to draw. Makes no garbage and no sink call. */
  needsPaint(): boolean;
  /** Sends the page's changes to the sink. Without `turn`, the picture is for keeps, and must be whole and exact. */
  paint(turn?: PaintTurn): void;
  /** The last `paint` ran out of time, so `target` holds part of a picture and must not be shown. */
  readonly isBehind?: boolean;
  /** Resolves once what the last `paint` was waiting for (an image, a font, a remote frame) is there: true if any. */
  settled(): Promise<boolean>;
  resize(width: number, height: number, deviceScale: number): void;
  evaluate(source: string): Promise<unknown>;
  postMessage(data: unknown, transfer?: Transferable[]): void;
  setFocus(focused: boolean): void;
  sendPointer(input: PointerInput): void;
  /** True if the page used it. A page that cannot tell at once says true. */
  sendWheel(input: WheelInput): boolean;
  /** True if the page used it. A page that cannot tell at once says whether a text field has the focus. */
  sendKey(input: KeyInput): boolean;
  insertText(text: string): void;
  diagnose(): Diagnosis[];
  /** Session history, where the backend keeps one. */
  readonly canGoBack?: boolean;
  readonly canGoForward?: boolean;
  goBack?(): void;
  goForward?(): void;
  reload?(): void;
  stop?(): void;
  dispose(): void;
}
