import { expect, test } from 'vitest';
import { expectColor, forEachEngine } from '../support/engine-suite.js';

forEachEngine('/test/input/scenes.page.ts', (context, engine) => {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;
  const PINK = [200, 40, 160];

  test('under tone mapping a panel keeps its colours, and what is before and behind it is mapped', async () => {
    const { bare, seen } = await run(async (pink) => {
      start();
      box(0.04, [-0.03, 0, 0.05], [0.5, 0.2, 0]);
      const draw = postProcess();
      await draw();
      const bare = { cube: w.pixel(165, 150), sky: w.pixel(385, 150) };
      await w.panel({ html: solid(`rgb(${pink})`), width: 300, height: 200, curvature: 0.3 });
      const html = '<body style="margin:0"><div style="height:50px;background:rgb(0 200 0 / 50%)">';
      w.place(await w.panel({ html, width: 100, height: 100, transparent: true }), [0.13, 0, 0.03]);
      await until(async () => (await draw(), Math.abs(w.pixel(100, 150)[0] - pink[0]) <= 2));
      const points = { panel: [100, 150], cube: [165, 150], tint: [310, 120], clear: [310, 180], sky: [385, 180] };
      return { bare, seen: Object.fromEntries(Object.entries(points).map(([name, at]) => [name, w.pixel(...at)])) };
    }, PINK);
    expectColor(seen.panel, [...PINK, 255]);
    expectColor(seen.clear, [...PINK, 255]);
    expectColor(seen.tint, [100, 120, 80, 255]);
    expectColor(seen.cube, bare.cube);
    expectColor(seen.sky, bare.sky);
  });

  test('an app that renders on demand is asked for the frames that true colours take', async () => {
    const seen = await run(async (pink) => {
      start();
      const draw = postProcess();
      w.ui.on('needsupdate', draw);
      w.add(w.ui.createPanel({ html: solid(`rgb(${pink})`), width: 100, height: 100 }));
      await until(() => Math.abs(w.pixel(200, 150)[0] - pink[0]) <= 2);
      return w.pixel(200, 150);
    }, PINK);
    expectColor(seen, PINK);
  });

  test('other effects apply to a panel, unless it says postProcessed: false', async () => {
    const [usual, kept] = await run(async (pink) => {
      start();
      const draw = postProcess({ grey: true });
      for (const [x, postProcessed] of [
        [-0.1, undefined],
        [0.1, false],
      ]) {
        w.place(await w.panel({ html: solid(`rgb(${pink})`), width: 100, height: 100, postProcessed }), [x, 0, 0]);
      }
      await until(async () => (await draw(), w.pixel(300, 150)[0] > w.pixel(300, 150)[1] + 20));
      return [w.pixel(100, 150), w.pixel(300, 150)];
    }, PINK);
    expectColor(usual, [usual[1], usual[1], usual[1]]);
    expectColor(kept, PINK);
  });

  if (engine === 'three')
    test('the output buffer leaves a panel alone, and a glow before it only adds', async () => {
      const [plain, glowing] = await run(async (pink) => {
        start({ renderer: { outputBufferType: 1016 } });
        toneMap();
        Object.assign(box(0.04, [0, 0, 0.05], [0, 0.02, 0]).material, { transparent: true, blending: 2 });
        await w.panel({ html: solid(`rgb(${pink})`), width: 300, height: 200 });
        await until(async () => (await w.frame(), Math.abs(w.pixel(100, 150)[0] - pink[0]) <= 2));
        return [w.pixel(100, 150), w.pixel(200, 150)];
      }, PINK);
      expectColor(plain, PINK);
      expect(glowing.slice(0, 3).map((value, i) => Math.sign(Math.trunc((value - PINK[i]) / 20)))).toEqual([0, 1, 0]);
    });
});
