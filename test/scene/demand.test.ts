import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Demand } from '../../src/scene/demand.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('an app is asked once for each frame that is due, and never at rest', () => {
  let framesDue = 0;
  const [advance, asked] = [vi.fn(), vi.fn()];
  const demand = new Demand(advance, () => framesDue > 0);
  const stop = demand.on(asked);
  vi.advanceTimersByTime(1000);
  expect(advance).toHaveBeenCalled();
  expect(asked).not.toHaveBeenCalled();

  framesDue = 3;
  vi.advanceTimersByTime(1000);
  expect(asked).toHaveBeenCalledTimes(1);
  for (; framesDue--; vi.advanceTimersByTime(1)) demand.drawn();
  vi.advanceTimersByTime(1000);
  expect(asked).toHaveBeenCalledTimes(3);

  stop();
  expect(vi.getTimerCount()).toBe(0);
});
