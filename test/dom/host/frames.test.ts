import type { ServerResponse } from 'node:http';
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

/** A browser runs no frame while a script blocks rendering, as a headset runs none in a session. */
async function openStalledHost() {
  const { routes, origin, browser } = stage.browser;
  routes['/stalled'] = serve('<!doctype html><script async blocking="render" src="/held.js"></script><body>');
  const held = new Promise<ServerResponse>((resolve) => (routes['/held.js'] = (_, response) => resolve(response)));
  const host = await browser.newPage();
  await host.goto(`${origin}/stalled`, { waitUntil: 'domcontentloaded' });
  await host.evaluate(`import('/test/dom/host/three.page.ts').then((m) => void Object.assign(window, m))`);
  return { host, resume: async () => void (await held).end() };
}

test('all that waits for the browser’s frames goes on without them, and is not repeated afterwards', async () => {
  const { host, resume } = await openStalledHost();
  const view = await host.evaluateHandle(() =>
    show({
      html: `<style>@keyframes fade { to { opacity: 0 } } .on { animation: fade 50ms; transition: width 50ms; width: 90px !important }</style>
        <div id="box" style="width:10px;height:10px"></div>
        <div id="list" style="height:50px;overflow:auto"><p id="last" style="margin-top:500px">last</div>
        <dialog id="ask"></dialog><div id="later"></div>
        <script>
          const say = holopane.postMessage;
          for (const type of ['animationstart', 'animationend', 'transitionend']) addEventListener(type, () => say(type));
          list.onscroll = list.onscrollend = ask.onclose = onresize = ({ type }) => say(type);
          matchMedia('(width > 250px)').onchange = ({ matches }) => say('wide ' + matches);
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
    await view.evaluate(`ask.show(); ask.close(); box.animate({ top: 0 }, 30).onfinish = ({ type }) => say(type);
      later.innerHTML = '<img loading=lazy src="/test/dom/paint/pages/tile.png"><p style="content-visibility:auto"><b>late</b>';
      later.firstChild.onload = () => say('lazy image');
      Object.assign(new Image(), { src: '/test/dom/paint/pages/tile.png?again' }).decode().then(() => say('decoded'));
      void document.startViewTransition(() => say('new state')).finished.then(() => say('changed over'))`);
    view.resize(300, 100);
    await until(() => (step(), view.document.querySelector('b').checkVisibility({ contentVisibilityAuto: true })));
    for (const text of [
      'close',
      'finish',
      'scrollend',
      'resize',
      'wide true',
      'lazy image',
      'decoded',
      'changed over',
      'animationstart',
      'animationend',
      'transitionend',
      'scroll',
      'resized',
      'seen true',
      'finished',
    ])
      await heard(text);

    // The browser's own timeline stands still within a task.
    const moving = view.document.querySelector('#box').animate({ opacity: 0 }, 1e6);
    await until(() => (step(), !moving.pending));
    const times = [0, 1, 2].map(() => {
      for (const start = performance.now(); performance.now() < start + 2;);
      step();
      return moving.currentTime;
    });
    return [browserFrames, new Set(times).size];
  });
  expect(stalled).toEqual([0, 3]);

  await resume();
  const repeated = await view.evaluate(async (view) => {
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    await view.evaluate('0');
    return view.log.message.filter((text) => /^(animation|transition|scroll|close|finish$)/.test(text)).sort();
  });
  expect(repeated).toEqual([
    'animationend',
    'animationstart',
    'close',
    'finish',
    'scroll',
    'scrollend',
    'transitionend',
  ]);
  await host.context().close();
});

test("a lent element's animation frames and observers go on too", async () => {
  const { host } = await openStalledHost();
  const browserFrames = await host.evaluate(async () => {
    const element = document.body.appendChild(document.createElement('div'));
    element.innerHTML = '<button style="width:50px">Grow</button>';
    const button = element.firstChild as HTMLElement;
    let frames = 0;
    requestAnimationFrame(() => frames++);
    const view = await show({ element });
    let width = 0;
    new ResizeObserver(() => (width = button.offsetWidth)).observe(button);
    await until(() => (step(), width === 50));
    const grow = () => (button.style.width = `${button.offsetWidth + 10}px`) !== '90px' && requestAnimationFrame(grow);
    button.onclick = grow;
    click(view, 'button');
    await until(() => (step(), width === 90));
    return frames;
  });
  expect(browserFrames).toBe(0);
  await host.context().close();
});

test('an idle page allocates nothing but the empty list of its mutations', async () => {
  const page = await stage.open('idle');
  const bytesPerFrame = await page.evaluate('idleBytesPerFrame(50)');
  // `takeRecords` returns a new array of 16 bytes. The smallest further object for each page would add 600.
  expect(bytesPerFrame - 50 * 16).toBeLessThan(300);
});
