/**
 * Knows which view the running code works for. An app in the host page has one `window` and one `document` for all its
 * parts, so only the cause of a call can tell whether `innerWidth` or `document.body` means the host's or a view's.
 *
 * Code works for a view while it handles one of that view's events, renders a React root in it, or is called by one of
 * its observers. The cause passes on to microtasks, and for a few seconds to timers and animation frames. That limit
 * lets go of what a panel only started, such as a game. Browsers have no async context, so `fetch` loses the cause.
 */
import type { Hooks } from '../../realm/hooks.js';
import { loans, type Loan } from './loans.js';

export interface Cause {
  /** Undefined for the host. */
  loan: Loan | undefined;
  /** The sum of the delays that were asked for since the event. */
  ageMs: number;
}

interface Scope {
  cause: Cause | undefined;
  /** The scope ends with this event's dispatch. */
  event?: Event;
}

const MAX_AGE_MS = 4000;
/** No hook tells when microtasks end. A chain of our own outlasts chains of `await` up to this length. */
const MICROTASK_HOPS = 200;

/** The first is for code that nothing of ours has called. */
const scopes: Scope[] = [{ cause: undefined }];
let hopsLeft = 0;
/** The cause of the last empty message, which is how schedulers such as React's ask for a task. */
let posted: Cause | undefined;

function innermost(): Scope {
  while (scopes.at(-1)!.event?.eventPhase === Event.NONE) scopes.pop();
  return scopes.at(-1)!;
}

export function isSchedulerTask(): boolean {
  const event = window.event as MessageEvent | undefined;
  return event?.type === 'message' && event.data == null && event.target instanceof MessagePort;
}

/** The cause of the running code, if that leads back to a view. */
export function currentCause(): Cause | undefined {
  const cause = innermost().cause ?? (posted && isSchedulerTask() ? posted : undefined);
  if (!cause?.loan || !loans.has(cause.loan.document)) return undefined;
  if (hopsLeft) hopsLeft = MICROTASK_HOPS;
  return cause;
}

/** The loan that the running code works for. */
export function currentLoan(): Loan | undefined {
  const cause = currentCause();
  return cause && cause.ageMs <= MAX_AGE_MS ? cause.loan : undefined;
}

function hop(): void {
  if (--hopsLeft) queueMicrotask(hop);
  else scopes[0].cause = undefined;
}

/** Gives `cause` to the microtasks that are queued from now on. */
function linger(cause: Cause): Cause {
  queueMicrotask(() => {
    scopes[0].cause = cause;
    if (!hopsLeft) queueMicrotask(hop);
    hopsLeft = MICROTASK_HOPS;
  });
  return cause;
}

export function runFor<Result>(loan: Loan | undefined, action: () => Result, ageMs = 0): Result {
  innermost();
  const depth = scopes.push({ cause: loan ? linger({ loan, ageMs }) : { loan, ageMs } });
  try {
    return action();
  } finally {
    scopes.length = depth - 1;
  }
}

/** Everything that hears `event` works for `loan`. */
export function enterEvent(loan: Loan, event: Event): void {
  innermost();
  scopes.push({ cause: linger({ loan, ageMs: 0 }), event });
}

/** The rest of the running code works for `loan`, or for the host. */
export function switchTo(loan: Loan | undefined): void {
  const scope = innermost();
  if (!scope.cause || scope.cause.loan !== loan || scope.cause.ageMs) scope.cause = linger({ loan, ageMs: 0 });
}

/** The running code has turned out to be the host's render loop. So is what it has already scheduled. */
export function disown(): void {
  const { cause, event } = innermost();
  if (cause && !event) cause.loan = undefined;
}

export function followMessages(hooks: Hooks): void {
  hooks.wrap(MessagePort.prototype, 'postMessage', (_port, args, native) => {
    if (args[0] == null) posted = currentCause();
    return native(...args);
  });
  hooks.defer(() => (posted = undefined));
}
