/** The browser's pointer and wheel events on the canvas. What a view takes, the app's own listeners never see. */
import type { Modifiers, PointerInput } from '../backend/contract.js';
import type { Router } from './router.js';
import { clientBox, contentBox } from './screen.js';

/** A wheel that moves by lines moves by this many px for each. */
const LINE_HEIGHT = 40;
/** `MouseEvent.buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];

export function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: Modifiers): Modifiers {
  return { altKey, ctrlKey, metaKey, shiftKey };
}

/** Listens on `surface`, the canvas or what covers it, until `signal` aborts. Notes in `consumed` what a view took. */
export function listenToCanvas(
  router: Router,
  canvas: HTMLCanvasElement,
  surface: HTMLElement,
  consumed: WeakSet<Event>,
  signal: AbortSignal,
): void {
  const { stage } = router;
  const document = canvas.ownerDocument;
  const seen = new WeakSet<Event>();
  let pressWasOurs = false;
  let mouseId = 1;

  const isLocked = (): boolean => !!document.pointerLockElement?.contains(canvas) || isLockedInShadow();
  const isLockedInShadow = (): boolean => (canvas.getRootNode() as ShadowRoot).pointerLockElement === canvas;
  const isOnCanvas = (event: Event): boolean =>
    [canvas, surface].includes(event.composedPath()[0] as HTMLElement) || isLocked();

  /** The window hears an event before any camera control can. The canvas itself serves where the window cannot. */
  function listen<Name extends keyof HTMLElementEventMap>(
    name: Name,
    handle: (event: HTMLElementEventMap[Name]) => void,
    targets: EventTarget[] = [document.defaultView!, surface],
    until = signal,
  ): void {
    const once = (event: Event): void => {
      if (seen.has(event)) return;
      if (isOnCanvas(event)) seen.add(event);
      handle(event as HTMLElementEventMap[Name]);
    };
    for (const target of targets) target.addEventListener(name, once, { capture: true, passive: false, signal: until });
  }

  function take(event: Event, prevent: boolean): void {
    consumed.add(event);
    if (event.currentTarget === surface) event.stopImmediatePropagation();
    event.stopPropagation();
    if (prevent && event.cancelable) event.preventDefault();
  }

  function pointOf(event: MouseEvent): Modifiers & { x: number; y: number } {
    const content = contentBox(stage.engine.device);
    const box = clientBox(canvas, content);
    const [u, v] = isLocked()
      ? [0.5, 0.5]
      : [(event.clientX - box.x) / box.width, (event.clientY - box.y) / box.height];
    return { ...modifiersOf(event), x: u * content.width, y: v * content.height };
  }

  function route(event: PointerEvent, type: PointerInput['type'], button = event.button): boolean {
    const pointerType = event.pointerType === 'touch' || event.pointerType === 'pen' ? event.pointerType : 'mouse';
    if (pointerType === 'mouse') mouseId = event.pointerId;
    return router.pointer({ ...pointOf(event), type, button, pointerId: event.pointerId, pointerType });
  }

  /** A press on a view is kept from the browser, so the focus has to leave the host's own fields by hand. */
  function takeFocus(): void {
    const active = document.activeElement as HTMLElement | null;
    if (active?.localName === 'iframe' || stage.focused?.inputFocus.focused) return;
    if (active !== canvas) active?.blur?.();
    canvas.focus({ preventScroll: true });
  }

  listen('pointerdown', (event) => {
    pressWasOurs = false;
    // Emulators pull the trigger with the mouse, and that press must not take the focus from a field.
    if (router.isImmersive) return;
    if (!isOnCanvas(event)) {
      // The window cannot see into a closed shadow root, where the canvas itself will hear the press.
      if ((canvas.getRootNode() as ShadowRoot).host !== event.composedPath()[0]) stage.focus(null);
      return;
    }
    // A release may have been lost, to a context menu or another window.
    if (event.buttons === BUTTON_BITS[event.button] && router.screenPointer(event.pointerId)?.isDown) {
      route(event, 'cancel');
    }
    if (route(event, 'move')) takeFocus();
    pressWasOurs = route(event, 'down');
    if (!pressWasOurs) return;
    take(event, false);
    if (event.isTrusted && !isLocked()) surface.setPointerCapture(event.pointerId);
  });

  listen('pointermove', (event) => {
    const pointer = router.screenPointer(event.pointerId);
    // The browser reports a second button as a move.
    const isChord = event.isTrusted && event.button >= 0 && event.pointerType !== 'touch' && !!pointer?.isDown;
    const chord = event.buttons & BUTTON_BITS[event.button] ? 'down' : 'up';
    if (pointer?.isCaptured) {
      route(event, isChord ? chord : event.buttons || !event.isTrusted ? 'move' : 'cancel');
      take(event, false);
    } else if (!isOnCanvas(event) || (event.buttons && event.pointerType !== 'touch' && !isLocked())) {
      if (pointer) route(event, 'leave');
    } else if (event.pointerType !== 'touch') {
      if (pointer?.isDown && !event.buttons) route(event, 'cancel');
      if (route(event, 'move')) consumed.add(event);
    }
  });

  listen('pointerup', (event) => {
    const isKnown = router.screenPointer(event.pointerId)?.isCaptured || isOnCanvas(event);
    if (route(event, isKnown ? 'up' : 'leave')) take(event, false);
  });

  listen('pointercancel', (event) => route(event, 'cancel') && take(event, false));
  listen('pointerleave', (event) => event.target === surface && !isLocked() && route(event, 'leave'), [surface]);

  for (const name of ['mousedown', 'mouseup', 'click', 'dblclick', 'auxclick', 'contextmenu'] as const) {
    listen(name, (event) => pressWasOurs && isOnCanvas(event) && take(event, true));
  }
  listen('mousemove', (event) => router.screenPointer(mouseId)?.isCaptured && take(event, false));

  // On the canvas alone: a blocking listener on the window would slow the scrolling of the whole host page.
  listen('touchstart', (event) => pressWasOurs && take(event, true), [surface]);
  for (const name of ['touchmove', 'touchend'] as const) {
    listen(name, (event) => pressWasOurs && take(event, false), [surface]);
  }
  listen('wheel', onWheel, [surface]);

  let lock: AbortController | undefined;
  signal.addEventListener('abort', () => lock?.abort());
  document.addEventListener('pointerlockchange', onLockChange, { signal });

  function onWheel(event: WheelEvent): void {
    const unit = [1, LINE_HEIGHT, canvas.clientHeight][event.deltaMode];
    const input = { ...pointOf(event), deltaX: event.deltaX * unit, deltaY: event.deltaY * unit };
    if (isOnCanvas(event) && router.wheel(input, mouseId)) take(event, true);
  }

  function onLockChange(): void {
    const { width, height } = contentBox(stage.engine.device);
    lock?.abort();
    // Events now go to the locked element, which may be the body.
    if (isLocked()) listen('wheel', onWheel, [document], (lock = new AbortController()).signal);
    router.pointer({ type: isLocked() ? 'move' : 'leave', x: width / 2, y: height / 2, pointerId: mouseId });
  }
}
