import { expect, test } from 'vitest';
import { forEachEngine } from '../support/engine-suite.js';

const [ORANGE, GREEN, RED] = [
  [200, 100, 0],
  [0, 160, 60],
  [255, 0, 0],
];
/** Its green corner tells up from down and left from right. */
const PAGE = `<body style="margin:0;background:rgb(${ORANGE})" onclick="clicks.push([event.clientX, event.clientY])">
  <div style="width:200px;height:120px;background:rgb(${GREEN})"></div><div style="height:180px"></div><script>clicks = []</script>`;

/** Two sightings of one thing: nearly as many pixels, in the same place. */
function expectAlike(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expected.forEach(({ count, x, y }, i) => {
    expect(count).toBeGreaterThan(100);
    expect(Math.abs(actual[i].count / count - 1)).toBeLessThan(0.08);
    expect(Math.hypot(actual[i].x - x, actual[i].y - y)).toBeLessThan(1);
  });
}

forEachEngine('/test/xr/layers.page.ts', (context) => {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;
  const begin = (options = {}, html = PAGE) =>
    run(
      async ([options, html]) => {
        // Under all layers the polyfill has the engine's clear colour, where a headset has black.
        start({ width: 600, height: 400, clear: [0, 0, 0], ui: { spread: false } });
        // The polyfill unbinds the vertex array, which an engine notices only if it draws two geometries.
        box(0.02, [-0.2, 1.9, -1], [0, 0, 1]);
        box(0.02, [0.2, 1.9, -1], [0, 0, 1]);
        window.panel = await panelAhead(html, 0.7, { layer: true, ...options });
        await enter();
        await until(() => layers().length === 2);
        await step(2);
        /** What the eyes see of these colours: with layers, and then with the session's limit at the scene's own. */
        window.bothWays = async (...colors) => {
          await step(3);
          const result = { kinds: kinds(), layered: colors.flatMap(eyes) };
          device.activeSession.maxRenderLayers = 1;
          await step(3);
          Object.assign(result, { without: kinds(), plain: colors.flatMap(eyes) });
          delete device.activeSession.maxRenderLayers;
          return result;
        };
      },
      [options, html],
    );
  async function expectAsMesh(kinds, ...colors) {
    const result = await run((colors) => bothWays(...colors), colors);
    expect(result).toMatchObject({ kinds, without: ['scene'] });
    expectAlike(result.layered, result.plain);
  }

  test.each([
    ['quad', 0],
    ['cylinder', 1.2],
  ])('a %s layer shows where the mesh would, under a nearer mesh, as it moves and resizes', async (kind, curvature) => {
    await begin({ curvature });
    await run(() => void box(0.06, [0.08, 1.55, -0.5]));
    await run((red) => until(() => eyes(red)[0].count), RED);
    await expectAsMesh([kind, 'scene'], ORANGE, GREEN, RED);
    await context.page.screenshot({ path: `test-results/xr-layer-${kind}.png` });
    await run(() => {
      moveRig([0.1, 0, 0.1]);
      w.place(panel, [0.15, 1.65, -0.8], 0.5);
      (panel.scale ?? panel.scaling).set(1.2, 1.5, 1.2);
      panel.view.resize(320, 260);
    });
    await expectAsMesh([kind, 'scene'], ORANGE, GREEN);
  });

  test('a layer is copied when its page changes or the compositor asks, and takes clicks', async () => {
    await begin();
    const result = await run(async () => {
      const copies = async (change) => {
        const before = counts.copies;
        await change();
        await step(4);
        return counts.copies - before;
      };
      const { document } = panel.view;
      return {
        idle: await copies(() => {}),
        moved: await copies(() => w.place(panel, [0.05, 1.6, -0.7])),
        changed: await copies(() => (document.body.style.background = 'rgb(0,200,200)')),
        seen: eyes([0, 200, 200]).every(({ count }) => count > 1000),
        // What the layer has is what is seen: the mesh draws none of it.
        inLayer: await copies(() => wipe(layers()[0].colorTextures[0])).then(() => eyes([0, 200, 200])[0].count),
        asked: await copies(async () => {
          layers()[0].needsRedraw = true;
          await step();
          layers()[0].needsRedraw = false;
        }),
        clicks: await click(device.controllers.right, panel, 300, 200).then(() => document.defaultView.clicks),
      };
    });
    const click = [expect.closeTo(300, -0.5), expect.closeTo(200, -0.5)];
    expect(result).toEqual({ idle: 0, moved: 0, changed: 1, seen: true, inLayer: 0, asked: 1, clicks: [click] });
  });

  test('a translucent layer blends with the scene and with the layer behind it, whichever centre is nearer', async () => {
    const html = '<body style="margin:0"><div style="height:150px;background:rgb(0 0 255 / 50%)">';
    await begin({ transparent: true }, html);
    await run(async (html) => {
      const behind = await panelAhead(html, 0.71, { layer: true });
      w.place(panel, [0.2, 1.6, -0.7]);
      box(0.3, [0.4, 1.6, -1.2]);
      await until(() => eyes([255, 0, 0])[0].count && behind.view.isReady);
    }, PAGE);
    await expectAsMesh(['quad', 'quad', 'scene'], [100, 50, 128], [127, 0, 128], RED, ORANGE);
  });

  test('a panel is a mesh while no layer can stand for it, and its layer goes with it', async () => {
    await begin();
    const result = await run(async (orange) => {
      const after = async (change) => (
        await change(),
        await step(3),
        [kinds().length - 1, eyes(orange)[0].count > 500]
      );
      const { destroyed } = counts;
      return [
        await after(() => w.setVisible(panel, false)),
        await after(() => w.setVisible(panel, true)),
        await after(() => (panel.curvature = -1)),
        await after(() => (panel.curvature = 0)),
        await after(() => leave().then(enter)),
        await after(() => panel.dispose()),
        counts.destroyed - destroyed,
      ];
    }, ORANGE);
    expect(result).toEqual([[0, false], [1, true], [0, true], [1, true], [1, true], [0, false], 4]);
  });

  test('panels past the limit are meshes, also where the session tells its limit only by refusing', async () => {
    await begin();
    const result = await run(async () => {
      const session = device.activeSession;
      const { updateRenderState } = session;
      session.updateRenderState = (state) => {
        if (state.layers?.length > 3) throw new DOMException('Too many layers', 'NotSupportedError');
        return updateRenderState.call(session, state);
      };
      const colors = [
        [0, 255, 255],
        [255, 0, 255],
        [255, 255, 0],
      ];
      for (const [i, color] of colors.entries()) {
        const small = await panelAhead(`<body style="background:rgb(${color})">`, 1, {
          layer: true,
          width: 80,
          height: 80,
        });
        w.place(small, [0.1 * i - 0.1, 1.6, -0.6]);
      }
      await step(5);
      return [kinds(), colors.map((color) => eyes(color)[0].count > 100)];
    });
    expect(result).toEqual([
      ['quad', 'quad', 'scene'],
      [true, true, true],
    ]);
  });
});
