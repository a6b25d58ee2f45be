/** One input source of a session (a controller, a hand, a gaze and pinch) as a pointer. */
import type { Hit } from '../input/hit.js';
import type { Pointer } from '../input/pointer.js';
import type { Router } from '../input/router.js';
import { rayTremor } from '../input/tremor.js';
import type { XRContext } from '../scene/engine.js';
import { columnOf, length, multiply, normalize, scale, type Mat4 } from '../base/math.js';
import type { XROptions } from './options.js';
import { Poke } from './poke.js';
import { Visuals } from './visuals.js';

/** The model of a controller or a hand reaches about this far along its own ray, in metres. */
const HAND_REACH = 0.2;
/** How far a fingertip slides as it lands, in metres. */
const POKE_SLOP = 0.01;
const STICK_DEAD_ZONE = 0.15;
/** At full tilt, in CSS px a second. */
const SCROLL_SPEED = 1200;

export class SourcePointer {
  private readonly pointer: Pointer;
  private readonly poke: Poke | null;
  private visuals: Visuals | undefined;
  private metre = 1;
  private wasOnLink = false;

  constructor(
    private readonly router: Router,
    private readonly source: XRInputSource,
    private readonly options: XROptions,
  ) {
    // Without a thumbstick, dragging is the way to scroll.
    const isController = source.targetRayMode === 'tracked-pointer' && !source.hand;
    const slop = (hit: Hit): number =>
      Math.max(rayTremor(hit), this.poke?.isActive ? (POKE_SLOP * this.metre) / length(hit.surface!.right) : 0);
    this.pointer = router.createPointer({ type: 'mouse', pressType: isController ? undefined : 'touch', slop });
    this.poke = source.hand && options.poke !== false ? new Poke(router, this.pointer) : null;
  }

  update(context: XRContext, seconds: number): void {
    const { pointer, poke, source, options } = this;
    const { engine } = this.router.stage;
    this.metre = length(columnOf(context.toWorld, 0));
    const joint = poke && source.hand!.get('index-finger-tip');
    const tip = joint ? context.frame.getJointPose?.(joint, context.space) : null;
    poke?.update(tip ? columnOf(multiply(context.toWorld, tip.transform.matrix), 3) : null, this.metre);
    if (poke?.isActive) pointer.pose = null;
    else this.aim(context);
    this.scroll(seconds);

    const isOnLink = pointer.hit?.display.cursor === 'pointer';
    if (isOnLink && !this.wasOnLink) this.pulse(0.1, 8);
    this.wasOnLink = isOnLink;

    // A ray from the eyes or from a touched screen would only be in the way.
    const hasRay = source.targetRayMode === 'tracked-pointer';
    this.visuals ??= new Visuals(engine, hasRay && (options.rays ?? !engine.drawsRays?.()), options.cursors !== false);
    this.visuals.show(pointer.pose, pointer.hit?.surface, pointer.isCaptured, this.metre);
  }

  /** A gaze and pinch may begin and end between two frames, so each event aims with the frame that it brings. */
  handle(type: string, context: XRContext): void {
    const { pointer } = this;
    if (this.poke?.isActive) return;
    if (type === 'squeezeend') return void pointer.drop();
    this.aim(context);
    if (type === 'selectend') pointer.up();
    else if (type === 'selectstart' ? pointer.down() : pointer.grab()) this.pulse(0.4, 15);
  }

  dispose(): void {
    this.router.removePointer(this.pointer);
    this.visuals?.dispose();
  }

  private aim({ frame, space, toWorld }: XRContext): void {
    const tracked = frame.getPose(this.source.targetRaySpace, space);
    const pose: Mat4 | null = tracked ? multiply(toWorld, tracked.transform.matrix) : null;
    const ray = pose && { origin: columnOf(pose, 3), direction: scale(normalize(columnOf(pose, 2)), -1) };
    this.pointer.pose = pose;
    this.router.aim(this.pointer, ray, { near: HAND_REACH * this.metre });
  }

  private scroll(seconds: number): void {
    const [, , x = 0, y = 0] = this.source.gamepad?.axes ?? [];
    const tilt = Math.max(Math.abs(x), Math.abs(y));
    if (tilt <= STICK_DEAD_ZONE) return;
    const step = ((tilt - STICK_DEAD_ZONE) / (1 - STICK_DEAD_ZONE)) ** 2 * SCROLL_SPEED * seconds;
    if (Math.abs(x) > Math.abs(y)) this.pointer.wheel(Math.sign(x) * step, 0);
    else this.pointer.wheel(0, Math.sign(y) * step);
  }

  private pulse(strength: number, milliseconds: number): void {
    if (this.options.haptics !== false) this.source.gamepad?.hapticActuators?.[0]?.pulse?.(strength, milliseconds);
  }
}
