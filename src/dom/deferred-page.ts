import type { RenderTarget } from '../stream/types.js';
import type { BackendConnection, Diagnosis, KeyInput, Page, PageClient, PageSettings } from '../backend/contract.js';
import type { PageSource, PaintTurn, PointerInput, WheelInput } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';

/** Stands for a page that was created before its backend's code arrived. Until then it is a page with no document. */
export class DeferredPage implements Page {
  private page: Page | undefined;
  private isFocused = false;
  private isDisposed = false;

  constructor(
    private readonly open: () => Promise<BackendConnection>,
    private settings: PageSettings,
    private readonly client: PageClient,
  ) {}

  get target(): RenderTarget | null {
    return this.page?.target ?? null;
  }

  get document(): Document | null {
    return this.page?.document ?? null;
  }

  get fallbackShare(): number {
    return this.page?.fallbackShare ?? 0;
  }

  get isBehind(): boolean {
    return !!this.page?.isBehind;
  }

  get canGoBack(): boolean {
    return !!this.page?.canGoBack;
  }

  get canGoForward(): boolean {
    return !!this.page?.canGoForward;
  }

  async load(source: PageSource): Promise<void> {
    return (this.page ?? (await this.arrive())).load(source);
  }

  async evaluate(source: string): Promise<unknown> {
    return (this.page ?? (await this.arrive())).evaluate(source);
  }

  needsPaint(): boolean {
    return !!this.page?.needsPaint();
  }

  paint(turn?: PaintTurn): void {
    this.page?.paint(turn);
  }

  async settled(): Promise<boolean> {
    return this.page?.settled() ?? false;
  }

  resize(width: number, height: number, deviceScale: number): void {
    this.settings = { ...this.settings, width, height, deviceScale };
    this.page?.resize(width, height, deviceScale);
  }

  postMessage(data: unknown, transfer?: Transferable[]): void {
    this.page?.postMessage(data, transfer);
  }

  setFocus(focused: boolean): void {
    this.isFocused = focused;
    this.page?.setFocus(focused);
  }

  sendPointer(input: PointerInput): void {
    this.page?.sendPointer(input);
  }

  sendWheel(input: WheelInput): boolean {
    return !!this.page?.sendWheel(input);
  }

  sendKey(input: KeyInput): boolean {
    return !!this.page?.sendKey(input);
  }

  insertText(text: string): void {
    this.page?.insertText(text);
  }

  diagnose(): Diagnosis[] {
    return this.page?.diagnose() ?? [];
  }

  goBack(): void {
    this.page?.goBack?.();
  }

  goForward(): void {
    this.page?.goForward?.();
  }

  reload(): void {
    this.page?.reload?.();
  }

  stop(): void {
    this.page?.stop?.();
  }

  dispose(): void {
    this.isDisposed = true;
    this.page?.dispose();
  }

  private async arrive(): Promise<Page> {
    const connection = await this.open();
    if (this.isDisposed) throw new HolopaneError('load-cancelled', 'The view is disposed.', 'Create another.');
    this.page ??= connection.createPage(this.settings, this.client);
    this.page.setFocus(this.isFocused);
    return this.page;
  }
}
