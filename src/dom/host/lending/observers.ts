/**
 * The host's observers get twins in the views whose nodes they watch. Those measure against the view, go on while a
 * headset stops the browser's frames, and do not see our hover marks.
 */
import { Hooks } from '../../realm/hooks.js';
import { wrapGetters } from './accessors.js';
import { currentLoan, runFor } from './cause.js';
import { counterpart, isHostRoot, loanOf, type Loan } from './loans.js';

interface Observer {
  observe(target: Node, options?: unknown): void;
  unobserve?(target: Node): void;
  disconnect(): void;
  takeRecords?(): unknown[];
}

type ObserverClass = (new (...args: unknown[]) => Observer) & { prototype: Observer };
type Callback = (entries: unknown[], observer: Observer) => void;

interface Twin {
  observer: Observer;
  /** With their options, for when they go back to the host. */
  targets: Map<Node, unknown>;
}

const NAMES = ['MutationObserver', 'ResizeObserver', 'IntersectionObserver'] as const;

const made = new WeakMap<Observer, [Callback, IntersectionObserverInit?]>();
const twinsByLoan = new Map<Loan, Map<Observer, Twin>>();

function twinOf(observer: Observer, name: (typeof NAMES)[number], loan: Loan): Twin {
  const twins = twinsByLoan.get(loan)!;
  if (!twins.has(observer)) {
    const [callback, options] = made.get(observer)!;
    const { root } = options ?? {};
    const twin = new (loan.window[name] as unknown as ObserverClass)(
      (entries: unknown[]) => runFor(loan, () => callback.call(observer, entries, observer)),
      { ...options, root: loanOf(root) ? root : loan.document },
    );
    twins.set(observer, { observer: twin, targets: new Map() });
  }
  return twins.get(observer)!;
}

export function bridgeObservers(hooks: Hooks): void {
  for (const name of NAMES) {
    const Native = window[name] as unknown as ObserverClass;
    const construct = (_class: ObserverClass, args: unknown[], subclass: Function): Observer => {
      const observer = Reflect.construct(Native, args, subclass) as Observer;
      made.set(observer, args as [Callback]);
      return observer;
    };
    hooks.define(window, name, { value: new Proxy(Native, { construct }), writable: true });
    hooks.wrap(Native.prototype, 'observe', (observer, args, native) => {
      const [target, options] = args as [Node, unknown];
      const watchesPage = name === 'MutationObserver' && isHostRoot(target);
      const loan = made.has(observer) ? (watchesPage ? currentLoan() : loanOf(target)) : undefined;
      if (watchesPage || !loan) native(...args);
      if (!loan) return;
      const twin = twinOf(observer, name, loan);
      twin.observer.observe(watchesPage ? counterpart(target, loan) : target, options);
      if (!watchesPage) twin.targets.set(target, options);
    });
    for (const method of ['unobserve', 'disconnect', 'takeRecords'] as const) {
      hooks.wrap(Native.prototype, method, (observer, args, native) => {
        const records = native(...args) as unknown[] | undefined;
        for (const twins of twinsByLoan.values()) {
          const twin = twins.get(observer);
          if (!twin) continue;
          records?.push(...twin.observer.takeRecords!());
          if (records) continue;
          twin.observer[method]!(args[0] as Node);
          twin.targets.delete(args[0] as Node);
          if (method === 'disconnect' || !twin.targets.size) twins.delete(observer);
        }
        return records;
      });
    }
  }
}

/** Keeps twins for `loan`. Returns the function that hands their targets over to the host's observers. */
export function serveObservers(loan: Loan): () => void {
  const twins = new Map<Observer, Twin>();
  twinsByLoan.set(loan, twins);
  return () => {
    twinsByLoan.delete(loan);
    for (const [observer, twin] of twins) {
      twin.observer.disconnect();
      for (const [target, options] of twin.targets) if (!loanOf(target)) observer.observe(target, options);
    }
  };
}

const moved = new Set<Node>();
const hiding = new Hooks();

/**
 * Keeps the move of `node`, which has just happened, from the host's mutation observers. They could see it leave but not
 * arrive, and libraries tear down what has left. Its records are delivered in a microtask, so before our own.
 */
export function hideMove(node: Node): void {
  if (!moved.size) {
    wrapGetters(hiding, MutationRecord.prototype, 'addedNodes removedNodes', ({ target }, native) => {
      const nodes = native() as NodeList;
      return nodes.length === 1 && moved.has(nodes[0]) && !loanOf(target) ? new DocumentFragment().childNodes : nodes;
    });
  }
  moved.add(node);
  queueMicrotask(() => moved.delete(node) && !moved.size && hiding.dispose());
}
