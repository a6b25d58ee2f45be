/** For code that works for a view, the window is that view: its size, its scroll position and its media queries. */
import type { Hooks } from '../../realm/hooks.js';
import { wrapGetters, wrapSetters } from './accessors.js';
import { currentLoan, runFor } from './cause.js';
import { counterpart, type Loan } from './loans.js';
import { redirectCalls } from './lookups.js';

const BOX = 'clientWidth clientHeight offsetWidth offsetHeight scrollWidth scrollHeight scrollLeft scrollTop';

export function bridgeViewport(hooks: Hooks): void {
  const redirectReads = (owner: object, names: string, inner: (loan: Loan) => object): void =>
    wrapGetters(hooks, owner, names, (_owner, native, name) => {
      const loan = currentLoan();
      return loan ? inner(loan)[name] : native();
    });
  redirectReads(window, 'innerWidth innerHeight scrollX scrollY pageXOffset pageYOffset', (loan) => loan.window);
  redirectCalls(hooks, window, 'scroll scrollTo scrollBy', currentLoan);
  if (visualViewport) {
    const names = 'width height offsetLeft offsetTop pageLeft pageTop scale';
    redirectReads(visualViewport, names, (loan) => loan.window.visualViewport!);
  }
  for (const root of [document.documentElement, document.body]) {
    redirectReads(root, BOX, (loan) => counterpart(root, loan));
    redirectCalls(hooks, root, 'getBoundingClientRect', currentLoan);
    wrapSetters(hooks, root, 'scrollLeft scrollTop', (_root, offset, native, name) => {
      const loan = currentLoan();
      if (loan) Reflect.set(counterpart(root, loan), name, offset);
      else native(offset);
    });
  }
  hooks.wrap(window, 'matchMedia', (_window, [query], native) => {
    const loan = /width|height|orientation|aspect/.test(`${query}`) && currentLoan();
    return loan ? loan.window.matchMedia(`${query}`) : native(query);
  });
  // The way for a panel's code to have the host measure the real window.
  hooks.wrap(window, 'dispatchEvent', (_window, [event], native) =>
    (event as Event)?.type === 'resize' ? runFor(undefined, () => native(event)) : native(event),
  );
}
