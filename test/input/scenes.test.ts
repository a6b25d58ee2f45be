/** What you see is what you hit: a screenshot says, for points all over the window, which cell a click must reach. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { forEachEngine } from '../support/engine-suite.js';
import { decodePNG } from '../support/picture.js';

const source = readFileSync(new URL('scenes.page.ts', import.meta.url), 'utf8');
const NAMES = [...source.matchAll(/^ {2}'(.+)': /gm)].map(([, name]) => name);
const CELLS = Array.from({ length: 12 }, (_, i) => [40 + 60 * (i % 4), 40 + 80 * (i >> 2), 200]);
const STEP = 29;

/** Points whose surroundings have one colour, each with the cell of that colour, if there is one. */
function samples({ data, width, height }) {
  const colorAt = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
  const isNear = (a, b) => a.every((value, i) => Math.abs(value - b[i]) <= 2);
  const points: { x: number; y: number; cell?: number[] }[] = [];
  for (let y = 9; y < height - 4; y += STEP) {
    for (let x = 9; x < width - 4; x += STEP) {
      const color = colorAt(x, y);
      const isInner = [-3, 3].every((dx) => [-3, 3].every((dy) => isNear(colorAt(x + dx, y + dy), color)));
      if (isInner && !isNear(color, [255, 255, 255]))
        points.push({ x, y, cell: CELLS.find((cell) => isNear(cell, color)) });
    }
  }
  return points;
}

forEachEngine('/test/input/scenes.page.ts', (context, engine) => {
  const run = (fn, argument?) => context.page.evaluate(fn, argument) as Promise<any>;
  const other = engine === 'three' ? 'babylon' : 'three';

  test.each(NAMES.filter((name) => !name.endsWith(` in ${other}`)))('%s', async (name) => {
    await run((name) => (start(), build(name)), name);
    const points = samples(decodePNG(await context.page.screenshot()));
    const onCells = points.filter(({ cell }) => cell);
    expect(new Set(onCells.map(({ cell }) => cell)).size).toBeGreaterThanOrEqual(4);

    // The real mouse is slow, so it goes to one point off the grid and one on it, and made events to all.
    const offCells = points.filter(({ cell }) => !cell);
    const real = [offCells.at(-1)!, onCells.at(-1)!];
    for (const { x, y } of real) await context.page.mouse.click(x + 0.5, y + 0.5);
    const expected = [...real, ...points].flatMap(({ cell }) => (cell ? [cell] : []));
    const taken = await run((points) => {
      return points.map(({ x, y }) => {
        const init = { clientX: x + 0.5, clientY: y + 0.5, pointerId: 1, pointerType: 'mouse', bubbles: true };
        const target = document.elementFromPoint(init.clientX, init.clientY)!;
        const down = new PointerEvent('pointerdown', { ...init, buttons: 1 });
        for (const event of [down, new PointerEvent('pointerup', init)]) target.dispatchEvent(event);
        return w.ui.consumed(down);
      });
    }, points);
    expect(points.filter(({ cell }, i) => !!cell !== taken[i])).toEqual([]);
    await run((count) => until(() => clicks.length >= count), expected.length);
    expect(await run('clicks')).toEqual(expected);
  });

  test('a drag keeps to the viewport that it began in', async () => {
    await run(async () => {
      start();
      window.view = (await w.panel({ html: LOGGER, width: 400, height: 300 })).view;
      await (inset([0, 0, Math.abs(w.camera.position.z)]) ?? w.render)();
    });
    const { mouse } = context.page;
    await mouse.move(100, 225);
    await mouse.down();
    await mouse.move(300, 100);
    await mouse.up();
    expect(await run(`logOf(view, 'pointerdown', 'pointerup').map(({ x, y }) => [x, y])`)).toEqual([
      [200, 150],
      [600, -100],
    ]);
  });

  test.each([
    ['an inset', ['inset', [5, 0, 0.1]], 1.5],
    ['a render target', ['monitor', [5, 0, 0.32], 600], 2],
  ])('a view that only %s sees is painted, at the scale that it has there', async (_, second, scale) => {
    const result = await run(async ([name, ...settings]) => {
      start();
      const panel = await w.panel({ html: solid('red'), width: 100, height: 50 });
      const repaint = async (draw, color) => {
        panel.view.document.body.style.background = color;
        let pixels = 0;
        for (let i = 0; i < 3; i++) pixels += (await draw(), panel.view.stats.repaintedPixels);
        return pixels;
      };
      w.place(panel, [5, 0, 0]);
      const unseen = await repaint(() => w.frame(), 'lime');
      const draw = window[name](...settings) ?? (() => w.frame());
      await until(async () => (await draw(), panel.view.deviceScale > 1));
      await panel.view.snapshot();
      return [unseen, await repaint(draw, 'blue'), panel.view.deviceScale];
    }, second);
    expect(result).toEqual([0, 5000 * scale ** 2, scale]);
  });
});
