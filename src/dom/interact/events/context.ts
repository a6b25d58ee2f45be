import type { PageClient } from '../../../backend/contract.js';
import type { InputMarks } from '../../realm/input-marks.js';
import type { Point } from './hit-test.js';

export interface InteractorOptions {
  /** The hidden iframe that holds `document`. */
  frame: HTMLIFrameElement;
  document: Document;
  marks: InputMarks;
  client: PageClient;
}

/** What a press has started, and follows the pointer until its release. */
export interface Drag {
  move?(point: Point): void;
  /** Each frame while the press lasts. */
  tick?(timeMs: number): void;
  end?(cancelled: boolean): void;
  /** The page sees no moves and no click, as with a scrollbar. */
  exclusive?: boolean;
}

/** Runs `step` now, and again and again while the press is held, as a held key repeats. */
export function repeating(step: () => void): Drag {
  let due: number | undefined;
  step();
  return {
    tick(timeMs) {
      due ??= timeMs + 400;
      if (timeMs < due) return;
      due = timeMs + 50;
      step();
    },
  };
}
