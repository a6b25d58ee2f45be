/**
 * A listener that code adds to the host's window, document, <html> or <body> while it works for a view is added to that
 * view's too, where it hears the events themselves. It stays on the host, as it may be a game's that a button started.
 */
import { relayed } from '../../../base/relayed.js';
import type { Hooks } from '../../realm/hooks.js';
import { currentLoan, runFor } from './cause.js';
import { counterpart, loanOf, loans, type Loan } from './loans.js';
import { focusedLoan } from './lookups.js';

type Arguments = [
  type: string,
  listener: EventListenerOrEventListenerObject,
  options?: AddEventListenerOptions | boolean,
];

interface Shared {
  root: EventTarget;
  args: Arguments;
  owners: Set<Loan>;
  /** What is really added, everywhere. */
  hear: EventListener;
}

/** A frame has these for itself, and they would say nothing true about the app's page. */
const HOST_ONLY = /load|^page|message|error|rejection|state|visibility|storage|hashchange|line$|^device|^gamepad|lock/i;

const shared = new Set<Shared>();
/** The loans that a pointer is over. */
const pointedAt = new Set<Loan>();

const optionsOf = ([, , options]: Arguments): AddEventListenerOptions =>
  typeof options === 'object' && options ? options : { capture: !!options };

const find = (root: EventTarget, args: Arguments): Shared | undefined =>
  [...shared].find(
    (each) =>
      each.root === root &&
      each.args[0] === args[0] &&
      each.args[1] === args[1] &&
      !optionsOf(each.args).capture === !optionsOf(args).capture,
  );

/** Whether an event on the host is the other side of one that the listener has heard in its view, or is another view's. */
function isEcho({ root, owners }: Shared, event: Event): boolean {
  const source = loans.get((event as UIEvent).view?.document as Document) ?? loanOf(event.target as Node);
  // React puts one set of listeners on <body> for the portals of all its roots.
  if (relayed.has(event) || source) return owners.has(source!) || root !== document.body;
  if (event.target === window) return /^(blur|focus)$/.test(event.type) && !!focusedLoan();
  return pointedAt.size > 0 && /^(pointer|mouse|touch|wheel|contextmenu)|click$/.test(event.type);
}

function forget(entry: Shared): void {
  const { root, args, owners, hear } = entry;
  shared.delete(entry);
  for (const target of [root, ...[...owners].map((loan) => counterpart(root, loan))])
    EventTarget.prototype.removeEventListener.call(target, args[0], hear, optionsOf(args));
}

function share(root: EventTarget, args: Arguments): Shared {
  const [type, listener] = args;
  const entry: Shared = {
    root,
    args,
    owners: new Set(),
    hear(event) {
      const isOnHost = event.currentTarget === root;
      if (isOnHost && isEcho(entry, event)) return;
      if (optionsOf(args).once) forget(entry);
      const call = (): unknown => ('call' in listener ? listener.call(root, event) : listener.handleEvent(event));
      if (isOnHost) call();
      else
        runFor(
          [...entry.owners].find((loan) => counterpart(root, loan) === event.currentTarget),
          call,
        );
    },
  };
  shared.add(entry);
  optionsOf(args).signal?.addEventListener('abort', () => shared.delete(entry));
  EventTarget.prototype.removeEventListener.call(root, type, listener, optionsOf(args));
  listen(root, entry);
  return entry;
}

function listen(target: EventTarget, { args, hear }: Shared): void {
  const { capture, passive, signal } = optionsOf(args);
  EventTarget.prototype.addEventListener.call(target, args[0], hear, { capture, passive, signal });
}

export function bridgeListeners(hooks: Hooks): void {
  for (const root of [window, document, document.documentElement, document.body] as EventTarget[]) {
    hooks.wrap(root, 'addEventListener', (self, given, native) => {
      const args = given as Arguments;
      const loan =
        self === root && args[1] && !HOST_ONLY.test(args[0]) && !optionsOf(args).signal?.aborted && currentLoan();
      const entry = find(self, args) ?? (loan ? share(root, args) : undefined);
      if (!entry) return native(...args);
      if (!loan) return;
      entry.owners.add(loan);
      listen(counterpart(root, loan), entry);
    });
    hooks.wrap(root, 'removeEventListener', (self, args, native) => {
      const entry = find(self, args as Arguments);
      return entry ? forget(entry) : native(...args);
    });
  }
}

/** Follows the pointer over a view, and leaves that view's listeners to the host when the loan ends. */
export function serveListeners(loan: Loan): void {
  const { hooks, document: page } = loan;
  hooks.on(page, 'pointerenter', () => pointedAt.add(loan), false);
  hooks.on(page, 'pointerleave', () => pointedAt.delete(loan), false);
  hooks.defer(() => {
    pointedAt.delete(loan);
    for (const entry of shared) {
      if (!entry.owners.delete(loan) || entry.owners.size) continue;
      forget(entry);
      EventTarget.prototype.addEventListener.apply(entry.root, entry.args);
    }
  });
}
