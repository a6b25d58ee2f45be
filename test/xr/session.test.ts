import { expect, test } from 'vitest';
import { XR_DEVICES } from '../support/devices.js';
import { forEachEngine } from '../support/engine-suite.js';

const BUTTON = `<body style="margin:0;background:rgb(128,64,0)">
  <button style="position:absolute;left:100px;top:50px;width:60px;height:30px;cursor:pointer">Go</button>
  <script>clicks = []; document.querySelector('button').onclick = (e) => clicks.push([e.clientX, e.clientY])</script>`;
const LIST = '<body style="margin:0"><div style="height:3000px;width:3000px;background:linear-gradient(red,blue)">';
const near = (x, y) => [expect.closeTo(x, -0.5), expect.closeTo(y, -0.5)];

function suite(context, engine, profile) {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;
  const always = profile === 'Quest Browser';
  const begin = (html, distance = 1, options = {}, world = {}) =>
    run(
      async ([html, distance, options, world]) => {
        start(world);
        window.panel = await panelAhead(html, distance, options);
        window.inner = panel.view.document.defaultView;
        Object.assign(window, device.controllers);
        await enter(world);
      },
      [html, distance, options, world],
    );

  test('each controller clicks once, with a cursor and a tick, though the press slips', async () => {
    await begin(BUTTON);
    const result = await run(async () => {
      const idle = shownMarkers();
      await click(left, panel, 110, 60);
      const cursor = shownMarkers() - idle;
      await aim(right, panel, 157, 70);
      await press(right, 1);
      await aim(right, panel, 163, 72);
      await press(right, 0);
      await press(right, 1);
      await aim(right, panel, 220, 72);
      await press(right, 0);
      return { clicks: inner.clicks, idle, cursor, pulses: [left, right].map((input) => lastPulse(input).value > 0) };
    });
    // Babylon draws rays of its own.
    const idle = engine === 'three' ? 2 : 0;
    expect(result).toEqual({ clicks: [near(110, 60), near(157, 70)], idle, cursor: 2, pulses: [true, true] });
  });

  test('both eyes see the cursor, also on a transparent panel', async () => {
    await begin('<body style="background:rgb(128,64,0)">', 0.3, { transparent: true }, { width: 800, height: 600 });
    const counts = await run(async () => {
      const before = eyes([249, 245, 242]);
      point(right, [0.1, 1.6, 2], spot(panel, 300, 100));
      await until(() => eyes([249, 245, 242]).every(({ count }) => count > 20));
      return before.map(({ count }) => count);
    });
    expect(counts).toEqual([0, 0]);
  });

  test('both eyes see a change, painted once, also after leaving and entering again', async () => {
    await begin(BUTTON, 1, {}, { ui: { spread: false } });
    const result = await run(async () => {
      await until(() => eyes([128, 64, 0])[0].count);
      const first = eyes([128, 64, 0]);
      const recolor = async (color) => {
        inner.document.body.style.background = `rgb(${color})`;
        await step();
        const { repaintedPixels } = panel.view.stats;
        return [eyes(color), repaintedPixels];
      };
      const second = await recolor([0, 200, 100]);
      await leave();
      const outside = markers().length;
      await enter();
      const third = await recolor([200, 0, 200]);
      await click(right, panel, 130, 65);
      return { first, second, third, outside, clicks: inner.clicks.length };
    });
    const [leftEye, rightEye] = result.first;
    expect(Math.min(leftEye.count, rightEye.count)).toBeGreaterThan(1000);
    expect(leftEye.x - rightEye.x).toBeGreaterThan(5);
    const same = result.first.map(({ count, x }) => ({ count: expect.closeTo(count, -2), x: expect.closeTo(x, 0) }));
    expect(result).toMatchObject({ second: [same, 120_000], third: [same, 120_000], outside: 0, clicks: 1 });
    if (!profile) await context.page.screenshot({ path: `test-results/xr-${engine}.png` });
  });

  test('the trigger drags a slider beyond the panel, and the thumbstick scrolls', async () => {
    await begin(
      `${LIST}<input type="range" value="0" style="position:fixed;left:0;top:0;margin:0;width:300px;height:40px">`,
    );
    const result = await run(async () => {
      const slider = inner.document.querySelector('input');
      await aim(right, panel, 8, 20);
      await press(right, 1);
      await aim(right, panel, 150, 25);
      const half = +slider.value;
      await aim(right, panel, 600, -50);
      await press(right, 0);
      await aim(right, panel, 200, 150);
      right.updateAxes('thumbstick', 0, 1);
      await until(() => inner.scrollY > 100);
      const sideways = inner.scrollX;
      right.updateAxes('thumbstick', 1, 0);
      await until(() => inner.scrollX > 50);
      right.updateAxes('thumbstick', 0, 0);
      return [half, +slider.value, sideways];
    });
    expect(result).toEqual([50, 100, 0]);
  });

  test("CSS animations and the page's animation frames advance from the XR frame", async () => {
    await begin(`<style>@keyframes go { to { translate: 300px } }</style><body style="margin:0">
      <div style="width:100px;height:300px;background:lime;animation:go 3s linear infinite alternate"></div>
      <script>count = 0; (function loop() { count++; requestAnimationFrame(loop) })()</script>`);
    const frames = await run(async () => {
      await until(() => eyes([0, 255, 0])[1].count);
      const from = eyes([0, 255, 0]);
      await until(() => eyes([0, 255, 0]).every(({ x }, eye) => Math.abs(x - from[eye].x) > 8));
      const [{ count }, others] = [inner, windowFrames.count];
      await step(5);
      return [inner.count - count, windowFrames.count - others];
    });
    expect(frames[0]).toBeGreaterThanOrEqual(5);
    if (profile) expect(frames[1]).toBe(0);
  });

  test('a hand pinches from afar, and a gaze and pinch clicks', async () => {
    await begin(BUTTON);
    const clicks = await run(async () => {
      await gazeAndPinch(panel, 150, 60);
      device.primaryInputMode = 'hand';
      await step(2);
      await click(device.hands.left, panel, 120, 70);
      return inner.clicks;
    });
    expect(clicks).toEqual([near(150, 60), near(120, 70)]);
  });

  test('a press ends as the session says: late, cancelled, or never', async () => {
    await begin(BUTTON);
    const result = await run(async () => {
      const log = [];
      for (const type of ['click', 'pointercancel']) inner.addEventListener(type, () => log.push(type));
      const ending = async (frames, ...types) => {
        right.connected = true;
        await aim(right, panel, 130, 65);
        send(right, 'selectstart');
        right.connected = !frames;
        await step(frames);
        send(right, ...types);
        return log.splice(0);
      };
      return [await ending(1, 'select', 'selectend'), await ending(0, 'selectend'), await ending(12)];
    });
    expect(result).toEqual([['click'], ['pointercancel'], ['pointercancel']]);
  });

  test('pinches after the first link no program', async () => {
    // Babylon's own pointers link theirs for each source.
    await begin(BUTTON, 1, {}, { disablePointerSelection: true });
    const result = await run(async () => {
      left.connected = false;
      await gazeAndPinch(panel, 150, 60);
      await until(() => w.scene.isReady?.() ?? true);
      let links = 0;
      const { linkProgram } = w.gl;
      w.gl.linkProgram = (program) => (links++, linkProgram.call(w.gl, program));
      for (let i = 0; i < 3; i++) await gazeAndPinch(panel, 150, 60);
      left.connected = true;
      return [links, inner.clicks.length];
    });
    expect(result).toEqual([0, 4]);
  });

  if (!profile)
    test('rays that rest or sweep do not test a room, and still notice what comes in their way', async () => {
      await begin(BUTTON);
      const result = await run(async () => {
        const walls = room();
        let tests = 0;
        // Each engine asks for one of these to test a mesh's triangles, and Babylon's own ray is kept off it.
        const name = engineName === 'three' ? 'raycast' : 'getVertexBuffer';
        const test = walls[name];
        const testsIn = async (work) => {
          const before = tests;
          await work();
          return tests - before;
        };
        walls[name] = (...args) => (
          (tests += +(engineName === 'three' || /indexOf/.test(new Error().stack))),
          test.apply(walls, args)
        );
        w.scene.pickWithRay = () => null;
        await aim(left, panel, 100, 100);
        await aim(right, panel, 130, 65);
        await step(8);
        const resting = await testsIn(() => step(12));
        const sweeping = await testsIn(async () => {
          for (let x = 0; x < 130; x += 40) await aim(right, panel, x + 10, 65);
        });
        const hovered = !!w.ui.input.hovered;
        box(0.6, [0, 1.6, -0.65]);
        await step(8);
        return { resting, sweeping, hovered, hidden: !w.ui.input.hovered };
      });
      expect(result).toMatchObject({ resting: 0, hovered: true, hidden: true });
      // In Babylon the count is of look-ups in the index, which a moving ray needs.
      expect(result.sweeping > 0).toBe(engine === 'babylon');
    });

  if (engine === 'babylon' && !profile)
    test.each(['teleportation', 'movement'])(
      "a stick that scrolls leaves the player where they are, and one that began elsewhere is %s's",
      async (locomotion) => {
        const result = await run(
          async ([html, locomotion]) => {
            start();
            const panel = await panelAhead(html);
            const inner = panel.view.document.defaultView;
            const { right } = device.controllers;
            await enter({ locomotion });
            const home = playerPose();
            const tilt = async (x, y) => (right.updateAxes('thumbstick', x, y), await step(4));
            await aim(right, panel, 200, 280);
            for (const [x, y] of [
              [0, 1],
              [0, 0],
              [0, -1],
              [0, 0],
              [1, 0],
            ])
              await tilt(x, y);
            const appSees = right.inputSource.gamepad.axes[2];
            await aim(right, panel, 900, 280);
            await tilt(0, 0);
            const [stayed, { scrollX }] = [playerPose(), inner];
            await tilt(1, 0);
            await aim(right, panel, 200, 150);
            await step(3);
            right.updateAxes('thumbstick', 0, 0);
            return { home, stayed, moved: playerPose(), appSees, scrolled: [scrollX > 0, inner.scrollX > scrollX] };
          },
          [LIST, locomotion],
        );
        expect(result).toMatchObject({ stayed: result.home, appSees: 1, scrolled: [true, false] });
        expect(result.moved).not.toEqual(result.home);
      },
    );

  if (engine === 'babylon' && !profile)
    test('a long pinch on a panel does not teleport to the floor behind it', async () => {
      const [home, stayed, moved] = await run(async (html) => {
        start();
        const panel = await panelAhead(html);
        w.place(panel, [0, 1, -1]);
        await enter({ locomotion: 'teleportation' });
        device.primaryInputMode = 'hand';
        await step(4);
        const pinchAt = async (x) => {
          await aim(device.hands.right, panel, x, 150);
          await step();
          await press(device.hands.right, 1);
          await step(6);
          await press(device.hands.right, 0);
          return playerPose();
        };
        return [playerPose(), await pinchAt(200), await pinchAt(900)];
      }, BUTTON);
      expect(stayed).toEqual(home);
      expect(moved).not.toEqual(home);
    });

  if (profile === 'Quest Browser')
    test.each([
      ['<input id="field" value="Hello">', 'Helloab'],
      ['<input id="field" type="email" value="me@x">', 'me@xab'],
      ['<textarea id="field" onclick="this.setSelectionRange(2, 2)">Hello</textarea>', 'Heabllo'],
      ['<input id="field" value="Hello" onclick="this.select()">', 'ab'],
      ['<div id="field" contenteditable>Hello</div>', 'Helloab'],
    ])('the system keyboard keeps what %s held', async (html, expected) => {
      await begin(`<style>#field { width: 380px; font-size: 20px }</style>${html}`);
      const seen = await run(async () => {
        const seen = [];
        inner.field.oninput = ({ target }) => seen.push(target.value ?? target.textContent);
        await clickOn(right, panel, '#field');
        for (const key of 'ab') await step().then(() => systemKey(key));
        return seen;
      });
      expect(seen).toEqual([expected.replace('b', ''), expected]);
    });

  test('a fingertip pokes once from the front, and never from behind or on the way back', async () => {
    await begin(BUTTON, 0.45);
    const counts = await run(async () => {
      device.primaryInputMode = 'hand';
      await step(2);
      const move = await finger(device.hands.right);
      const path = async (...heights) => {
        for (const height of heights) await move(spot(panel, 130, 65, height));
        return inner.clicks.splice(0);
      };
      return {
        hover: [
          await path(0.1, 0.03, 0.015),
          inner.document.querySelector('button').matches(':hover') || w.ui.input.hovered === panel.view,
        ],
        tap: await path(0.002, 0.006, 0.001, 0.007, -0.01, 0.03),
        through: await path(0.1, -0.03, -0.2),
        back: await path(-0.05, -0.01, 0.002, 0.006, 0.001, 0.03, 0.1),
      };
    });
    expect(counts).toEqual({ hover: [[], true], tap: [near(130, 65)], through: [near(130, 65)], back: [] });
  });

  test('the in-scene keyboard types, with shift, symbols and a numeric layout', async () => {
    const fields = '<input style="font-size:30px"><input type="number" style="font-size:30px">';
    await begin(
      fields,
      1,
      {},
      { ui: { spread: false, xr: { keyboard: { always, css: '.keyboard { background: rgb(90, 0, 90) }' } } } },
    );
    const type = (...keys) =>
      run(async (keys) => {
        for (const key of keys) {
          await until(
            () => w.ui.keyboard?.view.isReady && w.ui.keyboard.view.document.querySelector(`[data-key="${key}"]`),
          );
          await clickOn(right, w.ui.keyboard, `[data-key="${key}"]`);
        }
      }, keys);
    await run(`clickOn(right, panel, 'input')`);
    await type('Shift', 'H', 'i', 'x', 'Backspace', ' ', 'Symbols', '7', '!');
    await run('until(() => eyes([90, 0, 90]).every(({ count }) => count > 50))');
    if (!profile) await context.page.screenshot({ path: `test-results/xr-keyboard-${engine}.png` });
    await run(async () => {
      await clickOn(left, panel, '[type=number]');
      await until(() => w.ui.keyboard.view.document.querySelector('[data-layout=numbers]'));
    });
    await type('4', '2', 'Close');
    const result = await run(async () => {
      await step();
      const closed = w.ui.keyboard;
      await clickOn(left, panel, '[type=number]');
      const reopened = !!w.ui.keyboard;
      await click(left, panel, 900, 0);
      return [
        closed,
        reopened,
        w.ui.keyboard,
        ...[...inner.document.querySelectorAll('input')].map(({ value }) => value),
      ];
    });
    expect(result).toEqual([null, true, null, 'Hi 7!', '42']);
  });

  test('a fingertip types on a keyboard that the app supplies', async () => {
    const html = `<div style="position:fixed;inset:0;background:grey" onclick="holopane.postMessage({ text: 'hello' })">`;
    await begin(
      '<input style="font-size:30px">',
      1,
      {},
      { ui: { xr: { keyboard: { always, html, width: 200, height: 100 } } } },
    );
    const result = await run(async () => {
      device.primaryInputMode = 'hand';
      await step(2);
      await clickOn(device.hands.left, panel, 'input');
      await until(() => w.ui.keyboard?.view.isReady);
      const move = await finger(device.hands.right);
      for (const height of [0.04, 0, 0.04]) await move(spot(w.ui.keyboard, 100, 50, height));
      return [inner.document.querySelector('input').value, panel.view.hasInputFocus];
    });
    expect(result).toEqual(['hello', true]);
  });

  test('where the session has a system keyboard, the field gets the real focus and its input events', async () => {
    await begin('<input style="font-size:30px">');
    await run(async () => {
      Object.defineProperty(device.activeSession, 'isSystemKeyboardSupported', { value: true });
      await clickOn(right, panel, 'input');
    });
    await context.page.keyboard.insertText('hello');
    expect(await run(`[w.ui.keyboard, inner.document.querySelector('input').value]`)).toEqual([null, 'hello']);
  });

  test('the grip carries a curved panel, and rays follow a rig that has moved', async () => {
    await begin(BUTTON, 1, { grabbable: true, curvature: 0.5 });
    const result = await run(async () => {
      const rounded = () => spot(panel, 200, 150).map((value) => Math.round(value * 1000) + 0);
      point(right, [0, 1.6, -0.2], [0, 1.6, -1]);
      await press(right, 1, 'squeeze');
      point(right, [0.1, 1.5, -0.2], [1.1, 1.5, -0.2]);
      await step();
      const turned = [rounded(), Math.round(panel.rotation.y * w.zSign * 100)];
      point(right, [1, 1.6, -0.2], [1, 1.6, -1]);
      await step();
      await press(right, 0, 'squeeze');
      moveRig([1, 0, 0]);
      await step(2);
      point(right, [-0.07, 1.685, -0.2], [-0.07, 1.685, -1]);
      await press(right, 1);
      await press(right, 0);
      return { turned, dropped: rounded(), clicks: inner.clicks };
    });
    expect(result).toEqual({
      turned: [[900, 1500, -200], -157],
      dropped: [1000, 1600, -1000],
      clicks: [near(130, 65)],
    });
  });

  test("'auto' follows the head, and an app can turn the visuals off", async () => {
    await begin(BUTTON, 1, { deviceScale: 'auto' }, { ui: { xr: { rays: true, cursors: false } } });
    const result = await run(async () => {
      await aim(right, panel, 130, 65);
      const far = panel.view.deviceScale;
      device.position.set(0, 1.6, -0.9);
      await until(() => panel.view.deviceScale > 1);
      return [markers().length, far, panel.view.deviceScale];
    });
    expect(result).toEqual([2, 1, 3]);
  });
}

forEachEngine('/test/xr/headset.page.ts', suite, { devices: XR_DEVICES, stopsFrames: true });
