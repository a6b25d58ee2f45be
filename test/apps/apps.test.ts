/**
 * Each app in samples/ gets the same real input in a plain tab and on panels, and must show and hold the same. With
 * `APPS=survey`, so do those in survey/, which take too long for every run.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serve } from '../dom/host/stage.js';
import { startBrowser } from '../support/browser.js';
import { assertSamePicture } from '../support/picture.js';
import { bundle } from './bundle.js';
import { OFFSET, Player, SIZE } from './player.js';

const SET = process.env.APPS ?? 'samples';
const FOLDER = join(import.meta.dirname, SET);
/** A picture may wait for an image or a font, which leaves no sign in the page. */
const LOOKS = 4;

let browser: Awaited<ReturnType<typeof startBrowser>>;
beforeAll(async () => void (browser = await startBrowser()));
afterEach(() => Promise.all(browser.browser.contexts().map((context) => context.close())));
afterAll(() => browser.close());

async function pageOf(file: string, stage: string) {
  const { name } = parse(file);
  const app = stage === 'page' ? `const app = '/${name}.tab'` : `import * as app from './${SET}/${file}'`;
  const path = await bundle(
    `${name}.${stage}`,
    `${app}; import show from './stages/${stage}.jsx'; import './stages/base.css';
    window.shown = show(app, ${JSON.stringify({ ...SIZE, ...OFFSET })});`,
    SET,
  );
  browser.routes[`/${name}.${stage}`] = serve(
    `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="${path}.css"><body><script type="module" src="${path}.js"></script>`,
  );
  return `${browser.origin}/${name}.${stage}`;
}

/** What differs, if that lasts. */
async function differenceOf(label: string, tab: Player, panel: Player) {
  const look = async () => {
    const [expected, actual] = await Promise.all([tab.see(), panel.see()]);
    assertSamePicture(label, expected.picture, actual.picture);
    if (actual.state !== expected.state) throw new Error(`${label} holds ${actual.state}, not ${expected.state}`);
  };
  let difference: string | undefined;
  for (let looks = 0; looks < LOOKS; looks++) {
    if (!(difference = await look().catch((error) => error.message))) break;
    await Promise.all([tab.rest(), panel.rest()]);
  }
  return difference;
}

for (const file of readdirSync(FOLDER).filter((name) => /\.jsx?$/.test(name))) {
  const { name } = parse(file);
  const listed = /export const stages = (.*);/.exec(readFileSync(join(FOLDER, file), 'utf8'))![1];
  const stages = listed.match(/\w+/g)!;

  test(`${name} works as in a tab, as ${stages.join(' and as ')}`, { timeout: 600_000 }, async () => {
    const tab = new Player(await browser.browser.newPage({ viewport: SIZE }));
    const steps = await tab.start(await pageOf(file, 'tab'));
    const panels = await Promise.all(
      stages.map(async (stage) => {
        const panel = new Player(await browser.browser.newPage({ viewport: { width: 900, height: 700 } }), OFFSET);
        await panel.start(await pageOf(file, stage));
        return panel;
      }),
    );
    const faults: (string | undefined)[] = [];
    for (const [index, step] of [...steps, ['look'] as [string]].entries()) {
      if (step[0] === 'look') {
        for (const [i, panel] of panels.entries())
          faults.push(await differenceOf(`${name}-${stages[i]}-${index}`, tab, panel));
        continue;
      }
      const point = /^(type|press)$/.test(step[0]) ? undefined : await tab.locate(step[1]!);
      await Promise.all([tab, ...panels].map((player) => player.play(step, point)));
    }
    expect.soft(await tab.isDone(), `The steps do their job in the tab: ${(await tab.see()).state}`).toBe(true);
    expect([...faults, ...panels.flatMap(({ errors }) => errors)].filter(Boolean)).toEqual([]);
  });
}
