import type { Drag } from '../events/context.js';
import type { Point } from '../events/hit-test.js';

/** An open popup. Input goes straight to it, so the page sees no events from inside. */
export interface Picker {
  owner: HTMLElement;
  box: HTMLElement;
  hover?(target: Element): void;
  press?(target: Element, point: Point): Drag | undefined;
  /** False leaves the key to the page. */
  key(event: KeyboardEvent): boolean;
  close(): void;
}
