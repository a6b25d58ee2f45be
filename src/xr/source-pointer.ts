/** One input source of a session (a controller, a hand, a gaze and pinch) as a pointer. */
import type { Hit } from '../input/hit.js';
import type { Pointer } from '../input/pointer.js';
import type { Router } from '../input/router.js';
import { rayTremor } from '../input/tremor.js';
import type { InputClaim, XRContext } from '../scene/engine.js';
import { columnOf, length, multiply, normalize, scale, type Mat4 } from '../base/math.js';
import type { XROptions } from './options.js';
import { Poke } from './poke.js';
import { OcclusionMemo } from './occlusion-memo.js';
import type { Visuals, VisualsPool } from './visuals.js';

/** The model of a controller or a hand reaches about this far along its own ray, in metres. */
const HAND_REACH = 0.2;
/** How far a fingertip slides as it lands, in metres. */
const POKE_SLOP = 0.01;
const STICK_DEAD_ZONE = 0.15;
/** At full tilt, in CSS px a second. */
const SCROLL_SPEED = 1200;

export class SourcePointer {
  /** For how many frames the session has been without this source. */
  framesGone = 0;
  private readonly pointer: Pointer;
  private readonly memo: OcclusionMemo;
  private readonly poke: Poke | null;
  private visuals: Visuals | undefined;
  private metre = 1;
  private wasOnLink = false;
  /** The session has said that the press was completed, and not cancelled. */
  private isSelected = false;
  /** Whose the thumbstick is, from when it leaves its centre until it is back. */
  private stickOwner: 'view' | 'scene' | null = null;

  constructor(
    private readonly router: Router,
    private readonly source: XRInputSource,
    private readonly pool: VisualsPool,
    private readonly options: XROptions,
  ) {
    // Without a thumbstick, dragging is the way to scroll.
    const isController = source.targetRayMode === 'tracked-pointer' && !source.hand;
    const slop = (hit: Hit): number =>
      Math.max(rayTremor(hit), this.poke?.isActive ? (POKE_SLOP * this.metre) / length(hit.surface!.right) : 0);
    this.pointer = router.createPointer({ type: 'mouse', pressType: isController ? undefined : 'touch', slop });
    this.memo = new OcclusionMemo(router.stage.engine);
    this.poke = source.hand && options.poke !== false ? new Poke(router, this.pointer) : null;
  }

  get isPressed(): boolean {
    return this.pointer.isCaptured;
  }

  /** What a view is using of this source. */
  claim(): InputClaim {
    const { pointer, source } = this;
    const [x, y] = this.readStick();
    if (Math.max(Math.abs(x), Math.abs(y)) <= STICK_DEAD_ZONE) this.stickOwner = null;
    else this.stickOwner ??= pointer.hit ? 'view' : 'scene';
    const hasStick = !source.hand && source.targetRayMode === 'tracked-pointer' && !!source.gamepad?.axes.length;
    return { stick: this.stickOwner === 'view', press: !hasStick && !!pointer.hit };
  }

  update(context: XRContext, seconds: number): void {
    const { pointer, poke, source } = this;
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
    this.visuals ??= this.pool.take(source.targetRayMode === 'tracked-pointer');
    this.visuals.show(pointer.pose, pointer.hit?.surface, pointer.isCaptured, this.metre);
  }

  /** A gaze and pinch may begin and end between two frames, so each event aims with the frame that it brings. */
  handle(type: string, context: XRContext): void {
    const { pointer } = this;
    // An emulator may send `select` before `selectstart`, so only the end clears it.
    const { isSelected } = this;
    if (type === 'select') return void (this.isSelected = true);
    if (type === 'selectend') this.isSelected = false;
    if (this.poke?.isActive) return;
    if (type === 'squeezeend') return void pointer.drop();
    if (type === 'selectend' && !isSelected) return pointer.cancel();
    this.memo.forget();
    this.aim(context);
    if (type === 'selectend') pointer.up();
    else if (type === 'selectstart' ? pointer.down() : pointer.grab()) this.pulse(0.4, 15);
  }

  dispose(): void {
    this.router.removePointer(this.pointer);
    if (this.visuals) this.pool.giveBack(this.visuals);
  }

  private aim({ frame, space, toWorld }: XRContext): void {
    const tracked = frame.getPose(this.source.targetRaySpace, space);
    const pose: Mat4 | null = tracked ? multiply(toWorld, tracked.transform.matrix) : null;
    const ray = pose && { origin: columnOf(pose, 3), direction: scale(normalize(columnOf(pose, 2)), -1) };
    this.pointer.pose = pose;
    this.router.aim(this.pointer, ray, { near: HAND_REACH * this.metre, judge: this.memo.judge });
  }

  private readStick(): [x: number, y: number] {
    const [, , x, y] = this.source.gamepad?.axes ?? [];
    return [x ?? 0, y ?? 0];
  }

  private scroll(seconds: number): void {
    if (!this.claim().stick) return;
    const [x, y] = this.readStick();
    const tilt = Math.max(Math.abs(x), Math.abs(y));
    const step = ((tilt - STICK_DEAD_ZONE) / (1 - STICK_DEAD_ZONE)) ** 2 * SCROLL_SPEED * seconds;
    if (Math.abs(x) > Math.abs(y)) this.pointer.wheel(Math.sign(x) * step, 0);
    else this.pointer.wheel(0, Math.sign(y) * step);
  }

  private pulse(strength: number, milliseconds: number): void {
    if (this.options.haptics !== false) this.source.gamepad?.hapticActuators?.[0]?.pulse?.(strength, milliseconds);
  }
}
