import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { startServer } from '../../support/server.js';
import { supportTable } from './support-table.js';

const [browser, elsewhere] = await Promise.all([startBrowser(), startServer()]);
const page = await browser.open('/test/dom/paint/view.page.ts');
afterAll(async () => {
  elsewhere.close();
  await browser.close();
});

const BOX = '<style>body{margin:0}#a{width:40px;height:40px;background:red}</style><div id=a></div>';
const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];

test.each([
  [
    'a held rule',
    `${BOX}<script>held = document.styleSheets[0].cssRules[1].style</script>`,
    'held.background = "blue"',
  ],
  [
    'a disabled sheet',
    `${BOX.replace('red', 'blue')}<style>#a{background:red}</style>`,
    'document.styleSheets[1].disabled = true',
  ],
  [
    'a pushed adopted sheet',
    BOX,
    's = new CSSStyleSheet(); s.replaceSync("#a{background:blue}"); document.adoptedStyleSheets.push(s)',
  ],
  [
    'a custom property on the root',
    BOX.replace('red', 'var(--c,red)'),
    'document.documentElement.style.setProperty("--c", "blue")',
  ],
  [
    'a removed class',
    '<style>body{margin:0}div{height:40px;background:blue}.on{background:red}</style><div id=a class=on></div>',
    'a.className = ""',
  ],
  ['a removed id', `${BOX}<style>div{height:40px;background:blue}</style>`, 'a.removeAttribute("id")'],
  ['a nested rule', `${BOX}<style>body{&.on{#a{background:blue}}}</style>`, 'document.body.className = "on"'],
  ['an escaped class', `${BOX}<style>#a.md\\:on{background:blue}</style>`, 'a.className = "md:on"'],
  ['a data attribute', `${BOX}<style>[data-on=y] #a{background:blue}</style>`, 'document.body.dataset.on = "y"'],
  [
    'a container query',
    `${BOX}<style>body{container-type:inline-size}@container(width<50px){#a{background:blue}}</style>`,
    'document.body.style.width = "45px"',
  ],
  ...['c.scrollTop = 40', 'b.scrollIntoView()', 'b.focus()'].map((change) => [
    `${change} in one of many boxes that hide their overflow`,
    `<style>body{margin:0}div{height:40px;overflow:hidden}p{margin:0;height:40px;background:red}</style>
    <div id=c><p></p><p id=b tabindex=0 style="background:blue;outline:0"></p></div>${'<div><p></p><p></p></div>'.repeat(30)}`,
    change,
  ]),
  ['a script animation', BOX, 'a.animate({ background: ["blue", "blue"] }, 1e6)'],
  [
    'a cancelled animation',
    `${BOX.replace('red', 'blue')}<script>held = a.animate({ background: "red" }, { fill: "both" })</script>`,
    'held.cancel()',
  ],
  [
    'a new shadow root',
    BOX,
    'a.attachShadow({ mode: "closed" }).innerHTML = "<div style=height:40px;background:blue></div>"',
  ],
  [
    'a canvas',
    `${BOX.replace('<div id=a></div>', '<canvas id=a></canvas>')}<script>c = a.getContext("2d")</script>`,
    'c.fillStyle = "blue"; c.fillRect(0, 0, 999, 999)',
  ],
  [
    'an SVG attribute',
    `${BOX.replace('<div id=a></div>', '<svg id=a><rect id=r width=40 height=40 fill=red /></svg>')}`,
    'r.setAttribute("fill", "blue")',
  ],
  [
    'a popover',
    `${BOX}<div id=p popover style="inset:0;margin:0;width:40px;height:40px;background:blue"></div>`,
    'p.showPopover()',
  ],
  [
    'a nested frame',
    `<iframe id=f style="border:0;margin:-8px" srcdoc="${BOX}"></iframe>`,
    'f.contentWindow.a.style.background = "blue"',
  ],
])('%s shows in the very next update', async (_, html, change) => {
  const { before, after, repainted } = await page.evaluate(
    async ([html, change]) => {
      const view = await createView({ html, width: 60, height: 60 });
      const pixel = async () =>
        Array.from(
          (await view.snapshot())
            .toRGBA()
            .subarray((20 * 60 + 20) * 4)
            .slice(0, 4),
        );
      const before = await pixel();
      view.document.defaultView.eval(change);
      ui.update();
      const repainted = view.stats.repaintedPixels;
      const after = await pixel();
      view.dispose();
      return { before, after, repainted };
    },
    [html, change],
  );
  expect({ before, after }).toEqual({ before: RED, after: BLUE });
  expect(repainted).toBeGreaterThan(0);
});

