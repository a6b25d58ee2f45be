import { describe, expect, test } from 'vitest';
import { ENGINES, serve, useStage } from '../../dom/host/stage.js';

const stage = useStage({
  routes: {
    '/hang': () => {},
    '/trickle': (_, response) => void response.writeHead(200, { 'content-type': 'text/html' }).write('<p>'),
    '/away': (_, response) => void response.writeHead(302, { location: `${elsewhere()}/next` }).end(),
    '/next': serve('<body style="background:#00f">'),
    '/garbage': serve('neither an image nor a font', 'application/octet-stream'),
  },
});
const elsewhere = () => stage.browser.origin.replace('127.0.0.1', 'localhost');
const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

describe.each(ENGINES)('in %s', (engine) => {
  test('each fault of a page gives an event that names it, and the other views go on', async () => {
    const page = await stage.open(engine);
    const result = await page.evaluate(async (elsewhere) => {
      const bystander = await show({ html: '<body style="background:#f00">' });
      const faults = async (options: object, count = 1) => {
        const view = create(options);
        const isReady = (await failureOf(view.ready)) === 'no failure';
        await until(() => (step(), view.log.error.length >= count));
        return [isReady, ...errorsOf(view).sort()];
      };
      const results = await Promise.all([
        faults(
          {
            html: '<script>throw new TypeError("on purpose")</script><script>Promise.reject("also on purpose")</script>',
          },
          2,
        ),
        faults({ url: '/missing.html' }),
        faults({ url: '/hang', loadTimeout: 200 }),
        faults({ url: '/trickle', loadTimeout: 200 }),
        faults({ html: '<img src="/hang">', loadTimeout: 4000 }),
        faults({ html: '<img src="/garbage">' }),
        faults({
          html: '<style>@font-face { font-family: Broken; src: url(/garbage) }</style><p style="font-family:Broken">a',
        }),
        faults({ url: '/away' }),
        faults({ html: `<script>location.href = '${elsewhere}/next'</script>` }),
        faults({ html: '<script>onload = () => setTimeout(() => location.href = "/missing.html")</script>' }),
      ]);
      bystander.document.body.style.background = '#0f0';
      step();
      return { results, bystander: await colorAt(bystander, 5, 5) };
    }, elsewhere());
    expect(result.results).toEqual([
      [true, ...matching(/page-error.*TypeError: on purpose/, /page-error.*also on purpose/)],
      [false, ...matching(/load-failed.*missing.html.*404/)],
      [false, ...matching(/load-timeout.*\/hang/)],
      [false, ...matching(/load-timeout.*\/trickle/)],
      [false, ...matching(/load-timeout/)],
      [true, ...matching(/resource-failed.*<img> \/garbage/)],
      [true, ...matching(/resource-failed.*font Broken/)],
      [false, ...matching(/load-failed.*redirects to another origin/)],
      [true, ...matching(/cross-origin.*localhost.*ultralight/)],
      [true, ...matching(/load-failed.*404/)],
    ]);
    expect(result.bystander).toEqual([0, 255, 0]);
  });

  test('a cross-origin URL is refused with the cause and the remedy', async () => {
    const page = await stage.open(engine);
    const failure = await page.evaluate((url) => failureOf((async () => show({ url }))()), `${elsewhere()}/next`);
    expect(failure).toMatch(/^cross-origin: .*localhost.*is cross-origin.*own origin.*ultralight/);
  });

  test('a page that navigates itself is followed, and a view lives on after a failed load', async () => {
    const page = await stage.open(engine);
    const result = await page.evaluate(async () => {
      const view = await show({ html: '<script>location.replace("/next")</script>' });
      const followed = await colorAt(view, 5, 5);
      await view.loadHTML('<script>holopane.onmessage = (e) => holopane.postMessage(e.data)</script>');
      await failureOf(view.loadURL('/missing.html'));
      view.postMessage('still here');
      await until(() => view.log.message.length);
      await view.loadHTML('<meta http-equiv="refresh" content="0;url=/next">');
      await until(() => view.log.load.at(-1).url.endsWith('/next'));
      return [followed, await colorAt(view, 5, 5), view.log.message];
    });
    expect(result).toEqual([[0, 0, 255], [0, 0, 255], ['still here']]);
  });
});
