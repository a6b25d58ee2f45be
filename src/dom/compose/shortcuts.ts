/** What only saves work, and so comes with the code that a simple page does without. See `../load-extras.ts`. */
import { CodeSlot } from '../realm/code-slot.js';
import type { Ground } from './ground.js';
import type { Movers } from './movers.js';
import type { planScrollCopy } from './scroll-copy.js';

export const shortcuts = new CodeSlot<{
  Movers: typeof Movers;
  Ground: typeof Ground;
  planScrollCopy: typeof planScrollCopy;
}>();
