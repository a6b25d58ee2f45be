import type { PageWindow } from '../realm/flat-tree.js';

export type FrameObserver = ResizeObserver | IntersectionObserver;

export interface Observation {
  callback: (entries: object[], observer: FrameObserver) => void;
  /** What the callback was last told while the browser's frames were stopped. */
  last?: string;
}

/** What a page's observers and media queries watch. The browser only serves them in its own frames. */
export class ObservedElements {
  /** Weak, as the observers' own lists are. */
  readonly elements = new Set<WeakRef<Element>>();
  readonly observations = new WeakMap<Element, Map<FrameObserver, Observation>>();
  readonly queries = new Set<WeakRef<MediaQueryList>>();
  /** Set when an observation begins, as each is owed a first report. */
  hasNew = false;
  private readonly cleaner = new FinalizationRegistry<() => void>((forget) => forget());

  constructor(window: PageWindow) {
    for (const name of ['ResizeObserver', 'IntersectionObserver'] as const) {
      Object.assign(window, { [name]: this.extend(window[name] as typeof ResizeObserver) });
    }
    const { matchMedia } = window;
    window.matchMedia = (query) => this.hold(this.queries, matchMedia(query));
  }

  private hold<Target extends object>(set: Set<WeakRef<Target>>, target: Target): Target {
    const ref = new WeakRef(target);
    this.hasNew = true;
    this.cleaner.register(target, set.add(ref).delete.bind(set, ref));
    return target;
  }

  private of(element: Element): Map<FrameObserver, Observation> {
    this.hasNew = true;
    let map = this.observations.get(element);
    if (!map) {
      this.observations.set(element, (map = new Map()));
      this.hold(this.elements, element);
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
