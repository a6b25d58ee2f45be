/** Shows one page twice in the real engine: through our driver, and through the engine's own CPU renderer. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bitmap } from '../../../src/bitmap/bitmap.js';
import type { Picture } from '../../support/picture.js';
import { ROOT, startServer } from '../../support/server.js';
import { createTestGL, startTestUltralight } from '../../support/ultralight.js';
import { WatchingDriver } from './watching-driver.js';

/**
 * Runs before the page's scripts. Both copies get the same random numbers and the same clock, which `still()` winds
 * forward by three seconds and then leaves stopped, with every animation at its end or its start.
 */
const STEADY = `<script>(() => {
  let seed = 1, now = 0, last = 0;
  Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  const RealDate = Date, epoch = Date.UTC(2024, 0, 15), timers = new Map();
  window.Date = new Proxy(RealDate, { construct: (_, parts) => new RealDate(...(parts.length ? parts : [epoch + now])) });
  RealDate.now = () => epoch + now;
  performance.now = () => now;
  const add = (run, delay, every) => (timers.set(++last, { run, at: now + Math.max(1, +delay || 0), every }), last);
  window.setTimeout = (run, delay, ...rest) => add(() => run(...rest), delay);
  window.setInterval = (run, delay) => add(run, delay, Math.max(16, +delay || 0));
  window.requestAnimationFrame = (run) => add(() => run(now), 100);
  window.clearTimeout = window.clearInterval = window.cancelAnimationFrame = (id) => timers.delete(id);
  window.still = async () => {
    for (; now < 3000; now += 50) {
      for (const [id, timer] of [...timers]) {
        if (timer.at > now || !timers.has(id)) continue;
        if (timer.every) timer.at = now + timer.every;
        else timers.delete(id);
        try { timer.run(); } catch {}
      }
    }
    document.body.getBoundingClientRect();
    await document.fonts.ready;
    for (const animation of document.getAnimations()) {
      try { animation.finish(); } catch { animation.pause(); animation.currentTime = 0; }
    }
  };
})()</script>`;

const steady = (html: string) => html.replace(/^(\s*(<!--[^]*?-->\s*)*<!doctype[^>]*>)?/i, (start) => start + STEADY);

const isEqual = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

export async function openStudio() {
  const gl = await createTestGL();
  // A server for each copy, so that they share nothing in the engine's cache.
  const [backend, ...servers] = await Promise.all([startTestUltralight(), startServer(), startServer()]);
  const driver = new WatchingDriver(gl);
  const connection = backend.connect(driver);

  /** `source` is a path on the test server, or markup. */
  async function open(source: string, settings = {}) {
    const isPath = source.startsWith('/');
    const path = isPath ? source : '/markup.html';
    const html = steady(isPath ? readFileSync(join(ROOT, path), 'utf8') : `<!doctype html>${source}`);
    for (const server of servers)
      server.routes[path] = (_, response) =>
        void response
          .writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' })
          .end(html);
    const defaults = {
      width: 512,
      height: 384,
      deviceScale: 1,
      transparent: false,
      background: 'white',
      scripts: true,
    };
    const pages = [true, false].map((accelerated) =>
      connection.createPage({ ...defaults, ...settings, accelerated }, { emit() {} }),
    );
    driver.commands = [];
    await Promise.all(pages.map((page, i) => page.load({ url: servers[i].origin + path })));
    const evaluate = (script: string) => Promise.all(pages.map((page) => page.evaluate(script)));

    return {
      evaluate,
      /** Where our driver has the picture. */
      textureId: () => pages[0].target!.textureId,
      resize: (width: number, height: number, scale = 1) => pages.forEach((page) => page.resize(width, height, scale)),
      /** Both pictures, once three frames in a row have left them as they were. */
      async pictures() {
        let before: ReturnType<typeof driver.read>[] = [];
        for (let frame = 0, calm = 0; calm < 3; frame++) {
          if (frame > 200) throw new Error(`${path} never comes to rest.`);
          await evaluate('still()');
          await Promise.all(pages.map((page) => page.settled()));
          connection.tick(performance.now());
          if (pages.some(({ target }) => !target)) continue;
          const now = pages.map(({ target }) => driver.read(target!));
          calm = now.every(({ pixels }, i) => before[i] && isEqual(pixels, before[i].pixels)) ? calm + 1 : 0;
          before = now;
        }
        const error = gl.getError();
        if (error) throw new Error(`GL error ${error} while drawing ${path}.`);
        const [gpu, cpu] = before.map(({ width, height, pixels }): Picture => ({
          width,
          height,
          data: new Bitmap(width, height, { pixels }).toRGBA(),
        }));
        return { gpu, cpu };
      },
      close: () => pages.forEach((page) => page.dispose()),
    };
  }

  return {
    driver,
    open,
    async close() {
      connection.dispose();
      await backend.stop();
      for (const server of servers) server.close();
    },
  };
}
