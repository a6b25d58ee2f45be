import { impactOf } from '../watch/impact.js';
import type { Invalidation } from './invalidate.js';

interface Tracked {
  target: Element;
  impact: number;
}

const KEYFRAME_FIELDS = /^(offset|computedOffset|easing|composite)$/;

function animatedProperties(effect: KeyframeEffect): string[] {
  const names = effect
    .getKeyframes()
    .flatMap((frame) => Object.keys(frame).filter((name) => !KEYFRAME_FIELDS.test(name)));
  // Chromium leaves custom properties out of a CSS animation's keyframes.
  return names.length ? names.map((name) => name.replace(/[A-Z]/g, '-$&').toLowerCase()) : ['--'];
}

/** The animations and transitions of a view. Each restyles only its target, and only while its time moves. */
export class Animations {
  private readonly known = new Map<Animation, Tracked>();
  private readonly shownAt = new WeakMap<Animation, string>();
  /** Whether there is a reason to look again in the next frame. */
  running = false;

  /** Looks for new animations. With `edited`, the known ones may have other keyframes. */
  discover(roots: Iterable<Node>, edited = false): void {
    for (const root of roots) {
      for (const animation of (root as Document).getAnimations?.() ?? []) {
        const effect = animation.effect as KeyframeEffect | null;
        const known = this.known.get(animation);
        if (!effect?.target || (known && !edited)) continue;
        const impact = impactOf(animatedProperties(effect)) | (known?.impact ?? 0);
        this.known.set(animation, { target: effect.target, impact });
        this.running = true;
      }
    }
  }

  /** Restyles the targets of those that have moved on. With `edited`, a script may have changed any of them. */
  advance(invalidation: Invalidation, edited: boolean): void {
    this.running = false;
    for (const [animation, { target, impact }] of this.known) {
      const { playState } = animation;
      const moment = `${playState} ${animation.currentTime}`;
      if (edited || this.shownAt.get(animation) !== moment) invalidation.restyle(target, impact);
      this.shownAt.set(animation, moment);
      if (playState === 'running' && target.isConnected) this.running = true;
      else if (playState === 'idle' || !target.isConnected || !holdsItsEnd(animation)) this.known.delete(animation);
    }
  }
}

/** A paused or filling animation still sets styles, which go when it is cancelled. */
const holdsItsEnd = (animation: Animation): boolean =>
  animation.replaceState !== 'removed' && animation.effect?.getComputedTiming().progress != null;
