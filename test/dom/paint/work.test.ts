import { afterAll, describe, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { corpusURL } from '../../support/corpus.js';

const browser = await startBrowser();
afterAll(() => browser.close());

async function inPage<Result>(run: (argument?) => Result, argument?) {
  const page = await browser.open('/test/dom/paint/work.page.ts');
  try {
    return await page.evaluate(run, argument);
  } finally {
    await page.close();
  }
}

describe('a change costs what it affects', async () => {
  const costsWith = (rows: number) =>
    inPage(async (count) => {
      const { view, cost } = await listView(count);
      const $ = (selector) => view.document.querySelector(selector);
      const costs = {
        idle: cost(() => {}),
        counter: cost(() => ($('#counter').textContent = '101')),
        row: cost(() => $('#list').children[3].classList.add('chosen')),
        scroll: cost(() => ($('#list').scrollTop = 20)),
        scrollBack: cost(() => ($('#list').scrollTop = 0)),
        farScroll: cost(() => ($('#list').scrollTop = 1500)),
        newRule: cost(() => view.document.styleSheets[0].insertRule('#counter { color: green }')),
        newSheet: cost(() =>
          view.document.head.insertAdjacentHTML('beforeend', '<style>#counter { color: blue }</style>'),
        ),
        editedRule: cost(() => (view.document.styleSheets[1].cssRules[0].style.color = 'red')),
        component: cost(() => {
          const root = $('#counter').attachShadow({ mode: 'open' });
          root.innerHTML = '<style>b { color: teal }</style><b>102</b>';
          view.document.defaultView.eval('customElements.define("x-unused", class extends HTMLElement {})');
        }),
        variable: cost(() => view.document.documentElement.style.setProperty('--size', '30px')),
        portal: cost(() => view.document.body.append(view.document.createElement('div'))),
        lock: cost(() => view.document.body.classList.add('locked')),
        theme: cost(() => view.document.body.classList.add('dark')),
        append: cost(() => $('#list').insertAdjacentHTML('beforeend', '<div class=row>Last</div>')),
        enter: cost(() => view.sendPointer({ type: 'move', x: 300, y: 30 })),
        hover: cost(() => view.sendPointer({ type: 'move', x: 20, y: 30 })),
        start: cost(() => $('#spinner').classList.add('spin')),
      };
      while (!($('#spinner').getAnimations()[0].currentTime % 250 > 20))
        await new Promise((done) => setTimeout(done, 10));
      return { ...costs, animation: cost(() => {}) };
    }, rows);
  const [small, large] = [await costsWith(100), await costsWith(10_000)];

  test('an idle page is neither read nor drawn', () => {
    expect(large.idle).toMatchObject({ reads: 0, drawCalls: 0, uploadedBytes: 0 });
  });

  test.each([
    ['counter', 60, 400 * 50],
    ['row', 200, 400 * 60],
    ['hover', 120, 100 * 50],
    ['animation', 80, 50 * 50],
    ['newRule', 120, 400 * 50],
    ['newSheet', 120, 400 * 50],
    ['editedRule', 120, 400 * 50],
    ['component', 300, 400 * 50],
    ['scroll', 200, 402 * 204],
    ['scrollBack', 1, 402 * 204],
    ['farScroll', 1500, 402 * 204],
  ])('%s takes at most %i reads, in a list of 100 rows as of 10,000', (name, reads, pixels) => {
    expect(large[name].reads).toBeLessThanOrEqual(reads);
    expect(large[name].reads).toBe(small[name].reads);
    expect(large[name].drawCalls).toBeLessThanOrEqual(6);
    expect(large[name].repaintedPixels).toBeGreaterThan(0);
    expect(large[name].repaintedPixels).toBeLessThanOrEqual(pixels);
    expect(large[name].uploadedBytes).toBeLessThan(60_000);
  });

  test.each([
    ['variable', 100],
    ['portal', 100],
    ['lock', 100],
    ['theme', 300],
  ])('a change near the root, as for a %s, takes at most %i reads, whatever lies below', (name, reads) => {
    expect(large[name].reads).toBeLessThanOrEqual(reads);
    expect(large[name].reads).toBe(small[name].reads);
  });

  test('a row added out of sight reads only its neighbours', () => {
    expect(large.append.reads).toBe(small.append.reads);
    expect(large.append.reads).toBeLessThanOrEqual(400);
  });
});

test('the dashboard draws in at most 100 calls', async () => {
  const stats = await inPage(async (url) => {
    const view = await createView({ url, width: 1024, height: 768 });
    return countReads(view)((document) => document.fonts.clear());
  }, corpusURL('adminlte-dashboard'));
  expect(stats.repaintedPixels).toBeGreaterThanOrEqual(1024 * 768);
  expect(stats.drawCalls).toBeLessThanOrEqual(100);
});

test('a number whose digits have been seen in their places rasterises nothing', async () => {
  const uploads = await inPage(async () => {
    const { cost } = await listView(1);
    const show = (text) => cost((document) => (document.querySelector('#counter').textContent = text));
    show('1234');
    show('5678');
    const gl = renderer.getContext();
    const calls = [];
    gl.texSubImage2D = new Proxy(gl.texSubImage2D, { apply: (...call) => calls.push(Reflect.apply(...call)) });
    return ['1638', '3.14'].map((text) => (show(text), calls.splice(0).length));
  });
  expect(uploads[0]).toBe(0);
  expect(uploads[1]).toBeGreaterThan(0);
});

test('views share their atlas', async () => {
  const [first, second] = await inPage(async () => {
    const views = [await listView(1), await listView(1)];
    return views.map(
      ({ cost }) => cost((document) => (document.querySelector('#counter').textContent = 'Unheard')).uploadedBytes,
    );
  });
  expect(second).toBeLessThan(first / 2);
});

test('the atlas evicts, so that ever new text holds a steady number of textures and still draws', async () => {
  const { counts, uploaded, same } = await inPage(async () => {
    const textures = countTextures();
    const options = { width: 500, height: 250, html: '<body style="margin:0;font:240px/1 Liberation Sans">Kept' };
    const view = await createView(options);
    const before = (await view.snapshot()).toRGBA();
    const [counts, cost] = [[], countReads(view)];
    let uploaded = 0;
    for (let i = 1000; i < 1500; i++) {
      uploaded += cost((document) => (document.body.textContent = `x${i - 900}`)).uploadedBytes;
      if (i % 100 === 99) counts.push(textures.alive);
    }
    view.document.body.textContent = 'Kept';
    const after = (await view.snapshot()).toRGBA();
    return { counts, uploaded, same: after.every((value, i) => value === before[i]) };
  });
  expect(uploaded).toBeGreaterThan(2 * 4 * 2048 * 2048 * 4);
  expect(new Set(counts.slice(2)).size).toBe(1);
  expect(same).toBe(true);
});
