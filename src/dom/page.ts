import type {
  Diagnosis,
  KeyInput,
  Page,
  PageClient,
  PageSettings,
  PageSource,
  PaintTurn,
  PointerInput,
  WheelInput,
} from '../backend/contract.js';
import type { RenderTarget } from '../stream/types.js';
import { HolopaneError } from '../base/errors.js';
import type { Packet } from '../messages/page-bridge.js';
import type { FrameClock } from './host/frame-clock.js';
import { sizeFrame } from './host/iframe.js';
import type { HostedDocument } from './host/hosted-document.js';
import { Loader } from './host/loader.js';
import { Outbox } from './host/outbox.js';
import { Interactor } from './interact/interactor.js';
import { Painter, type PaintResources } from './painter.js';

/** A page that the browser lays out: its loader, its painter, and an interactor for each loaded document. */
export class DomPage implements Page {
  private readonly settings: PageSettings;
  private readonly outbox: Outbox;
  private readonly loader: Loader;
  private readonly painter: Painter;
  private interactor: Interactor | null = null;
  private loading: Promise<void> | undefined;
  private isFocused = false;
  private isDisposed = false;

  constructor(
    resources: PaintResources,
    clock: FrameClock,
    settings: PageSettings,
    private readonly client: PageClient,
    private readonly onDispose: () => void,
  ) {
    this.settings = { ...settings };
    this.outbox = new Outbox(client);
    this.painter = new Painter(resources, settings, (error) => this.outbox.emit('error', error));
    this.loader = new Loader(this.settings, this.outbox, clock, (hosted) => this.show(hosted));
  }

  get target(): RenderTarget | null {
    return this.painter.target;
  }

  get document(): Document | null {
    return this.loader.current?.document ?? null;
  }

  get fallbackShare(): number {
    return this.painter.fallbackShare;
  }

  get isBehind(): boolean {
    return this.painter.isBehind;
  }

  get canGoBack(): boolean {
    return this.loader.history.has(-1);
  }

  get canGoForward(): boolean {
    return this.loader.history.has(1);
  }

  load(source: PageSource): Promise<void> {
    if (this.isDisposed)
      return Promise.reject(new HolopaneError('load-cancelled', 'The view is disposed.', 'Create another.'));
    const loading = this.loader.load(source).finally(() => {
      if (this.loading === loading) this.loading = undefined;
      this.outbox.flush();
    });
    return (this.loading = loading);
  }

  goBack(): void {
    this.loader.history.go(-1);
  }

  goForward(): void {
    this.loader.history.go(1);
  }

  reload(): void {
    this.loader.history.go(0);
  }

  stop(): void {
    this.loader.stop();
  }

  /** Advances the page by one frame of the app. */
  tick(timeMs: number): void {
    this.interactor?.tick(timeMs);
    this.loader.current?.tick();
    this.outbox.flush();
  }

  /** Runs the page's animation frame callbacks, while the app runs no frames. */
  runFrame(): void {
    this.loader.current?.frames.run();
  }

  needsPaint(): boolean {
    return !this.isDisposed && this.painter.needsPaint();
  }

  paint(turn?: PaintTurn): void {
    this.loader.current?.checkGrowth();
    if (!this.isDisposed) this.painter.paint(turn);
  }

  async settled(): Promise<boolean> {
    return !this.isDisposed && this.painter.settled();
  }

  resize(width: number, height: number, deviceScale: number): void {
    if (this.isDisposed) return;
    Object.assign(this.settings, { width, height, deviceScale });
    if (this.loader.current) sizeFrame(this.loader.current.frame, width, height);
    this.painter.resize(width, height, deviceScale);
  }

  async evaluate(source: string): Promise<unknown> {
    let failure: unknown;
    while (this.loading) await this.loading.catch((error) => (failure = error));
    const { current } = this.loader;
    if (!current) throw failure ?? new HolopaneError('page-closed', 'The view has no page.', 'Load one first.');
    // What the script logs or posts arrives before its value.
    return current.evaluate(source).finally(() => this.outbox.flush());
  }

  postMessage(data: unknown, transfer?: Transferable[]): void {
    this.loader.current?.post(data as Packet, transfer);
  }

  setFocus(focused: boolean): void {
    this.isFocused = focused;
    this.interactor?.setFocus(focused);
  }

  sendPointer(input: PointerInput): void {
    const aimed = this.painter.aim(input);
    if (aimed) this.interactor?.sendPointer(aimed);
  }

  sendWheel(input: WheelInput): boolean {
    return this.interactor?.sendWheel(input) ?? false;
  }

  sendKey(input: KeyInput): boolean {
    return this.interactor?.sendKey(input) ?? false;
  }

  insertText(text: string): void {
    this.interactor?.insertText(text);
  }

  diagnose(): Diagnosis[] {
    return this.isDisposed ? [] : this.painter.diagnose();
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.outbox.dispose();
    this.loader.dispose();
    this.painter.dispose();
    this.onDispose();
  }

  private show(hosted: HostedDocument | null): void {
    const { interactor, painter, client } = this;
    this.interactor = null;
    interactor?.dispose();
    painter.setDocument(hosted?.document ?? null);
    if (!hosted) return;
    const { frame, document } = hosted;
    sizeFrame(frame, this.settings.width, this.settings.height);
    this.interactor = new Interactor({ frame, document, marks: painter, client });
    if (this.isFocused) this.interactor.setFocus(true);
  }
}
