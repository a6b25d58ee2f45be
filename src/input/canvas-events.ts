/** The browser's pointer and wheel events on the canvas. What a view takes, the app's own listeners never see. */
import type { Modifiers, PointerInput } from '../backend/contract.js';
import { relayed } from '../base/relayed.js';
import type { Router } from './router.js';
import { canvasOf, contentBox, fromClient, showsAt } from './screen.js';

/** A wheel that moves by lines moves by this many px for each. */
const LINE_HEIGHT = 40;
/** `MouseEvent.buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];

export function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: Modifiers): Modifiers {
  return { altKey, ctrlKey, metaKey, shiftKey };
}

/**
 * Listens until `signal` aborts, on the canvas or on the element that `elementOf` gives, and notes in `consumed` what a
 * view took. Returns the function to call when that element changes.
 */
export function listenToCanvas(
  router: Router,
  elementOf: () => HTMLElement | null,
  consumed: WeakSet<Event>,
  signal: AbortSignal,
): () => void {
  const { stage } = router;
  let canvas = canvasOf(stage.engine.device)!;
  let surface: HTMLElement;
  let surfaceListening: AbortController | undefined;
  const document = canvas.ownerDocument;
  const surfaceListeners: [string, EventListener][] = [];
  const seen = new WeakSet<Event>();
  let pressWasOurs = false;
  let mouseId = 1;
  /** Whether the event that is being handled is at a point where the canvas shows. */
  let isOnCanvas = false;

  const isLocked = (): boolean => !!document.pointerLockElement?.contains(canvas) || isLockedInShadow();
  const isLockedInShadow = (): boolean => (canvas.getRootNode() as ShadowRoot).pointerLockElement === canvas;

  function findSurface(target?: unknown): void {
    const isCanvas = stage.engine.chooseCanvas?.(target);
    canvas = canvasOf(stage.engine.device)!;
    const next = isCanvas ? canvas : (elementOf() ?? canvas);
    if (next === surface || signal.aborted) return;
    surface = next;
    surfaceListening?.abort();
    surfaceListening = new AbortController();
    for (const [name, listener] of surfaceListeners) add(surface, name, listener, surfaceListening.signal);
  }

  function add(target: EventTarget, name: string, listener: EventListener, until: AbortSignal): void {
    target.addEventListener(name, listener, { capture: true, passive: false, signal: until });
  }

  function listenerOf<Kind extends Event>(handle: (event: Kind) => void): EventListener {
    return (event) => {
      if (seen.has(event) || relayed.has(event)) return;
      const target = event.composedPath()[0] as HTMLElement;
      const isDragging = router.screenPointer((event as PointerEvent).pointerId ?? mouseId)?.isDown;
      findSurface(!isDragging && target);
      const isInside = 'clientX' in event && target.isConnected && surface.contains(target);
      isOnCanvas =
        target === canvas ||
        target === surface ||
        isLocked() ||
        (isInside && showsAt(canvas, target, event as MouseEvent));
      if (isOnCanvas) seen.add(event);
      handle(event as Kind);
    };
  }

  /** The window hears an event before any camera control can. The surface serves where the window cannot. */
  function listen<Name extends keyof HTMLElementEventMap>(
    name: Name,
    handle: (event: HTMLElementEventMap[Name]) => void,
    onWindow = true,
  ): void {
    const listener = listenerOf(handle);
    if (onWindow) add(document.defaultView!, name, listener, signal);
    surfaceListeners.push([name, listener]);
  }

  function take(event: Event, prevent: boolean): void {
    consumed.add(event);
    if (event.currentTarget === surface) event.stopImmediatePropagation();
    event.stopPropagation();
    if (prevent && event.cancelable) event.preventDefault();
  }

  function pointOf(event: MouseEvent): Modifiers & { x: number; y: number } {
    const content = contentBox(stage.engine.device);
    const middle = { x: content.width / 2, y: content.height / 2 };
    return {
      ...modifiersOf(event),
      ...(isLocked() ? middle : fromClient(canvas, content, event.clientX, event.clientY)),
    };
  }

  function route(event: PointerEvent, type: PointerInput['type'], button = event.button): boolean {
    const pointerType = event.pointerType === 'touch' || event.pointerType === 'pen' ? event.pointerType : 'mouse';
    if (pointerType === 'mouse') mouseId = event.pointerId;
    return router.pointer({ ...pointOf(event), type, button, pointerId: event.pointerId, pointerType });
  }

  /** A press on a view is kept from the browser, so the focus has to leave the host's own fields by hand. */
  function takeFocus(): void {
    // While a view has the focus, the document's own property tells the host's code of that view's element.
    const active = Reflect.get(Document.prototype, 'activeElement', document) as HTMLElement | null;
    if (active?.localName === 'iframe' || stage.focused?.inputFocus.focused) return;
    if (active !== canvas) active?.blur?.();
    canvas.focus({ preventScroll: true });
  }

  listen('pointerdown', (event) => {
    pressWasOurs = false;
    // Emulators pull the trigger with the mouse, and that press must not take the focus from a field.
    if (router.isImmersive) return;
    if (!isOnCanvas) {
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
    } else if (!isOnCanvas || (event.buttons && event.pointerType !== 'touch' && !isLocked())) {
      if (pointer) route(event, 'leave');
    } else if (event.pointerType !== 'touch') {
      if (pointer?.isDown && !event.buttons) route(event, 'cancel');
      if (route(event, 'move')) consumed.add(event);
    }
  });

  listen('pointerup', (event) => {
    const isKnown = router.screenPointer(event.pointerId)?.isCaptured || isOnCanvas;
    if (route(event, isKnown ? 'up' : 'leave')) take(event, false);
  });

  listen('pointercancel', (event) => route(event, 'cancel') && take(event, false));
  listen('pointerleave', (event) => event.target === surface && !isLocked() && route(event, 'leave'), false);

  for (const name of ['mousedown', 'mouseup', 'click', 'dblclick', 'auxclick', 'contextmenu'] as const) {
    listen(name, (event) => pressWasOurs && isOnCanvas && take(event, true));
  }
  listen('mousemove', (event) => router.screenPointer(mouseId)?.isCaptured && take(event, false));

  // On the canvas alone: a blocking listener on the window would slow the scrolling of the whole host page.
  listen('touchstart', (event) => pressWasOurs && take(event, true), false);
  for (const name of ['touchmove', 'touchend'] as const) {
    listen(name, (event) => pressWasOurs && take(event, false), false);
  }
  listen('wheel', onWheel, false);

  let lock: AbortController | undefined;
  signal.addEventListener('abort', () => [lock, surfaceListening].forEach((listening) => listening?.abort()));
  document.addEventListener('pointerlockchange', onLockChange, { signal });
  findSurface();
  return findSurface;

  function onWheel(event: WheelEvent): void {
    const unit = [1, LINE_HEIGHT, canvas.clientHeight][event.deltaMode];
    const input = { ...pointOf(event), deltaX: event.deltaX * unit, deltaY: event.deltaY * unit };
    if (isOnCanvas && router.wheel(input, mouseId)) take(event, true);
  }

  function onLockChange(): void {
    const { width, height } = contentBox(stage.engine.device);
    lock?.abort();
    // Events now go to the locked element, which may be the body.
    if (isLocked()) add(document, 'wheel', listenerOf(onWheel), (lock = new AbortController()).signal);
    router.pointer({ type: isLocked() ? 'move' : 'leave', x: width / 2, y: height / 2, pointerId: mouseId });
  }
}
