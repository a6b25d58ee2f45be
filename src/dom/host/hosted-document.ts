/**
 * One document of a page, in a frame of its own.
 *
 * The browser runs nothing of ours between creating a frame's document and running its first script. So we fetch the
 * HTML ourselves, open an empty document, give it the page's URL, prepare its window, and then write the HTML into it.
 */
import type { PageClient, PageSettings } from '../../backend/contract.js';
import { HolopaneError } from '../../base/errors.js';
import { checkMessage } from '../../base/limits.js';
import { installBridge, type Packet } from '../../messages/page-bridge.js';
import { loadControlCode } from '../realm/control-code.js';
import { preparePage } from './prepare-page.js';
import { watchPage, type PageWatcher } from '../watch/page-watcher.js';
import { AnimationFrames } from './animation-frames.js';
import { startAutoplay } from './autoplay.js';
import { escapeHTML } from './fetch-page.js';
import type { FrameClock } from './frame-clock.js';
import type { PageWindow } from '../realm/flat-tree.js';
import { GrowthGuard } from './growth.js';
import type { HistoryEntry } from './history.js';
import { interceptNavigation, type Navigator } from './navigation.js';
import { ObservedElements } from './observed.js';
import { entranceTo } from '../realm/entrance.js';
import { refusal, trusted, withTrustedHTML } from './policy.js';
import { report } from './reports.js';
import type { StalledFrames } from './stalled/stalled-frames.js';

export interface DocumentOwner extends Navigator {
  readonly settings: PageSettings;
  readonly client: PageClient;
  readonly clock: FrameClock;
  loaded(): void;
  /** The document cannot go on. */
  abandon(error: Error): void;
}

export class HostedDocument {
  readonly window: PageWindow;
  readonly document: Document;
  readonly frames: AnimationFrames;
  readonly client: PageClient;
  /** Work for each frame, from whatever else serves this document. */
  onTick: ((isStalled: boolean) => void) | undefined;
  private readonly life = new AbortController();
  private readonly watcher: PageWatcher;
  private readonly guard: GrowthGuard;
  private readonly observed: ObservedElements;
  private readonly deliver: (packet: Packet) => void;
  private readonly clone: typeof structuredClone;
  private readonly run: (source: string) => unknown;
  private stalled: StalledFrames | null | undefined;
  private base = '';
  private title = '';

  constructor(
    readonly frame: HTMLIFrameElement,
    entry: HistoryEntry,
    private readonly owner: DocumentOwner,
  ) {
    const window = (this.window = frame.contentWindow as PageWindow);
    const document = (this.document = window.document);
    const { signal } = this;
    const client = (this.client = owner.client);
    document.open();
    try {
      window.history.replaceState(entry.state, '', entry.url);
    } catch {
      // A host that was opened from a file cannot give a document another path.
      if (/^(https?|file):/.test(entry.url)) this.base = `<base href="${escapeHTML(entry.url)}">`;
    }
    this.watcher = watchPage(document);
    preparePage(document);
    this.clone = window.structuredClone.bind(window);
    const enter = entranceTo(window, owner.settings.scripts);
    const { eval: run } = window;
    this.run = (source) => enter(() => run(trusted('createScript', source)));
    this.frames = new AnimationFrames(window, enter, owner.clock.request);
    this.observed = new ObservedElements(window);
    this.guard = new GrowthGuard(
      document,
      this.watcher,
      () => this.readTitle(),
      (error) => owner.abandon(error),
    );
    this.deliver = installBridge(window, (packet, transfer) => {
      checkMessage(packet);
      client.emit('message', structuredClone(packet, { transfer }));
    });
    report(window, client, signal);
    startAutoplay(window, signal);
    interceptNavigation(window, owner.settings, owner, signal);
    // The frame's event comes after the page's own handlers of `load`.
    frame.addEventListener('load', () => this.onFrameLoad(), { signal });
  }

