import fc from 'fast-check';
import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import { panelShape } from '../../src/core/panel-shape.js';
import { grantScales, wantedScale } from '../../src/scene/auto-scale.js';
import { invert, multiply } from '../../src/base/math.js';

const SEEDED = { seed: 8, numRuns: 200 };
const real = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const affine = fc
  .array(real(-3, 3), { minLength: 16, maxLength: 16 })
  .map((values) => new Matrix4().fromArray(values.map((value, i) => (i % 4 === 3 ? +(i === 15) : value))))
  .filter((matrix) => Math.abs(matrix.determinant()) > 0.1);

test('invert and multiply agree with three', () => {
  const close = (matrix) => matrix.elements.map((value) => expect.closeTo(value, 6));
  fc.assert(
    fc.property(affine, affine, (a, b) => {
      expect([...invert(a.elements)]).toEqual(close(a.clone().invert()));
      expect([...multiply(a.elements, b.elements)]).toEqual(close(a.clone().multiply(b)));
    }),
    SEEDED,
  );
});

test('a scale that has settled stays through a wobble of 10% either way after at most one more change', () => {
  fc.assert(
    fc.property(real(0, 6), (density) => {
      let scale = wantedScale(density, 1);
      const scales = [1.1, 0.9, 1.1, 0.9, 1.1].map((wobble) => (scale = wantedScale(density * wobble, scale)));
      expect(new Set(scales).size).toBe(1);
      expect(scale * 1.1).toBeGreaterThanOrEqual(Math.min(4, density));
    }),
    SEEDED,
  );
});

test('granted scales fit the budget and the GPU, and a fixed one is kept', () => {
  const side = fc.integer({ min: 1, max: 1024 });
  const request = fc.record({
    width: side,
    height: side,
    wanted: real(1, 4),
    density: real(0, 4),
    fixed: fc.constant(false),
  });
  fc.assert(
    fc.property(fc.array(request, { maxLength: 20 }), (requests) => {
      const all = [{ width: 500, height: 500, wanted: 2, density: 0, fixed: true }, ...requests];
      const scales = grantScales(all, 32e6, 2048);
      const pixels = all.reduce((sum, { width, height }, i) => sum + width * height * scales[i] ** 2, 0);
      expect(pixels * 9.33).toBeLessThanOrEqual(32e6);
      expect(scales[0]).toBe(2);
      all.forEach(({ width, height }, i) => expect(Math.max(width, height) * scales[i]).toBeLessThan(2048.001));
    }),
    SEEDED,
  );
});

test('a curved panel keeps its width along the arc, and bends towards the viewer', () => {
  const { positions } = panelShape(2, 1, Math.PI);
  let arc = 0;
  for (let i = 6; i < positions.length; i += 6) {
    arc += Math.hypot(positions[i] - positions[i - 6], positions[i + 2] - positions[i - 4]);
  }
  expect(arc).toBeCloseTo(2, 3);
  expect(positions.slice(0, 3)).toEqual([-2 / Math.PI, -0.5, 2 / Math.PI].map((value) => expect.closeTo(value, 9)));
});
