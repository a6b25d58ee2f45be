import { expect, test } from 'vitest';
import { ENGINES, useStage } from '../../dom/host/stage.js';

const ROUNDS = 500;
const AT_ONCE = 20;
const stage = useStage();

/** Counts what the host page has made and not given back. */
function countResources() {
  const live = { gl: new Set(), observers: new Set(), blobs: new Set() };
  const after = (owner: any, name: string, note: (self: unknown, argument: unknown, result: unknown) => void) => {
    const native = owner[name];
    owner[name] = function (...args) {
      const result = native.apply(this, args);
      note(this, args[0], result);
      return result;
    };
  };
  for (const kind of ['Texture', 'Buffer', 'Framebuffer', 'Renderbuffer', 'VertexArray', 'Program', 'Sampler']) {
    after(WebGL2RenderingContext.prototype, `create${kind}`, (_, __, object) => live.gl.add(object));
    after(WebGL2RenderingContext.prototype, `delete${kind}`, (_, object) => live.gl.delete(object));
  }
  for (const { prototype } of [MutationObserver, ResizeObserver, IntersectionObserver]) {
    after(prototype, 'observe', (observer) => live.observers.add(observer));
    after(prototype, 'disconnect', (observer) => live.observers.delete(observer));
  }
  after(URL, 'createObjectURL', (_, __, url) => live.blobs.add(url));
  after(URL, 'revokeObjectURL', (_, url) => live.blobs.delete(url));
  (window as any).count = () => ({
    gl: live.gl.size,
    observers: live.observers.size,
    blobs: live.blobs.size,
    frames: window.length,
  });
}

test.each(ENGINES)(`${ROUNDS} views in %s leave nothing behind`, { timeout: 600_000 }, async (engine) => {
  const page = await stage.open(engine, countResources);
  const session = await page.context().newCDPSession(page);
  const run = (rounds: number) =>
    page.evaluate(
      async ([rounds, atOnce]) => {
        const html =
          '<link rel="stylesheet" href="a.css"><button>Hi</button><script>setInterval(() => {}, 999); requestAnimationFrame(() => {})</script>';
        ui.files.register('a.css', 'button { border-radius: 4px }');
        const round = async (_: unknown, i: number) => {
          const source =
            i % 5 === 1 ? { element: document.body.appendChild(document.createElement('button')) } : { html };
          const view = create({ ...source, width: 48, height: 32 });
          // Some go at once, and some in the middle of their load.
          if (i % 10 === 4) await new Promise((resume) => setTimeout(resume, i));
          else if (i % 10 !== 9) await view.ready.then(() => click(view, 'button'));
          view.dispose();
          source.element?.remove();
        };
        for (let done = 0; done < rounds; done += atOnce) {
          await Promise.all(Array.from({ length: atOnce }, round));
          step();
        }
      },
      [rounds, AT_ONCE],
    );
  const count = async () => {
    await session.send('HeapProfiler.collectGarbage');
    const { documents, jsEventListeners } = await session.send('Memory.getDOMCounters');
    return { ...((await page.evaluate('count()')) as { gl: number }), documents, jsEventListeners };
  };
  const showResident = () => page.evaluateHandle(() => show({ html: 'stays' }));
  // Babylon.js makes a buffer with its first frame, and its empty texture when that is first read.
  const ofTheEngine = await page.evaluate('step(), window.engine?.emptyTexture, count().gl');
  // A program is compiled when a view first needs it and lasts as long as the UI, so each size of view is shown once.
  await (await showResident()).evaluate((view) => view.dispose());
  await run(AT_ONCE);
  const NOTHING = { frames: 0, observers: 0, blobs: 0, documents: 1 };
  await expect.poll(count, { timeout: 30_000 }).toMatchObject(NOTHING);
  const before = await count();
  // A view that stays keeps what views share alive, and so whatever that holds on to.
  const resident = await showResident();
  await run(ROUNDS);
  await expect.poll(async () => (await count()).documents, { timeout: 30_000 }).toBeLessThanOrEqual(3);
  expect(await page.evaluate('count().gl')).toBeLessThan(before.gl + AT_ONCE);
  await resident.evaluate((view) => view.dispose());
  await expect.poll(count, { timeout: 30_000 }).toEqual(before);
  expect(await page.evaluate('ui.dispose(), count().gl')).toBe(ofTheEngine);
});
