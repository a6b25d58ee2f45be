import { describe, expect, test } from 'vitest';
import { corpusURL } from '../../support/corpus.js';
import { serve, useStage } from './stage.js';

const FIRST_SCRIPT = `<script>holopane.postMessage(location.pathname + location.search)</script>`;
const stage = useStage({
  routes: {
    '/site/a.html':
      serve(`<!doctype html>${FIRST_SCRIPT}<title>A</title><a href="b.html">b</a> <a id="down" href="#end">end</a>
      <form action="b.html"><input name="q" value="x y"></form><form action="echo" method="post"><input name="é" value="1"></form>
      <p id="end" style="margin-top:900px">end`),
    '/site/b.html': serve(`${FIRST_SCRIPT}<title>B</title>`),
    '/site/moved': (_, response) => void response.writeHead(302, { location: 'b.html?moved' }).end(),
    '/site/echo': (request, response) => void request.pipe(response.writeHead(200, { 'content-type': 'text/html' })),
    '/site/notes.txt': serve('<script>holopane.postMessage(1)</script>', 'text/plain'),
  },
});

describe('a page', () => {
  test('has its URL, its mode and `holopane` from its first script on, after every kind of navigation', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const entries = history.length;
      const view = await show({ url: '/site/a.html' });
      const modes = [view.document.compatMode];
      const run = (source: string) => navigated(view, () => view.evaluate(source));
      await navigated(view, () => click(view, 'a'));
      modes.push(view.document.compatMode);
      await run('history.back()');
      await run('location = "a.html?again"');
      await run('document.forms[0].submit()');
      await run('location.reload()');
      await run('requestAnimationFrame(() => location.replace("moved"))');
      await run('history.go(-1)');
      await run('document.forms[1].requestSubmit()');
      const posted = view.document.body.textContent;
      await view.loadHTML('<p>fragment');
      modes.push(view.document.compatMode);
      const frames = document.querySelectorAll('iframe[sandbox]').length;
      return {
        seen: view.log.message,
        modes,
        posted,
        frames,
        titles: view.log.title.slice(0, 3),
        added: history.length - entries,
      };
    });
    expect(result).toEqual({
      seen: [
        'a.html',
        'b.html',
        'a.html',
        'a.html?again',
        'b.html?q=x+y',
        'b.html?q=x+y',
        'b.html?moved',
        'a.html?again',
      ].map((path) => `/site/${path}`),
      modes: ['CSS1Compat', 'BackCompat', 'CSS1Compat'],
      posted: '%C3%A9=1',
      frames: 1,
      titles: ['A', 'B', 'A'],
      added: 0,
    });
  });

  test("keeps fragments and pushState in a history of its own, apart from the host's", async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const entries = history.length;
      const view = await show({ url: '/site/a.html' });
      const inner = view.document.defaultView;
      const events: string[] = [];
      inner.onpopstate = (event) => events.push(`${inner.location.search}${inner.location.hash} ${event.state}`);
      click(view, '#down');
      await until(() => inner.scrollY > 0 && view.document.querySelector(':target'));
      await view.evaluate('history.pushState(1, "", "?one"); history.pushState(2, "", "?two"); history.back()');
      await until(() => events.length === 2);
      const hashAtOnce = await view.evaluate('location.hash = "x", location.hash');
      await view.evaluate('history.go(-9)');
      return {
        events,
        hashAtOnce,
        length: inner.history.length,
        loads: view.log.load.length,
        added: history.length - entries,
      };
    });
    expect(result).toEqual({
      events: ['#end null', '?one 1', '?one#x null'],
      hashAtOnce: '#x',
      length: 4,
      loads: 1,
      added: 0,
    });
  });

  test('follows links, forms and scripts in a browser without the Navigation API', async () => {
    const page = await stage.open();
    await page.addInitScript('Object.defineProperty(window, "navigation", { value: undefined })');
    const result = await page.evaluate(async () => {
      const view = await show({ url: '/site/a.html' });
      const hasAPI = await view.evaluate('!!navigation');
      await navigated(view, () => click(view, 'a'));
      await navigated(view, () => view.evaluate('location.href = "/site/notes.txt"'));
      const text = view.document.body.textContent;
      await view.loadURL('/site/a.html');
      await navigated(view, () => view.document.forms[1].requestSubmit());
      return [hasAPI, view.log.message[1], text, view.document.body.textContent];
    });
    expect(result).toEqual([false, '/site/b.html', '<script>holopane.postMessage(1)</script>', '%C3%A9=1']);
  });

  test('made from a string is not replaced by the host app when its form submits', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const view = await show({ html: '<form><button name="go" value="1">Go</button></form>' });
      await navigated(view, () => click(view, 'button'));
      return [view.document.location.search, view.document.body.textContent];
    });
    expect(result).toEqual(['?go=1', 'Go']);
  });

  test('has only nodes of its own realm, though we saw them first', async () => {
    const page = await stage.open();
    const foreign = await page.evaluate(async () => {
      ui.files.register('a.css', '');
      const view = await show({ html: '<link rel="stylesheet" href="a.css"><p><b>a</b></p>' });
      await view.evaluate('void document.body.insertAdjacentHTML("beforeend", "<ul><li>b</ul>")');
      step();
      return view.evaluate(
        '[...document.querySelectorAll("*")].filter((node) => !(node instanceof HTMLElement)).length',
      );
    });
    expect(foreign).toBe(0);
  });

  test('evaluates, and reports its console with the place', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const view = create({ html: '<script>\nlet score = 3;\n  console.warn("%s!", "hi", { a: 1 })</script>' });
      const value = await view.evaluate('Promise.resolve([score])');
      const error = await view.evaluate('throw new RangeError("bad")').catch((thrown) => thrown);
      const endless = failureOf(view.evaluate('new Promise(() => {})'));
      await view.loadHTML('');
      return [
        value instanceof Array && value,
        error instanceof Error && String(error),
        view.log.console,
        await endless,
      ];
    });
    expect(result).toEqual([
      [3],
      'RangeError: bad',
      [{ level: 'warn', text: 'hi! {"a":1}', source: `${stage.browser.origin}/`, line: 3, column: 11 }],
      expect.stringMatching(/^page-closed/),
    ]);
  });

  test.each(['sbadmin-cards', 'adminlte-dashboard', 'jqueryui'])('%s ends up as when opened directly', async (name) => {
    const url = corpusURL(name);
    // An observer makes the browser add a `style` attribute sooner, so the order of attributes is left out.
    const describePage = `JSON.stringify([document.URL, document.compatMode, document.body.textContent,
      [...document.querySelectorAll('*')].map((element) => [element.localName, element.getBoundingClientRect(),
        element.getAttributeNames().sort().map((name) => [name, element.getAttribute(name)])])])`;
    const direct = await stage.browser.open(url);
    const page = await stage.open();
    await page.evaluate(() => ui.files.register({ 'other/a.js': '', 'other/a.css': '' }));
    const view = await page.evaluateHandle((url) => show({ url, width: 1024, height: 768 }), url);
    const isSame = async () =>
      (await direct.evaluate(describePage)) ===
      (await view.evaluate((view, source) => view.evaluate(source), describePage));
    await expect.poll(isSame, { timeout: 60_000 }).toBe(true);
    await direct.context().close();
  });
});

