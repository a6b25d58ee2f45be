import type { PageWindow } from '../../realm/flat-tree.js';
import type { Repeats } from './repeats.js';

export const ANIMATION_EVENTS = ['start', 'end', 'cancel']
  .flatMap((phase) => [`animation${phase}`, `transition${phase}`])
  .concat('animationiteration', 'transitionrun');

/** How far an animation was when it was last looked at. */
interface Progress {
  hasStarted: boolean;
  iteration: number;
  /** How far we have set it ahead of its timeline. */
  leadMs: number;
}

/** Starts a page's animations and raises their events, each once, whether we or the browser come first. */
export class AnimationEvents {
  private readonly running = new Map<Animation, Progress>();
  /** Until then, what has started was started and announced by the browser. */
  private hasLooked = false;

  constructor(
    private readonly window: PageWindow,
    private readonly roots: ReadonlySet<Document | ShadowRoot>,
    private readonly repeats: Repeats,
  ) {}

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  /** The browser has taken over, or has just stopped. */
  forget(): void {
    this.running.clear();
    this.hasLooked = false;
  }

  dispatch(): void {
    for (const root of this.roots) for (const animation of root.getAnimations()) this.discover(animation);
    this.hasLooked = true;
    const nowMs = this.window.performance.now();
    for (const [animation, progress] of this.running) {
      this.keepUp(animation, progress, nowMs);
      this.advance(animation, progress);
    }
  }

  /** Outside its frames Chromium moves the timeline in sixtieths of a second, which judders in a faster headset. */
  private keepUp(animation: Animation, progress: Progress, nowMs: number): void {
    const { timeline } = this.window.document;
    if (animation.timeline !== timeline || animation.playState !== 'running' || animation.startTime === null) return;
    const leadMs = nowMs - Number(timeline.currentTime);
    animation.startTime = Number(animation.startTime) - (leadMs - progress.leadMs);
    progress.leadMs = leadMs;
  }

  private discover(animation: Animation): void {
    const { pending, playState, playbackRate, timeline } = animation;
    // An animation waits for the browser's next frame to get its start time.
    if (pending && playState === 'running' && playbackRate && typeof timeline?.currentTime === 'number') {
      animation.startTime = timeline.currentTime - Number(animation.currentTime) / playbackRate;
    }
    if (this.running.has(animation) || playState === 'finished') return;
    const { progress, currentIteration } = animation.effect!.getComputedTiming();
    const isNew = pending || this.hasLooked;
    this.running.set(animation, {
      hasStarted: !isNew && progress !== null,
      iteration: currentIteration ?? 0,
      leadMs: 0,
    });
    if (isNew) this.raise(animation, 'run', 0);
  }

  private advance(animation: Animation, progress: Progress): void {
    const { delay = 0, duration, activeDuration, localTime, currentIteration } = animation.effect!.getComputedTiming();
    const { playState } = animation;
    if (playState === 'idle') {
      this.running.delete(animation);
      return this.raise(animation, 'cancel', 0);
    }
    if (!progress.hasStarted && Number(localTime) >= delay) {
      progress.hasStarted = true;
      this.raise(animation, 'start', Math.max(0, -delay));
    }
    if (playState === 'finished') {
      this.running.delete(animation);
      // This settles its `finished` promise.
      animation.finish();
      this.raise(animation, 'end', Number(activeDuration));
    } else if (currentIteration && currentIteration !== progress.iteration) {
      progress.iteration = currentIteration;
      this.raise(animation, 'iteration', currentIteration * Number(duration));
    }
  }

  private raise(animation: Animation, phase: string, elapsedMs: number): void {
    const { window } = this;
    const { target, pseudoElement } = animation.effect as KeyframeEffect;
    const { animationName, transitionProperty: propertyName } = animation as CSSAnimation & CSSTransition;
    const init = {
      bubbles: true,
      elapsedTime: elapsedMs / 1000,
      pseudoElement: pseudoElement ?? '',
      animationName,
      propertyName,
    };
    if (propertyName) this.repeats.raise(target, new window.TransitionEvent(`transition${phase}`, init));
    else if (animationName && phase !== 'run')
      this.repeats.raise(target, new window.AnimationEvent(`animation${phase}`, init));
    if (phase !== 'end' && phase !== 'cancel') return;
    this.repeats.raise(animation, new window.AnimationPlaybackEvent(phase === 'end' ? 'finish' : phase));
  }
}
