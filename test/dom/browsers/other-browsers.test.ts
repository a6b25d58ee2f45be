/**
 * The reference pages in Firefox and WebKit, each against that browser's own picture. The painter follows Chromium
 * where the standards leave a choice (dashes, bullets, underlines, controls), so not every page can be the same.
 */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { assertSamePicture, compare, SAME_PICTURE } from '../../support/picture.js';
import { startServer } from '../../support/server.js';
import { openComparer, PAGES, shoot, stillPicture } from './compare.js';
import { startFirefox, startWebKit, type Driver } from './drivers.js';
import { SAME_IN } from './same-in.js';

/** A page that need not be the same must still be near: this share of its pixels at most may be far off. */
const MOST_DIFFERENT = 0.1;

describe.each([
  ['Firefox', startFirefox],
  ['WebKit', startWebKit],
] as const)('%s', (browser, start) => {
  let server: Awaited<ReturnType<typeof startServer>>;
  let driver: Driver;
  const scores = new Map<string, number>();
  beforeAll(async () => {
    server = await startServer();
    driver = await start();
    await openComparer(driver, server.origin);
  });
  afterAll(async () => {
    await driver?.close();
    server.close();
    const different = [...scores].filter(([, score]) => score > SAME_PICTURE);
    const list = different.map(([name, score]) => `${name} ${score.toFixed(0)}`).join(', ');
    console.log(
      `${browser} ${driver?.version}: ${scores.size - different.length} of ${scores.size} pages are the same. Others: ${list}`,
    );
  });

  test('every page that must be the same exists', () => {
    expect(PAGES.map(({ name }) => name)).toEqual(expect.arrayContaining(SAME_IN[browser]));
  });

  test.each(PAGES)('$name', async (page) => {
    const { expected: first, actual } = await shoot(driver, page);
    const mustMatch = SAME_IN[browser].includes(page.name);
    const expected =
      mustMatch && compare(first, actual).score > SAME_PICTURE ? await stillPicture(driver, page) : first;
    scores.set(page.name, compare(expected, actual).score);
    if (mustMatch) assertSamePicture(`${browser}-${page.name}`, expected, actual);
    let different = 0;
    for (let at = 0; at < expected.data.length; at += 4) {
      different += +[0, 1, 2].some((channel) => Math.abs(expected.data[at + channel] - actual.data[at + channel]) > 64);
    }
    expect(different / (page.width * page.height)).toBeLessThan(MOST_DIFFERENT);
  });

  test('a form can be filled in', async () => {
    expect(await driver.evaluate('fillInForm()')).toEqual({
      hover: 'rgb(255, 0, 0)',
      text: 'Aa!',
      checked: true,
      level: '100',
      fruit: 'Plum',
      scrolled: 50,
    });
  });
});
