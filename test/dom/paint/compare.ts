import type { Page } from 'playwright-core';
import { startBrowser } from '../../support/browser.js';
import { compare, decodePNG, SAME_PICTURE, type Picture } from '../../support/picture.js';

export const toPicture = ({ width, height, base64 }): Picture => ({
  width,
  height,
  data: Buffer.from(base64, 'base64'),
});

/** Every document starts the same sequence of "random" numbers, and none gives up on a script because the machine is slow. */
function steadyPages() {
  // RequireJS takes this for its settings. It would drop modules that have not come in seven seconds.
  Object.assign(window, { requirejs: { waitSeconds: 0 } });
  let state = 1;
  Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Takes pictures until two in a row, `pause` ms apart, are equal. */
export async function whenStill(take: () => Promise<Picture>, pause: number) {
  let picture = await take();
  for (let tries = 0; pause && tries < 20; tries++) {
    await new Promise((done) => setTimeout(done, pause));
    const previous = picture;
    picture = await take();
    if (Buffer.compare(previous.data as Uint8Array, picture.data as Uint8Array) === 0) break;
  }
  return picture;
}

export interface Shot {
  url: string;
  width: number;
  height: number;
  scale: number;
  transparent?: boolean;
  /** For pages that move on after they load. */
  pause?: number;
}

/** Shows pages both in Chromium itself and in a view. */
export async function startComparer(options: Parameters<typeof startBrowser>[0] = {}) {
  const browser = await startBrowser(options);
  const tabs = new Map<number, { plain: Page; host: Page }>();
  const errors: string[] = [];
  async function tabsFor(deviceScaleFactor: number) {
    if (!tabs.has(deviceScaleFactor)) {
      const plain = await browser.open('/', { deviceScaleFactor });
      const host = await browser.open('/test/dom/paint/view.page.ts', { deviceScaleFactor });
      await plain.addInitScript(steadyPages);
      await host.addInitScript(steadyPages);
      host.on('console', (message) => /view\.page\.ts/.test(message.text()) && errors.push(message.text()));
      tabs.set(deviceScaleFactor, { plain, host });
    }
    return tabs.get(deviceScaleFactor)!;
  }
  return {
    ...browser,
    async shoot({ url, width, height, scale, transparent = false, pause = 0 }: Shot) {
      const { plain, host } = await tabsFor(scale);
      const theirsNow = () =>
        whenStill(async () => decodePNG(await plain.screenshot({ omitBackground: transparent })), pause);
      const oursNow = () => whenStill(async () => toPicture(await host.evaluate('capture(view)')), pause);
      const truth = async () => {
        await plain.setViewportSize({ width, height });
        await plain.goto(browser.origin + url);
        await plain.evaluate('document.fonts.ready.then(() => document.activeElement?.blur())');
        return theirsNow();
      };
      const ours = async () => {
        await host.evaluate(
          async (options) => {
            window.view = await createView(options);
            view.document.activeElement?.blur();
            window.loop = setInterval(() => ui.update(), 50);
          },
          { url, width, height, deviceScale: scale, transparent },
        );
        return oursNow();
      };
      try {
        let [expected, actual] = await Promise.all([truth(), ours()]);
        // A page can stand still while it loads more scripts, so a difference counts only if it lasts.
        for (let looks = 0; pause && looks < 8 && compare(expected, actual).score > SAME_PICTURE; looks++)
          [expected, actual] = await Promise.all([theirsNow(), oursNow()]);
        const report = await host.evaluate(() => ({
          fallbackShare: view.stats.fallbackShare as number,
          diagnoses: view
            .diagnose()
            .map(({ element, status, reason }) => ({ id: element.id, tag: element.localName, status, reason })),
        }));
        if (errors.length) throw new Error(errors.splice(0).join('\n'));
        return { expected, actual, ...report };
      } finally {
        await host.evaluate('clearInterval(window.loop), window.view?.dispose()');
        await plain.goto('about:blank');
      }
    },
  };
}
