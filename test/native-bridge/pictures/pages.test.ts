/** Our GPU path against the engine's own CPU renderer, on the reference pages and the corpus. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { CORPUS, corpusURL } from '../../support/corpus.js';
import { assertSamePicture, compare, SAME_PICTURE } from '../../support/picture.js';
import { ROOT } from '../../support/server.js';
import { DIFFERENCES } from './differences.js';
import { openStudio } from './studio.js';

const LARGE = { width: 1024, height: 768 };
const PAGES = [
  ...readdirSync(join(ROOT, 'test/pages'))
    .filter((file) => file.endsWith('.html'))
    .map((file) => ({
      name: file.slice(0, -5),
      path: () => `/test/pages/${file}`,
      size: file === 'hud.html' ? LARGE : {},
    })),
  ...CORPUS.map(({ name }) => ({ name, path: () => corpusURL(name), size: LARGE })),
];

const ADD_BADGE = `
  window.badge = document.documentElement.appendChild(document.createElement('b'));
  badge.textContent = 'New';
  badge.style.cssText = 'position: absolute; z-index: 2147483647; left: 41px; top: 53px; padding: 9px;' +
    'border-radius: 9px; font: 20px sans-serif; color: #fff; background: rgb(200 0 90 / 0.6)';
  for (const [x, y] of [[0.3, 0.3], [0.7, 0.4], [0.5, 0.8]]) {
    document.elementFromPoint(innerWidth * x, innerHeight * y)?.style.setProperty('color', '#c40');
  }`;
const MOVE_BADGE = `badge.style.left = '77px'; badge.style.top = '68px'; badge.textContent = 'Moved'`;

let studio: Awaited<ReturnType<typeof openStudio>>;
beforeAll(async () => void (studio = await openStudio()));
afterAll(() => studio.close());

test.each(PAGES)('$name: whole, after partial redraws, and at 250, 251 and 256', async ({ name, path, size }) => {
  const pair = await studio.open(path(), size);
  onTestFinished(() => pair.close());
  let difference = DIFFERENCES[name];
  const check = async (step: string) => {
    const { cpu, gpu } = await pair.pictures();
    // A listed page may differ only while its stream shows the cause, and must be the same once that is taken away.
    if (difference && compare(cpu, gpu).score > SAME_PICTURE) {
      expect(studio.driver.draws.some(difference.showsIn), difference.reason).toBe(true);
      await pair.evaluate(`document.head.insertAdjacentHTML('beforeend', '<style>${difference.without}</style>')`);
      difference = undefined;
      return check(step);
    }
    const score = assertSamePicture(`ultralight-${name}-${step}`, cpu, gpu);
    if (process.env.SCORES)
      console.log(name, step, score.toFixed(1), difference === DIFFERENCES[name] ? '' : 'altered');
    return gpu;
  };

  const whole = await check('whole');
  expect(new Set(new Uint32Array(whole.data.buffer)).size, 'colours in the picture').toBeGreaterThan(10);

  await pair.evaluate(ADD_BADGE);
  const before = await check('changed');
  studio.driver.commands = [];
  await pair.evaluate(MOVE_BADGE);
  expect(Buffer.compare((await check('moved')).data as Uint8Array, before.data as Uint8Array)).not.toBe(0);
  const areas = studio.driver.draws
    .filter(({ state, target }) => state.enableScissor && target.id === pair.textureId())
    .map(({ state: { scissor } }) => (scissor.right - scissor.left) * (scissor.bottom - scissor.top));
  expect(Math.min(...areas), 'the smallest redrawn area').toBeLessThan((whole.width * whole.height) / 2);

  for (const side of [250, 251, 256]) {
    pair.resize(side, side);
    expect(await check(`${side}`)).toMatchObject({ width: side, height: side });
  }
});
