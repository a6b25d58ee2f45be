/** Sends every pointer to the view that it is on. */
import type { KeyInput, PointerInput, WheelInput } from '../backend/contract.js';
import type { Display } from '../scene/display.js';
import { add, transform, type Ray } from '../base/math.js';
import type { Stage } from '../scene/stage.js';
import { Caster, type CastOptions } from './caster.js';
import { isInside, type Hit } from './hit.js';
import { Pointer, type PointerTraits } from './pointer.js';
import { canvasOf, contentBox, toClient } from './screen.js';

/** A view in screen space, with its top left corner in CSS px of the canvas. */
export interface ScreenView {
  display: Display;
  x: number;
  y: number;
}

/** Ids of our own pointers start above those that browsers give to the mouse and the first touches. */
const FIRST_RAY_ID = 100_000;

export class Router {
  enabled = true;
  /** Whether the last update ran in an immersive session. */
  isImmersive = false;
  /** Topmost first. */
  readonly overlays: ScreenView[] = [];
  readonly pointers = new Set<Pointer>();
  /** Called with a page's CSS cursor, and with null when the mouse leaves all views. */
  onCursor: (cursor: string | null) => void = () => {};
  /** The latest press on a view that takes the focus. */
  lastPress: Hit | null = null;
  /** The pointers of the canvas, and where each last was. */
  private readonly onScreen = new Map<number, { pointer: Pointer; x: number; y: number }>();
  readonly caster: Caster;
  private cursor: string | null = null;
  private nextId = FIRST_RAY_ID;
  private seenVersion = 0;

  constructor(
    readonly stage: Stage,
    occludes: ((mesh: unknown) => boolean) | null,
  ) {
    this.caster = new Caster(stage, occludes);
    stage.events.on('cursor', () => this.showCursor());
    stage.events.on('remove', (display) => this.release((hit) => hit.display === display));
  }

  createPointer(traits: Omit<PointerTraits, 'id'> & { id?: number }): Pointer {
    const pointer = new Pointer(this.stage, { id: this.nextId++, ...traits }, () => {
      const { pressed } = pointer;
      if (pressed && pointer.isCaptured && pressed.display.options.focusable !== false) {
        this.lastPress = pressed;
        pressed.display.locate = (x, y) => this.locate(pressed, x, y);
      }
      this.showCursor();
    });
    this.pointers.add(pointer);
    return pointer;
  }

  removePointer(pointer: Pointer): void {
    pointer.cancel();
    this.pointers.delete(pointer);
  }

  /** Cancels the pointers whose hit is one of `these`. */
  release(these: (hit: Hit) => boolean = () => true): void {
    if (this.lastPress && these(this.lastPress)) this.lastPress = null;
    for (const pointer of this.pointers) if (pointer.hit && these(pointer.hit)) pointer.cancel();
  }

  /** The view that a ray reaches. */
  cast(ray: Ray, options?: CastOptions): Hit | null {
    return this.enabled ? this.caster.fromWorld(ray, options) : null;
  }

  aim(pointer: Pointer, ray: Ray | null, options?: CastOptions): void {
    pointer.ray = ray;
    pointer.aim((captured) => {
      if (!ray) return captured;
      return captured ? this.caster.follow(ray, captured) : this.cast(ray, options);
    });
  }

  /** A mouse, pen or finger on the canvas, in its CSS px. Returns whether a view took the event. */
  pointer({ type, x, y, button, pointerId: id = 1, pointerType = 'mouse', ...modifiers }: PointerInput): boolean {
    let entry = this.onScreen.get(id);
    if (type === 'leave' || type === 'cancel') {
      const wasCaptured = !!entry?.pointer.isCaptured;
      if (entry && (type === 'cancel' || !wasCaptured)) this.forget(id);
      return wasCaptured;
    }
    if (!entry) this.onScreen.set(id, (entry = { pointer: this.createPointer({ id, type: pointerType }), x, y }));
    const { pointer } = Object.assign(entry, { x, y });
    pointer.modifiers = modifiers;
    this.stage.eye.read();
    this.aimFromScreen(pointer, x, y);
    if (type === 'move') return !!pointer.hit;
    if (type === 'down') return pointer.down(button);
    const taken = pointer.up(button);
    if (pointerType === 'touch') this.forget(id);
    else if (!pointer.isDown) this.aimFromScreen(pointer, x, y);
    return taken;
  }