describe('the frame', () => {
  test("takes nothing from the host's styles, and does not disturb the host", async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      document.head.innerHTML = `<style>html { zoom: 1.5; color-scheme: dark } body { height: 3000px; transform: scale(2) }
        iframe { display: none !important; width: 5px !important; max-width: 10%; border: 9px solid; padding: 7px }</style>`;
      scrollTo(0, 500);
      const measure = () => [
        scrollX,
        scrollY,
        document.documentElement.scrollWidth,
        document.activeElement?.localName,
        document.elementFromPoint(5, 5)?.localName,
      ];
      const before = measure();
      const view = await show({ html: '<input autofocus style="margin:5000px">', width: 2000, height: 900 });
      await view.evaluate('document.querySelector("input").scrollIntoView(); document.querySelector("input").focus()');
      const inner = await view.evaluate(
        '[innerWidth, innerHeight, devicePixelRatio, matchMedia("(prefers-color-scheme: dark)").matches]',
      );
      return { before, after: measure(), inner };
    });
    expect(result.after).toEqual(result.before);
    expect(result.inner).toEqual([2000, 900, 1, false]);
  });

  test("autoplays a video that lies beyond the host's window", async () => {
    const page = await stage.open();
    const paused = await page.evaluate(async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
      const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm' });
      const parts: Blob[] = [];
      recorder.ondataavailable = ({ data }) => parts.push(data);
      recorder.start(50);
      await until(() => (canvas.getContext('2d')!.fillRect(0, 0, 9, 9), parts.filter(({ size }) => size).length > 4));
      await new Promise((stopped) => ((recorder.onstop = stopped), recorder.stop()));
      const src = URL.createObjectURL(new Blob(parts));
      const video = (flag: string) =>
        `<video src="${src}" muted loop preload="auto" ${flag} style="margin-left:1400px"></video>`;
      const view = await show({ html: video('autoplay') + video(''), width: 1500 });
      const videos = [...view.document.querySelectorAll('video')];
      await until(() => videos[0].played.length && videos[1].readyState >= 3);
      return videos.map(({ paused }) => paused);
    });
    expect(paused).toEqual([false, true]);
  });

  test('loads under a policy that forbids blob: frames', async () => {
    const page = await stage.open();
    const seen = await page.evaluate(async () => {
      document.head.innerHTML = `<meta http-equiv="Content-Security-Policy" content="frame-src 'self'">`;
      return (await show({ url: '/site/b.html' })).log.message;
    });
    expect(seen).toEqual(['/site/b.html']);
  });
});

