import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { toPicture, whenStill } from '../paint/compare.js';
import { pixelAt, type Picture } from '../../support/picture.js';
import { ROOT } from '../../support/server.js';
import type { Driver } from './drivers.js';

export const PAGES = ['test/pages', 'test/dom/paint/pages'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.html'))
    .map((file) => {
      const [width, height] = file === 'hud.html' ? [1024, 768] : [512, 384];
      return { name: file.slice(0, -'.html'.length), url: `/${folder}/${file}`, width, height };
    }),
);

function crop({ width: stride, data }: Picture, width: number, height: number): Picture {
  const rows = Array.from({ length: height }, (_, y) => data.subarray(y * stride * 4, (y * stride + width) * 4));
  return { width, height, data: Buffer.concat(rows as Uint8Array[]) };
}

export async function openComparer(driver: Driver, origin: string) {
  await driver.goto(`${origin}/`);
  await driver.evaluate(
    `import('${origin}/test/dom/browsers/compare.page.ts').then((module) => void Object.assign(window, module))`,
  );
}

/** WebKit scales an image roughly at first, and draws it again properly after half a second. */
const REDRAW_MS = 700;

/** The browser's picture of the page that was shot last, once it has stopped changing. */
export const stillPicture = (driver: Driver, { width, height }: (typeof PAGES)[number]) =>
  whenStill(async () => crop(await driver.screenshot(), width, height), REDRAW_MS);

/** The browser's own picture of a page, and a view's. */
export async function shoot(driver: Driver, { url, width, height }: (typeof PAGES)[number]) {
  const args = JSON.stringify([url, width, height]);
  await driver.evaluate(`showPlain(...${args})`);
  const actual = toPicture(await driver.evaluate(`captureView(...${args})`));
  // The display lags behind the page, so wait until it shows this page's mark.
  const mark = await driver.evaluate('showMark()');
  for (;;) {
    const screen = await driver.screenshot();
    if (`${pixelAt(screen, 1030, 5)}` === `${mark},0,255,255`) return { expected: crop(screen, width, height), actual };
  }
}
