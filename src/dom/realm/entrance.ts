import type { PageWindow } from './flat-tree.js';

export type Enter = <Result>(action: () => Result) => Result;

/**
 * Gives a function that runs an action as if the page had started it. `location` resolves a relative address against
 * the realm that the browser last called into, which would be the host's for whatever we call directly.
 */
export function entranceTo(window: PageWindow, scripts: boolean): Enter {
  // The browser calls nothing in a frame without scripts.
  if (!scripts) return (action) => action();
  const once = new window.URLSearchParams('once');
  const { call } = window.Function.prototype;
  return <Result>(action: () => Result) => {
    let result!: Result;
    // The browser enters a callback's realm, and this bound function is of the page's.
    once.forEach(call.bind(() => (result = action())));
    return result;
  };
}
