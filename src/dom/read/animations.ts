import { impactOf } from '../watch/impact.js';

export interface Animated {
  target: Element;
  properties: string[] | undefined;
  impact: number;
}

interface Tracked extends Animated {
  /** Its time and state when its target was last read. */
  time: unknown;
  state: string;
}

const KEYFRAME_FIELDS = /^(offset|computedOffset|easing|composite)$/;

function animatedProperties(effect: KeyframeEffect): string[] {
  return effect
    .getKeyframes()
    .flatMap((frame) => Object.keys(frame).filter((name) => !KEYFRAME_FIELDS.test(name)))
    .map((name) => (name.startsWith('--') ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase()));
}

/** The animations and transitions of a view. Each restyles only its target, and only while its time moves. */
export class Animations {
  private readonly known = new Map<Animation, Tracked>();
  private isRunning = false;

  /** Whether there is a reason to look again in the next frame. */
  get running(): boolean {
    return this.isRunning;
  }

  get all(): Iterable<Animated> {
    return this.known.values();
  }

  /** Looks for new animations, and returns them. With `edited`, the known ones may have other keyframes. */
  discover(roots: Iterable<Node>, edited = false): Animated[] {
    const found: Animated[] = [];
    for (const root of roots) {
      for (const animation of (root as Document).getAnimations?.() ?? []) {
        const known = this.known.get(animation);
        const effect = (known && !edited ? null : animation.effect) as KeyframeEffect | null;
        if (!effect?.target) continue;
        const names = [...new Set([...animatedProperties(effect), ...(known?.properties ?? [])])];
        // Chromium leaves custom properties out of a CSS animation's keyframes.
        const properties = names.length ? names : undefined;
        const tracked = {
          target: effect.target,
          properties,
          impact: impactOf(properties ?? ['--']),
          time: 0,
          state: '',
        };
        this.known.set(animation, tracked);
        found.push(tracked);
        this.isRunning = true;
      }
    }
    return found;
  }

  /** Names those that have moved on, and those that have stopped. With `edited`, a script may have changed any. */
  advance(moved: (animated: Animated, stopped: boolean) => void, edited: boolean): void {
    this.isRunning = false;
    for (const [animation, tracked] of this.known) {
      const { playState: state, currentTime } = animation;
      const time = typeof currentTime === 'number' ? currentTime : `${currentTime}`;
      const runs = state === 'running' && tracked.target.isConnected;
      if (edited || time !== tracked.time || state !== tracked.state) moved(tracked, !runs);
      tracked.time = time;
      tracked.state = state;
      if (runs) this.isRunning = true;
      else if (state === 'idle' || !tracked.target.isConnected || !holdsItsEnd(animation)) this.known.delete(animation);
    }
  }
}

/** A paused or filling animation still sets styles, which go when it is cancelled. */
const holdsItsEnd = (animation: Animation): boolean =>
  animation.replaceState !== 'removed' && animation.effect?.getComputedTiming().progress != null;
