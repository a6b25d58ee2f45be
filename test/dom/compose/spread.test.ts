import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';

const browser = await startBrowser();
const page = await browser.open('/test/dom/compose/sequences.page.ts');
afterAll(() => browser.close());

await page.evaluate(() => {
  const rows = (color: string) => `<p style="margin:0;height:4px;background:${color}"></p>`.repeat(50);
  /** With no budget, an update does the least that it can. */
  window.open = async (options = { spread: true }, width = 200) => {
    const ui = createUI({ frameBudget: 0, ...options });
    const view = ui.createView({
      html: `<body style=margin:0>${rows('red')}`,
      width,
      height: 200,
      deviceScale: 1,
    });
    await view.ready;
    const colors = () =>
      [...new Set(new Uint32Array(readTexture(view).buffer))].map((value) => value.toString(16)).join();
    return { ui, view, colors, rows, body: view.document.body };
  };
});
const [RED, BLUE] = ['ff0000ff', 'ffff0000'];

test('a large change takes many updates, and none shows a part of it', async () => {
  const seen = await page.evaluate(async () => {
    const { ui, colors, rows, body } = await open({ spread: true }, 400);
    const seen = [colors()];
    body.innerHTML = rows('blue');
    while (seen.length < 500 && seen.at(-1) === seen[0]) seen.push((ui.update(), colors()));
    ui.dispose();
    return seen;
  });
  expect([...new Set(seen)]).toEqual([RED, BLUE]);
  expect(seen.length).toBeGreaterThan(10);
});

test.each([{}, { spread: false }])('with %j it is in the texture when update() returns', async (options) => {
  const shown = await page.evaluate(async (options) => {
    const { ui, colors, rows, body } = await open(options);
    body.innerHTML = rows('blue');
    ui.update();
    return [colors(), ui.dispose()][0];
  }, options);
  expect(shown).toBe(BLUE);
});

test('a snapshot waits for the whole picture', async () => {
  const pixels = await page.evaluate(async () => {
    const { ui, view, rows, body } = await open();
    body.innerHTML = rows('blue');
    ui.update();
    const pixels = new Uint32Array((await view.snapshot()).toRGBA().buffer);
    ui.dispose();
    return [...new Set(pixels)].map((value) => value.toString(16));
  });
  expect(pixels).toEqual([BLUE]);
});

test('a page that changes all over in every frame is still shown, again and again', async () => {
  const seen = await page.evaluate(async () => {
    const { ui, colors, rows, body } = await open();
    const seen = new Set([colors()]);
    for (let n = 0; n < 1000 && seen.size < 4; n++) {
      body.innerHTML = rows(`rgb(0 ${n % 250} 9)`);
      ui.update();
      seen.add(colors());
    }
    ui.dispose();
    return [...seen];
  });
  expect(seen).toHaveLength(4);
  expect(seen.filter((colors) => colors.includes(','))).toEqual([]);
});

test('while the picture is behind, a press goes to what it shows', async () => {
  const pressed = await page.evaluate(async () => {
    const { ui, view, rows, body } = await open();
    const pressed = [];
    const press = (y) => ['down', 'up'].forEach((type) => view.sendPointer({ type, x: 9, y }));
    body.addEventListener('click', ({ target }) => pressed.push(target.id || 'a new row'));
    [...body.children].forEach((row, i) => (row.id = `row ${i}`));
    ui.update();
    body.children[2].remove();
    body.insertAdjacentHTML('afterbegin', rows('blue').slice(0, rows('blue').length / 2));
    ui.update();
    press(5 * 4 + 2);
    press(2 * 4 + 2);
    updateToRest(ui, view);
    press(5 * 4 + 2);
    ui.dispose();
    return pressed;
  });
  expect(pressed).toEqual(['row 5', 'a new row']);
});

test('a step of the automatic scale is spread even by default, unless the page changes meanwhile', async () => {
  const result = await page.evaluate(async () => {
    const { ui, view, colors, rows, body } = await open({});
    const step = (ratio) => {
      window.devicePixelRatio = ratio;
      view.deviceScale = 'auto';
      ui.update();
      return view.texture.image.width;
    };
    const first = step(2);
    const updates = updateToRest(ui, view);
    const second = step(3);
    body.innerHTML = rows('blue');
    ui.update();
    const result = { widths: [first, second, view.texture.image.width], isSpread: updates > 1, colors: colors() };
    window.devicePixelRatio = 1;
    ui.dispose();
    return result;
  });
  expect(result).toEqual({ widths: [200, 400, 600], isSpread: true, colors: BLUE });
});
