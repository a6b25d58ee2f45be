/** A page that lives in an Ultralight engine. Each call becomes a request, and each notice an event or an answer. */
import type { RenderTarget } from '../stream/types.js';
import type {
  Diagnosis,
  KeyInput,
  LoadRequest,
  Page,
  PageClient,
  PageSettings,
  PageSource,
} from '../backend/contract.js';
import type { PointerInput, WheelInput } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import { checkHTML } from '../base/limits.js';
import { messageCodec } from '../messages/codec.js';
import { toLoad } from './load-request.js';
import { type Fault, fault, type Load, type PageNotice, type PageRequest, type Request, toError } from './protocol.js';

/** What a page needs of its connection. */
export interface PageOwner {
  readonly drawCount: number;
  readonly hasFrames: boolean;
  readonly ended: Fault | undefined;
  readonly isLocal: boolean;
  send(request: Request): void;
  announceImages(besides: RemotePage): void;
  draw(): void;
}

type Question = Extract<PageRequest, { id: number }>;

/** A page that takes the engine down this often, this soon after each other, is not loaded again. */
const MOST_RELOADS = 2;
const RELOAD_WINDOW_MS = 60_000;

export class RemotePage implements Page {
  /** Where the engine draws the page, which it does from the start. */
  picture: RenderTarget | null = null;
  readonly document = null;
  readonly fallbackShare = 0;
  isVisible = true;
  canGoBack = false;
  canGoForward = false;
  private readonly questions = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  private lastQuestion = 0;
  private loadId = 0;
  private paintedCount = -1;
  /** `settled` has just fetched a frame, and nothing was asked of the page since. */
  private isSettled = false;
  private hasLoaded = false;
  private isTyping = false;
  private isInSelect = false;
  private isFocused = false;
  private isDisposed = false;
  /** What to load again after a crash. */
  private source: Load | undefined;
  private crashes: number[] = [];

  constructor(
    private readonly owner: PageOwner,
    private readonly number: number,
    public settings: PageSettings,
    private readonly client: PageClient,
  ) {
    if (!/^[ -~]*$/.test(settings.userAgent ?? '')) {
      throw new HolopaneError('bad-option', '`userAgent` cannot be sent in a header.', 'Give one line of ASCII text.');
    }
    this.recreate();
  }

  get target(): RenderTarget | null {
    return this.hasLoaded ? this.picture : null;
  }

  async load(source: PageSource): Promise<void> {
    if ('element' in source) {
      const cause = 'An Ultralight view cannot show an element of the host page.';
      throw new HolopaneError('bad-option', cause, 'Give it `html` or `url`, or use the dom backend.');
    }
    if ('html' in source) checkHTML(source.html);
    await this.start(source);
  }

  async request(url: string, request: LoadRequest): Promise<void> {
    await this.start(toLoad(url, request));
  }

  async inspect(page: Page): Promise<void> {
    if (!this.owner.isLocal) {
      const cause = "The view server has no inspector, since that could read the server's disk.";
      throw new HolopaneError('no-inspector', cause, 'Show the page with startUltralight() to inspect it.');
    }
    if (!(page instanceof RemotePage) || page.owner !== this.owner || page.isDisposed) {
      throw new HolopaneError('bad-view', '`inspect` is no live view of this Holopane.', 'Give it one.');
    }
    await this.start({ inspects: page.number });
  }

  setVisible(visible: boolean): void {
    if (this.isVisible !== (this.isVisible = visible)) this.tell({ type: 'visible', visible });
  }

  needsPaint(): boolean {
    return this.owner.hasFrames || this.paintedCount !== this.owner.drawCount;
  }

  paint(): void {
    this.owner.draw();
    this.paintedCount = this.owner.drawCount;
  }

  async settled(): Promise<boolean> {
    // An animated page always has another frame, so one is enough.
    if (this.isSettled) return (this.isSettled = false);
    this.owner.announceImages(this);
    await this.ask({ type: 'settle', id: 0 }).catch(() => {});
    return (this.isSettled = this.needsPaint());
  }

  resize(width: number, height: number, deviceScale: number): void {
    this.settings = { ...this.settings, width, height, deviceScale };
    this.tell({ type: 'resize', width, height, deviceScale });
  }

  evaluate(source: string): Promise<unknown> {
    return this.ask({ type: 'evaluate', id: 0, source });
  }

  postMessage(data: unknown, transfer: Transferable[] = []): void {
    const shared = this.owner.isLocal ? [] : undefined;
    this.tell({ type: 'message', bytes: messageCodec.encode(data, shared), shared });
    // The sender loses what it transfers, on this backend as on the other.
    if (transfer.length) structuredClone(null, { transfer });
  }

  setFocus(focused: boolean): void {
    this.isFocused = focused;
    this.tell({ type: 'focus', focused });
  }

  sendPointer({ type, x, y, button, pointerId, pointerType, altKey, ctrlKey, metaKey, shiftKey }: PointerInput): void {
    const input = { type, x, y, button, pointerId, pointerType, altKey, ctrlKey, metaKey, shiftKey };
    this.tell({ type: 'pointer', input });
  }

  sendWheel({ x, y, deltaX, deltaY, altKey, ctrlKey, metaKey, shiftKey }: WheelInput): boolean {
    this.tell({ type: 'wheel', input: { x, y, deltaX, deltaY, altKey, ctrlKey, metaKey, shiftKey } });
    return true;
  }