  /** Returns whether the wheel is over a view. */
  wheel({ deltaX = 0, deltaY = 0, ...at }: WheelInput, pointerId = 1): boolean {
    this.pointer({ ...at, type: 'move', pointerId });
    return !!this.onScreen.get(pointerId)?.pointer.wheel(deltaX, deltaY).onView;
  }

  /** Returns whether the focused view used the key. */
  key(input: KeyInput): boolean {
    return this.enabled && !!this.stage.focused?.page.sendKey(input);
  }

  screenPointer(id: number): Pointer | undefined {
    return this.onScreen.get(id)?.pointer;
  }

  /** A pointer that rests sees the scene move under it. */
  update(): void {
    const version = this.stage.eye.version + this.stage.sceneVersion;
    if (version === this.seenVersion) return;
    this.seenVersion = version;
    for (const { pointer, x, y } of this.onScreen.values()) this.aimFromScreen(pointer, x, y);
  }

  private forget(id: number): void {
    const { pointer } = this.onScreen.get(id) ?? {};
    this.onScreen.delete(id);
    if (pointer) this.removePointer(pointer);
  }

  private aimFromScreen(pointer: Pointer, x: number, y: number): void {
    const { engine } = this.stage;
    const { width, height } = contentBox(engine.device);
    const [across, up] = [x / width, 1 - y / height];
    // A drag keeps to the camera that it began with, also beyond its viewport.
    const rayOf = (): Ray | null => pointer.hit?.surface?.pass.rayAt(across, up, engine.leftHanded) ?? null;
    pointer.ray = rayOf();
    pointer.aim((captured) => {
      if (captured?.surface) return this.caster.follow(pointer.ray!, captured);
      if (!captured && !(this.enabled && x >= 0 && y >= 0 && x <= width && y <= height)) return null;
      for (const overlay of this.overlays) {
        const { display } = overlay;
        const hit = { display, x: x - overlay.x, y: y - overlay.y };
        const isOn = captured ? captured.display === display : display.screen!.visible && isInside(hit);
        if (isOn && (captured || display.catches(hit.x, hit.y))) return hit;
      }
      return this.caster.fromScreen(across, up);
    });
    pointer.ray = rayOf();
  }

  private showCursor(): void {
    let cursor: string | null = null;
    for (const { pointer } of this.onScreen.values()) {
      if (pointer.traits.type !== 'touch' && pointer.hit) cursor = pointer.hit.display.cursor;
    }
    if (cursor !== this.cursor) this.onCursor((this.cursor = cursor));
  }

  /** Where a point of the view is in the window, going by the plane of a hit on it. */
  private locate({ display, surface, ...from }: Hit, x: number, y: number): { x: number; y: number } | null {
    const { device } = this.stage.engine;
    const canvas = canvasOf(device);
    if (!canvas) return null;
    const content = contentBox(device);
    const overlay = this.overlays.find((other) => other.display === display);
    if (!surface) return overlay ? toClient(canvas, content, overlay.x + x, overlay.y + y) : null;
    this.stage.eye.read();
    const { pass } = surface;
    const point = add(add(surface.point, surface.right, x - from.x), surface.down, y - from.y);
    const clip = transform(pass.viewProjection, point);
    const w = pass.depthOf(point);
    const [across, up] = [0, 1].map((i) => pass.viewport[i] + (pass.viewport[i + 2] * (1 + clip[i] / w)) / 2);
    return w > 0 ? toClient(canvas, content, across * content.width, (1 - up) * content.height) : null;
  }
}
