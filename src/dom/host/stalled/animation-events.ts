import type { PageWindow } from '../../realm/flat-tree.js';

const EVENTS = ['start', 'end', 'cancel']
  .flatMap((phase) => [`animation${phase}`, `transition${phase}`])
  .concat('animationiteration', 'transitionrun');

/** How far an animation was when it was last looked at. */
interface Progress {
  hasStarted: boolean;
  iteration: number;
}

function keyOf(event: Event): string {
  const { type, animationName, propertyName, pseudoElement } = event as AnimationEvent & TransitionEvent;
  return `${type} ${animationName ?? propertyName} ${pseudoElement}`;
}

/** Starts a page's animations and raises their events, each once, whether we or the browser come first. */
export class AnimationEvents {
  private readonly running = new Map<Animation, Progress>();
  private readonly guarded = new WeakSet<EventTarget>();
  /** The events that we have raised, and that the browser may raise again when its frames resume. */
  /** Until then, what has started was started and announced by the browser. */
  private hasLooked = false;
  private raised = new WeakMap<EventTarget, Set<string>>();

  constructor(
    private readonly window: PageWindow,
    private readonly roots: ReadonlySet<Document | ShadowRoot>,
    private readonly signal: AbortSignal,
  ) {}

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  /** The browser has taken over, or has just stopped. Its late events all come in its first frame. */
  forget(): void {
    this.running.clear();
    this.hasLooked = false;
    this.raised = new WeakMap();
  }

  dispatch(): void {
    for (const root of this.roots) {
      this.guard(root === this.window.document ? this.window : root, EVENTS);
      for (const animation of root.getAnimations()) this.discover(animation);
    }
    this.hasLooked = true;
    for (const [animation, progress] of this.running) this.advance(animation, progress);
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
    this.running.set(animation, { hasStarted: !isNew && progress !== null, iteration: currentIteration ?? 0 });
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
    if (propertyName) this.send(target, new window.TransitionEvent(`transition${phase}`, init));
    else if (animationName && phase !== 'run') this.send(target, new window.AnimationEvent(`animation${phase}`, init));
    if (phase !== 'end' && phase !== 'cancel') return;
    this.guard(animation, ['finish', 'cancel']);
    this.send(animation, new window.AnimationPlaybackEvent(phase === 'end' ? 'finish' : phase));
  }

  private send(target: EventTarget | null, event: Event): void {
    if (!target) return;
    this.raised.set(target, (this.raised.get(target) ?? new Set<string>()).add(keyOf(event)));
    target.dispatchEvent(event);
  }

  private guard(target: EventTarget, types: string[]): void {
    if (this.guarded.has(target)) return;
    this.guarded.add(target);
    // A signal would keep every animation alive for as long as the page.
    const signal = 'playState' in target ? undefined : this.signal;
    for (const type of types) target.addEventListener(type, this.dropRepeat, { capture: true, signal });
  }

  private readonly dropRepeat = (event: Event): void => {
    if (event.isTrusted && this.raised.get(event.target!)?.delete(keyOf(event))) event.stopImmediatePropagation();
  };
}
