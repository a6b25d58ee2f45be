/** The View suite: pictures, loading, evaluation and faults. */
import { at, BLUE, type Case, GREEN, RED, WHITE } from './suite-kit.js';

const CORNERS = `<div ${at(0, 0, 20, 20, 'background:red')}></div><div style="position:fixed;right:0;bottom:0;width:20px;height:20px;background:blue"></div>`;

export const PAGE_CASES: Record<string, Case> = {
  'is ready with no render loop, and upright': {
    async run(kit) {
      const view = kit.create({ html: CORNERS });
      const before = view.isReady;
      await view.ready;
      return [before, view.isReady, await kit.look(view, [5, 5], [195, 145], [100, 75])];
    },
    expected: [false, true, [[200, 150], RED, BLUE, WHITE]],
  },
  'has a background, or none': {
    async run(kit) {
      const solid = await kit.open({ html: '', background: 'rgb(128, 64, 0)' });
      const clear = await kit.open({ html: CORNERS, transparent: true });
      return [await kit.look(solid, [9, 9]), await kit.look(clear, [5, 5], [100, 75])];
    },
    expected: [
      [
        [200, 150],
        [128, 64, 0, 255],
      ],
      [[200, 150], RED, [0, 0, 0, 0]],
    ],
  },
  'resizes and rescales, and keeps its texture': {
    async run(kit) {
      const view = await kit.open({ html: CORNERS, deviceScale: 2 });
      const { texture } = view;
      const doubled = await kit.look(view, [38, 38], [42, 42]);
      view.resize(251, 90);
      view.deviceScale = 1;
      const resized = await kit.look(view, [250, 89]);
      return [
        doubled,
        resized,
        await view.evaluate('[innerWidth, innerHeight]'),
        view.events.resize,
        view.texture === texture,
      ];
    },
    expected: [[[400, 300], RED, WHITE], [[251, 90], BLUE], [251, 90], [{ width: 251, height: 90 }], true],
  },
  'shows a change, and then rests': {
    async run(kit) {
      const view = await kit.open(CORNERS);
      await view.evaluate('document.querySelector("div").style.background = "green"');
      const changed = await kit.look(view, [5, 5], [195, 145]);
      kit.ui.update();
      kit.ui.update();
      return [changed, view.stats.drawCalls, view.stats.uploadedBytes];
    },
    expected: [[[200, 150], GREEN, BLUE], 0, 0],
  },
  "fills the view with the root's or the body's background, also after a change": {
    async run(kit) {
      const [root, body] = await Promise.all([kit.open('<html style="background:red">'), kit.open('<p>short</p>')]);
      await body.evaluate('document.body.style.background = "blue"');
      return [await kit.look(root, [199, 149]), await kit.look(body, [199, 149])];
    },
    expected: [
      [[200, 150], RED],
      [[200, 150], BLUE],
    ],
  },
  'runs timers and animation frames': {
    async run(kit) {
      const view = await kit.open(
        '<script>let n = 0; const step = () => ++n < 4 ? requestAnimationFrame(step) : holopane.postMessage(n); setTimeout(step, 1)</script>',
      );
      return kit.until(() => view.events.message[0]);
    },
    expected: 4,
  },
  'evaluates values, promises and exceptions': {
    async run(kit) {
      const view = await kit.open('<p>é日本😀</p>');
      const sources = [
        'const a = 1; a + 1',
        'const a = [1, { b: null }]; a',
        'document.body.textContent // text',
        'new Promise((r) => setTimeout(r, 5, "late"))',
        'void 0',
      ];
      const values = await Promise.all(sources.map((source) => view.evaluate(source)));
      const errors = ['throw new RangeError("far")', 'Promise.reject(new TypeError("no"))'].map((source) =>
        kit.failure(view.evaluate(source)),
      );
      return [
        values,
        (await Promise.all(errors)).map((e) => `${e.name}: ${e.message}`),
        (await kit.failure(view.evaluate('1 +'))).name,
      ];
    },
    expected: [
      [2, [1, { b: null }], 'é日本😀', 'late', undefined],
      ['RangeError: far', 'TypeError: no'],
      'SyntaxError',
    ],
  },
  'loads a URL, and reports its title and console': {
    async run(kit) {
      const view = await kit.open({ url: `${kit.origin}/suite/page.html` });
      const { level, text, source, line, column } = await kit.until(() => view.events.console[0]);
      await kit.until(() => view.title);
      const urls = view.events.load.map(({ url }) => url.replace(kit.origin, ''));
      return [
        urls,
        view.title,
        level,
        text,
        source.replace(kit.origin, ''),
        line,
        column > 0,
        await kit.look(view, [9, 9]),
      ];
    },
    expected: [['/suite/page.html'], 'Served', 'warn', 'careful', '/suite/page.js', 2, true, [[200, 150], GREEN]],
  },
  'navigates, and goes back and forward': {
    async run(kit) {
      const view = await kit.open('<body style="background:red">');
      await view.loadURL(`${kit.origin}/suite/page.html`);
      const seen: unknown[] = [[view.canGoBack, view.canGoForward]];
      for (const go of ['goBack', 'goForward', 'reload'] as const) {
        const loads = view.events.load.length;
        view[go]();
        await kit.until(() => view.events.load.length > loads);
        seen.push([view.canGoBack, view.canGoForward, (await kit.look(view, [9, 9]))[1]]);
      }
      return seen;
    },
    expected: [
      [true, false],
      [false, true, RED],
      [true, false, GREEN],
      [true, false, GREEN],
    ],
  },
  'lets the last of two loads win': {
    async run(kit) {
      const view = kit.create({ url: `${kit.origin}/suite/never` });
      await view.loadHTML('<body style="background:blue">');
      return [await kit.look(view, [9, 9]), view.events.error.length];
    },
    expected: [[[200, 150], BLUE], 0],
  },
  'replaces a page that has begun to show and still waits for a part': {
    async run(kit) {
      const view = await kit.open('');
      const never = `${kit.origin}/suite/never`;
      const titles = [];
      for (const part of [
        `<img src="${never}">`,
        `<script src="${never}"></script>`,
        `<script type="module" src="${never}"></script>`,
        `<iframe src="${never}"></iframe>`,
      ]) {
        const heard = view.events.message.length;
        void view.loadHTML(`<script>holopane.postMessage(0)</script>${part}`);
        await kit.until(() => view.events.message.length > heard);
        await view.loadURL(`${kit.origin}/suite/page.html`);
        titles.push(await view.evaluate('document.title'));
      }
      await view.loadURL(`${kit.origin}/suite/page.html#part`);
      return [titles, await view.evaluate('location.hash'), view.events.error.map(String)];
    },
    expected: [Array(4).fill('Served'), '#part', []],
  },
  'follows a page that leaves while it loads': {
    async run(kit) {
      const view = await kit.open(
        `<img src="${kit.origin}/suite/never"><script>location.href = '${kit.origin}/suite/page.html'</script>`,
      );
      return view.evaluate('document.title');
    },
    expected: 'Served',
  },
  'follows a page that navigates itself': {
    async run(kit) {
      const view = await kit.open(`<a ${at(0, 0, 50, 50)} href="${kit.origin}/suite/page.html">go</a>`);
      kit.click(view, 9, 9);
      await kit.until(() => view.events.load.length === 2);
      return [await view.evaluate('typeof holopane.postMessage'), await kit.look(view, [9, 9])];
    },
    expected: ['function', [[200, 150], GREEN]],
  },
  'names the cause of a failed load, and can load again': {
    async run(kit) {
      const missing = kit.create({ url: `${kit.origin}/suite/missing.html` });
      const endless = kit.create({ url: `${kit.origin}/suite/never`, loadTimeout: 200 });
      const [notFound, late] = await Promise.all([kit.failure(missing.ready), kit.failure(endless.ready)]);
      await missing.loadHTML(CORNERS);
      return [
        notFound.code,
        /missing\.html.*404/.test(notFound.message),
        late.code,
        missing.events.error.length,
        await kit.look(missing, [5, 5]),
      ];
    },
    expected: ['load-failed', true, 'load-timeout', 1, [[200, 150], RED]],
  },
  'reports a script that throws, a broken image and a broken font': {
    async run(kit) {
      const view =
        await kit.open(`<style>@font-face { font-family: lost; src: url(lost.woff2) } p { font-family: lost }</style>
        <p>text</p><img src="gone.png"><script>throw new Error('boom')</script>`);
      const codeOf = (word: string) =>
        kit.until(() => view.events.error.find(({ message }) => message.includes(word))?.code);
      return [await codeOf('boom'), await codeOf('gone.png'), await codeOf('lost')];
    },
    expected: ['page-error', 'resource-failed', 'resource-failed'],
  },
  'can be disposed of while it loads, and inside its own handler': {
    async run(kit) {
      const early = kit.create({ html: CORNERS });
      early.dispose();
      const late = await kit.open('<script>setInterval(() => holopane.postMessage(1), 1)</script>');
      let heard = 0;
      late.on('message', () => (heard++, late.dispose()));
      await kit.until(() => late.isDisposed);
      kit.click(late, 1, 1);
      const other = await kit.open(CORNERS);
      return [
        (await kit.failure(early.ready)).code,
        (await kit.failure(late.evaluate('1'))).code,
        heard,
        await kit.look(other, [5, 5]),
      ];
    },
    expected: ['disposed', 'disposed', 1, [[200, 150], RED]],
  },
  'runs no script with scripts: false, while forms and scrolling work': {
    async run(kit) {
      const run = `top.document.body.style.background='red'`;
      const view = await kit.open({
        scripts: false,
        html: `<style>:checked + div { background: green } div { height: 900px; margin-left: 100px }</style>
          <script>${run}</script><img src="x:" onerror="${run}"><svg width="1" height="1" onload="${run}"><script>${run}</script></svg>
          <iframe ${at(0, 0, 9, 9)} srcdoc="<script>${run}</script>"></iframe><a ${at(0, 40, 30, 30)} href="javascript:${run}">a</a>
          <input type="checkbox" ${at(0, 80, 20, 20)} onclick="${run}"><div></div><p ${at(100, 300, 80, 600, 'background:blue')}>`,
      });
      kit.click(view, 9, 50);
      kit.click(view, 9, 90);
      const checked = await kit.look(view, [60, 140], [150, 140]);
      view.sendWheel({ x: 150, y: 100, deltaY: 400 });
      return [checked, await kit.until(async () => `${(await kit.look(view, [150, 10]))[1]}` === `${BLUE}`)];
    },
    expected: [[[200, 150], WHITE, GREEN], true],
  },
  'takes the size of its content': {
    async run(kit) {
      const view = await kit.open('<body style="margin:0"><div style="width:123px;height:45px"></div>');
      await view.sizeToContent();
      return [view.width, view.height];
    },
    expected: [123, 45],
  },
};
