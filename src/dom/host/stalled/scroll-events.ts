import type { PageWindow } from '../../realm/flat-tree.js';
import type { Repeats } from './repeats.js';

/** Raises `scroll` and `scrollend` for each element that a script has scrolled. With no real input, nothing else scrolls a view. */
export class ScrollEvents {
  /** The offsets before this frame's first change. */
  private readonly before = new Map<Element, [left: number, top: number]>();
  private isActive = true;

  constructor(
    private readonly window: PageWindow,
    private readonly repeats: Repeats,
  ) {
    const { prototype } = window.Element;
    const root = (): Element | null => window.document.scrollingElement;
    const noting = <Args extends unknown[]>(native: (...args: Args) => unknown, note: (self: Element) => void) =>
      function (this: Element, ...args: Args) {
        note(this);
        return native.apply(this, args);
      };
    const noteSelf = (element: Element | null): void => this.note(element);
    const noteAncestors = (element: Element | null): void => {
      for (; element; element = element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null)
        this.note(element);
    };
    for (const name of ['scrollTop', 'scrollLeft']) {
      Object.defineProperty(prototype, name, {
        set: noting(Object.getOwnPropertyDescriptor(prototype, name)!.set!, noteSelf),
      });
    }
    for (const name of ['scroll', 'scrollTo', 'scrollBy'] as const) {
      Object.assign(prototype, { [name]: noting(prototype[name], noteSelf) });
      Object.assign(window, { [name]: noting(window[name].bind(window), () => this.note(root())) });
    }
    prototype.scrollIntoView = noting(prototype.scrollIntoView, noteAncestors) as Element['scrollIntoView'];
  }

  setActive(isActive: boolean): void {
    this.isActive = isActive;
    this.before.clear();
  }

  /** True if anything may have scrolled. */
  dispatch(): boolean {
    if (!this.before.size) return false;
    const { document, Event } = this.window;
    const changes = [...this.before];
    this.before.clear();
    for (const [element, [left, top]] of changes) {
      if (element.scrollLeft === left && element.scrollTop === top) continue;
      const isRoot = element === document.scrollingElement;
      for (const type of ['scroll', 'scrollend'])
        this.repeats.raise(isRoot ? document : element, new Event(type, { bubbles: isRoot }));
    }
    return true;
  }

  private note(element: Element | null): void {
    if (this.isActive && element && !this.before.has(element))
      this.before.set(element, [element.scrollLeft, element.scrollTop]);
  }
}
