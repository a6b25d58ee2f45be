/** Each case looks for the button's colour on the screen, and uses the real mouse there. */
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { bundle } from '../apps/bundle.js';
import { startBrowser } from '../support/browser.js';
import { decodePNG } from '../support/picture.js';

const [OFF, ON, PAPER] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
const PATIENCE = { timeout: 60_000 };

let browser: Awaited<ReturnType<typeof startBrowser>>;
const scripts: Record<number, string> = {};
let page: Page;
let errors: string[];
beforeAll(async () => {
  const contents = "import '../react/scenes.page.jsx'";
  scripts[19] = await bundle('scenes-19', contents);
  scripts[18] = await bundle('scenes-18', contents, 'react-18', ['react', 'react-dom', '@react-three/fiber']);
  browser = await startBrowser();
});
afterEach(async () => {
  await page.context().close();
  expect(errors).toEqual([]);
});
afterAll(() => browser.close());

async function show(scene: string, react = 19) {
  page = await browser.open('/', { viewport: { width: 320, height: 240 } });
  errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.evaluate(`import('${scripts[react]}.js').then(() => show('${scene}'))`);
}

/** The middle of the pixels that have `color`. */
async function find(color: number[]) {
  const { data, width } = decodePNG(await page.screenshot());
  let [count, x, y] = [0, 0, 0];
  for (let i = 0; i < data.length / 4; i++) {
    if (color.some((value, channel) => Math.abs(data[4 * i + channel] - value) > 6)) continue;
    [count, x, y] = [count + 1, x + (i % width), y + Math.floor(i / width)];
  }
  return count < 9 ? undefined : ([x / count, y / count] as const);
}

async function seen(color: number[]) {
  let place: Awaited<ReturnType<typeof find>>;
  await expect.poll(async () => (place = await find(color)), PATIENCE).toBeDefined();
  return place!;
}

async function press() {
  await page.mouse.click(...(await seen(OFF)));
  await seen(ON);
}

test.each(['eventSource', 'views', 'hud', 'texture'])('a button can be pressed where it shows: %s', async (scene) => {
  await show(scene);
  await press();
});

test.each(['texture', 'portals'])('with React 18 and Fiber 8, a button can be pressed: %s', async (scene) => {
  await show(scene, 18);
  if (scene === 'portals') await page.waitForFunction('probe.inner && probe.panel && !probe.inner(true)');
  await press();
});

test('on demand, a change and its transition are drawn, and then no frame is', async () => {
  await show('demand');
  await press();
  const framesInTen = () =>
    page.evaluate(`(async () => {
      const before = probe.frames;
      for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
      return probe.frames - before;
    })()`);
  await expect.poll(framesInTen, PATIENCE).toBe(0);
});

test("the panel's pointer props hear a press, and what is behind it does not", async () => {
  await show('pointerProps');
  await press();
  expect(await page.evaluate('heard')).toEqual(['over', 'down', 'click']);
});

test('a panel hides with its Suspense boundary, and comes back with its state', async () => {
  await show('suspense');
  await press();
  await page.evaluate('probe.load()');
  await expect.poll(() => find(PAPER), PATIENCE).toBeUndefined();
  await page.evaluate('probe.arrive()');
  await seen(ON);
  await page.mouse.click(...(await seen(ON)));
  await seen(OFF);
});

test('a drag on a panel leaves the camera alone, and one beside it does not', async () => {
  await show('controls');
  await press();
  const cameraAfterDrag = async (x: number, y: number) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 20, y, { steps: 2 });
    await page.mouse.up();
    return page.evaluate<number>('Math.abs(probe.camera.position.x)');
  };
  expect(await cameraAfterDrag(160, 120)).toBeLessThan(1e-6);
  expect(await cameraAfterDrag(5, 5)).toBeGreaterThan(0.01);
});

test('a portal to document.body opens where its React root is, though one task renders both, and takes clicks', async () => {
  await show('portals');
  await page.waitForFunction('probe.inner');
  await page.evaluate('probe.inner(true); probe.host(true)');
  await press();
  const isInHost = (id: string) => page.evaluate((id) => document.getElementById(id)!.ownerDocument === document, id);
  expect([await isInHost('host'), await isInHost('inner')]).toEqual([true, false]);
  expect(await page.evaluate('heard.sort()')).toEqual(['host 320', 'inner 400']);
});