describe('messages', () => {
  test('go both ways in order, as data, from before the page is ready', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const view = create({
        html: `<script>holopane.addEventListener('message', (e) => holopane.postMessage(e.data))</script>`,
      });
      const sent: unknown[] = ['</script>"\u2028`${parent.hit = 1}`', { list: [1, null] }, Uint8Array.of(0, 255)];
      for (const data of sent) view.postMessage(data);
      await view.ready;
      for (let i = 0; i < 500; i++) view.postMessage((sent[sent.length] = i));
      await until(() => view.log.message.length === sent.length);
      return { sent, received: view.log.message, isOwn: view.log.message[2] instanceof Uint8Array };
    });
    expect(result.received).toEqual(result.sent);
    expect(result.isOwn).toBe(true);
  });

  test('hand a transferred buffer over', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const view = create({
        html: `<script>holopane.onmessage = ({ data }) => {
          holopane.postMessage(data, [data]);
          holopane.postMessage([data instanceof ArrayBuffer, data.byteLength]);
        }</script>`,
      });
      const { buffer } = new Uint8Array(1000).fill(7);
      view.postMessage(buffer, [buffer]);
      const left = buffer.byteLength;
      await until(() => view.log.message.length === 2);
      return [left, new Uint8Array(view.log.message[0])[999], view.log.message[1]];
    });
    expect(result).toEqual([0, 7, [true, 0]]);
  });

  test('call exposed functions from the first script of each page', async () => {
    const page = await stage.open();
    const result = await page.evaluate(async () => {
      const html = `<script>holopane.host.twice(4).then(holopane.postMessage)</script>`;
      const view = create({ html });
      view.expose('twice', async (n) => 2 * n);
      view.expose('fail', () => JSON.parse('{'));
      await until(() => view.log.message.length);
      await view.loadHTML(html);
      return [
        await view.evaluate(`holopane.call('fail').catch((e) => [e instanceof Error, e.name])`),
        view.log.message,
      ];
    });
    expect(result).toEqual([
      [true, 'SyntaxError'],
      [8, 8],
    ]);
  });
});

test("a view can be used or disposed of before the backend's code has arrived", async () => {
  const page = await stage.open();
  const result = await page.evaluate(async () => {
    const { Holopane, options } = (window as any).again;
    const fresh = new Holopane(options);
    const [view, gone] = [1, 2].map(() => fresh.createView({ html: 'first', width: 10, height: 10 }));
    gone.dispose();
    view.resize(70, 30);
    view.focus();
    view.sendPointer({ type: 'move', x: 1, y: 1 });
    fresh.update();
    await view.loadHTML('second');
    return [
      await view.evaluate('[document.body.textContent, innerWidth, document.hasFocus()]'),
      document.querySelectorAll('iframe[sandbox]').length,
    ];
  });
  expect(result).toEqual([['second', 70, true], 1]);
});