  sendKey({ type, key, code, repeat, altKey, ctrlKey, metaKey, shiftKey }: KeyInput): boolean {
    this.tell({ type: 'key', input: { type, key, code, repeat, altKey, ctrlKey, metaKey, shiftKey } });
    return this.isTyping || this.isInSelect;
  }

  insertText(text: string): void {
    this.tell({ type: 'text', text });
  }

  goBack(): void {
    this.tell({ type: 'history', action: 'back' });
  }

  goForward(): void {
    this.tell({ type: 'history', action: 'forward' });
  }

  reload(): void {
    this.tell({ type: 'history', action: 'reload' });
  }

  stop(): void {
    this.tell({ type: 'history', action: 'stop' });
  }

  diagnose(): Diagnosis[] {
    return [];
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.picture = null;
    this.owner.send({ type: 'dispose', page: this.number });
    this.rejectAll(DISPOSED);
  }

  receive(notice: PageNotice): void {
    const { client } = this;
    if (notice.type === 'reply') {
      this.answer(notice);
    } else if (notice.type === 'message') {
      let data: unknown;
      try {
        data = messageCodec.decode(notice.bytes);
      } catch {
        return client.emit(
          'error',
          toError(fault('bad-message', 'The page sent a malformed message.', 'Send with holopane.postMessage.')),
        );
      }
      client.emit('message', data);
    } else if (notice.type === 'history') {
      ({ canGoBack: this.canGoBack, canGoForward: this.canGoForward } = notice);
    } else if (notice.type === 'select') {
      this.isInSelect = notice.isFocused;
    } else if (notice.type === 'error') {
      if (notice.fault.code === 'endless-script') this.recover(notice.fault);
      else client.emit('error', toError(notice.fault));
    } else {
      if (notice.name === 'inputfocus') this.isTyping = notice.value.focused;
      this.hasLoaded ||= notice.name === 'load';
      const isNewPlace = notice.name === 'load' && ![this.source?.url, 'about:blank'].includes(notice.value.url);
      if (isNewPlace && !this.source?.inspects) this.source = notice.value;
      client.emit(notice.name, notice.value);
    }
  }

  /** Makes the page's view in the engine. */
  recreate(): void {
    const { width, height, deviceScale, transparent, background, scripts, accelerated, loadTimeout, userAgent } =
      this.settings;
    const settings = {
      width,
      height,
      deviceScale,
      transparent,
      background,
      scripts,
      accelerated,
      loadTimeout,
      userAgent,
    };
    this.owner.send({ type: 'create', page: this.number, settings });
    this.canGoBack = this.canGoForward = false;
    if (this.isFocused) this.setFocus(true);
    if (!this.isVisible) this.tell({ type: 'visible', visible: false });
  }

  /** The engine has gone, and the page with it. */
  lose(cause: Fault): void {
    this.rejectAll(cause);
    this.isInSelect = false;
    if (this.isTyping)
      this.receive({ type: 'event', name: 'inputfocus', value: { focused: false, inputMode: 'text' } });
    if (!this.isDisposed) this.client.emit('error', toError(cause));
  }

  /** Loads the page again, after its engine or its script was ended. A load that was under way goes on. */
  recover(cause: Fault): void {
    const { source, questions, loadId } = this;
    const now = performance.now();
    this.crashes = [...this.crashes.filter((time) => now - time < RELOAD_WINDOW_MS), now];
    if (!source) return this.lose(cause);
    if (this.crashes.length > MOST_RELOADS) {
      return this.lose({ ...cause, message: `${cause.message} It keeps happening, so the page is not loaded again.` });
    }
    const awaited = questions.get(loadId);
    questions.delete(loadId);
    this.lose(cause);
    // An `error` listener may have loaded something else.
    if (this.source !== source) return awaited?.reject(toError(cause));
    const report = (error: HolopaneError): void => {
      if (error.code.startsWith('load-') && error.code !== 'load-cancelled') this.client.emit('error', error);
    };
    this.askLoad({ ...source, isRecovery: true }).then(awaited?.resolve, awaited?.reject ?? report);
  }

  private start(source: Load): Promise<unknown> {
    // A POST is never sent twice.
    this.source = source.bytes ? undefined : source;
    this.crashes = [];
    return this.askLoad(source);
  }

  private askLoad(source: Load): Promise<unknown> {
    const loaded = this.ask({ type: 'load', id: 0, ...source });
    this.loadId = this.lastQuestion;
    return loaded;
  }

  private tell(request: PageRequest): void {
    this.isSettled = false;
    if (!this.isDisposed) this.owner.send({ ...request, page: this.number });
  }

  private ask(question: Question): Promise<unknown> {
    const gone = this.isDisposed ? DISPOSED : this.owner.ended;
    if (gone) return Promise.reject(toError(gone));
    return new Promise((resolve, reject) => {
      this.questions.set(++this.lastQuestion, { resolve, reject });
      this.tell({ ...question, id: this.lastQuestion });
    });
  }

  private answer({ id, fault: problem, bytes, threw }: Extract<PageNotice, { type: 'reply' }>): void {
    const question = this.questions.get(id);
    this.questions.delete(id);
    if (problem) question?.reject(toError(problem));
    else question?.[threw ? 'reject' : 'resolve'](bytes && messageCodec.decode(bytes));
  }

  private rejectAll(cause: Fault): void {
    for (const { reject } of this.questions.values()) reject(toError(cause));
    this.questions.clear();
  }
}

const DISPOSED: Fault = { code: 'disposed', message: 'The view was disposed. Create a new one.' };
