import type { KeyInput, PointerInput, WheelInput } from '../backend/contract.js';
import type { Display } from '../scene/display.js';
import { normalize, type Vec3 } from '../base/math.js';
import type { View } from '../view/view.js';
import { listenToCanvas } from './canvas-events.js';
import type { Hit } from './hit.js';
import { listenToKeys } from './key-events.js';
import type { Router } from './router.js';
import { canvasOf } from './screen.js';
import { rayTremor } from './tremor.js';

/** A vector of either engine. */
export interface Point3 {
  x: number;
  y: number;
  z: number;
}

/** Where a ray meets a view. */
export interface ViewHit<Texture = unknown> {
  view: View<Texture>;
  /** In CSS px of the view. */
  x: number;
  y: number;
  /** In world space. */
  point: Point3;
  distance: number;
}

/** A pointer that the app aims: a gaze, a gamepad's reticle, a controller of its own. */
export interface RayPointer<Texture = unknown> {
  /** Points it along a ray in world space, and returns what it is on. */
  aim(origin: Point3, direction: Point3): ViewHit<Texture> | null;
  /** Each returns whether a view took it. */
  press(button?: number): boolean;
  release(button?: number): boolean;
  scroll(deltaX: number, deltaY: number): boolean;
  /** Picks up the grabbable panel that it is on, which then follows it until `drop`. */
  grab(): boolean;
  drop(): void;
  dispose(): void;
}

const vec3 = ({ x, y, z }: Point3): Vec3 => [x, y, z];

/** `ui.input`: the state of input, and ways in for hosts that have no DOM events or aim by themselves. */
export class Input<Texture = unknown> {
  /** Called with a page's CSS cursor, and with null when the mouse leaves all views. The default sets the canvas's. */
  onCursor: (cursor: string | null) => void;
  readonly #router: Router;
  readonly #viewOf: (display: Display) => View<Texture>;
  readonly #consumed = new WeakSet<Event>();
  readonly #findSurface: (() => void) | undefined;
  #element: HTMLElement | null;

  /** @internal */
  constructor(
    router: Router,
    viewOf: (display: Display) => View<Texture>,
    listens: boolean | HTMLElement,
    isRemote: boolean,
    signal: AbortSignal,
  ) {
    const { engine } = router.stage;
    const canvas = canvasOf(engine.device);
    let restoreCursor: (() => void) | undefined;
    this.#router = router;
    this.#viewOf = viewOf;
    this.#element = typeof listens === 'object' ? listens : null;
    this.onCursor = (cursor) => {
      const style = (this.#element ?? canvasOf(engine.device))?.style;
      if (!style) return;
      restoreCursor?.();
      const hostCursor = style.cursor;
      restoreCursor = cursor === null ? undefined : () => (style.cursor = hostCursor);
      style.cursor = cursor ?? hostCursor;
      engine.holdCursor?.(cursor !== null);
    };
    router.onCursor = (cursor) => this.onCursor(cursor);
    if (!canvas || !listens) return;
    this.#findSurface = listenToCanvas(router, () => this.#element, this.#consumed, signal);
    listenToKeys(router, canvas, isRemote, this.#consumed, signal);
  }

  /** The element that gets the canvas's events, as the option `input` gives it. With null that is the canvas itself. */
  get element(): HTMLElement | null {
    return this.#element;
  }

  set element(element: HTMLElement | null) {
    this.#element = element;
    this.#findSurface?.();
  }

  /** While false, no pointer or key is routed to any view. */
  get enabled(): boolean {
    return this.#router.enabled;
  }

  set enabled(enabled: boolean) {
    this.#router.enabled = enabled;
    this.#router.stage.sceneVersion++;
    if (enabled) return;
    this.#router.release();
    this.#router.stage.focus(null);
  }

  /** The view that gets keys. */
  get focused(): View<Texture> | null {
    const { focused } = this.#router.stage;
    return focused && this.#viewOf(focused);
  }

  /** A view that some pointer is on or is dragging in. */
  get hovered(): View<Texture> | null {
    const display = this.#router.stage.displays.find(({ hovers }) => hovers);
    return display ? this.#viewOf(display) : null;
  }

  /** Whether a view took this DOM event. */
  consumed(event: Event): boolean {
    return this.#consumed.has(event);
  }

  /** A pointer event in CSS px of the canvas. Returns whether a view took it. */
  pointer(input: PointerInput): boolean {
    return this.#router.pointer(input);
  }

  /** A wheel event in CSS px of the canvas. Returns whether it was over a view. */
  wheel(input: WheelInput): boolean {
    return this.#router.wheel(input);
  }

  /** Sends a key to the focused view. Returns whether it was used. */
  key(input: KeyInput): boolean {
    return this.#router.key(input);
  }

  /** Types into the focused view. */
  text(text: string): void {
    this.#router.stage.focused?.page.insertText(text);
  }

  /** The view that a ray in world space reaches. It sends no event. */
  raycast(origin: Point3, direction: Point3): ViewHit<Texture> | null {
    this.#router.stage.eye.read();
    return this.#describe(this.#router.cast({ origin: vec3(origin), direction: normalize(vec3(direction)) }));
  }

  createPointer(): RayPointer<Texture> {
    const router = this.#router;
    const pointer = router.createPointer({ type: 'mouse', slop: rayTremor });
    return {
      aim: (origin, direction) => {
        router.stage.eye.read();
        router.aim(pointer, { origin: vec3(origin), direction: normalize(vec3(direction)) });
        return this.#describe(pointer.hit);
      },
      press: (button) => pointer.down(button),
      release: (button) => pointer.up(button),
      scroll: (deltaX, deltaY) => pointer.wheel(deltaX, deltaY).onView,
      grab: () => pointer.grab(),
      drop: () => void pointer.drop(),
      dispose: () => router.removePointer(pointer),
    };
  }

  #describe(hit: Hit | null): ViewHit<Texture> | null {
    if (!hit?.surface) return null;
    const { point, distance } = hit.surface;
    const [x, y, z] = point;
    return { view: this.#viewOf(hit.display), x: hit.x, y: hit.y, point: { x, y, z }, distance };
  }
}
