/** The host's keys. They go to the focused view, and to the game as well unless a text field has the focus. */
import { relayed } from '../base/relayed.js';
import { modifiersOf } from './canvas-events.js';
import type { HiddenField } from './hidden-field.js';
import type { Router } from './router.js';

function isEditable(target: EventTarget | undefined): boolean {
  const element = target as HTMLElement | undefined;
  return !!element?.isContentEditable || /^(input|textarea|select)$/.test(element?.localName ?? '');
}

/** Listens until `signal` aborts, and notes in `consumed` each event that a view used. */
export function listenToKeys(
  router: Router,
  canvas: HTMLCanvasElement,
  isRemote: boolean,
  consumed: WeakSet<Event>,
  signal: AbortSignal,
): void {
  const { stage } = router;
  /** Keys that the game saw go down. */
  const held = new Map<string, KeyboardEvent>();
  let field: HiddenField | undefined;
  let releasing = false;

  const isTyping = (): boolean => router.enabled && !!stage.focused?.inputFocus.focused;

  function onKey(event: KeyboardEvent): void {
    if (releasing || relayed.has(event)) return;
    const target = event.composedPath()[0];
    const isOurs = target === field?.element;
    if (!isOurs && isEditable(target)) return;
    const type = event.type === 'keydown' ? 'down' : 'up';
    const typing = isTyping();
    const { key, code, repeat } = event;
    if (typing) event.stopImmediatePropagation();
    else if (type === 'down') held.set(code, event);
    else held.delete(code);
    if (isOurs && field!.handles(event)) return void consumed.add(event);
    const used = router.key({ ...modifiersOf(event), type, key, code, repeat });
    if (used || typing) consumed.add(event);
    // The browser keeps its own function keys.
    if (used && !/^F\d/.test(key)) event.preventDefault();
  }

  /** The release of a held key will go to the field, so the game would keep walking. */
  function releaseHeldKeys(): void {
    releasing = true;
    for (const { target, key, code, keyCode } of held.values()) {
      target?.dispatchEvent(new KeyboardEvent('keyup', { key, code, keyCode, bubbles: true, composed: true }));
    }
    held.clear();
    releasing = false;
  }

  for (const name of ['keydown', 'keyup'] as const) {
    canvas.ownerDocument.defaultView!.addEventListener(name, onKey, { capture: true, signal });
  }

  const follow = (): void => field?.follow(isTyping() ? stage.focused : null);
  stage.events.on('focus', () => {
    if (isTyping()) releaseHeldKeys();
    follow();
  });
  // A page in this process has fields of its own for the IME and the clipboard.
  if (!isRemote) return;
  void import('./hidden-field.js').then(({ HiddenField }) => {
    if (!signal.aborted) field = new HiddenField(router, canvas, signal);
    follow();
  });
}
