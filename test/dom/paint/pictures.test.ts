import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { assertSamePicture, compare, SAME_PICTURE } from '../../support/picture.js';
import { ROOT } from '../../support/server.js';
import { startComparer } from './compare.js';
import { KNOWN_MISSES } from './known-misses.js';
import { supportTable } from './support-table.js';

const comparer = await startComparer({ ignoreDefaultArgs: ['--hide-scrollbars'] });
afterAll(() => comparer.close());

const pages = ['test/pages', 'test/dom/paint/pages'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.html'))
    .map((file) => ({ name: file.replace('.html', ''), url: `/${folder}/${file}` })),
);

describe.each([1, 2])('at device scale %i', (scale) => {
  const cases = pages.map((page) => {
    const miss = KNOWN_MISSES.find((each) => each.name === page.name && each.scale === scale);
    return { ...page, miss, claim: miss ? 'is a known miss, and no worse' : 'is the same picture as in Chromium' };
  });

  test.each(cases)('$name $claim', async ({ name, url, miss }) => {
    const [width, height] = name === 'hud' ? [1024, 768] : [512, 384];
    const { expected, actual, diagnoses } = await comparer.shoot({
      url,
      width,
      height,
      scale,
      transparent: name.startsWith('transparent'),
      // Its video starts some time after the page has loaded.
      pause: name === 'replaced-content' ? 500 : 0,
    });
    if (miss) {
      const { score } = compare(expected, actual);
      expect(score, miss.cause).toBeLessThanOrEqual(Math.ceil(miss.score) + 2);
      expect(score, 'It is the same now: take it off the list, and out of docs/css.md').toBeGreaterThan(SAME_PICTURE);
    } else assertSamePicture(`${name}@${scale}`, expected, actual);

    // A page that the support table names as drawn on the GPU, and under no fallback, must not fall back anywhere.
    const rows = supportTable().filter((row) => row.pages.includes(name));
    const fellBack = diagnoses.some((diagnosis) => diagnosis.status === 'fallback');
    expect(rows, 'rows of docs/css.md that name this page').not.toEqual([]);
    expect(fellBack, JSON.stringify(diagnoses)).toBe(rows.some((row) => row.status === 'Fallback'));
  });
});
