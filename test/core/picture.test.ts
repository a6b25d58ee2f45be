import { expect, test } from 'vitest';
import { corpusURL } from '../support/corpus.js';
import { assertSamePicture, decodePNG } from '../support/picture.js';
import { expectColor, forEachEngine } from '../support/engine-suite.js';

forEachEngine('/test/support/world.page.ts', (context, engine) => {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;

  test('a panel shows CSS colours as they are, also with tone mapping', async () => {
    const colors = await run(async () => {
      start();
      toneMap();
      await w.panel({ html: solid('rgb(128,64,0)'), width: 200, height: 100 });
      return [w.pixel(200, 150), w.pixel(101, 101), w.pixel(98, 98)];
    });
    expectColor(colors[0], [128, 64, 0, 255]);
    expectColor(colors[1], [128, 64, 0, 255]);
    expectColor(colors[2], [0, 0, 64]);
  });

  test.each(engine === 'three' ? [false] : [false, true])(
    'a panel is upright (right-handed: %s)',
    async (rightHanded) => {
      const colors = await run(async (rightHanded) => {
        start({ rightHanded });
        const { view } = await w.panel({ html: GRID, width: 400, height: 300 });
        return [w.pixel(20, 20), w.pixel(380, 20), w.pixel(20, 280), [view.deviceScale]];
      }, rightHanded);
      expectColor(colors[0], [40, 40, 200]);
      expectColor(colors[1], [220, 40, 200]);
      expectColor(colors[2], [40, 200, 200]);
      expect(colors[3]).toEqual([1]);
    },
  );

  test('a panel is transparent until it is ready', async () => {
    context.host.routes['/never.html'] = () => {};
    const color = await run(async () => {
      start();
      w.add(w.ui.createPanel({ url: '/never.html', width: 200, height: 100 }));
      await w.frame();
      return w.pixel(200, 150);
    });
    expectColor(color, [0, 0, 64]);
  });

  test('white text on a transparent panel has no dark fringes, near or far', async () => {
    const darkest = await run(async () => {
      start({ clear: [255, 255, 255] });
      const url = '/test/pages/transparent-white-text.html';
      const panel = await w.panel({ url, width: 512, height: 384, transparent: true, deviceScale: 1 });
      const style = panel.view.document.createElement('style');
      // Only what is white may stay, so that anything darker than the white scene is a fringe.
      style.textContent =
        '* { color: #fff !important; background: none !important; border-color: #fff !important; box-shadow: none !important; text-shadow: none !important } img { visibility: hidden }';
      panel.view.document.head.append(style);
      const alphas = (await panel.view.snapshot())
        .toRGBA()
        .filter((alpha, i) => i % 4 === 3 && alpha > 0 && alpha < 255);
      const results = [];
      for (const [z, turn] of [
        [0.2, 0.4],
        [-0.1, 0.4],
        [-1, 0.4],
        [-0.3, 1.3],
      ]) {
        w.place(panel, [0.003, 0, z], turn);
        await w.frame();
        results.push(screen().reduce((a, b) => Math.min(a, b)));
      }
      return { results, edges: alphas.length };
    });
    expect(darkest.edges).toBeGreaterThan(500);
    expect(Math.min(...darkest.results)).toBeGreaterThanOrEqual(253);
  });

  test('a translucent panel blends with the scene as CSS would', async () => {
    const color = await run(async () => {
      start();
      await w.panel({ html: solid('rgb(200 100 0 / 50%)'), width: 200, height: 100, transparent: true });
      return w.pixel(200, 150);
    });
    expectColor(color, [100, 50, 32], 3);
  });

  test('a host scene is pixel-identical with and without a view that updates off screen', async () => {
    const result = await run(async () => {
      start({ width: 200, height: 150, distance: 0.35 });
      const draw = busyScene();
      await draw();
      await draw();
      const before = screen();
      const html = '<div style="opacity:.5;border-radius:9px;box-shadow:0 0 9px red;overflow:hidden"><p>0</p></div>';
      const view = w.ui.createView({ html, width: 101, height: 77, transparent: true });
      await view.ready;
      const frames = [];
      for (let i = 1; i < 4; i++) {
        view.document.querySelector('p').textContent = `Frame ${i}`;
        await draw();
        frames.push([view.stats.drawCalls > 0, screen().filter((value, at) => value !== before[at]).length]);
      }
      return { frames, colors: new Set(new Uint32Array(before.buffer)).size, error: w.gl.getError() };
    });
    expect(result.colors).toBeGreaterThan(10);
    expect(result.frames).toEqual([
      [true, 0],
      [true, 0],
      [true, 0],
    ]);
    expect(result.error).toBe(0);
  });

  test("an update keeps the host's render target and settings", async () => {
    const [before, after] = await run(async () => {
      start();
      const { gl, renderer } = w;
      const view = w.ui.createView({ html: solid('red'), width: 50, height: 50 });
      await view.ready;
      const { target, draw } = renderTarget();
      await draw([1, 2, 3]);
      const isThree = engineName === 'three';
      if (isThree) renderer.setRenderTarget(target);
      else {
        renderer.bindFramebuffer(target.renderTarget);
        renderer.setDepthFunctionToGreater();
        renderer.setStencilBuffer(true);
        renderer.setStencilFunctionReference(7);
      }
      const framebuffer = gl.getParameter(gl.FRAMEBUFFER_BINDING);
      const read = () => [
        !!framebuffer && gl.getParameter(gl.FRAMEBUFFER_BINDING) === framebuffer,
        [...gl.getParameter(gl.VIEWPORT)],
        isThree
          ? [renderer.getRenderTarget() === target, ...gl.getParameter(gl.COLOR_CLEAR_VALUE)]
          : [renderer.getDepthFunction(), renderer.getStencilBuffer(), renderer.getStencilFunctionReference()],
      ];
      if (isThree) renderer.setClearColor('rgb(0,0,64)');
      const first = read();
      view.document.body.style.background = 'blue';
      w.ui.update();
      return [first, view.stats.drawCalls && read()];
    });
    expect(before.slice(0, 2)).toEqual([true, [0, 0, 64, 48]]);
    expect(after).toEqual(before);
  });

  test.each(['sbadmin-cards', 'fomantic-card', 'adminlte-general'])(
    '%s shows on a panel as in its view',
    async (name) => {
      await context.page.setViewportSize({ width: 1024, height: 768 });
      const png = await run(async (url) => {
        start({ width: 1024, height: 768 });
        const panel = w.add(w.ui.createPanel({ url, width: 1024, height: 768 }));
        // These pages name fonts and images on other hosts.
        panel.view.on('error', () => {});
        await panel.view.ready;
        const bitmap = await panel.view.snapshot();
        await w.frame();
        return [...(await bitmap.toPNG())];
      }, corpusURL(name));
      const shown = decodePNG(await context.page.screenshot({ path: `test-results/panel-${engine}-${name}.png` }));
      await context.page.setViewportSize({ width: 640, height: 480 });
      expect(new Set(shown.data).size).toBeGreaterThan(100);
      assertSamePicture(`panel-${engine}-${name}`, decodePNG(Uint8Array.from(png)), shown);
    },
  );

  test('an overlay is pixel for pixel above the scene, and follows the canvas', async () => {
    const result = await run(async () => {
      start();
      toneMap();
      box(0.2, [0, 0, 0.1]);
      const html =
        '<body style="margin:0;background:repeating-linear-gradient(90deg,#000 0 1px,#804000 0 2px)">Score 12';
      const overlay = w.ui.createOverlay({ html, x: 151, y: 33, width: 101, height: 51 });
      const whole = w.ui.createOverlay({
        html: '<p style="position:fixed;inset:auto 0 0 auto;margin:0;padding:5px;background:lime">',
      });
      await Promise.all([overlay.view.ready, whole.view.ready]);
      await until(async () => (await w.frame(), w.pixel(398, 298)[1] === 255));
      const own = (await overlay.view.snapshot()).toRGBA();
      const shown = screen();
      const gaps = own.map((value, i) =>
        Math.abs(value - shown[((33 + Math.floor(i / 404)) * 400 + 151) * 4 + (i % 404)]),
      );
      overlay.visible = false;
      w.canvas.style.cssText = 'width:300px;height:200px';
      w.renderer.setSize(300, 200, false);
      await w.frame();
      const size = [whole.view.width, whole.view.height];
      return { gap: gaps.reduce((a, b) => Math.max(a, b)), size, corner: w.pixel(298, 198), hidden: w.pixel(160, 70) };
    });
    expect(result.gap).toBeLessThanOrEqual(1);
    expect(result.size).toEqual([300, 200]);
    expectColor(result.corner, [0, 255, 0]);
    expect(result.hidden[0]).toBeGreaterThan(200);
  });

  test('a render target shows live in an <img>, upright and with no read-back', async () => {
    const result = await run(async () => {
      start();
      const { target, draw } = renderTarget();
      await draw([128, 64, 0]);
      const live = w.ui.createLiveTexture(target);
      const html = `<body style="margin:0"><img src="${live.src}" style="width:100%">`;
      const { view } = await w.panel({ html, width: 400, height: 300 });
      const first = [w.pixel(200, 60), w.pixel(200, 250)];
      await draw([0, 200, 100]);
      const calls = glCalls(() => w.ui.update());
      await w.frame();
      const second = w.pixel(200, 60);
      live.autoUpdate = false;
      const idle = glCalls(() => w.ui.update());
      return { first, second, calls, idle, natural: view.document.images[0].naturalWidth };
    });
    expectColor(result.first[0], [128, 64, 0]);
    expectColor(result.first[1], [0, 0, 64], 3);
    expectColor(result.second, [0, 200, 100]);
    expect(result.calls).not.toContain('readPixels');
    expect(result).toMatchObject({ idle: [], natural: 64 });
  });

  test('bad renderers, sizes, meshes and addresses get errors that name the cause and the remedy', async () => {
    const messages = await run(async () => {
      start();
      const failure = async (work) => (async () => work())().then(String, (error) => `${error.code}: ${error.message}`);
      const view = w.ui.createView({ html: '', width: 10, height: 10 });
      return [
        ...refusals(),
        await failure(() => w.ui.createPanel({ html: '', width: 0, height: 10 })),
        await failure(() => w.ui.createView({ html: '', width: 10, height: NaN })),
        await failure(() => w.ui.createPanel({ html: '', width: 100_000, height: 10 })),
        await failure(() => view.resize(10, 1e9)),
        await failure(() => w.ui.attach(w.camera, view)),
        await failure(() => w.ui.createView({ html: '', url: '/', width: 1, height: 1 })),
        await failure(() => w.ui.createView({ url: `http://localhost:${location.port}/`, width: 9, height: 9 }).ready),
      ];
    });
    const expected = [/WebGL1.*(WebGLRenderer|Engine)/, /WebGPU.*(WebGLRenderer|Engine)/, /0x10.*at least 1/, /10xNaN/];
    expected.push(/100000x10 is too large.*smaller/, /too large/, /UVs.*Pass/, /more than one/, /origin/i);
    expected.forEach((pattern, i) => expect(messages[i]).toMatch(pattern));
  });
});
