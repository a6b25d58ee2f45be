/** A view's own session history. An iframe shares the host's, where `back()` would leave the app. */
import type { PageSource } from '../../backend/contract.js';
import type { PageWindow } from '../realm/flat-tree.js';

export interface HistoryEntry {
  /** Entries of one document share this object. */
  source: PageSource;
  url: string;
  state: unknown;
}

const MAX_ENTRIES = 50;

/** Whether `url` only names a place in the document at `base`. */
export const isFragmentOf = (url: string, base: string): boolean => url.startsWith(`${base.split('#')[0]}#`);

export class SessionHistory {
  private readonly entries: HistoryEntry[] = [];
  private index = -1;
  private page: { window: PageWindow; replaceState: History['replaceState'] } | undefined;

  /** `open` loads the document of an entry. */
  constructor(private readonly open: (entry: HistoryEntry) => void) {}

  get current(): HistoryEntry {
    return this.entries[this.index];
  }

  /** Makes `entry` the current one. One that is not yet in the list goes after the current one, or in its place. */
  visit(entry: HistoryEntry, replace = false): void {
    const { entries } = this;
    if (!entries.includes(entry)) {
      if (replace && entries.length) entries[this.index] = entry;
      else entries.splice(this.index + 1, Infinity, entry);
      if (entries.length > MAX_ENTRIES) entries.shift();
    }
    this.index = entries.indexOf(entry);
  }

  has(steps: number): boolean {
    return this.index + steps in this.entries;
  }

  /** Moves through the list, in a later task. Going nowhere reloads. */
  go(steps = 0): void {
    setTimeout(() => this.traverse(steps | 0));
  }

  /** Puts this list behind a page's `history`. The browser's own list only ever has its entry replaced. */
  install(window: PageWindow): void {
    const { history } = window;
    const replaceState = history.replaceState.bind(history);
    this.page = { window, replaceState };
    const record = (replace: boolean) => (state: unknown, _: string, url?: string | URL | null) => {
      replaceState(state, '', url);
      this.visit({ source: this.current.source, url: window.location.href, state: structuredClone(state) }, replace);
    };
    Object.assign(history, {
      pushState: record(false),
      replaceState: record(true),
      go: (steps?: number) => this.go(steps),
      back: () => this.go(-1),
      forward: () => this.go(1),
    });
    Object.defineProperty(history, 'length', { get: () => this.entries.length });
  }

  /** The current document has gone. */
  release(): void {
    this.page = undefined;
  }

  private traverse(steps: number): void {
    const entry = this.entries[this.index + steps];
    if (!entry) return;
    if (!steps || !this.page || entry.source !== this.current.source) return this.open(entry);
    const { window, replaceState } = this.page;
    const { location, history } = window;
    const oldURL = location.href;
    this.visit(entry);
    // Only a fragment navigation scrolls and moves `:target`.
    if (entry.state === null && isFragmentOf(entry.url, oldURL)) return location.replace(entry.url);
    replaceState(entry.state, '', entry.url);
    window.dispatchEvent(new window.PopStateEvent('popstate', { state: history.state }));
    if (new URL(oldURL).hash === location.hash) return;
    window.dispatchEvent(new window.HashChangeEvent('hashchange', { oldURL, newURL: entry.url }));
  }
}
