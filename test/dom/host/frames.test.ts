import { expect, test } from 'vitest';
import { serve, useStage } from './stage.js';

const stage = useStage({ args: ['--enable-precise-memory-info', '--js-flags=--expose-gc'] });

test('a page gets frames without a render loop, one for each update with it, and frames again after it', async () => {
  const page = await stage.open();
  const result = await page.evaluate(async () => {
    const view = await show({
      html: `<script>var count = 0; (function loop() { count++; requestAnimationFrame(loop) })();
        cancelAnimationFrame(requestAnimationFrame(() => holopane.postMessage('cancelled')));
        requestAnimationFrame(() => { throw new Error('on purpose') })</script>`,
    });
    const inner = view.document.defaultView;
    await until(() => inner.count > 3);
    const before = inner.count;
    for (let i = 0; i < 10; i++) step();
    const stepped = inner.count - before;
    await until(() => inner.count > before + 12);
    return [stepped, view.log.message, errorsOf(view)];
  });
  expect(result).toEqual([10, [], [expect.stringContaining('on purpose')]]);
});

test('animations, their events, scroll events and observers go on while the browser draws no frames', async () => {
  // Chromium stops the frames of a cross-origin iframe that is out of sight, as a headset stops a page's.
  const inner = `${stage.browser.origin.replace('127.0.0.1', 'localhost')}/`;
  stage.browser.routes['/outer'] = serve(`<iframe src="${inner}" style="position:absolute;top:9000px"></iframe>`);
  const outer = await stage.browser.open('/outer');
  const [, host] = outer.frames();
  await host.evaluate(`import('/test/dom/host/three.page.ts').then((m) => void Object.assign(window, m))`);
  const view = await host.evaluateHandle(() =>
    show({
      html: `<style>@keyframes fade { to { opacity: 0 } } .on { animation: fade 50ms; transition: width 50ms; width: 90px !important }</style>
        <div id="box" style="width:10px;height:10px"></div>
        <div id="list" style="height:50px;overflow:auto"><p id="last" style="margin-top:500px">last</div>
        <script>
          const say = holopane.postMessage;
          for (const type of ['animationstart', 'animationend', 'transitionend']) addEventListener(type, () => say(type));
          list.onscroll = () => say('scroll');
          new ResizeObserver(([entry]) => entry.contentRect.width === 90 && say('resized')).observe(box);
          new IntersectionObserver(([entry]) => say('seen ' + entry.isIntersecting), { root: list }).observe(last);
        </script>`,
    }),
  );
  const stalled = await view.evaluate(async (view) => {
    const heard = (text: string) =>
      until(() => (step(), view.log.message.includes(text))).catch(() => {
        throw new Error(`No ${text} in ${view.log.message}`);
      });
    await view.evaluate(`new ResizeObserver(() => say('standing in')).observe(list)`);
    await heard('standing in');
    let browserFrames = 0;
    requestAnimationFrame(() => browserFrames++);
    await view.evaluate(
      `box.className = 'on'; list.scrollTop = 600; void box.animate({ left: 0 }, 30).finished.then(() => say('finished'))`,
    );
    for (const text of [
      'animationstart',
      'animationend',
      'transitionend',
      'scroll',
      'resized',
      'seen true',
      'finished',
    ])
      await heard(text);
    return browserFrames;
  });
  expect(stalled).toBe(0);

  await outer.evaluate(() => void (document.querySelector('iframe')!.style.top = '0'));
  const repeated = await view.evaluate(async (view) => {
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    await view.evaluate('0');
    return view.log.message.filter((text) => /^(animation|transition)/.test(text)).sort();
  });
  expect(repeated).toEqual(['animationend', 'animationstart', 'transitionend']);
  await outer.context().close();
});

test('an idle page allocates nothing but the empty list of its mutations', async () => {
  const page = await stage.open('idle');
  const bytesPerFrame = await page.evaluate('idleBytesPerFrame(50)');
  // `takeRecords` returns a new array of 16 bytes. The smallest further object for each page would add 600.
  expect(bytesPerFrame - 50 * 16).toBeLessThan(300);
});
