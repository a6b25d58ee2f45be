import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestViewServer } from '../support/ultralight.js';
import { forEachEngine } from '../support/engine-suite.js';

let server: Awaited<ReturnType<typeof startTestViewServer>>;
beforeAll(async () => void (server = await startTestViewServer()));
afterAll(async () => {
  await server?.close();
  if (server?.output.stderr) console.error(server.output.stderr);
});

function suite(context, _engine, device) {
  if (device)
    test('a tap on a field of an Ultralight panel raises the keyboard, and a tap elsewhere does not', async () => {
      const { page } = context;
      await page.evaluate(async (address) => {
        window.backend = await connectUltralight(address);
        start({ ui: { backend } });
        window.view = (await w.panel({ html: '<input style="height:40px">', width: 200, height: 100 })).view;
      }, server.address);
      await page.touchscreen.tap(200, 190);
      expect(await page.evaluate('[view.hasFocus, keyboardIsUp]')).toEqual([true, false]);
      await page.touchscreen.tap(130, 130);
      await page.evaluate(() => until(() => (w.ui.update(), view.hasInputFocus)));
      expect(await page.evaluate('[keyboardIsUp, getComputedStyle(document.activeElement).fontSize]')).toEqual([
        true,
        '16px',
      ]);
      await page.evaluate('w.ui.dispose(), backend.dispose()');
    });

  if (!device)
    test('keys, IME and the clipboard reach a field of an Ultralight panel, and not the game', async () => {
      const { page } = context;
      await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
      await page.evaluate(async (address) => {
        window.backend = await connectUltralight(address);
        start({ ui: { backend } });
        window.view = (await w.panel({ html: '<input style="height:40px">', width: 200, height: 100 })).view;
        window.game = '';
        window.onkeydown = (event) => void (game += event.key);
        await navigator.clipboard.writeText(' pasted');
      }, server.address);
      const expectValue = (value) =>
        expect
          .poll(() => page.evaluate(`view.evaluate('document.querySelector("input").value')`), { timeout: 60_000 })
          .toBe(value);
      const hasField = (wanted) =>
        page.evaluate(
          (wanted) => until(() => (w.ui.update(), document.activeElement.matches('textarea') === wanted)),
          wanted,
        );

      await page.mouse.click(130, 130);
      await hasField(true);
      await page.keyboard.type('Hix');
      await page.keyboard.press('Backspace');
      await expectValue('Hi');

      const field = await page.evaluate(() => document.activeElement.getBoundingClientRect().toJSON());
      expect([field.x, field.y].map(Math.round)).toEqual([130, 130]);
      const cdp = await page.context().newCDPSession(page);
      await cdp.send('Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 });
      await expectValue('Hiにほ');
      await cdp.send('Input.insertText', { text: '日本' });
      await cdp.detach();
      await page.keyboard.press('Control+v');
      await expectValue('Hi日本 pasted');

      // A headset's keyboard sends no keys, only values.
      await page.evaluate(() => {
        const field = document.activeElement;
        for (const change of [() => '!?', (value) => value.slice(0, -1)]) {
          field.value = change(field.value);
          field.dispatchEvent(new InputEvent('input'));
        }
      });
      await expectValue('Hi日本 pasted!');

      await page.keyboard.press('Control+a');
      await page.keyboard.press('Control+c');
      await expect
        .poll(() => page.evaluate('navigator.clipboard.readText()'), { timeout: 60_000 })
        .toBe('Hi日本 pasted!');
      await page.mouse.click(20, 20);
      await hasField(false);
      await page.keyboard.press('w');
      expect(await page.evaluate('w.ui.dispose(), backend.dispose(), game')).toBe('w');
    });
}

forEachEngine('/test/support/world.page.ts', suite, { devices: ['iOS Safari'] });
