import { expect, test } from 'vitest';
import { DEVICES } from '../support/devices.js';
import { expectColor, forEachEngine } from '../support/engine-suite.js';

function suite(context, _engine, device) {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;
  const drag = async (from, to, button: 'left' | 'right' = 'left') => {
    const { mouse } = context.page;
    await mouse.move(...(from as [number, number]));
    await mouse.down({ button });
    await mouse.move(...(to as [number, number]), { steps: 4 });
    await mouse.up({ button });
  };
  /** A 200x100 panel, pixel for pixel, with its top left corner at 100,100. */
  const logger = (options = {}) =>
    run(async (options) => {
      start();
      window.panel = await w.panel({ html: LOGGER, width: 200, height: 100, ...options });
      window.view = panel.view;
    }, options);
  const log = (...types) => run((types) => logOf(view, ...types), types);

  // Geometry is the same on every device.
  test.each(device ? ['curved'] : ['panel', 'curved', 'cylinder', 'sphere', 'gltf', 'tiled', 'mirrored'])(
    'a click at an angle reaches the cell that is on screen: %s',
    async (shape) => {
      const { points, topLeft } = await run(async (shape) => {
        start();
        w.canvas.style.cssText += 'margin:31px 0 0 52px;border:5px solid;padding:3px 8px;box-sizing:content-box';
        const options = { html: GRID, width: 280, height: 210, deviceScale: 1 };
        const isPanel = shape === 'panel' || shape === 'curved';
        const panel = isPanel && w.add(w.ui.createPanel({ ...options, curvature: shape === 'curved' ? 1.5 : 0 }));
        const view = isPanel ? panel.view : w.ui.createView(options);
        const isTransformed = shape === 'tiled' || shape === 'mirrored';
        const mesh = panel || (await meshFor(isTransformed ? 'plane' : shape, view));
        if (isTransformed) transformTexture(view.texture, shape === 'mirrored');
        if (shape !== 'gltf') w.place(mesh, [0.01, 0, 0], 0.6);
        // The glTF loader turns a model to face +z, also in a left-handed scene.
        else if (engineName === 'babylon') w.place(w.camera, [0, 0, w.camera.position.z], Math.PI);
        window.clicks = [];
        view.on('message', (color) => clicks.push(color));
        await view.ready;
        await w.frame();
        // For each cell, a pixel of it that is 2 px from any other colour.
        const pixels = new Uint32Array(screen().buffer);
        const found = new Map();
        pixels.forEach((value, at) => {
          const isInner = [-2, 2, -800, 800, -802, 802, -798, 798].every((step) => pixels[at + step] === value);
          if (isInner && Math.abs(((value >> 16) & 255) - 200) < 3 && !found.has(value)) found.set(value, at);
        });
        const points = [...found.values()].map((at) => [at % 400, Math.floor(at / 400)]);
        return { points: points.map((point) => [...point, w.pixel(...point)]), topLeft: w.pixel(120, 100) };
      }, shape);
      expect(points.length).toBeGreaterThanOrEqual(4);
      for (const [x, y] of points) await context.page.mouse.click(65.5 + x, 39.5 + y);
      await context.page.waitForFunction((count) => clicks.length === count, points.length, { polling: 20 });
      (await run('clicks')).forEach((color, i) => expectColor(points[i][2], color));
      if (shape === 'gltf') expectColor(topLeft, [40, 40, 200]);
    },
  );

  test('only the face of a box that shows the view takes clicks, through a clone of its texture', async () => {
    await run(async () => {
      start();
      window.view = w.ui.createView({ html: LOGGER, width: 200, height: 100 });
      window.cube = boxWithScreen(view);
      await view.ready;
      await w.frame();
    });
    await context.page.mouse.click(200, 150);
    expect(await log('click')).toMatchObject([{ x: 150, y: 50 }]);
    expectColor(await run('w.pixel(200, 150)'), [204, 204, 204]);
    await run('w.place(cube, [0, 0, 0], Math.PI / 2), w.frame()');
    await context.page.mouse.click(200, 150);
    expect(await log('click')).toHaveLength(1);
  });

  test('hover and press show on screen, the wheel scrolls, and the canvas takes the cursor', async () => {
    const { mouse } = context.page;
    await run(async () => {
      start();
      w.canvas.style.cursor = w.scene.defaultCursor = 'crosshair';
      const css =
        'div{height:900px;background:red;cursor:pointer}div:hover{background:lime}div:active{background:blue}';
      window.panel = await w.panel({ html: `<style>${css}</style><div></div>`, width: 200, height: 100 });
    });
    const look = () => run(async () => (await w.frame(), [w.pixel(200, 150).slice(0, 3), w.canvas.style.cursor]));
    await mouse.move(200, 150);
    expect(await look()).toEqual([[0, 255, 0], 'pointer']);
    await mouse.down();
    expect(await look()).toEqual([[0, 0, 255], 'pointer']);
    await mouse.up();
    await mouse.wheel(0, 120);
    await run(() => until(() => (w.ui.update(), panel.view.document.defaultView.scrollY === 120)));
    await mouse.move(20, 20);
    expect(await look()).toEqual([[255, 0, 0], 'crosshair']);
    // The scene moves under a mouse that rests.
    await run(async () => (w.place(w.camera, [0.15, -0.12, Math.abs(w.camera.position.z)]), w.frame()));
    expect(await run('[w.ui.input.hovered === panel.view, w.canvas.style.cursor]')).toEqual([true, 'pointer']);
  });

  test('a mesh in front stops a click, unless it is hidden or let through; so does the back of a panel', async () => {
    await logger();
    await run(async () => ((window.cube = box(0.04, [0, 0, 0.1])), box(0.3, [0, 0, -0.2]), w.frame()));
    const clicks = async (x) => (await context.page.mouse.click(x, 150), (await log('click')).length);
    expect(await clicks(200)).toBe(0);
    expect(await clicks(120)).toBe(1);
    await run('w.setVisible(cube, false)');
    expect(await clicks(200)).toBe(2);
    await run('w.place(panel, [0, 0, 0], Math.PI), w.frame()');
    expect(await clicks(200)).toBe(2);
    await run(async () => {
      stop();
      start({ ui: { occlusion: (mesh) => mesh !== cube } });
      window.cube = box(0.04, [0, 0, 0.1]);
      window.view = (await w.panel({ html: LOGGER, width: 200, height: 100 })).view;
    });
    expect(await clicks(200)).toBe(1);
  });

  test('a drag keeps its moves and its release beyond the panel and the canvas', async () => {
    await logger();
    await context.page.keyboard.down('Shift');
    await drag([150, 130], [520, 390]);
    await context.page.keyboard.up('Shift');
    expect(await log('pointerdown', 'pointerup')).toMatchObject([
      { type: 'pointerdown', x: 50, y: 30, button: 0, shift: true },
      { type: 'pointerup', x: 420, y: 290 },
    ]);
    expect((await log('pointermove')).map(({ y }) => y)).toEqual([30, 95, 160, 225, 290]);
    expect(await run('w.ui.input.hovered')).toBe(null);
    await context.page.mouse.click(150, 130, { button: 'right' });
    expect(await log('contextmenu')).toMatchObject([{ x: 50, y: 30, button: 2 }]);
  });

  test('an element that covers the canvas can be the one that is listened to', async () => {
    await run(async () => {
      const input = document.createElement('div');
      input.style.cssText = 'position:fixed;inset:0';
      start({ ui: { input } });
      document.body.append(input);
      window.view = (await w.panel({ html: LOGGER, width: 200, height: 100 })).view;
    });
    await context.page.mouse.click(150, 130);
    expect(await log('click')).toMatchObject([{ x: 50, y: 30 }]);
  });

  test('a CSS transform of the canvas is allowed for', async () => {
    await logger();
    await run(() => void (w.canvas.style.cssText += 'transform:translate(40px,20px) scale(.5);transform-origin:0 0'));
    await context.page.mouse.click(40 + 75, 20 + 65);
    expect(await log('click')).toMatchObject([{ x: 50, y: 30 }]);
  });

  test('camera controls rest during a drag or a wheel on a panel, and a camera drag is not stolen', async () => {
    await logger();
    const home = await run('(window.where = orbit())()');
    await drag([150, 130], [380, 280]);
    await context.page.mouse.move(200, 150);
    await context.page.mouse.wheel(0, 200);
    await run(() => until(() => logOf(view, 'wheel').length));
    expect(await run('where()')).toEqual(home);
    await context.page.mouse.move(90, 150);
    await run('view.document.defaultView.log.length = 0');
    await drag([90, 150], [130, 150]);
    expect(await log('pointerdown', 'pointerup', 'click')).toEqual([]);
    expect(await run('where()')).not.toEqual(home);
  });

  test('two fingers work two panels at once', async () => {
    await run(async () => {
      start();
      const panels = [
        await w.panel({ html: LOGGER, width: 100, height: 100 }),
        await w.panel({ html: LOGGER, width: 100, height: 100 }),
      ];
      panels.forEach((panel, i) => w.place(panel, [i ? 0.1 : -0.1, 0, 0]));
      window.views = panels.map((panel) => panel.view);
      await w.frame();
    });
    const cdp = await context.page.context().newCDPSession(context.page);
    const touch = (type, ...points) =>
      cdp.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await touch('touchStart', [60, 110]);
    await touch('touchStart', [60, 110], [270, 120]);
    await touch('touchMove', [90, 140], [320, 180]);
    await touch('touchEnd');
    await cdp.detach();
    await run(() => until(() => views.every((view) => logOf(view, 'pointerup').length)));
    expect(
      await run(() => views.map((view) => logOf(view, 'pointerdown', 'pointerup').map(({ x, y }) => [x, y]))),
    ).toEqual([
      [
        [10, 10],
        [40, 40],
      ],
      [
        [20, 20],
        [70, 80],
      ],
    ]);
  });

  test('a tap follows a link of a virtual file, Tab finds a field, and the page keeps its colour from afar', async () => {
    await run(async () => {
      start();
      w.ui.files.register('/first.html', '<a href="second.html" style="position:fixed;inset:0"></a>');
      w.ui.files.register('/second.html', '<body style="background:rgb(200,100,0)"><input hidden><input id="name">');
      window.panel = await w.panel({ url: '/first.html', width: 400, height: 300 });
    });
    await context.page.touchscreen.tap(200, 150);
    await run(() => until(() => (w.ui.update(), panel.view.document?.querySelector('#name'))));
    await run(() => panel.view.sendKey({ type: 'down', key: 'Tab' }));
    expect(await run('panel.view.document.activeElement.id')).toBe('name');
    await run(() => (w.place(panel, [0, 0, -4]), panel.view.snapshot().then(() => w.frame())));
    expectColor(await run('w.pixel(200, 154)'), [200, 100, 0]);
  });

  test('with clickThrough, transparent pixels leave the event to what is behind', async () => {
    await logger();
    await run(async () => {
      const html = `<div style="position:fixed;inset:0 50% 0 0;background:red" onclick="window.clicks=1+(window.clicks|0)">`;
      window.front = await w.panel({ html, width: 200, height: 100, transparent: true, clickThrough: true });
      w.place(front, [0, 0, 0.01]);
      window.hud = w.ui.createOverlay({ html, x: 100, y: 170, width: 200, height: 30 });
      await hud.view.ready;
      await w.frame();
    });
    for (const point of [
      [150, 130],
      [250, 130],
      [150, 180],
      [250, 180],
    ])
      await context.page.mouse.click(...point);
    expect(await run('[front, hud].map(({ view }) => view.document.defaultView.clicks)')).toEqual([1, 1]);
    expect(await log('click')).toMatchObject([
      { x: 150, y: 30 },
      { x: 150, y: 80 },
    ]);
  });

  if (device !== 'iOS Safari')
    test('under pointer lock, the centre of the screen is the pointer', async () => {
      await logger();
      await run(() => w.canvas.addEventListener('click', () => document.body.requestPointerLock(), { once: true }));
      await context.page.mouse.click(20, 20);
      await run(() => until(() => w.ui.input.hovered));
      await run(() => (w.place(w.camera, [0.03, 0.01, Math.abs(w.camera.position.z)]), w.frame()));
      await context.page.mouse.down();
      await context.page.mouse.up();
      expect(await log('click')).toMatchObject([{ x: 130, y: 40 }]);
      await context.page.mouse.wheel(0, 50);
      await run(() => until(() => logOf(view, 'wheel').length));
      await run(() => (document.exitPointerLock(), until(() => !w.ui.input.hovered)));
    });

  test('a grab handle moves the panel, and a ray of the app clicks', async () => {
    await logger({ grabHandle: { x: 0, y: 0, width: 200, height: 20 } });
    await drag([200, 110], [200, 190]);
    expect(await log('pointerdown')).toEqual([]);
    expect(await run('panel.position.y')).toBeCloseTo(-0.08, 4);
    const hit = await run(() => {
      const pointer = w.ui.input.createPointer();
      const { x, y, distance } = pointer.aim({ x: 0.05, y: -0.08, z: w.zSign }, { x: 0, y: 0, z: -2 * w.zSign });
      return [x, y, Math.round(distance * 1000), pointer.press(), pointer.release()];
    });
    expect(hit).toEqual([150, 50, 1000, true, true]);
    expect(await log('click')).toMatchObject([{ x: 150, y: 50 }]);
  });

  test('keys go to the focused view, and to the game unless a text field has the focus', async () => {
    const { mouse, keyboard } = context.page;
    await run(async () => {
      start();
      const html = `<body style="margin:0"><input style="height:40px"><button style="display:block;height:40px">Go</button>
        <script>keys = ''; onkeydown = (e) => { keys += e.key }</script>`;
      window.view = (await w.panel({ html, width: 200, height: 100 })).view;
      window.game = [];
      window.listening = new AbortController();
      for (const type of ['keydown', 'keyup']) addEventListener(type, (e) => game.push(type[3] + e.key), listening);
      document.body.append(document.createElement('input'));
    });
    const state = () =>
      run('[game.splice(0).join(), view.document.defaultView.keys, view.hasFocus, view.hasInputFocus]');
    await keyboard.press('a');
    expect(await state()).toEqual(['da,ua', '', false, false]);
    await keyboard.down('w');
    await mouse.click(120, 120);
    await keyboard.up('w');
    await keyboard.press('b');
    expect(await state()).toEqual(['dw,uw', 'b', true, true]);
    await mouse.click(110, 165);
    await keyboard.press('c');
    expect(await state()).toEqual(['dc,uc', 'bc', true, false]);
    await mouse.click(20, 20);
    await keyboard.press('d');
    expect(await state()).toEqual(['dd,ud', 'bc', false, false]);
    await mouse.click(120, 120);
    await context.page.click('body > input');
    await keyboard.press('e');
    expect(await state()).toEqual(['de,ue', 'bc', false, false]);
    await mouse.click(110, 165);
    await keyboard.press('f');
    await run('view.blur()');
    await keyboard.press('g');
    expect(await state()).toEqual(['df,uf,dg,ug', 'bcf', false, false]);
    const values = await run(
      `listening.abort(), [view.document, document].map((d) => d.querySelector('body > input').value)`,
    );
    expect(values).toEqual(['b', 'e']);
  });

  test('the host can ask what a view consumed, and after dispose has every event and no listener of ours', async () => {
    const cdp = await context.page.context().newCDPSession(context.page);
    const listeners = async () => {
      const expression = '[window, document, w.canvas].map((t) => Object.values(getEventListeners(t)).flat().length)';
      return (await cdp.send('Runtime.evaluate', { expression, includeCommandLineAPI: true, returnByValue: true }))
        .result.value;
    };
    await run('start().ui.dispose()');
    const without = await listeners();
    await run(async () => {
      const { renderer, scene, camera } = w;
      w.ui = new w.ui.constructor({ renderer, scene, camera });
      await w.add(w.ui.createPanel({ html: LOGGER, width: 200, height: 100 })).view.ready;
      window.seen = [];
      window.listening = new AbortController();
      const { signal } = listening;
      addEventListener('pointerdown', (e) => seen.push(w.ui.consumed(e)), { capture: true, signal });
      for (const type of ['pointerdown', 'click']) w.canvas.addEventListener(type, () => seen.push(type), { signal });
    });
    await context.page.mouse.click(200, 150);
    expect(await run('seen.splice(0)')).toEqual([true]);
    await context.page.mouse.click(20, 20);
    await context.page.mouse.move(200, 150);
    await run('w.ui.dispose()');
    await context.page.mouse.click(200, 150);
    expect(await run('listening.abort(), seen')).toEqual([
      false,
      'pointerdown',
      'click',
      false,
      'pointerdown',
      'click',
    ]);
    expect(await listeners()).toEqual(without);
    await cdp.detach();
  });
}

forEachEngine('/test/support/world.page.ts', suite, { devices: DEVICES });
