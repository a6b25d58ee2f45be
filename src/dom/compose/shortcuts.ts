/** What only saves work, and so comes with the code that a simple page does without. See `../load-extras.ts`. */
import { OnDemand } from '../realm/on-demand.js';
import type { Ground } from './ground.js';
import type { Movers } from './movers.js';
import type { planScrollCopy } from './scroll-copy.js';

export const shortcuts = new OnDemand<{
  Movers: typeof Movers;
  Ground: typeof Ground;
  planScrollCopy: typeof planScrollCopy;
}>();
