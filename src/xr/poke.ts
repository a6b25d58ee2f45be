/** Pressing a view with a fingertip. Only a tip that comes from the front and crosses the surface presses. */
import { extend, isInside, normalOf, type Hit } from '../input/hit.js';
import type { Pointer } from '../input/pointer.js';
import type { Router } from '../input/router.js';
import { add, dot, length, normalize, scale, subtract, type Ray, type Vec3 } from '../base/math.js';

/** Heights of the tip's centre above the surface, in metres. Release lies above press, so that jitter is one press. */
const HOVER = 0.05;
const RELEASE = 0.012;
const PRESS = 0.004;
const THROUGH = -0.1;

const heightOf = (tip: Vec3, { surface }: Hit): number => dot(subtract(tip, surface!.point), normalOf(surface!));

export class Poke {
  /** The tip is at a view, so the hand's ray rests. */
  isActive = false;
  private isPressing = false;
  private isArmed = true;
  private lastTip: Vec3 | null = null;

  constructor(
    private readonly router: Router,
    private readonly pointer: Pointer,
  ) {}

  /** `tip` is null while the hand is not tracked. Returns whether a press began. */
  update(tip: Vec3 | null, metre: number): boolean {
    const { pointer, lastTip } = this;
    this.lastTip = tip;
    if (this.isPressing && tip && pointer.hit) return this.drag(tip, metre);
    if (this.isPressing) pointer.cancel();
    this.isPressing = this.isActive = false;
    const under = tip && !pointer.isDown ? this.surfaceUnder(tip, metre) : null;
    const height = under ? heightOf(tip!, under) / metre : Infinity;
    if (height > RELEASE) this.isArmed = true;
    if (!under || height > HOVER) return false;

    const before = lastTip ? heightOf(lastTip, under) / metre : -Infinity;
    const hasCrossed = this.isArmed && before > PRESS && height <= PRESS;
    if (height <= PRESS) this.isArmed = false;
    // A fast tip is well past the surface by the next frame, so the press is where its path met it.
    const at = hasCrossed ? add(lastTip!, subtract(tip!, lastTip!), (before - PRESS) / (before - height)) : tip!;
    const ray = this.probe(at, under, metre);
    const hit = hasCrossed || height > PRESS ? this.router.cast(ray, { near: Infinity, far: 2 * HOVER * metre }) : null;
    this.isActive = !!hit || height > THROUGH;
    if (!this.isActive) return false;
    pointer.ray = ray;
    pointer.aim(() => hit);
    return (this.isPressing = hasCrossed && !!hit && pointer.down());
  }

  private drag(tip: Vec3, metre: number): false {
    const { pointer } = this;
    const height = heightOf(tip, pointer.hit!) / metre;
    if (height > RELEASE || height < THROUGH) {
      pointer.up();
      this.isPressing = false;
      this.isArmed = height > RELEASE;
      return false;
    }
    const ray = (pointer.ray = this.probe(tip, pointer.hit!, metre));
    pointer.aim((captured) => captured && this.router.caster.follow(ray, captured));
    return false;
  }

  /** The line of sight finds the surface, since it meets any shape of mesh, and from the front only. */
  private surfaceUnder(tip: Vec3, metre: number): Hit | null {
    const origin = this.router.stage.eye.position;
    const sight = subtract(tip, origin);
    // The hand's own mesh would hide everything, so no mesh counts as being in the way.
    const seen = this.router.cast(
      { origin, direction: normalize(sight) },
      { near: Infinity, far: length(sight) + metre },
    );
    const foot = seen && extend(seen, this.probe(tip, seen, metre));
    return foot && isInside(foot) ? foot : null;
  }

  /** The ray that comes straight down on the surface, through `tip`. */
  private probe(tip: Vec3, hit: Hit, metre: number): Ray {
    const normal = normalOf(hit.surface!);
    return { origin: add(tip, normal, HOVER * metre - heightOf(tip, hit)), direction: scale(normal, -1) };
  }
}
