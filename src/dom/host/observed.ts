import type { PageWindow } from '../realm/flat-tree.js';

export type FrameObserver = ResizeObserver | IntersectionObserver;

export interface Observation {
  callback: (entries: object[], observer: FrameObserver) => void;
  /** What the callback was last told while the browser's frames were stopped. */
  last?: string;
}

/** What a page's resize and intersection observers watch. The browser only serves them in its own frames. */
export class ObservedElements {
  /** Weak, as the observers' own lists are. */
  readonly elements = new Set<WeakRef<Element>>();
  readonly observations = new WeakMap<Element, Map<FrameObserver, Observation>>();
  /** Set when an observation begins, as each is owed a first report. */
  hasNew = false;
  private readonly cleaner = new FinalizationRegistry<WeakRef<Element>>((ref) => this.elements.delete(ref));

  constructor(window: PageWindow) {
    for (const name of ['ResizeObserver', 'IntersectionObserver'] as const) {
      Object.assign(window, { [name]: this.extend(window[name] as typeof ResizeObserver) });
    }
  }

  private of(element: Element): Map<FrameObserver, Observation> {
    this.hasNew = true;
    let map = this.observations.get(element);
    if (!map) {
      const ref = new WeakRef(element);
      this.observations.set(element, (map = new Map()));
      this.elements.add(ref);
      this.cleaner.register(element, ref);
    }
    return map;
  }

  private extend(Native: typeof ResizeObserver): typeof ResizeObserver {
    const of = this.of.bind(this);
    return class extends Native {
      readonly #callback: Observation['callback'];
      readonly #maps = new Set<Map<FrameObserver, Observation>>();

      constructor(...args: [ResizeObserverCallback]) {
        super(...args);
        this.#callback = args[0] as Observation['callback'];
      }

      override observe(element: Element, options?: ResizeObserverOptions): void {
        super.observe(element, options);
        this.#maps.add(of(element).set(this, { callback: this.#callback }));
      }

      override unobserve(element: Element): void {
        super.unobserve(element);
        of(element).delete(this);
        this.#maps.delete(of(element));
      }

      override disconnect(): void {
        super.disconnect();
        for (const map of this.#maps) map.delete(this);
        this.#maps.clear();
      }
    };
  }
}
