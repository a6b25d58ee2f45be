/** The hooks that must be in place before a page's first script. They last as long as its window. */
import { Hooks } from '../realm/hooks.js';
import { FOCUSABLE, takesTyping } from '../realm/control-kinds.js';
import { inRealm, nativeObserverClass } from '../realm/page-observer.js';
import { unbridged, viewDocuments, type PageWindow } from '../realm/flat-tree.js';
import { focusedIn } from '../watch/shadow-roots.js';

/** Decides whether a page, with its nested frames, may take the browser's focus. */
export interface FocusGate {
  open: boolean;
  /** The page sees no focus events for now. */
  silent: boolean;
  /** A press gave the focus last, and no key has come since. Only then does the browser draw no focus ring. */
  byPointer: boolean;
  /** What the last `focus()` said about the ring. */
  ring?: boolean;
  /** What asked for the focus while the gate was shut. */
  wanted: HTMLElement | null;
  /** Stands around the `dispatch` of a real key's `copy` on the host. */
  passKeyOn?: (copy: Event, key: Event, dispatch: () => boolean) => boolean;
}

export const POPUP_TAG = 'holopane-popup';

/** By realm: `document.open` and a frame's first navigation keep the prototypes, but may drop the listeners. */
const prepared = new WeakMap<object, { gate: FocusGate; listener: (event: Event) => void }>();

/** Runs `action`, and hands the focus back to the host if a page behind a shut gate took it. */
export function withoutStealing<Result>(gate: FocusGate, page: Document, action: () => Result): Result {
  if (gate.open || gate.silent) return action();
  const owner = unbridged(document, 'activeElement');
  const inner = focusedIn(document);
  gate.silent = true;
  try {
    return action();
  } finally {
    if (!gate.open && unbridged(document, 'activeElement') !== owner && page.hasFocus()) {
      gate.wanted = focusedIn(page);
      window.focus();
      inner?.focus({ preventScroll: true });
    }
    gate.silent = false;
  }
}

function guardFocus(page: PageWindow, gate: FocusGate): (event: Event) => void {
  const hooks = new Hooks();
  for (const { prototype } of [page.HTMLElement, page.SVGElement]) {
    hooks.wrap(prototype as HTMLElement, 'focus', (element, [options], native) => {
      gate.ring = (options as FocusOptions | undefined)?.focusVisible;
      if (gate.open)
        return native({
          ...(gate.byPointer && !takesTyping(element) && { focusVisible: false }),
          ...(options as object),
        });
      gate.wanted = element;
      // The focus has to wait, but the scrolling that comes with it need not.
      const scrolls = !(options as FocusOptions | undefined)?.preventScroll && element.matches(FOCUSABLE);
      if (scrolls) element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    });
  }
  hooks.wrap(page, 'focus', (_page, _args, native) => gate.open && native());
  const { HTMLElement, HTMLDialogElement, HTMLFormElement, HTMLInputElement, HTMLTextAreaElement } = page;
  for (const { prototype } of [
    HTMLElement,
    HTMLDialogElement,
    HTMLFormElement,
    HTMLInputElement,
    HTMLTextAreaElement,
  ]) {
    const names = 'click show showModal close showPopover togglePopover select reportValidity requestSubmit'.split(' ');
    hooks.wrap(prototype, names.filter((name) => Object.hasOwn(prototype, name)).join(' '), (_self, args, native) =>
      withoutStealing(gate, page.document, () => native(...args)),
    );
  }
  let autofocused: Element | undefined;
  return (event) => {
    const target = event.target as HTMLElement;
    if (gate.silent) return event.stopImmediatePropagation();
    if (gate.open || !target.autofocus || autofocused === target) return;
    // The browser autofocuses only while the host has nothing focused, so there is no element to go back to.
    event.stopImmediatePropagation();
    gate.wanted = autofocused = target;
    gate.silent = true;
    window.focus();
    gate.silent = false;
  };
}

function isOurs({ attributeName, addedNodes, removedNodes, oldValue, target }: MutationRecord): boolean {
  if (attributeName === 'part') return /holopane-/.test(`${oldValue}${(target as Element).part}`);
  return (
    attributeName?.startsWith('holopane-') ?? ((addedNodes[0] ?? removedNodes[0]) as Element)?.localName === POPUP_TAG
  );
}

/** Keeps hover attributes and popups from the page's observers: an editor would take them for edits. */
function hideOurMutations(page: PageWindow): void {
  const theirs = (records: MutationRecord[]): MutationRecord[] => records.filter((record) => !isOurs(record));
  page.MutationObserver = class MutationObserver extends nativeObserverClass(page) {
    constructor(callback: MutationCallback) {
      super(
        inRealm(page, (all, observer) => {
          const records = theirs(all);
          if (records.length > 0) callback.call(observer, records, observer);
        }),
      );
    }
    override takeRecords(): MutationRecord[] {
      return theirs(super.takeRecords());
    }
  };
}

/**
 * Stops a page from taking the host's focus, and hides our marks from its observers. Safe to call again.
 * @param outer The gate of the view, when `page` is in a frame nested in it.
 */
export function preparePage(page: Document, outer?: FocusGate): FocusGate {
  const realm = page.defaultView!;
  if (!outer) viewDocuments.add(page);
  let entry = prepared.get(realm.Element);
  if (!entry) {
    const gate = outer ?? { open: false, silent: false, byPointer: false, wanted: null };
    prepared.set(realm.Element, (entry = { gate, listener: guardFocus(realm, gate) }));
    hideOurMutations(realm);
  }
  for (const type of ['focus', 'blur', 'focusin', 'focusout']) realm.addEventListener(type, entry.listener, true);
  return entry.gate;
}
