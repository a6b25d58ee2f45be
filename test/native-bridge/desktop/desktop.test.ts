/** The desktop demo's scene, headless in both engines: a ray's click and typed text reach its panel. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { play } from '../../../demos/desktop/game.js';
import { createHeadless, DesktopWindow } from '../../../native-bridge/desktop/index.js';
import { savePNG } from '../../support/picture.js';
import { ROOT } from '../../support/server.js';
import { startTestUltralight } from '../../support/ultralight.js';
import { loadGL } from '../../support/ultralight-setup.js';
import { createKit } from '../../view/suite-kit.js';

const [WIDTH, HEIGHT] = [550, 350];
let backend: Awaited<ReturnType<typeof startTestUltralight>>;
beforeAll(async () => void (backend = await startTestUltralight({ root: join(ROOT, 'demos/desktop') })));
afterAll(() => backend.stop());

/** Where a point of the menu is on the canvas, from the demo's own camera and panel. */
function project(x: number, y: number) {
  const across = (x - 210) / 1000;
  const scale = HEIGHT / 2 / Math.tan(Math.PI / 8) / (0.85 + across * Math.sin(0.25));
  return { x: WIDTH / 2 + (across * Math.cos(0.25) - 0.2) * scale, y: HEIGHT / 2 + ((y - 270) / 1000) * scale };
}

test.each(['three', 'babylon'])('%s', async (engine) => {
  const surface = createHeadless(WIDTH, HEIGHT, await loadGL());
  const { createHangar } = await import(`../../../demos/desktop/${engine}.ts`);
  const hangar = createHangar(surface, backend);
  const { ui, menu } = hangar;
  const launches: string[] = [];
  const cursors: unknown[] = [];
  const frame = play(hangar, (text) => launches.push(text));
  const { until } = createKit({ update: () => frame(0) }, '');
  const { gl } = surface;
  const pixel = ({ x, y }) => {
    const bytes = new Uint8Array(4);
    gl.readPixels(x, HEIGHT - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return [...bytes.subarray(0, 3)];
  };
  const placeOf = async (id: string) => {
    const [x, y] = await menu.evaluate(
      `const r = document.getElementById('${id}').getBoundingClientRect(); [r.x + 30, r.y + r.height / 2]`,
    );
    return project(x, y);
  };
  const click = (place) => ['move', 'down', 'up'].map((type) => ui.input.pointer({ type, ...place }));
  ui.input.onCursor = (cursor) => cursors.push(cursor);

  const [field, button] = [await placeOf('ship'), await placeOf('launch')];
  await until(() => pixel(button)[0] > 200);
  expect(pixel(button)).toEqual([255, 200, 87]);
  expect(click(field)).toEqual([true, true, true]);
  await until(() => menu.hasInputFocus);
  for (const key of 'Héron') for (const type of ['down', 'up']) ui.input.key({ type, key });
  click(button);
  await until(() => launches.length && pixel(button)[1] > 210 && cursors.includes('pointer'));
  expect([launches, pixel(button)]).toEqual([['Héron has launched.'], [255, 221, 143]]);
  expect(click({ x: WIDTH - 5, y: 5 })).toEqual([false, false, false]);
  expect([menu.hasFocus, gl.getError()]).toEqual([false, 0]);

  const data = new Uint8Array(WIDTH * HEIGHT * 4);
  for (let y = 0; y < HEIGHT; y++)
    gl.readPixels(0, HEIGHT - 1 - y, WIDTH, 1, gl.RGBA, gl.UNSIGNED_BYTE, data.subarray(y * WIDTH * 4));
  mkdirSync(join(ROOT, 'test-results'), { recursive: true });
  savePNG(join(ROOT, `test-results/desktop-${engine}.png`), { width: WIDTH, height: HEIGHT, data });
  hangar.dispose();
});

test('a window without its packages says what to install', () => {
  expect(() => new DesktopWindow()).toThrow(/npm install glfw-raub/);
});