  /** Aborts when the document is disposed. */
  get signal(): AbortSignal {
    return this.life.signal;
  }

  /** `fill` may add to the document before it closes, so that its load waits for what that fetches. */
  write(html: string, fill?: () => void): void {
    const based = this.base ? html.replace(/^\s*<!doctype[^>]*>|^/i, (doctype) => doctype + this.base) : html;
    withTrustedHTML(based, (text) => this.document.write(text));
    fill?.();
    if (!this.signal.aborted) this.document.close();
  }

  tick(): void {
    const { isStalled } = this.owner.clock;
    this.onTick?.(isStalled);
    if (isStalled && this.stalled === undefined) void this.startStalledFrames();
    this.stalled?.tick(isStalled);
    this.frames.run();
  }

  /** Call it before each paint, which may come before the mutation records do. It may dispose the document. */
  checkGrowth(): void {
    this.stalled?.wake();
    this.guard.check();
  }

  /** The page gets objects of its own realm, so that `instanceof` works there. */
  post(packet: Packet, transfer?: Transferable[]): void {
    this.deliver(this.clone(packet, { transfer }));
  }

  async evaluate(source: string): Promise<unknown> {
    let onAbort!: () => void;
    const closed = new Promise((_, reject) => {
      onAbort = () =>
        reject(
          new HolopaneError(
            'page-closed',
            'The page went away before evaluate() had its value.',
            'Await it before you navigate or dispose.',
          ),
        );
    });
    this.signal.addEventListener('abort', onAbort);
    try {
      const value = await Promise.race([this.run(source), closed]);
      // The script may have made the page's first field, and its caller may type at once.
      await loadControlCode(this.document);
      return toHostRealm(value);
    } catch (cause) {
      if ((cause as Error | null)?.name === 'EvalError') throw refusal('evaluate()', "script-src 'unsafe-eval'", cause);
      if (cause instanceof Error || !(cause as Error | null)?.message) throw cause;
      const { name, message } = cause as Error;
      throw Object.assign(new Error(message, { cause }), cause, { name });
    } finally {
      this.signal.removeEventListener('abort', onAbort);
    }
  }

  /** What the load is still waiting for, as far as the DOM tells. */
  describeWait(): string {
    const image = [...this.document.images].find(({ complete, loading }) => !complete && loading !== 'lazy');
    const link = [...this.document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]')].find(
      ({ sheet }) => !sheet,
    );
    const script = this.document.readyState === 'loading' ? [...this.document.scripts].pop() : undefined;
    return link?.href || script?.src || image?.src || 'a script, a frame or a font';
  }

  dispose(): void {
    this.life.abort();
    this.frames.dispose();
    this.guard.dispose();
    this.frame.remove();
    this.watcher.dispose();
  }

  private onFrameLoad(): void {
    const shown = this.frame.contentDocument;
    if (shown === this.document) {
      this.checkGrowth();
      if (!this.signal.aborted) this.owner.loaded();
    } else if (shown) {
      // Without the Navigation API, a script's navigation is only seen once it is over.
      this.owner.navigate({ url: shown.URL, kind: 'push' });
    } else {
      this.owner.abandon(
        new HolopaneError(
          'cross-origin',
          'The page navigated to another origin.',
          'Use the ultralight backend for other sites.',
        ),
      );
    }
  }

  private readTitle(): void {
    const { title } = this.document;
    if (title === this.title) return;
    this.title = title;
    this.frame.title = title || 'Panel';
    this.client.emit('title', title);
  }

  private async startStalledFrames(): Promise<void> {
    this.stalled = null;
    const { StalledFrames } = await import('./stalled/stalled-frames.js');
    if (!this.signal.aborted) this.stalled = new StalledFrames(this.window, this.watcher, this.observed);
  }
}

/** Data is copied. What cannot be, such as an element or a function, is given as it is. */
function toHostRealm(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}
