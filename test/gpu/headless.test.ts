/** The present step on the `gl` package. test/native-bridge/pictures runs the stream's programs on it. */
import { expect, test } from 'vitest';
import { Presenter } from '../../src/gpu/present.js';
import { createTestGL } from '../support/ultralight.js';
import { createRig, largestGap, readLevel, rect } from './rig.js';

test.each([false, true])('presents exact colours and their mips in Node, transparent %s', async (transparent) => {
  const { gl, driver, surface } = createRig(await createTestGL());
  const target = surface(6, 4, { samples: 4 });
  const presenter = new Presenter(driver, { srgb: true, transparent });
  target.draw([{ box: [0, 0, 6, 4], color: [128, 64, 0, 255] }]);
  presenter.present(target);
  target.draw([{ box: [0, 0, 6, 4], color: [128, 64, 255, 255] }], { scissor: rect(0, 0, 6, 2) });
  presenter.present(target);
  driver.release();
  const level = (n: number) => readLevel(gl, presenter.texture, n, 6, 4);
  expect([...level(0).subarray(0, 4), ...level(0).subarray(-4)]).toEqual([128, 64, 0, 255, 128, 64, 255, 255]);
  expect(largestGap(level(2), [128, 64, 188, 255])).toBeLessThanOrEqual(1);
  presenter.dispose();
  driver.dispose();
  expect(gl.getError()).toBe(0);
});
