/** Listeners and replaced methods that can all be taken back at once. */

// oxlint-disable-next-line typescript/no-explicit-any -- Wrappers hand on whatever the page passed.
type Method = (this: any, ...args: any[]) => any;

/** Runs in place of a method. `native` calls the original on the same object. */
export type Wrapper<Self> = (self: Self, args: unknown[], native: (...args: unknown[]) => unknown) => unknown;

export class Hooks {
  #undo: (() => void)[] = [];

  /** Listens in the capture phase, to each of the space-separated `types`. */
  on<Heard extends Event>(target: EventTarget, types: string, listener: (event: Heard) => void, capture = true): void {
    for (const type of types.split(' ')) {
      target.addEventListener(type, listener as EventListener, capture);
      this.defer(() => target.removeEventListener(type, listener as EventListener, capture));
    }
  }

  /** Wraps the methods, or the setters, that `owner` has under the space-separated `names`. */
  wrap<Self extends object>(owner: Self, names: string, wrapper: Wrapper<Self>): void {
    for (const name of names.split(' ')) {
      if (!(name in owner)) continue;
      const own = Object.getOwnPropertyDescriptor(owner, name);
      const original = (own?.set ?? owner[name as keyof Self]) as Method;
      const wrapped: Method = function (...args) {
        const self = this ?? owner;
        return wrapper(self, args, (...passed) => original.apply(self, passed));
      };
      this.define(owner, name, own?.set ? { set: wrapped } : { value: wrapped, writable: true });
    }
  }

  /** Replaces a property. If other code has replaced it again by the time that we are done, it keeps that. */
  define(owner: object, name: PropertyKey, replacement: PropertyDescriptor): void {
    const own = Object.getOwnPropertyDescriptor(owner, name);
    Object.defineProperty(owner, name, { ...replacement, configurable: true });
    this.defer(() => {
      const now = Object.getOwnPropertyDescriptor(owner, name);
      if (now?.value !== replacement.value) return;
      if (own) Object.defineProperty(owner, name, own);
      else Reflect.deleteProperty(owner, name);
    });
  }

  defer(undo: () => void): void {
    this.#undo.push(undo);
  }

  dispose(): void {
    for (const undo of this.#undo.splice(0).reverse()) {
      try {
        undo();
      } catch {
        // A window that has navigated to another origin refuses, and has dropped the hook anyway.
      }
    }
  }
}

/**
 * Calls `then` once the page's listeners have had `event`, wherever they stop it, while its default action can still
 * be prevented. Call this from a capturing listener on the window.
 */
export function afterPage(event: Event, then: () => void): void {
  const hooks = new Hooks();
  const path = event.composedPath();
  const last = event.bubbles ? path.at(-1) : path[0];
  let done = false;
  const finish = (): void => {
    if (done) return;
    done = true;
    hooks.dispose();
    then();
  };
  for (const target of path) {
    for (const capture of [true, false]) {
      const check = (heard: Event): unknown =>
        heard === event && (event.cancelBubble || (target === last && !capture)) && finish();
      hooks.on(target, event.type, check, capture);
    }
  }
  hooks.wrap(event, 'stopImmediatePropagation', (_event, _args, native) => (native(), finish()));
  // Another capturing listener on the window may stop the event before any of these is reached.
  setTimeout(() => hooks.dispose());
}
