/** Raises `resize`, the `change` of media queries and the `close` of dialogs. The browser may repeat the first two, which only state what is so. */
import type { PageWindow } from '../../realm/flat-tree.js';
import { createObserver } from '../../realm/page-observer.js';
import type { Root } from '../../watch/rules.js';
import type { ObservedElements } from '../observed.js';
import type { Repeats } from './repeats.js';

export class WindowEvents {
  private size = '';
  private matches = new WeakMap<MediaQueryList, boolean>();
  private readonly closed = new Set<Element>();
  private readonly observer: MutationObserver;

  constructor(
    private readonly window: PageWindow,
    private readonly observed: ObservedElements,
    private readonly repeats: Repeats,
  ) {
    this.observer = createObserver(window.document, (records) => {
      for (const { target, oldValue } of records)
        if (target.nodeName === 'DIALOG' && oldValue !== null) this.closed.add(target as Element);
    });
  }

  get isBusy(): boolean {
    return this.closed.size > 0;
  }

  /** Takes the present state as one that the page knows. */
  reset(): void {
    this.size = this.readSize();
    this.matches = new WeakMap();
    this.closed.clear();
    this.observer.disconnect();
  }

  watch(root: Root): void {
    this.observer.observe(root, { subtree: true, attributeFilter: ['open'], attributeOldValue: true });
    root.addEventListener('close', this.onClose, true);
  }

  dispatch(): void {
    const { window, repeats } = this;
    if (this.size !== (this.size = this.readSize())) window.dispatchEvent(new window.Event('resize'));
    for (const ref of this.observed.queries) {
      const list = ref.deref();
      if (!list) continue;
      const { matches, media } = list;
      const before = this.matches.get(list) ?? matches;
      this.matches.set(list, matches);
      if (matches !== before) list.dispatchEvent(new window.MediaQueryListEvent('change', { matches, media }));
    }
    for (const dialog of this.closed) {
      this.closed.delete(dialog);
      repeats.raise(dialog, new window.Event('close'));
    }
  }

  private readSize(): string {
    return `${this.window.innerWidth} ${this.window.innerHeight}`;
  }

  /** Only Chromium waits for a frame. */
  private readonly onClose = ({ target }: Event): void => void this.closed.delete(target as Element);
}
