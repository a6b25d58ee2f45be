import type {
  Diagnosis,
  InputFocus,
  KeyInput,
  LoadRequest,
  Page,
  PageEvents,
  PageSource,
} from '../backend/contract.js';
import type { PointerInput, WheelInput } from '../backend/contract.js';
import type { Bitmap } from '../bitmap/bitmap.js';
import { Display } from '../scene/display.js';
import { Emitter } from '../base/emitter.js';
import { HolopaneError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { clamp } from '../base/math.js';
import type { HostFunctions } from '../messages/page-bridge.js';
import { Messenger } from '../messages/messenger.js';
import { checkSize, pageSourceOf, type ViewOptions } from './options.js';
import { disposedError, settle, untilDisposed } from './settle.js';
import type { Stage } from '../scene/stage.js';
import { WatchedPromise } from './watched-promise.js';

/** What `view.on` listens to, and what its listener is given. */
export interface ViewEvents extends Omit<PageEvents, 'focuschange'> {
  resize: { width: number; height: number };
}

export interface ViewStats {
  /** These four are of the last update, and 0 if it did not paint the view. */
  drawCalls: number;
  uploadedBytes: number;
  repaintedPixels: number;
  milliseconds: number;
  /** The share of the view's area, 0 to 1, that was drawn by the slow fallback. */
  fallbackShare: number;
}

export interface SizeToContentOptions {
  maxWidth?: number;
  maxHeight?: number;
  /** Change the height only. */
  keepWidth?: boolean;
}

const NO_WORK = { drawCalls: 0, uploadedBytes: 0, repaintedPixels: 0, milliseconds: 0 };
const displays = new WeakMap<View, Display>();

/** The core's side of a view. */
export const displayOf = (view: View): Display | undefined => displays.get(view);

/** What makes a page load `source`, or fail if its backend cannot do what the options ask. */
function starterOf(
  source: PageSource,
  { request, userAgent, inspect }: ViewOptions = {},
): (page: Page) => Promise<void> {
  return (page) => {
    const started = inspect
      ? page.inspect?.(displays.get(inspect as View)?.page as Page)
      : request
        ? page.request?.((source as { url: string }).url, request)
        : (!userAgent || page.request) && page.load(source);
    if (started) return started;
    throw new HolopaneError('bad-option', 'This backend has no request, userAgent or inspect.', 'Use Ultralight.');
  };
}

/** A page with its texture. Sizes and positions are in CSS px. Make one with `createView` or `createPanel`. */
export class View<Texture = unknown> {
  /** The engine's own texture. It is the same object for the life of the view. */
  readonly texture: Texture;
  readonly #stage: Stage;
  readonly #display: Display;
  readonly #events = new Emitter<ViewEvents>();
  readonly #messenger: Messenger;
  #ready!: WatchedPromise<void>;
  /** Set until the latest load has succeeded or failed. */
  #loading: Promise<unknown> | null = null;
  #start!: (page: Page) => Promise<void>;
  #isReady = false;
  #title = '';

  /** @internal */
  constructor(stage: Stage, options: ViewOptions) {
    const source = pageSourceOf(options);
    const { element, deviceScale = 'auto' } = options;
    const { width = element && (element.offsetWidth || 1), height = element && (element.offsetHeight || 1) } = options;
    const fits = element && !(options.height ?? element.offsetHeight);
    checkSize(width, height, deviceScale, stage.driver.maxTextureSize);
    this.#stage = stage;
    this.#messenger = new Messenger(
      (packet, transfer) => this.#display.page.postMessage(packet, transfer),
      (data) => this.#emit('message', data),
    );
    const display = new Display(stage, options, Math.round(width!), Math.round(height!), {
      emit: (name, value) => this.#hear(name, value),
      locate: (x, y) => display.locate(x, y),
    });
    this.#display = display;
    this.texture = display.texture.texture as Texture;
    displays.set(this, display);
    stage.add(display);
    display.events.on('error', (error) => this.#emit('error', error) || console.error(error));
    display.events.on('dispose', () => {
      this.#messenger.dispose();
      this.#events.clear();
    });
    this.#load(starterOf(source, options), fits ? { keepWidth: width! > 1 } : undefined);
  }

  /** Resolves once the page is loaded and first drawn, even if no render loop runs. Rejects with the cause. */
  get ready(): Promise<void> {
    return this.#ready;
  }

  get isReady(): boolean {
    return this.#isReady;
  }

  get isDisposed(): boolean {
    return this.#display.disposed;
  }

  get width(): number {
    return this.#display.width;
  }

  get height(): number {
    return this.#display.height;
  }

  /** Device px for each CSS px, as drawn now. Set it to a number, or to `'auto'`. */
  get deviceScale(): number {
    return this.#display.scale;
  }

  set deviceScale(value: number | 'auto') {
    const display = this.#display;
    checkSize(this.width, this.height, value, this.#stage.driver.maxTextureSize);
    display.fixed = value !== 'auto';
    display.wanted = value === 'auto' ? 1 : value;
    this.#stage.grantScales();
  }

  get title(): string {
    return this.#title;
  }

  /** The live document of a dom view. Null before it has loaded, and on other backends. */
  get document(): Document | null {
    return this.isDisposed ? null : this.#display.page.document;
  }

  get stats(): ViewStats {
    const { stats, page } = this.#display;
    const { drawCalls, uploadedBytes, repaintedPixels, milliseconds } =
      stats.frame === this.#stage.frame ? stats : NO_WORK;
    return { drawCalls, uploadedBytes, repaintedPixels, milliseconds, fallbackShare: page.fallbackShare };
  }

  /** Whether keys go to this view. */
  get hasFocus(): boolean {
    return this.#stage.focused === this.#display;
  }

  /** Whether a text field of this view has the focus, so that keys are not the game's. */
  get hasInputFocus(): boolean {
    return this.hasFocus && this.#display.inputFocus.focused;
  }

  get canGoBack(): boolean {
    return this.#display.page.canGoBack ?? false;
  }

  get canGoForward(): boolean {
    return this.#display.page.canGoForward ?? false;
  }

  /** Returns a promise like `ready`. If another load replaces this one, it follows that. */
  loadURL(url: string | URL, request?: LoadRequest): Promise<void> {
    return this.#load(starterOf({ url: String(url) }, { request }));
  }

  /** Returns a promise like `ready`. If another load replaces this one, it follows that. */
  loadHTML(html: string): Promise<void> {
    return this.#load(starterOf({ html: String(html) }));
  }

  /** Does nothing unless `canGoBack`. A `load` event follows. */
  goBack(): void {
    this.#display.page.goBack?.();
  }

  /** Does nothing unless `canGoForward`. A `load` event follows. */
  goForward(): void {
    this.#display.page.goForward?.();
  }

  /** Loads the page again. A `load` event follows. */
  reload(): void {
    const { page } = this.#display;
    if (page.reload) page.reload();
    else this.#load(this.#start);
  }

  /** Changes the page's size. Its texture and its panel follow. */
  resize(width: number, height: number): void {
    const display = this.#display;
    checkSize(width, height, display.fixed ? display.wanted : 'auto', this.#stage.driver.maxTextureSize);
    const size = { width: Math.round(width), height: Math.round(height) };
    if (display.disposed || (size.width === this.width && size.height === this.height)) return;
    display.resize(size.width, size.height);
    this.#emit('resize', size);
  }

  /** Resizes the view to what its page holds. */
  async sizeToContent(options: SizeToContentOptions = {}): Promise<void> {
    await this.ready;
    await this.#fit(options);
  }

  /** Runs `source` in the page, once it has loaded. Rejects with the page's exception. */
  async evaluate<Result = unknown>(source: string): Promise<Result> {
    while (this.#loading) await this.#loading;
    if (this.isDisposed) throw disposedError();
    return untilDisposed(this.#stage, this.#display, this.#display.page.evaluate(source)) as Promise<Result>;
  }

  /** Sends `data` to the page's `holopane` object. Messages keep their order, and wait for the page to load. */
  postMessage(data: unknown, transfer?: Transferable[]): void {
    this.#messenger.post(data, transfer);
  }

  /** Lets the page await `fn`, as `holopane.call(name, ...)`. Returns the function that withdraws it. */
  expose<Host = HostFunctions, Name extends keyof Host & string = keyof Host & string>(
    name: Name,
    fn: Host[Name],
  ): () => void {
    return this.#messenger.expose(name, fn as HostFunctions[string]);
  }

  /** Returns the function that unsubscribes. */
  on<Name extends keyof ViewEvents>(name: Name, listener: (value: ViewEvents[Name]) => void): () => void {
    return this.#events.on(name, listener);
  }

  focus(): void {
    this.#stage.focus(this.#display);
  }

  blur(): void {
    if (this.hasFocus) this.#stage.focus(null);
  }

  /** For hosts that route input themselves. A press also focuses the view. */
  sendPointer(input: PointerInput): void {
    this.#display.sendPointer(input);
  }

  /** Returns whether the page used it. */
  sendWheel(input: WheelInput): boolean {
    return this.#display.page.sendWheel(input);
  }

  /** Focuses the view and sends it a key. Returns whether the page used it. */
  sendKey(input: KeyInput): boolean {
    this.focus();
    return this.#display.page.sendKey(input);
  }

  /** Focuses the view and types `text` into its focused field. */
  insertText(text: string): void {
    this.focus();
    this.#display.page.insertText(text);
  }

  /** Paints what has changed, waits for what is still decoding, and reads the picture back. */
  async snapshot(): Promise<Bitmap> {
    const display = this.#display;
    const { page } = display;
    const stage = this.#stage;
    const { Bitmap } = await import('../bitmap/bitmap.js');
    while (this.#loading) await this.#loading;
    if (!stage.lost) await settle(this.#stage, display);
    if (stage.lost || !page.target) {
      const cause = stage.lost ? 'The WebGL context is lost.' : 'The view has drawn no page.';
      throw new HolopaneError('no-picture', cause, 'Take the snapshot when the view shows a page again.');
    }
    try {
      const { width, height, pixels } = stage.driver.read(page.target);
      return new Bitmap(width, height, { pixels });
    } finally {
      stage.release();
    }
  }

  /** The elements that were drawn by the slow fallback or not at all, each with the reason. */
  diagnose(): Diagnosis[] {
    return this.#display.page.diagnose();
  }

  /** Frees the page and the texture, and removes the view's panel. */
  dispose(): void {
    this.#display.dispose();
  }

  #load(start: (page: Page) => Promise<void>, fit?: SizeToContentOptions): Promise<void> {
    const display = this.#display;
    this.#start = start;
    this.#isReady = false;
    this.#messenger.hold();
    const isLatest = (): boolean => this.#ready === ready;
    const loaded = untilDisposed(this.#stage, display, (async () => start(display.page))());
    const loading: Promise<unknown> = loaded.catch(() => {}).then(() => isLatest() && (this.#loading = null));
    const show = async (): Promise<void> => {
      await loading;
      try {
        // After a failure the old page may live on, and nothing may pile up.
        if (isLatest()) this.#messenger.open();
        await loaded;
        if (isLatest() && fit) await this.#fit(fit);
        if (isLatest()) await settle(this.#stage, display, true);
      } catch (error) {
        if (isLatest() && !display.disposed && !this.#emit('error', error as Error) && !ready.watched) {
          console.error(error);
        }
        if (isLatest()) throw error;
      }
      if (!isLatest()) return this.#ready;
      this.#isReady = true;
    };
    const ready: WatchedPromise<void> = WatchedPromise.following(show());
    this.#loading = loading;
    return (this.#ready = ready);
  }

  async #fit({ maxWidth = Infinity, maxHeight = Infinity, keepWidth = false }: SizeToContentOptions): Promise<void> {
    const display = this.#display;
    const limit = Math.min(LIMITS.viewSize, this.#stage.driver.maxTextureSize / (display.fixed ? display.wanted : 1));
    const widest = Math.min(maxWidth, Math.floor(limit));
    const { contentSize } = await import('./content-size.js');
    const [width, height] = await untilDisposed(this.#stage, display, contentSize(display.page, widest, keepWidth));
    this.resize(keepWidth ? this.width : clamp(width, 1, widest), clamp(height, 1, Math.min(maxHeight, limit | 0)));
  }

  /** A listener may draw with the engine, so the driver gives the context back first. */
  #emit<Name extends keyof ViewEvents>(name: Name, value: ViewEvents[Name]): boolean {
    this.#stage.release();
    return this.#events.emit(name, value);
  }

  #hear<Name extends keyof PageEvents>(name: Name, value: PageEvents[Name]): void {
    const display = this.#display as Display | undefined;
    if (!display || display.disposed) return;
    if (name === 'message') return this.#messenger.receive(value);
    if (name === 'focuschange') return value ? this.focus() : this.blur();
    if (name === 'title') this.#title = value as string;
    if (name === 'cursor') this.#stage.events.emit('cursor', void (display.cursor = value as string));
    if (name === 'inputfocus') this.#stage.events.emit('focus', void (display.inputFocus = value as InputFocus));
    this.#emit(name as keyof ViewEvents, value);
  }
}