test('reading a transformed page leaves no trace that the page could see', async () => {
  const seen = await page.evaluate(async () => {
    const view = await createView({
      width: 100,
      height: 100,
      html: `<style>div{transform:rotate(30deg);transition:all 9s}div::before{content:"a"}</style>
        <div id=a>text</div><input value=x><script>
        seen = [];
        addEventListener('transitionrun', (event) => seen.push(event.type));
        addEventListener('load', () => new MutationObserver((records) => seen.push(...records.map((r) => r.type)))
          .observe(document, { subtree: true, childList: true, attributes: true }));
      </script>`,
    });
    view.document.getElementById('a').firstChild.data = 'other';
    await view.snapshot();
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return view.evaluate('[seen, document.getAnimations().length, document.querySelectorAll("*").length]');
  });
  expect(seen).toEqual([[], 0, 7]);
});

test('a box that cannot be painted is named, and the rest of the page is drawn', async () => {
  const { diagnoses, pixel } = await page.evaluate(async (html) => {
    const { roundRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.roundRect = () => JSON.parse('broken');
    const view = await createView({ html, width: 60, height: 60 }).finally(() => {
      CanvasRenderingContext2D.prototype.roundRect = roundRect;
    });
    const pixel = [...(await view.snapshot()).toRGBA().subarray(0, 4)];
    return { pixel, diagnoses: view.diagnose().map(({ element, status }) => [element.id, status]) };
  }, `<p id=x style="position:absolute;z-index:-1;width:50px;height:30px;border-radius:7.3px;background:blue"></p>${BOX}`);
  expect({ diagnoses, pixel }).toEqual({ diagnoses: [['x', 'not-drawn']], pixel: RED });
});

/** One sample for each row that docs/css.md calls not supported. */
const UNSUPPORTED = {
  'foreign-image': [`<img id=x src="${elsewhere.origin}/test/dom/paint/pages/tile.png">`, /cross-origin.*CORS/],
  'foreign-frame': [`<iframe id=x src="${elsewhere.origin}/"></iframe>`, /cross-origin frame/],
  'media-controls': ['<audio id=x controls></audio>', /native controls/],
  'paint-function': [
    '<div id=x style="height:20px;background:-webkit-cross-fade(url(a.png),url(b.png),50%)"></div>',
    /not supported/,
  ],
  'svg-backdrop': ['<div id=x style="height:20px;backdrop-filter:url(#f)"></div>', /backdrop-filter/],
  'rare-counter': ['<ol style="list-style:ethiopic-numeric"><li id=x>a</ol>', /@counter-style/],
  'rare-property': ['<div id=x style="height:20px;-webkit-box-reflect:below"></div>', /box-reflect/],
  'closed-declarative': ['<x-y id=x><template shadowrootmode=closed>Hidden</template></x-y>', /closed shadow root/],
};

test.each(supportTable().filter((row) => row.status === 'Not supported'))(
  'diagnose() names $feature',
  async ({ pages }) => {
    const [html, reason] = UNSUPPORTED[pages[0]];
    const diagnoses = await page.evaluate(async (html) => {
      const view = await createView({ html, width: 400, height: 200 });
      await view.snapshot();
      const list = view.diagnose().map(({ element, status, reason }) => ({ id: element.id, status, reason }));
      view.dispose();
      return list;
    }, html);
    expect(diagnoses).toEqual([{ id: 'x', status: 'not-drawn', reason: expect.stringMatching(reason) }]);
  },
);
