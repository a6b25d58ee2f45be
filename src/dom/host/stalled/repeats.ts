/** Events that we raise for the browser, which keeps its own for when its frames resume. The page gets each once. */

/** What tells an event from a later one of its type. */
function keyOf(event: Event, target: EventTarget): string {
  const { type, animationName, propertyName, pseudoElement } = event as AnimationEvent & TransitionEvent;
  const scroller = type.startsWith('scroll') ? ((target as Document).scrollingElement ?? (target as Element)) : null;
  return `${type} ${animationName ?? propertyName} ${pseudoElement} ${scroller?.scrollLeft} ${scroller?.scrollTop}`;
}

export class Repeats {
  private raised = new WeakMap<EventTarget, Set<string>>();

  /** Drops the repeats of `types` that pass through `target`. Safe to call again. */
  guard(target: EventTarget, types: string[]): void {
    for (const type of types) target.addEventListener(type, this.drop, true);
  }

  raise(target: EventTarget | null, event: Event): void {
    if (!target) return;
    const keys = this.raised.get(target) ?? new Set<string>();
    // The browser has one `scroll` waiting, for wherever the target ends up.
    if (event.type.startsWith('scroll')) for (const key of keys) if (key.startsWith(`${event.type} `)) keys.delete(key);
    this.raised.set(target, keys.add(keyOf(event, target)));
    target.dispatchEvent(event);
  }

  /** The browser has taken over, or has just stopped. Its late events all come in its first frame. */
  forget(): void {
    this.raised = new WeakMap();
  }

  private readonly drop = (event: Event): void => {
    const { isTrusted, target } = event;
    if (isTrusted && this.raised.get(target!)?.delete(keyOf(event, target!))) event.stopImmediatePropagation();
  };
}
