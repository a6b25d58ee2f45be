/** What a game asks of its pages: pausing, shared memory, live textures, gamepads, the inspector, settings and logs. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataTexture } from 'three';
import { afterAll, describe, expect, test } from 'vitest';
import { settingsFor } from '../../../native-bridge/ultralight/settings.js';
import { displayOf } from '../../../src/view/view.js';
import { testSDK } from '../../support/ultralight-setup.js';
import { at, BLUE, GREEN, RED, WHITE } from '../../view/suite-kit.js';
import { SPINNER, useUltralight } from './world.js';

const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
for (const part of ['bin', 'resources']) symlinkSync(join(await testSDK(), part), join(folder, part));
const { start } = useUltralight({ sdk: folder });
afterAll(() => rmSync(folder, { recursive: true }));

describe.each([true, false])('accelerated: %s', (accelerated) => {
  test('a view that is out of sight draws nothing, and still gives a snapshot', async () => {
    const kit = await start();
    const panel = kit.ui.createPanel({ html: SPINNER, width: 200, height: 150, deviceScale: 1, accelerated });
    const { view } = panel;
    const { stats } = displayOf(view)!.stage.driver;
    const work = () => [stats.drawCalls, stats.uploadedBytes];
    await view.ready;
    await kit.until(() => view.evaluate('document.hidden'));
    await view.evaluate('document.body.style.background = "blue"');
    kit.ui.update();
    const before = [work(), await view.evaluate('drawn')];
    await view.evaluate('ticks = 0');
    await kit.until(() => view.evaluate('ticks > 30'));
    expect([work(), await view.evaluate('drawn')]).toEqual(before);
    expect(await kit.look(view, [190, 140])).toEqual([[200, 150], BLUE]);
    expect(await view.evaluate('document.hidden')).toBe(true);

    panel.position.z = -1;
    kit.scene.add(panel);
    kit.scene.updateMatrixWorld();
    await kit.until(() => view.evaluate(`!document.hidden && drawn > ${before[1]} + 5`));
  });

  test('a live texture shows upright, follows its source and goes when it is disposed of', async () => {
    const kit = await start();
    // Its first row is at the bottom.
    const texture = Object.assign(new DataTexture(Uint8Array.from([RED, RED, GREEN, GREEN].flat()), 2, 2), {
      colorSpace: 'srgb',
      needsUpdate: true,
    });
    const live = kit.ui.createLiveTexture(texture);
    const view = await kit.open({ accelerated, html: `<img id="live" src="${live.src}" ${at(0, 0, 100, 100)}>` });
    const look = () => (kit.ui.update(), kit.look(view, [50, 10], [50, 90]));
    expect([await look(), await view.evaluate('live.naturalWidth')]).toEqual([[[200, 150], GREEN, RED], 2]);
    texture.image.data!.set([BLUE, BLUE].flat());
    texture.needsUpdate = true;
    expect(await look()).toEqual([[200, 150], GREEN, BLUE]);
    live.dispose();
    expect([await look(), view.events.error]).toEqual([[[200, 150], WHITE, WHITE], []]);
  });
});

test('a SharedArrayBuffer in a message is the same memory on both sides', async () => {
  const kit = await start();
  const memory = new SharedArrayBuffer(64);
  const floats = new Float32Array(memory, 8, 4);
  const view = kit.create({ html: '<script>holopane.onmessage = (e) => (window.got = e.data)</script>' });
  view.postMessage({ floats, memory, again: floats, none: new SharedArrayBuffer(0), copied: Uint8Array.of(1) });
  await kit.until(() => view.evaluate('!!window.got'));
  floats[3] = 1.5;
  const facts =
    '[got.floats[3], got.floats.length, got.floats.buffer === got.memory, got.again === got.floats, got.none.byteLength, got.copied[0]]';
  expect(await view.evaluate(`got.floats[0] = 7; ${facts}`)).toEqual([1.5, 4, true, true, 0, 1]);
  expect(floats[0]).toBe(7);
});

test("gamepads reach the page's Gamepad API", async () => {
  const kit = await start();
  const view = await kit.open(
    `<script>for (const type of ['gamepadconnected', 'gamepaddisconnected']) addEventListener(type, (e) => holopane.postMessage([type, e.gamepad.id]))</script>`,
  );
  const read = () =>
    view.evaluate(
      'navigator.getGamepads().filter(Boolean).map((pad) => [pad.index, [...pad.axes], pad.buttons.map((b) => b.value)])',
    );
  const expectPads = async (expected: unknown) =>
    kit.until(async () => JSON.stringify(await read()) === JSON.stringify(expected));
  kit.backend.setGamepads([null, { index: 1, id: 'Pad é', axes: [0, -0.5], buttons: [{ value: 1 }, 0] }]);
  await expectPads([[1, [0, -0.5], [1, 0]]]);
  kit.backend.setGamepads([{ index: 1, id: 'Pad é', axes: [1, 0], buttons: [0, 0.25] }]);
  await expectPads([[1, [1, 0], [0, 0.25]]]);
  kit.backend.setGamepads([]);
  await expectPads([]);
  expect(view.events.message).toEqual([
    ['gamepadconnected', 'Pad é'],
    ['gamepaddisconnected', 'Pad é'],
  ]);
  expect(() => kit.backend.setGamepads([{ index: -1, id: 'x', axes: [], buttons: [] }])).toThrow(/an index below/);
});

describe('the inspector', () => {
  test('is refused by an SDK without its files', async () => {
    const kit = await start();
    await expect(kit.open({ inspect: await kit.open('') })).rejects.toMatchObject({ code: 'no-inspector' });
    await expect(kit.open({ inspect: {} })).rejects.toMatchObject({ code: 'bad-view' });
  });

  test('is a view that talks to the inspected page, and either may go first', async () => {
    // The SDK of the tests has no inspector. This one speaks the same protocol, and asks one thing.
    const question = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: 'secret' } });
    mkdirSync(join(folder, 'inspector'));
    writeFileSync(
      join(folder, 'inspector/Main.html'),
      '<body style="background:green"><script src="main.js"></script>',
    );
    writeFileSync(
      join(folder, 'inspector/main.js'),
      `const hear = (answer) => holopane.postMessage(answer);
      window.InspectorFrontendAPI = { dispatch() {}, dispatchMessage: hear, dispatchMessageAsync: hear };
      onload = () => { InspectorFrontendHost.loaded(); InspectorFrontendHost.sendMessageToBackend('${question}') }`,
    );
    const kit = await start();
    const view = await kit.open('<script>var secret = 42</script>');
    for (const isLast of [false, true]) {
      const inspector = await kit.open({ inspect: view });
      const answer = await kit.until(() => inspector.events.message.find(({ id }) => id === 1));
      expect([answer.result.result.value, await kit.look(inspector, [9, 9])]).toEqual([42, [[200, 150], GREEN]]);
      await expect(kit.open({ inspect: view })).rejects.toThrow(/already/);
      if (isLast) view.dispose();
      inspector.dispose();
    }
    expect(await (await kit.open('')).evaluate('1')).toBe(1);
  });
});

describe('settings', () => {
  test('reach the page', async () => {
    const kit = await start({ colorScheme: 'dark', images: false, maxFPS: 20, fonts: { size: 20 } });
    const view = await kit.open('<img src="/docs/none.png"><body style="background:red">');
    const facts = "[matchMedia('(prefers-color-scheme: dark)').matches, getComputedStyle(document.body).fontSize]";
    expect([await view.evaluate(`document.body.style.background = 'blue'; ${facts}`), view.events.error]).toEqual([
      [true, '20px'],
      [],
    ]);
    expect(await kit.look(view, [99, 99])).toEqual([[200, 150], BLUE]);
  });

  test.each([undefined, true])('clipboardRead: %s', async (clipboardRead) => {
    const kit = await start({ clipboardRead, clipboard: { read: () => 'private', write() {} } });
    const view = await kit.open(`<input id="field" ${at(0, 0, 99, 30)} onclick="document.execCommand('paste')">`);
    kit.click(view, 9, 9);
    expect(await view.evaluate('field.value')).toBe(clipboardRead ? 'private' : '');
  });

  test('that are wrong, or not in this version, are named', () => {
    expect(() => settingsFor({ effectQuality: 'best' as any }, 2)).toThrow(
      /`effectQuality` is best.*low, medium, high/,
    );
    expect(() => settingsFor({ ramSize: -1 }, 2)).toThrow(/`ramSize` is -1/);
    expect(() => settingsFor({ maxFPS: 30 }, 1)).toThrow(/1\.4 has no `maxFPS`/);
    expect(() => settingsFor({ scrollTimerDelay: 8 }, 2)).toThrow(/2\.0 has no `scrollTimerDelay`/);
  });
});

test('`logFolder` gets the debug logs', async () => {
  const logFolder = join(folder, 'logs/new');
  const kit = await start({ logFolder });
  await kit.open('<script>console.warn("two\\nlines"); broken()</script>');
  expect(readFileSync(join(logFolder, 'ultralight.log'), 'utf8')).toMatch(/^\S+Z info .*Creating View/m);
  expect(readFileSync(join(logFolder, 'pages.log'), 'utf8')).toMatch(
    / warn \[view 1\] two\n {2}lines.*\n.* error .*broken/,
  );
});
