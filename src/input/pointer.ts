/** One pointer's state, whatever drives it: hover, press, capture of a drag, and grabbing a panel. */
import type { Modifiers, PointerInput } from '../backend/contract.js';
import { add, fromAxes, invert, multiply, type Mat4, type Ray } from '../base/math.js';
import type { Stage } from '../scene/stage.js';
import type { Hit } from './hit.js';

type PointerType = NonNullable<PointerInput['pointerType']>;

/** Finds what a pointer is on. During a drag it is given the last hit, and stays on that view. */
export type Finder = (captured: Hit | null) => Hit | null;

export interface PointerTraits {
  id: number;
  type: PointerType;
  /** A hand hovers like a mouse, but presses like a finger so that a drag scrolls. */
  pressType?: PointerType;
  /** How far, in CSS px, a press may slip and still be where it began. */
  slop?: (hit: Hit) => number;
}

/** Keeps the pressing half of a hand apart from its hovering half. */
const PRESS_ID = 1000;

export class Pointer {
  hit: Hit | null = null;
  /** The last hit that was pressed. */
  pressed: Hit | null = null;
  ray: Ray | null = null;
  /** The world matrix of what holds the ray. Without one, a grabbed panel moves but does not turn. */
  pose: Mat4 | null = null;
  modifiers: Modifiers = {};
  private readonly buttons = new Set<number>();
  /** Buttons that went down on no view. Such a drag is the scene's, even where it crosses a panel. */
  private readonly foreign = new Set<number>();
  private pinned = false;
  private grabbed: { mesh: unknown; distance: number; offset: Mat4 } | null = null;

  constructor(
    private readonly stage: Stage,
    readonly traits: PointerTraits,
    private readonly changed: (pointer: Pointer) => void,
  ) {}

  /** It is dragging in a view, or carrying one. */
  get isCaptured(): boolean {
    return this.buttons.size > 0 || this.grabbed !== null;
  }

  /** A button is down, on a view or not. */
  get isDown(): boolean {
    return this.isCaptured || this.foreign.size > 0;
  }

  /** Moves the pointer to what `find` gives. */
  aim(find: Finder): void {
    const previous = this.hit;
    if (this.grabbed && this.ray) {
      const { mesh, distance, offset } = this.grabbed;
      this.stage.engine.setWorldMatrix(mesh, multiply(this.grip(distance), offset));
      if (previous?.surface) previous.surface.point = add(this.ray.origin, this.ray.direction, distance);
      return;
    }
    const hit = this.foreign.size ? null : find(this.buttons.size ? previous : null);
    if (hit && previous && this.pinned) {
      if (Math.hypot(hit.x - previous.x, hit.y - previous.y) <= this.traits.slop!(previous)) return;
      this.pinned = false;
    }
    const isNew = hit?.display !== previous?.display;
    if (isNew) this.leave();
    this.hit = hit;
    if (!hit) return;
    if (isNew) hit.display.hovers++;
    const hovers = this.buttons.size || this.traits.type !== 'touch';
    if (hovers && (isNew || hit.x !== previous!.x || hit.y !== previous!.y)) this.send('move');
    if (isNew) this.changed(this);
  }

  /** Presses where the pointer is. Returns whether a view took it. */
  down(button = 0): boolean {
    const { hit, stage } = this;
    if (this.grabbed || this.buttons.has(button)) return true;
    if (!hit) {
      this.foreign.add(button);
      stage.focus(null);
      return false;
    }
    const handle = hit.surface?.attachment.grab?.handle;
    if (handle && !button && !this.buttons.size) {
      const [x, y] = [hit.x - handle.x, hit.y - handle.y];
      if (x >= 0 && y >= 0 && x < handle.width && y < handle.height && this.grab()) return true;
    }
    this.buttons.add(button);
    this.pinned = !!this.traits.slop;
    this.pressed = hit;
    this.changed(this);

    this.send('down', button);
    return true;
  }

  /** Returns whether the press was a view's. */
  up(button = 0): boolean {
    this.foreign.delete(button);
    if (this.grabbed && !button) return this.drop();
    if (!this.buttons.has(button)) return this.isCaptured;
    this.send('up', button);
    this.buttons.delete(button);
    this.pinned = false;
    return true;
  }

  /** Returns whether the pointer is on a view, and whether its page used the scroll. */
  wheel(deltaX: number, deltaY: number): { onView: boolean; used: boolean } {
    const { hit } = this;
    const used = !!hit?.display.page.sendWheel({ ...this.modifiers, x: hit.x, y: hit.y, deltaX, deltaY });
    return { onView: !!hit, used };
  }

  /** Picks up the panel under the pointer, if it is grabbable. */
  grab(): boolean {
    const surface = this.hit?.surface;
    if (!surface?.attachment.grab || !this.ray || this.isCaptured) return false;
    const { attachment, distance } = surface;
    this.grabbed = { mesh: attachment.mesh, distance, offset: multiply(invert(this.grip(distance)), attachment.world) };
    return true;
  }

  /** Lets go of a panel. Returns whether there was one. */
  drop(): boolean {
    const had = this.grabbed !== null;
    this.grabbed = null;
    return had;
  }

  /** Ends any press without a click, and leaves the view. */
  cancel(): void {
    if (this.buttons.size) this.send('cancel');
    this.buttons.clear();
    this.foreign.clear();
    this.leave();
  }

  private leave(): void {
    const { hit } = this;
    this.pinned = false;
    this.grabbed = null;
    if (!hit) return;
    this.buttons.clear();
    if (this.traits.type !== 'touch') this.send('leave');
    // The page's handler may have disposed of the view, which cancels this pointer.
    if (this.hit !== hit) return;
    this.hit = null;
    hit.display.hovers--;
    this.changed(this);
  }

  private grip(distance: number): Mat4 {
    return this.pose ?? fromAxes([1, 0, 0], [0, 1, 0], [0, 0, 1], add(this.ray!.origin, this.ray!.direction, distance));
  }

  private send(type: PointerInput['type'], button?: number): void {
    const { hit, traits } = this;
    if (!hit || hit.display.disposed) return;
    const pressType = this.buttons.size ? traits.pressType : undefined;
    const pointerId = traits.id + (pressType ? PRESS_ID : 0);
    const { x, y } = hit;
    hit.display.sendPointer({
      ...this.modifiers,
      type,
      x,
      y,
      button,
      pointerId,
      pointerType: pressType ?? traits.type,
    });
  }
}
