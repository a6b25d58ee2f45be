import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CORPUS_FOLDER, corpusURL } from '../../support/corpus.js';
import { serve, useStage } from './stage.js';

const square = (color: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><path d="M0 0h20v20H0z" fill="${color}"/></svg>`;
const stage = useStage({
  routes: {
    '/app/img/net.svg': serve(square('#00f'), 'image/svg+xml'),
    '/app/net.js': serve('export default "net"', 'text/javascript'),
  },
});

test('links, CSS, fonts, modules and fetch() resolve in the files, and the rest on the network', async () => {
  corpusURL('sbadmin-cards');
  const font = readFileSync(
    `${CORPUS_FOLDER}/startbootstrap-sb-admin-2/vendor/fontawesome-free/webfonts/fa-regular-400.woff2`,
  );
  const files = {
    'app/main menu.html': `<LINK REL=stylesheet HREF="css/a.css?v=2"><script type="importmap">{"imports":{"lib/":"./js/"}}</script>
      <script src="js/classic.js"></script><script type="module">import './js/main.js'</script>
      <img src="img/rød.svg"><i id="a"></i><i id="b"></i><i style="background:url(img/green.svg)"></i><span id="late"></span>
      <a href="pages/next.html" style="font-family:Icons">&#xf004;</a>`,
    'app/css/a.css':
      '@import "deep/b.css"; #a { background: url(../img/green.svg) } body { margin: 0; display: flex } i { width: 20px; height: 20px }',
    'app/css/deep/b.css': `@import "../a.css"; #b { background: url(../../img/net.svg) } @font-face { font-family: Icons; src: url(/app/icons.woff2) }`,
    'app/img/rød.svg': square('#f00'),
    'app/img/green.svg': square('#0f0'),
    'app/js/classic.js': 'var classic = import("./lazy.js")',
    'app/js/lazy.js': 'export default "lazy"',
    'app/js/cycle.js': 'import { name } from "./main.js"; export const cycle = () => name',
    'app/js/main.js': `import { cycle } from './cycle.js'; import net from '../net.js'; import lazy from 'lib/lazy.js';
      export const name = 'main';
      late.innerHTML = '<img src="img/green.svg">';
      const image = Object.assign(new Image(), { src: 'img/green.svg' });
      const request = new XMLHttpRequest();
      request.open('GET', 'data.json', false);
      request.send();
      await Promise.all([image.decode(), late.firstChild.decode()]);
      const data = await (await fetch(new URL('../data.json', import.meta.url))).json();
      const outside = (await fetch('../../../data.json')).status;
      holopane.postMessage([cycle(), net, lazy, (await classic).default, (await import('./la' + 'zy.js')).default, data, request.response, outside]);`,
    'app/data.json': '[1]',
    'app/pages/next.html': '<title>Next</title><iframe src="inner.html"></iframe>',
    'app/pages/inner.html': '<img src="../img/green.svg">',
  };
  const page = await stage.open();
  const result = await page.evaluate(
    async ([files, font]) => {
      ui.files.register(files);
      ui.files.register('app/icons.woff2', Uint8Array.from(font as number[]));
      const view = await show({ url: '/app/main menu.html' });
      await until(() => view.log.message.length || view.log.error.length);
      const colors: number[][] = [];
      for (let i = 0; i < 5; i++) colors.push(await colorAt(view, 10 + 20 * i, 10));
      const fonts = (await view.document.fonts.load('9px Icons')).length;
      await navigated(view, () => click(view, 'a'));
      const inner = view.document.querySelector('iframe').contentDocument.images[0].naturalWidth;
      return { colors, fonts, inner, ...view.log, load: view.document.location.pathname, error: errorsOf(view) };
    },
    [files, [...font]],
  );
  const green = [0, 255, 0];
  expect(result).toEqual({
    colors: [[255, 0, 0], green, [0, 0, 255], green, green],
    fonts: 1,
    inner: 20,
    message: [['main', 'net', 'lazy', 'lazy', 'lazy', [1], '[1]', 404]],
    load: '/app/pages/next.html',
    title: ['Next'],
    console: [],
    error: [],
  });
});

test('HTML gives the same picture however it was saved, from the network and from the files', async () => {
  const body = '<h1 style="font-size:20px">Café €5</h1>\n<pre>\n“a”\nb</pre>';
  const clean = `<!doctype html>\n<html><meta charset="utf-8"><body>${body}</body></html>`;
  const cp1252 = (text: string) =>
    Buffer.from(text.replace('€', '\x80').replace('“', '\x93').replace('”', '\x94'), 'latin1');
  const variants: Record<string, Buffer> = {
    clean: Buffer.from(clean),
    mark: Buffer.from(`\ufeff${clean}`),
    utf16: Buffer.from(`\ufeff${clean}`, 'utf16le'),
    legacy: cp1252(clean.replace('utf-8', 'windows-1252')),
    undeclared: Buffer.from(clean.replace('<meta charset="utf-8">', '')),
    crlf: Buffer.from(clean.replaceAll('\n', '\r\n')),
    upper: Buffer.from(clean.replace(/<\/?!?\w+/g, (tag) => tag.toUpperCase())),
    'a náme': Buffer.from(clean),
    fragment: Buffer.from(body),
  };
  for (const name in variants)
    stage.browser.routes[`/net/${name}.html`] = serve(variants[name], 'text/html; charset=utf-8');
  const page = await stage.open();
  const different = await page.evaluate(
    async (variants) => {
      const view = await show({ url: '/net/clean.html' });
      const picture = async () => String((await view.snapshot()).toRGBA());
      const expected = await picture();
      const different: string[] = [];
      const check = async (url: string) =>
        void (await view.loadURL(url), (await picture()) === expected || different.push(url));
      for (const [name] of variants) await check(`/net/${name}.html`);
      for (const [name, bytes] of variants) {
        ui.files.register(`${name}.html`, Uint8Array.from(bytes as number[]));
        await check(`${name}.html`);
      }
      return different;
    },
    Object.entries(variants).map(([name, bytes]) => [name, [...bytes]]),
  );
  // From a server, a page without a doctype is in quirks mode, as it is in a tab. There a first heading loses its margin.
  expect(different).toEqual(['/net/fragment.html']);
});
