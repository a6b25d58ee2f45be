import type { PageClient, PageSettings, PageSource } from '../../backend/contract.js';
import { HolopaneError } from '../../base/errors.js';
import { withDoctype } from '../../files/decode-text.js';
import { checkHTML } from '../../base/limits.js';
import { loadControlCode } from '../realm/control-code.js';
import { fetchPage, resolvePageURL } from './fetch-page.js';
import type { FrameClock } from './frame-clock.js';
import { createFrame } from './iframe.js';
import { SessionHistory, type HistoryEntry } from './history.js';
import { HostedDocument, type DocumentOwner } from './hosted-document.js';
import type { Destination } from './navigation.js';

const DEFAULT_TIMEOUT_MS = 30_000;

/** One wait for a loaded document. It lasts through the redirects that a page makes while it loads. */
interface Wait {
  timer: number;
  resolve?: () => void;
  reject?: (error: unknown) => void;
}

const cancelled = (): Error =>
  new HolopaneError(
    'load-cancelled',
    'The load was cancelled by a later one, or by dispose().',
    'Await the latest load.',
  );

/** Takes a page from one document to the next. As in a browser, the old one stays until the new one's HTML is there. */
export class Loader implements DocumentOwner {
  current: HostedDocument | null = null;
  readonly history = new SessionHistory((entry) => this.leaveFor(entry));
  /** The request for the next document's HTML. */
  private request: { control: AbortController; url: string; isHosts: boolean } | null = null;
  private wait: Wait | null = null;
  private isDisposed = false;

  /** `show` is given each document once it has loaded, and null just before that one goes. */
  constructor(
    readonly settings: PageSettings,
    readonly client: PageClient,
    readonly clock: FrameClock,
    private readonly show: (hosted: HostedDocument | null) => void,
  ) {}

  load(source: PageSource): Promise<void> {
    return new Promise((resolve, reject) => {
      const url = 'url' in source ? resolvePageURL(source.url) : document.baseURI.split('#')[0];
      this.cancel();
      this.wait = { timer: this.startTimer(), resolve, reject };
      void this.open({ source: { ...source }, url, state: null }, true);
    });
  }

  navigate({ url, kind, body }: Destination): void {
    const { current } = this.history;
    if (kind === 'reload') return this.leaveFor(current);
    try {
      // HTML from a string has the host's address, and a form without an action must not load the app into its own view.
      const isSelf =
        !('url' in current.source) && new URL(resolvePageURL(url)).pathname === new URL(current.url).pathname;
      const source = isSelf ? { ...current.source } : { url: resolvePageURL(url) };
      if (!('element' in source)) this.leaveFor({ source, url, state: null }, kind === 'replace', body);
    } catch (error) {
      this.refuse(error as Error);
    }
  }

  moveTo(url: string, replace: boolean): void {
    this.history.visit({ source: this.history.current.source, url, state: null }, replace);
  }

  refuse(error: Error): void {
    this.client.emit('error', error);
  }

  loaded(): void {
    this.show(this.current);
    if (this.request) return;
    const { current, wait } = this;
    const finish = (): void => {
      if (this.current !== current || this.wait !== wait || this.request) return;
      this.client.emit('load', { url: this.history.current.url });
      this.endWait()?.resolve?.();
    };
    if (!(current && loadControlCode(current.document)?.then(finish))) finish();
  }

  abandon(error: Error): void {
    this.close();
    if (this.request?.isHosts) this.refuse(error);
    else this.fail(error);
  }

  /** Gives up what is still to come, and shows what has arrived. */
  stop(): void {
    if (this.request) return this.cancel();
    if (!this.wait) return;
    this.current?.window.stop();
    this.loaded();
  }

  dispose(): void {
    this.isDisposed = true;
    this.cancel();
    this.close();
  }

  /** A navigation of the page's own, which gives way to the host's. */
  private leaveFor(entry: HistoryEntry, replace = false, body?: BodyInit): void {
    if (this.request?.isHosts || this.isDisposed) return;
    this.wait ??= { timer: this.startTimer() };
    void this.open(entry, false, replace, body);
  }

  private async open(entry: HistoryEntry, isHosts: boolean, replace = false, body?: BodyInit): Promise<void> {
    const { source } = entry;
    const { files } = this.settings;
    const control = new AbortController();
    const { signal } = control;
    this.request?.control.abort();
    this.request = { control, url: entry.url, isHosts };
    let frame: HTMLIFrameElement | undefined;
    try {
      let html = 'html' in source ? withDoctype(source.html) : '<!doctype html>';
      if ('url' in source) {
        const page = await fetchPage(entry.url, files, { signal, body, method: body ? 'POST' : 'GET' });
        ({ html, url: entry.url } = page);
        if (page.warning)
          this.client.emit('console', { level: 'warn', text: page.warning, source: page.url, line: 0, column: 0 });
      }
      checkHTML(html);
      const lender = 'element' in source ? (await import('./lending/lend.js')).lend(source.element) : undefined;
      const server =
        files?.size && !lender
          ? await (await import('./files/file-server.js')).FileServer.open(files, entry.url)
          : undefined;
      frame = await createFrame(this.settings, signal);
      signal.throwIfAborted();

      this.request = null;
      this.close();
      this.history.visit(entry, replace);
      const hosted = (this.current = new HostedDocument(frame, entry, this));
      this.history.install(hosted.window);
      if (lender) lender(hosted);
      else hosted.write(server ? server.serve(hosted, html) : html);
    } catch (error) {
      if (frame && frame === this.current?.frame) this.close();
      frame?.remove();
      if (!signal.aborted) this.fail(error as Error);
    }
  }

  private startTimer(): number {
    const { loadTimeout = DEFAULT_TIMEOUT_MS } = this.settings;
    if (!(loadTimeout > 0 && loadTimeout < 2 ** 31)) return 0;
    return window.setTimeout(() => {
      const cause = `The page did not finish loading in ${loadTimeout} ms. It waits for ${this.request?.url ?? this.current?.describeWait()}.`;
      if (!this.request) this.close();
      this.fail(new HolopaneError('load-timeout', cause, 'Check that server, or raise `loadTimeout`.'));
    }, loadTimeout);
  }

  private endWait(): Wait | null {
    const { wait } = this;
    clearTimeout(wait?.timer);
    this.request?.control.abort();
    this.request = this.wait = null;
    return wait;
  }

  private fail(error: Error): void {
    const reject = this.endWait()?.reject;
    if (reject) reject(error);
    else this.refuse(error);
  }

  private cancel(): void {
    this.endWait()?.reject?.(cancelled());
  }

  private close(): void {
    const { current } = this;
    if (!current) return;
    this.current = null;
    this.history.release();
    this.show(null);
    current.dispose();
  }
}
