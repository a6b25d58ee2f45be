import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/base/limits.js';
import { ENGINES, useStage } from '../../dom/host/stage.js';

const stage = useStage({
  args: ['--js-flags=--max-old-space-size=384'],
  routes: {
    '/endless': (_, response) => {
      const part = Buffer.alloc(2 ** 20, 'a');
      const pour = () => void (response.write(part) && pour());
      response.writeHead(200, { 'content-type': 'text/html' }).on('drain', pour);
      pour();
    },
  },
});

describe.each(ENGINES)('in %s, under a memory cap', (engine) => {
  test('what is past a limit is refused', async () => {
    const page = await stage.open(engine);
    const failures = await page.evaluate(async () => {
      const attempt = (action: () => unknown) => failureOf((async () => action())());
      const view = await show({ html: '' });
      const grow = async (source: string, paints = true) => {
        const growing = await show({ html: '<div id="box"></div>' });
        growing.document.defaultView.eval(source);
        if (paints) step();
        await until(() => growing.log.error.length);
        return errorsOf(growing).join();
      };
      const nest =
        'let top = box.cloneNode(); for (let i = 0; i < 5000; i++) { const up = box.cloneNode(); up.append(top); top = up }';
      return [
        await attempt(() => show({ html: '', width: 1e6 })),
        await attempt(() => show({ html: '<i></i>'.repeat(5e6) })),
        await attempt(() => show({ html: '<div>'.repeat(5e6) })),
        await attempt(() => show({ url: '/endless' })),
        await attempt(() =>
          show({
            html: '<body><script>for (let i = 0; i < 21e4; i++) document.body.append(document.createElement("i"))</script>',
          }),
        ),
        await grow(`box.innerHTML = '<i></i>'.repeat(21e4)`),
        await grow(`${nest} box.append(top)`),
        await grow(`${nest} box.attachShadow({ mode: 'closed' }).append(top)`, false),
        await attempt(() => view.postMessage(new ArrayBuffer(2 ** 27))),
        await attempt(() => view.evaluate('holopane.postMessage("a".repeat(2 ** 27))')),
        await attempt(() => view.loadHTML('<p>still works')),
      ];
    });
    expect(failures[0]).toMatch(/1000000/);
    expect(failures.slice(1).map((failure) => failure.split(':')[0])).toEqual([
      'too-many-elements',
      'too-deep',
      'html-too-large',
      'too-many-elements',
      'too-many-elements',
      'too-deep',
      'too-deep',
      'message-too-large',
      'message-too-large',
      'no failure',
    ]);
  });

  test('the deepest nesting allowed and 50,000 elements work, also when replaced again and again', async () => {
    const page = await stage.open(engine);
    const result = await page.evaluate(async (depth) => {
      const view = await show({
        html: `<body style="margin:0"><script>let inner = document.body;
          for (let i = 0; i < ${depth}; i++) inner = inner.appendChild(document.createElement('div'));
          inner.style = 'height:50px;background:#f00'; inner.onclick = () => inner.style.background = '#0f0'</script>`,
      });
      const colors = [await colorAt(view, 5, 5)];
      click(view, 'div');
      colors.push(await colorAt(view, 5, 5));
      await view.loadHTML(
        `<style>p { margin: 0; height: 20px } p:last-child { background: #00f }</style>${'<p><b>row</b></p>'.repeat(25_000)}`,
      );
      await view.evaluate('scrollTo(0, 1e6)');
      colors.push(await colorAt(view, 100, 80));
      await view.loadHTML('<div hidden></div>');
      for (let i = 0; i < 5; i++)
        await view.evaluate(`void (document.querySelector('div').innerHTML = '<i></i>'.repeat(5e4))`);
      return [...colors, errorsOf(view)];
    }, LIMITS.depth - 2);
    expect(result).toEqual([[255, 0, 0], [0, 255, 0], [0, 0, 255], []]);
  });
});
