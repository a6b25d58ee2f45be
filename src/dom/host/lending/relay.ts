/**
 * Nothing tells whose the listeners are that the host had before a loan, so they get copies of a view's events.
 *
 * The events of a lent element go on from the place that it left, as they did before. React children never were in the
 * host, so only its capturing listeners hear theirs: that is where libraries watch for the last kind of input. Keys that
 * are typed into a field are kept from a game's listeners in both cases.
 */
import { relayed } from '../../../base/relayed.js';
import { takesTyping } from '../../realm/control-kinds.js';
import { afterPage, Hooks } from '../../realm/hooks.js';
import { chainOf } from '../../realm/flat-tree.js';
import { POPUP_TAG, preparePage } from '../prepare-page.js';
import { enterEvent, runFor } from './cause.js';
import { isHostRoot, loanOf, type Loan } from './loans.js';

/** The types that have no handler property. */
const MORE_TYPES =
  'focusin focusout compositionstart compositionupdate compositionend touchstart touchmove touchend touchcancel';
/** Where a copy is on its own way. It has all else from the original. */
const OWN_MEMBERS = new Set<PropertyKey>(['currentTarget', 'eventPhase', 'cancelBubble']);
const NO_KEY: Record<PropertyKey, unknown> = { key: 'Unidentified', code: '', keyCode: 0, charCode: 0, which: 0 };

const isTop = (target: EventTarget | null): boolean => target === window || isHostRoot(target);

interface Route {
  from: Node;
  bubbles: boolean;
  /** It goes no further than <body>. */
  endsEarly?: boolean;
  /** The listeners that capture it above that cannot tell which key it is. */
  hidesKey?: boolean;
}

function send(event: Event, target: EventTarget, path: EventTarget[], route: Route): void {
  const copy = new Event(event.type, { bubbles: route.bubbles, composed: true });
  const { composedPath, stopPropagation, stopImmediatePropagation } = copy;
  const own: Record<PropertyKey, unknown> = {
    __proto__: null,
    target,
    srcElement: target,
    composedPath: () => [...path, ...composedPath.call(copy).filter((node) => isTop(node) || node !== route.from)],
    stopPropagation,
    stopImmediatePropagation,
  };
  const members = new Proxy(event, {
    get(_event, name) {
      if (name in own) return own[name];
      if (OWN_MEMBERS.has(name)) return Reflect.get(Event.prototype, name, copy);
      if (
        route.hidesKey &&
        Object.hasOwn(NO_KEY, name) &&
        isTop(copy.currentTarget) &&
        copy.currentTarget !== route.from
      )
        return NO_KEY[name];
      const value = Reflect.get(event, name);
      return typeof value === 'function' && name !== 'constructor' ? value.bind(event) : value;
    },
    set: (_event, name, value) => Reflect.set(event, name, value),
  });
  relayed.add(Object.setPrototypeOf(copy, members));
  const hooks = new Hooks();
  const last = chainOf(route.from.parentElement).findLast((element) => !isHostRoot(element)) ?? document.body;
  if (route.endsEarly) hooks.on(last, event.type, (heard) => heard === copy && heard.stopPropagation(), false);
  route.from.dispatchEvent(copy);
  hooks.dispose();
}

/** Camera controls claim the gestures on their element in this way. */
const isInControls = ({ parentElement }: Node): boolean =>
  chainOf(parentElement).some((element) => (element as HTMLElement).style?.touchAction === 'none');

function relay(loan: Loan, event: Event): void {
  const { element, marker, portals, isBornHere } = loan;
  const whole = event.composedPath() as Element[];
  const target = event.target === loan.document ? document : (event.target as Element);
  if (!target.nodeType || (target as Element).localName === POPUP_TAG) return;
  if (target === document && (!isBornHere || event.type === 'selectionchange'))
    return send(event, target, [], { from: document, bubbles: event.bubbles });

  const top = whole.findIndex((node) => node === element || portals.has(node));
  const path = whole.slice(0, top < 0 ? -2 : top + 1);
  const isInPortal = top >= 0 && whole[top] !== element;
  const { key } = event as KeyboardEvent;
  // Other real keys reach the host's top as the game's.
  const hidesKey =
    event.type.startsWith('key') && (takesTyping(whole[0]) ? !/^(Escape|Tab)$/.test(key) : event.isTrusted);
  let from: Node = whole[top] === element && marker.parentNode ? marker : document.body;
  if (hidesKey && !isInPortal && (from !== marker || isHostRoot(marker.parentNode))) return;
  if (isBornHere && !isInPortal) return send(event, target, path, { from: loan.frame, bubbles: false });
  if (
    /^(pointer|mouse|touch|wheel)/.test(event.type) &&
    !isInPortal &&
    isInControls(marker.parentNode ? marker : document.body.firstChild!)
  )
    from = document;

  const endsEarly = isBornHere || hidesKey;
  if (!event.bubbles)
    return send(event, target, path, { from: isInPortal || from === marker ? from : loan.frame, bubbles: false });
  afterPage(event, () => {
    const bubbles = !event.cancelBubble;
    send(event, target, path, { from: bubbles || from === marker ? from : loan.frame, bubbles, endsEarly, hidesKey });
  });
}

const listeners = new WeakMap<Loan, (event: Event) => void>();

/** Makes sure that the view's window hears `type`. An app may raise events of any name. */
function hear(loan: Loan, type: string): void {
  if (!type.startsWith('holopane-')) loan.window.addEventListener(type, listeners.get(loan)!, true);
}

function hearCustomEvents(hooks: Hooks, prototype: EventTarget): void {
  hooks.wrap(prototype, 'dispatchEvent', (target, [event], native) => {
    const loan = loanOf(target as Node);
    if (loan && event) hear(loan, `${(event as Event).type}`);
    return native(event);
  });
}

export const relayHostDispatches = (hooks: Hooks): void => hearCustomEvents(hooks, EventTarget.prototype);

export function relayEvents(loan: Loan): void {
  const { window: page, hooks } = loan;
  listeners.set(loan, (event) => {
    // What waits for a resource may be the host's own `await view.ready`.
    if (!loanOf(loan.document) || /^(load|error)/.test(event.type)) return;
    enterEvent(loan, event);
    relay(loan, event);
  });
  for (const owner of [page.HTMLElement.prototype, page.Element.prototype, page.Document.prototype])
    for (const name of Object.keys(owner))
      if (/^on(?!readystate|visibility|security)/.test(name)) hear(loan, name.slice(2));
  for (const type of MORE_TYPES.split(' ')) hear(loan, type);
  hearCustomEvents(hooks, page.EventTarget.prototype);

  preparePage(loan.document).passKeyOn = (copy, { target }, dispatch) => {
    const get = (): unknown => (isTop(copy.currentTarget) ? target : Reflect.get(Event.prototype, 'target', copy));
    Object.defineProperty(copy, 'target', { get });
    return runFor(undefined, dispatch);
  };
}
