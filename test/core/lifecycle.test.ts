import { expect, test } from 'vitest';
import { expectColor, forEachEngine } from '../support/engine-suite.js';

forEachEngine('/test/support/world.page.ts', (context) => {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;

  test('a view gets ready and gives snapshots with no render loop and no animation frames', async () => {
    const result = await run(async () => {
      start();
      const { requestAnimationFrame } = window;
      window.requestAnimationFrame = () => 0;
      const view = w.ui.createView({ html: solid('red'), width: 20, height: 10, deviceScale: 2 });
      const early = [view.isReady, view.sendWheel({ x: 1, y: 1 }), view.sendKey({ type: 'down', key: 'a' })];
      view.sendPointer({ type: 'down', x: 1, y: 1 });
      const sum = view.evaluate('1 + 2');
      await view.ready;
      const first = await view.snapshot();
      view.document.body.style.background = 'blue';
      const second = await view.snapshot();
      window.requestAnimationFrame = requestAnimationFrame;
      const colors = [first, second].map((bitmap) => [...bitmap.toRGBA().subarray(0, 4)]);
      return { early, sum: await sum, isReady: view.isReady, size: [first.width, first.height], colors };
    });
    const colors = [
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ];
    expect(result).toEqual({ early: [false, false, false], sum: 3, isReady: true, size: [40, 20], colors });
  });

  test('a load that is replaced follows the newer one', async () => {
    const result = await run(async () => {
      start();
      const view = w.ui.createView({ html: '<title>one</title>', width: 20, height: 10 });
      const first = view.ready;
      view.loadHTML('<title>two</title>');
      await first;
      return [view.isReady, view.title];
    });
    expect(result).toEqual([true, 'two']);
  });

  test('a failed load is reported once: to who awaits it, or who listens, or else the console', async () => {
    const events = await run(async () => {
      start();
      const create = () => w.ui.createView({ url: '/missing.html', width: 20, height: 10 });
      const events = [];
      await create().ready.catch((error) => events.push(`awaited ${error.message.includes('404')}`));
      await new Promise((resolve) =>
        create().on('error', (error) => resolve(events.push(`heard ${error.message.includes('404')}`))),
      );
      create();
      return events;
    });
    expect(events).toEqual(['awaited true', 'heard true']);
    await expect.poll(() => context.problems.length, { timeout: 60_000 }).toBe(1);
    expect(context.problems.splice(0)[0]).toMatch('404');
  });

  test("after a resize the texture, the panel's size and the hit mapping agree", async () => {
    const result = await run(async () => {
      start();
      const { view } = await w.panel({ html: LOGGER, width: 100, height: 100 });
      const { texture } = view;
      const events = [];
      view.on('resize', (size) => events.push(size));
      view.resize(300, 60);
      await w.frame();
      window.view = view;
      const size = texture.image ?? texture.getSize();
      const edges = [
        [49, 150],
        [50, 150],
        [349, 179],
        [349, 180],
      ].map((point) => w.pixel(...point)[0]);
      return { events, same: view.texture === texture, size: [size.width, size.height], edges };
    });
    expect(result).toEqual({
      events: [{ width: 300, height: 60 }],
      same: true,
      size: [300, 60],
      edges: [0, 204, 204, 0],
    });
    await context.page.mouse.click(340, 170);
    expect(await run(`logOf(view, 'click')`)).toMatchObject([{ x: 290, y: 50 }]);
  });

  test('views come back after a context loss with their state, and input meanwhile is safe', async () => {
    await run(async () => {
      start();
      const html = `${solid('red')}<div style="height:100px" onclick="this.style.background='lime'">Text</div>`;
      window.view = (await w.panel({ html, width: 200, height: 100, transparent: true, clickThrough: true })).view;
    });
    await context.page.mouse.click(200, 150);
    await run(async () => {
      window.extension = w.gl.getExtension('WEBGL_lose_context');
      const lost = new Promise((resolve) => w.canvas.addEventListener('webglcontextlost', resolve));
      extension.loseContext();
      view.document.body.style.color = 'blue';
      w.ui.update();
      await lost;
      window.late = w.add(w.ui.createPanel({ html: solid('yellow'), width: 50, height: 50 }));
      w.place(late, [-0.15, 0, 0]);
    });
    await context.page.mouse.click(200, 150);
    const result = await run(async () => {
      w.ui.update();
      const refusal = await view.snapshot().catch((error) => error.code);
      extension.restoreContext();
      await late.view.ready;
      await until(async () => (await w.frame(), w.pixel(250, 180)[1] === 255));
      const text = screen().some((value, i, all) => i % 4 === 2 && value > 200 && all[i - 1] < 60);
      return { refusal, late: w.pixel(50, 150), text };
    });
    expect(result).toEqual({ refusal: 'no-picture', late: [255, 255, 0, 255], text: true });
    // Babylon reports the loss, and three deletes a geometry's lost buffers when it is disposed of.
    await run('stop()');
    const isEngines = (text) => /context (lost|successfully)|delete\w*: object does not belong/.test(text);
    expect(context.problems.splice(0).filter((text) => !isEngines(text))).toEqual([]);
  });

  test('disposing inside a handler, or while loading, is safe', async () => {
    await run(async () => {
      start();
      window.survivor = await w.panel({ html: solid('red'), width: 300, height: 200 });
      w.place(survivor, [0, 0, -0.01]);
      const loading = w.add(w.ui.createPanel({ html: 'x', width: 10, height: 10 }));
      loading.dispose();
      window.rejection = await loading.view.ready.catch((error) => error.code);
      w.ui.createView({ html: 'x', width: 10, height: 10 }).dispose();
      const onLoad = w.ui.createView({ html: 'x', width: 10, height: 10 });
      await new Promise((resolve) => onLoad.on('load', () => resolve(onLoad.dispose())));
      const inFrame = await w.panel({ html: 'x', width: 10, height: 10 });
      inFrame.view.document.defaultView.requestAnimationFrame(() => inFrame.dispose());
      await w.frame();
      window.panel = await w.panel({ html: LOGGER, width: 200, height: 100 });
      panel.view.document.addEventListener('pointerdown', () => panel.view.dispose());
    });
    await context.page.mouse.click(200, 150);
    const result = await run(async () => {
      survivor.view.document.body.style.background = 'blue';
      await w.frame();
      panel.view.dispose();
      const evaluated = await panel.view.evaluate('1').catch((error) => error.code);
      const meshes = (w.scene.meshes ?? w.scene.children).length;
      return { rejection, evaluated, views: w.ui.views.length, meshes, color: w.pixel(200, 150) };
    });
    expect(result).toEqual({
      rejection: 'disposed',
      evaluated: 'disposed',
      views: 1,
      meshes: 1,
      color: [0, 0, 255, 255],
    });
  });

  test('a panel and its view end together, and all ends with a Babylon scene', async () => {
    const result = await run(async () => {
      start();
      const create = () => w.panel({ html: 'x', width: 10, height: 10 });
      const [first, second, third] = [await create(), await create(), await create()];
      first.dispose();
      second.view.dispose();
      const left = [w.ui.views.length, (w.scene.meshes ?? w.scene.children).length, first.view.isDisposed];
      (engineName === 'three' ? w.ui : w.scene).dispose();
      return [...left, third.view.isDisposed, document.querySelectorAll('iframe').length, w.gl.getError()];
    });
    expect(result).toEqual([1, 1, true, true, 0, 0]);
  });

  test('at a device pixel ratio of 2, a bare view, a panel at 1:1 and an overlay all have a scale of 2', async () => {
    const cdp = await context.page.context().newCDPSession(context.page);
    const metrics = { width: 640, height: 480, mobile: false };
    await cdp.send('Emulation.setDeviceMetricsOverride', { ...metrics, deviceScaleFactor: 2 });
    const result = await run(async () => {
      start();
      const options = { html: LOGGER, width: 50, height: 50 };
      window.views = [
        w.ui.createView(options),
        (await w.panel(options)).view,
        w.ui.createOverlay({ ...options, x: 10 }).view,
      ];
      await Promise.all(views.map((view) => view.ready));
      await until(async () => (await w.frame(), w.pixel(20, 0)[0]));
      return [...views.map((view) => view.deviceScale), ...[19, 20, 119, 120].map((x) => w.pixel(x, 99)[0])];
    });
    await context.page.mouse.click(210, 160);
    const clicks = await run(`logOf(views[1], 'click')`);
    await cdp.send('Emulation.setDeviceMetricsOverride', { ...metrics, deviceScaleFactor: 1 });
    expect(result).toEqual([2, 2, 2, 0, 204, 204, 0]);
    expect(clicks).toMatchObject([{ x: 35, y: 35 }]);
  });

  test('fifty idle views make no GL call, and a change lands in the same update', async () => {
    const result = await run(async () => {
      start({ ui: { frameBudget: 0 } });
      const panels = Array.from({ length: 50 }, (_, i) => {
        const panel = w.add(w.ui.createPanel({ html: solid('red'), width: 30, height: 30 }));
        w.place(panel, [((i % 10) - 4.5) * 0.035, (Math.floor(i / 10) - 2) * 0.035, -0.01 * i]);
        return panel;
      });
      await Promise.all(panels.map(({ view }) => view.ready));
      await w.frame();
      const idle = glCalls(() => panels.forEach(() => w.ui.update()));
      const paint = (panel, color) => (panel.view.document.body.style.background = color);
      const painted = () => (w.ui.update(), panels.flatMap(({ view }, i) => (view.stats.repaintedPixels ? i : [])));
      paint(panels[49], 'blue');
      const single = [painted(), panels[49].view.stats, painted()];
      // The budget of 0 leaves room for four light repaints in an update.
      const order = [44, 34, 24, 14, 4, 45, 35, 25, 15, 5];
      w.ui.input.createPointer().aim({ x: 0.0175, y: 0.07, z: 0 }, { x: 0, y: 0, z: -w.zSign });
      for (const i of order) paint(panels[i], 'lime');
      return { idle, single, spread: [painted(), painted(), painted(), painted()] };
    });
    expect(result.idle).toEqual([]);
    expect(result.single).toMatchObject([[49], { repaintedPixels: 900, fallbackShare: 0 }, []]);
    expect(result.single[1].drawCalls).toBeGreaterThan(0);
    expect(result.spread).toEqual([[4, 5, 14, 45], [15, 24, 25, 34], [35, 44], []]);
  });

  test('a view that is hidden or off screen is painted when it shows', async () => {
    const results = await run(async () => {
      start();
      const panel = await w.panel({ html: solid('red'), width: 100, height: 100 });
      const results = [];
      const ways = [
        [() => w.setVisible(panel, false), () => w.setVisible(panel, true), 'lime'],
        [() => w.place(panel, [0.3, 0, 0]), () => w.place(panel, [0, 0, 0]), 'blue'],
        [() => w.place(panel, [0, 0, 1]), () => w.place(panel, [0, 0, 0]), 'white'],
      ];
      for (const [hide, show, color] of ways) {
        hide();
        panel.view.document.body.style.background = color;
        const calls = glCalls(() => w.ui.update());
        show();
        await w.frame();
        results.push([calls.length, ...w.pixel(200, 150).slice(0, 3)]);
      }
      return results;
    });
    expect(results).toEqual([
      [0, 0, 255, 0],
      [0, 0, 0, 255],
      [0, 255, 255, 255],
    ]);
  });

  test("'auto' sharpens text that is near, keeps the layout, and does not flutter", async () => {
    const result = await run(async () => {
      start();
      const html =
        '<body style="margin:4px;font:9px sans-serif"><span>Small print that has to be read from close up</span>';
      const home = Math.abs(w.camera.position.z);
      const zoom = async (factor) => (w.place(w.camera, [0, 0, home / factor]), w.frame());
      /** The mean square of the steps between neighbours, which blur lowers. */
      const sharpness = () =>
        screen().reduce((sum, value, i, all) => sum + (i % 4 || !i ? 0 : (value - all[i - 4]) ** 2), 0);
      const { view } = await w.panel({ html, width: 110, height: 80 });
      const layout = () => JSON.stringify([...view.document.querySelector('span').getClientRects()]);
      const before = layout();
      const scales = [];
      for (const factor of [1.05, 1.2, 1, 1.2, 0.9, 0.7, 0.1, 4]) scales.push((await zoom(factor), view.deviceScale));
      const [auto, sameLayout] = [sharpness(), layout() === before];
      view.deviceScale = 1;
      await w.frame();
      return { scales, sameLayout, gain: auto / sharpness() };
    });
    expect(result.scales).toEqual([1, 1.5, 1.5, 1.5, 1.5, 1, 1, 4]);
    expect(result.sameLayout).toBe(true);
    expect(result.gain).toBeGreaterThan(2);
  });

  test('a far panel does not shimmer', async () => {
    const levels = await run(async () => {
      start();
      const html = solid('repeating-linear-gradient(90deg,#000 0 1px,#fff 0 2px)');
      const panel = await w.panel({ html, width: 256, height: 256 });
      const levels = [];
      for (let step = 0; step < 6; step++) {
        w.place(panel, [step * 0.0007, 0, -1.9], 0.3);
        await w.frame();
        levels.push(...[195, 200, 205].map((x) => w.pixel(x, 150)[0]));
      }
      return levels;
    });
    expect(Math.min(...levels)).toBeGreaterThan(100);
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThanOrEqual(4);
  });

  test("'auto' keeps all views within the memory budget, and favours those seen largest", async () => {
    const result = await run(async () => {
      start({ ui: { memoryBudget: 550_000 } });
      const panels = [];
      for (const position of [
        [-0.04, 0, 0.21],
        [0.08, 0, 0.1],
        [0, 0, 5],
      ]) {
        panels.push(w.add(w.ui.createPanel({ html: solid('rgb(128,64,0)'), width: 100, height: 100 })));
        w.place(panels.at(-1), position);
      }
      await Promise.all(panels.map(({ view }) => view.ready));
      await w.frame();
      return { scales: panels.map(({ view }) => view.deviceScale), color: w.pixel(100, 150) };
    });
    expect(result.scales).toEqual([2, 1, 0.25]);
    expectColor(result.color, [128, 64, 0]);
  });
});
