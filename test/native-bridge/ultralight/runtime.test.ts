/** What only the Ultralight backend does: its services, its two render paths and its faults. */
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GPUDriver, StreamEncoder, type DrawSink, type Page } from '../../../src/index.js';
import { assertSamePicture } from '../../support/picture.js';
import { startServer } from '../../support/server.js';
import { createTestGL } from '../../support/ultralight.js';
import { NOT_READ, readEveryWay } from './read-every-way.js';
import { at, BLUE, GREEN, RED } from '../../view/suite-kit.js';
import { useUltralight } from './world.js';

const userStylesheet = '.from-user-sheet { background: blue }';
const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
const root = join(folder, 'root');
const { cleanups, startBackend, start } = useUltralight({ userStylesheet });

beforeAll(() => {
  mkdirSync(join(root, 'mes pages'), { recursive: true });
  writeFileSync(join(folder, 'secret.txt'), 'secret');
  writeFileSync(join(folder, 'outside.html'), '<body style="background:blue">');
  writeFileSync(join(root, 'inside.txt'), 'inside');
  writeFileSync(join(root, 'mes pages/été.html'.normalize('NFD')), Buffer.from('<p>Caf\xe9</p>', 'latin1'));
  symlinkSync(join(folder, 'secret.txt'), join(root, 'link.txt'));
  symlinkSync(folder, join(root, 'up'));
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('the root folder', () => {
  test('serves its files by relative and by absolute URL, in any encoding', async () => {
    const kit = await start({ root });
    for (const url of ['mes pages/été.html', pathToFileURL(join(root, 'mes pages/été.html'))]) {
      const view = await kit.open({ url });
      expect(await view.evaluate('[document.body.textContent, document.compatMode]')).toEqual(['Café', 'CSS1Compat']);
      expect(view.events.console[0].text).toMatch(/windows-1252/);
    }
  });

  test('lets no path leave it', async () => {
    const kit = await start({ root });
    const view = await kit.open('');
    const paths = [
      'inside.txt',
      '../secret.txt',
      '..%2fsecret.txt',
      '..%5csecret.txt',
      'link.txt',
      'up/secret.txt',
      `file://${folder}/secret.txt`,
      '.ultralight/..%2f..%2f..%2fpackage.json',
    ];
    const texts = await view.evaluate(
      `Promise.all(${JSON.stringify(paths)}.map((path) => fetch(path).then((r) => r.text(), () => null)))`,
    );
    expect(texts).toEqual(['inside', ...paths.slice(1).map(() => null)]);
    await expect(view.loadURL(pathToFileURL(join(folder, 'outside.html')))).rejects.toThrow(
      /outside\.html was not found/,
    );
  });

  test.each([undefined, true, false])(
    'is not left by a request, a frame or a worker (isolated: %s)',
    async (isolated) => {
      const secret = `${pathToFileURL(join(folder, 'secret.txt'))}`;
      const site = await startServer({ '/away': (_, response) => response.writeHead(302, { location: secret }).end() });
      cleanups.push(site.close);
      const view = await (await start({ root, isolated })).open('');
      // A `file:` page is held only by our script, which a fresh frame and a redirect get round.
      const isHeld = isolated !== false;
      const inside = await view.evaluate(readEveryWay('inside.txt'));
      expect(Object.values(inside)).toEqual([isHeld ? 'inside' : '', 'inside', 'inside', 'inside', 'inside']);
      for (const url of [
        secret,
        secret.replace('file://', 'FILE://localhost'),
        ...(isHeld ? [`${site.origin}/away`] : []),
      ]) {
        expect(await view.evaluate(readEveryWay(url, isHeld)), url).toEqual(NOT_READ);
      }
    },
  );

  test('is not widened by the address that a page is loaded from again', async () => {
    const kit = await start({ root: undefined, scriptTimeout: 1000 });
    const view = await kit.open(`<script>history.replaceState(null, '', '${folder}/outside.html')</script>`);
    await kit.failure(view.evaluate('for (;;);'));
    await kit.until(() => view.events.error.length + view.events.load.length === 3);
    expect(view.events.error.map(({ code }) => code)).toEqual(['endless-script', 'load-failed']);
    const other = await kit.open('');
    expect(await other.evaluate(`fetch('${folder}/secret.txt').then((r) => r.text(), () => null)`)).toBe(null);
  });

  test('may be named as file:/// by its pages, and the same letters in their text stay', async () => {
    const kit = await start({ root });
    kit.ui.files.register({
      'a.css': '@import "file:///b.css";',
      'b.css': 'body { background: url(file:///red.svg) }',
      'red.svg':
        '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"><path d="M0 0H7V7H0z" fill="red"/></svg>',
      'a.js': 'import { word } from "file:///b.js"; window.word = word;',
      'b.js': 'export const word = "file:///as-text"',
      'next.html': '<title>Next</title>',
    });
    const view = await kit.open(
      `<link rel=stylesheet href=file:///a.css><script type="module" src="file:///a.js"></script><a href='file:///next.html'>"file:///x"</a>`,
    );
    const seen = await view.evaluate(`
      const image = new Promise((done) => Object.assign(document.body.appendChild(new Image()), { onload: (e) => done(e.target.naturalWidth) }).src = ['file:', '', '', 'red.svg'].join('/'));
      Promise.all([word, document.links[0].text, fetch('file:///inside.txt').then((r) => r.text()), image])`);
    expect(seen).toEqual(['file:///as-text', '"file:///x"', 'inside', 7]);
    expect([await kit.look(view, [150, 99]), view.events.error]).toEqual([[[200, 150], RED], []]);
    await view.evaluate('document.links[0].click()');
    await kit.until(() => view.events.load.at(-1).url === 'file:///next.html');
  });

  test("comes after the virtual files and the app's `readFile`", async () => {
    const files = { '/made up.html': '<p>Made</p>', '/own.txt': 'handler', '/bytes.bin': Uint8Array.of(65) };
    const kit = await start({
      root,
      readFile: async (path) => (path === '/bad.html' ? Promise.reject(new Error('No pack.')) : files[path]),
    });
    kit.ui.files.register('own.txt', 'virtual');
    const view = await kit.open({ url: 'made up.html' });
    const texts = "Promise.all(['own.txt', 'bytes.bin', 'inside.txt'].map(async (path) => (await fetch(path)).text()))";
    expect(await view.evaluate(texts)).toEqual(['virtual', 'A', 'inside']);
    await expect(view.loadURL('bad.html')).rejects.toThrow('No pack.');
  });

  test('when none is given, takes in the folder of a file that the app loads', async () => {
    const kit = await start({ root: undefined });
    const view = await kit.open({ url: pathToFileURL(join(folder, 'outside.html')) });
    expect(await kit.look(view, [9, 9])).toEqual([[200, 150], BLUE]);
  });

  test.each([undefined, false])('gives a file that was edited to the next load (isolated: %s)', async (isolated) => {
    const kit = await start({ root, isolated });
    const view = await kit.open('');
    for (const word of ['first', 'the second']) {
      writeFileSync(join(root, 'word.js'), `var word = '${word}'`);
      await view.loadHTML('<script src="word.js"></script>');
      expect(await view.evaluate('word')).toBe(word);
    }
    expect(view.events.error).toEqual([]);
  });
});

describe('services', () => {
  test('the user style sheet, fonts and logger', async () => {
    const log: string[] = [];
    const kit = await start({
      fonts: { standard: 'monospace' },
      logger: (level, text) => log.push(`${level} ${text}`),
    });
    const view = await kit.open(
      `<div class="from-user-sheet" ${at(0, 90, 20, 20)}></div><span id="a">iii</span><span id="b">WWW</span>`,
    );
    expect(await kit.look(view, [9, 99])).toEqual([[200, 150], BLUE]);
    expect(await view.evaluate('Math.abs(a.offsetWidth - b.offsetWidth)')).toBeLessThan(2);
    expect(log.join('\n')).toMatch(/^info .*Creating View/m);
  });

  test('the clipboard, both ways', async () => {
    const copied: string[] = [];
    const kit = await start({ clipboard: { read: async () => 'pâté 😀', write: (text) => copied.push(text) } });
    const view = await kit.open(`<input id="field" value="né" ${at(0, 0, 99, 30)}>`);
    kit.click(view, 9, 9);
    kit.press(view, 'axv', { ctrlKey: true });
    expect(await view.evaluate('field.value')).toBe('pâté 😀');
    expect(copied.at(-1)).toBe('né');
  });

  test('a second start shares the engine, and one with other options is refused', async () => {
    const kit = await start();
    await (await startBackend()).stop();
    expect(await (await kit.open('')).evaluate('1 + 1')).toBe(2);
    await expect(startBackend({ root })).rejects.toMatchObject({ code: 'already-running' });
    await expect(startBackend({ userStylesheet: '' })).rejects.toMatchObject({ code: 'config-fixed' });
  });
});

describe('the network', () => {
  test('reaches only the allow list, with sub-resources, redirects, sockets and synchronous requests', async () => {
    const [allowed, other] = await Promise.all([startServer(), startServer()]);
    cleanups.push(allowed.close, other.close);
    let reached = 0;
    other.routes['/x'] = (_, response) => (reached++, response.end());
    allowed.routes['/away'] = (_, response) => response.writeHead(302, { location: `${other.origin}/x` }).end();
    allowed.routes['/word'] = (_, response) => response.end('word');
    const log: string[] = [];
    const kit = await start({ allow: [allowed.origin], logger: (_, text) => log.push(text) });
    const view = await kit.open(
      `<img src="${other.origin}/x"><link rel="stylesheet" href="${allowed.origin}/away"><iframe src="${other.origin}/x"></iframe>`,
    );
    const answers = await view.evaluate(`
      const get = (url) => { try { const x = new XMLHttpRequest(); x.open('GET', url, false); x.send(); return x.responseText } catch { return 'refused' } };
      const socket = new Promise((done) => (new WebSocket('${other.origin.replace('http', 'ws')}/x').onclose = () => done('closed')));
      Promise.all([get('${allowed.origin}/word'), get('${other.origin}/x'), fetch('${allowed.origin}/away').catch(() => 'refused'), socket])`);
    expect(answers).toEqual(['word', 'refused', 'refused', 'closed']);
    expect(view.events.error.map(({ code }) => code)).toContain('not-allowed');
    await expect(view.loadURL(`${other.origin}/x`)).rejects.toMatchObject({ code: 'not-allowed' });
    await expect(view.loadURL(`${allowed.origin}/away`)).rejects.toThrow(/allow list/);
    expect(reached).toBe(0);
    expect(log.join()).toContain(`${other.origin.slice(7)} was refused`);
  });

  test('names a server that is down, a download and a URL that is none', async () => {
    const [gone, site] = await Promise.all([startServer(), startServer()]);
    gone.close();
    cleanups.push(site.close);
    site.routes['/file.zip'] = (_, response) =>
      response.writeHead(200, { 'content-type': 'application/zip' }).end('PK');
    const kit = await start();
    const view = await kit.open('');
    await expect(view.loadURL(gone.origin)).rejects.toThrow(/could not connect/);
    await expect(view.loadURL(`${site.origin}/file.zip`)).rejects.toThrow(/no page to show/);
    await expect(view.loadURL('javascript:1')).rejects.toMatchObject({ code: 'bad-url' });
    await expect(view.loadURL('http://')).rejects.toMatchObject({ code: 'bad-url' });
  });
});

describe('faults', () => {
  test('an endless script is stopped and its page reloaded, while frames and other views go on', async () => {
    const kit = await start({ scriptTimeout: 400 });
    const [stuck, other] = await Promise.all([
      kit.open('<script>var n = 0</script>'),
      kit.open('<script>var n = 7</script>'),
    ]);
    let frames = 0;
    const stopped = kit.failure(stuck.evaluate('n = 1; for (;;);'));
    await kit.until(() => (frames += Number(!stuck.events.error.length)) && stuck.events.load.length === 2);
    expect(frames).toBeGreaterThan(1);
    expect([(await stopped).code, ...stuck.events.error.map(({ code }) => code)]).toEqual([
      'endless-script',
      'endless-script',
    ]);
    expect([await stuck.evaluate('n'), await other.evaluate('n'), other.events.error]).toEqual([0, 7, []]);
  });

  test('a page that always hangs is given up on', async () => {
    const kit = await start({ scriptTimeout: 100 });
    await expect(kit.open('<script>for (;;);</script>')).rejects.toThrow(/keeps happening/);
  });

  test('says what it cannot do', async () => {
    const kit = await start();
    await expect((await kit.open({ html: '', scripts: false })).evaluate('1')).rejects.toMatchObject({
      code: 'no-scripts',
    });
    await expect(kit.open({ element: {}, width: 9, height: 9 })).rejects.toThrow(/dom backend/);
    const depths = await Promise.all([510, 511].map((depth) => kit.open('<div>'.repeat(depth))));
    expect(depths.map((view) => view.events.error[0]?.code)).toEqual([undefined, 'too-deep']);
    const waiting = kit.failure(depths[0].evaluate('location.href = "about:blank"; new Promise(() => {})'));
    expect((await waiting).code).toBe('navigated');
  });

  test('a page opens no window, and no Content-Security-Policy cuts it off', async () => {
    const kit = await start();
    const view = await kit.open(
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'"><a href="about:blank" target="_blank">link</a>`,
    );
    kit.click(view, 15, 15);
    expect(await view.evaluate('holopane.postMessage(1); [open("about:blank"), document.links.length]')).toEqual([
      null,
      1,
    ]);
    expect(view.events.message).toEqual([1]);
  });

  test('stopping ends its views with an error, and leaves their picture', async () => {
    const kit = await start();
    const view = await kit.open('<body style="background:red">');
    const waiting = kit.failure(view.evaluate('new Promise(() => {})'));
    await kit.backend.stop();
    kit.click(view, 1, 1);
    expect([(await waiting).code, view.events.error[0].code]).toEqual(['stopped', 'stopped']);
    expect(await kit.look(view, [9, 9])).toEqual([[200, 150], RED]);
    await expect(kit.open('')).rejects.toMatchObject({ code: 'stopped' });
  });
});

describe.each([true, false])('accelerated: %s', (accelerated) => {
  const settings = {
    width: 251,
    height: 200,
    deviceScale: 1,
    transparent: false,
    background: 'white',
    scripts: true,
    accelerated,
  };
  const LAYERS = `<p id="n">Text</p><div ${at(20, 50, 90, 50, 'background:teal;border-radius:20px;box-shadow:0 0 12px red')}></div>
    <div ${at(130, 50, 90, 50, 'background:gold;will-change:transform;filter:drop-shadow(5px 5px 3px blue)')}>Layer</div>
    <svg ${at(20, 120, 60, 60)}><path d="M0 0L60 20L20 60z" fill="purple"/></svg><canvas id="c" ${at(130, 120, 60, 60)}></canvas>
    <script>const paint = () => c.getContext('2d').fillRect(0, 0, 200, 100); paint(); c.addEventListener('contextrestored', paint)</script>`;

  async function draw(page: Page) {
    do page.paint();
    while (await page.settled());
  }

  async function open(backend: Awaited<ReturnType<typeof startBackend>>, sink: DrawSink, html = LAYERS) {
    const connection = backend.connect(sink);
    const page = connection.createPage(settings, { emit() {} });
    await page.load({ html });
    await draw(page);
    return { connection, page };
  }

  function pictureOf(driver: GPUDriver, page: Page) {
    const { width, height, pixels } = driver.read(page.target!);
    return { width, height, data: pixels };
  }

  test('has no picture until its page has loaded', async () => {
    const page = (await startBackend()).connect(new StreamEncoder()).createPage(settings, { emit() {} });
    await draw(page);
    expect(page.target).toBe(null);
    await page.load({ html: '' });
    expect(page.target).toMatchObject({ width: 251, height: 200 });
  });

  test('sends little for a small change, and nothing when idle', async () => {
    const sink = new StreamEncoder();
    const { connection, page } = await open(await startBackend(), sink, '<p id="n">0</p>');
    sink.take();
    await page.evaluate('n.textContent = 7');
    await draw(page);
    expect(sink.take().length).toSatisfy((bytes: number) => bytes > 0 && bytes < 8000);
    for (let i = 0; i < 5; i++) {
      connection.tick(0);
      expect(await page.settled()).toBe(false);
    }
    expect([sink.take().length, page.needsPaint()]).toEqual([0, false]);
  });

  test('draws everything again for a sink that has lost its resources', async () => {
    const driver = new GPUDriver(await createTestGL());
    const { connection, page } = await open(await startBackend(), driver);
    await page.evaluate('n.textContent = "Changed"');
    await draw(page);
    const before = pictureOf(driver, page);
    driver.restore();
    connection.restore();
    await draw(page);
    assertSamePicture(`restored-${accelerated}`, before, pictureOf(driver, page));
  });

  test('serves a second sink that comes later, beside the first', async () => {
    const backend = await startBackend();
    const drivers = [new GPUDriver(await createTestGL()), new GPUDriver(await createTestGL())];
    const first = await open(backend, drivers[0]);
    const second = await open(backend, drivers[1]);
    await draw(first.page);
    assertSamePicture(
      `second-sink-${accelerated}`,
      pictureOf(drivers[0], first.page),
      pictureOf(drivers[1], second.page),
    );
  });

  test('keeps the rest of the picture through partial redraws', async () => {
    const kit = await start();
    const view = await kit.open({
      accelerated,
      width: 251,
      html: `<body style="background:green"><div id="box" ${at(0, 0, 9, 9, 'background:red')}></div>`,
    });
    for (const x of [100, 242]) {
      await view.evaluate(`box.style.left = '${x}px'`);
      expect(await kit.look(view, [4, 4], [x - 1, 4], [x, 4], [x + 8, 8], [x, 9])).toEqual([
        [251, 150],
        GREEN,
        GREEN,
        RED,
        RED,
        GREEN,
      ]);
    }
  });
});
