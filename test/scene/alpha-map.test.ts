import { expect, test, vi } from 'vitest';
import { AlphaMap } from '../../src/scene/alpha-map.js';

const COUNTER = { left: 0, top: 0, right: 50, bottom: 20 };

function setUp() {
  const view = { alpha: 0, textureId: 1, width: 1000, height: 500 };
  const read = vi.fn((_, { left, top, right, bottom }) =>
    new Uint8Array(4 * (right - left) * (bottom - top)).fill(view.alpha),
  );
  const map = new AlphaMap(read);
  map.painted(view);
  return { view, read, map, repaint: () => map.painted({ ...view, changed: [COUNTER] }) };
}

test('a pointer that sweeps a view with a ticking counter reads each tile once', () => {
  const { read, map, repaint } = setUp();
  for (let frame = 0; frame < 60; frame++, repaint()) expect(map.isClear(frame / 60, 0.5, frame)).toBe(true);
  expect(read).toHaveBeenCalledTimes(2);
});

test('a change under the pointer counts at once', () => {
  const { view, map, repaint } = setUp();
  expect(map.isClear(0, 0, 1)).toBe(true);
  view.alpha = 1;
  repaint();
  expect(map.isClear(0, 0, 1)).toBe(false);
});

test('pixels that change in every frame are read in few, and rightly once they have stopped', () => {
  const { view, read, map, repaint } = setUp();
  for (let frame = 0; frame < 60; frame++, repaint()) map.isClear(0, 0, frame);
  expect(read.mock.calls.length).toBeLessThan(10);
  view.alpha = 1;
  expect(map.isClear(0, 0, 90)).toBe(false);
});
