import { describe, expect, test } from 'vitest';
import { ENGINES, serve, useStage } from '../../dom/host/stage.js';

const mark = (route: string) => `top.ran.add('${route}')`;
const ROUTES = [
  'inline',
  'external',
  'module',
  'onload',
  'onerror',
  'onclick',
  'link',
  'form',
  'srcdoc',
  'frame',
  'frame-url',
  'svg',
  'svg-onload',
  'svg-frame',
  'object',
  'embed',
  'added',
];
const SCRIPTED = `<body onload="${mark('onload')}"><a href="javascript:void ${mark('link')}">link</a> <button onclick="${mark('onclick')}">button</button>
  <form action="javascript:void ${mark('form')}"></form><img src="data:," onerror="${mark('onerror')}">
  <script>${mark('inline')}</script><script src="/script.js"></script><script type="module">${mark('module')}</script>
  <iframe srcdoc="<script>${mark('srcdoc')}</script>"></iframe><iframe src="/frame.html" sandbox="allow-scripts allow-same-origin"></iframe>
  <iframe src="javascript:void ${mark('frame-url')}"></iframe><svg onload="${mark('svg-onload')}"><script>${mark('svg')}</script></svg>
  <iframe src="/a.svg#svg-frame"></iframe><object data="/a.svg#object"></object><embed src="/a.svg#embed">`;

const FILES = [
  ['/script.js', mark('external'), 'text/javascript'],
  ['/frame.html', `<script>${mark('frame')}</script>`, 'text/html'],
  [
    '/a.svg',
    '<svg xmlns="http://www.w3.org/2000/svg"><script>top.ran.add(location.hash.slice(1))</script></svg>',
    'image/svg+xml',
  ],
];
const routes = { '/scripted.html': serve(SCRIPTED), '/next': serve('<title>Next</title>') };
for (const [path, body, type] of FILES) {
  routes[path] = serve(body, type);
  routes[`/open${path}`] = serve(body.replace('top.ran', 'top.ranOpen'), type);
}
const stage = useStage({ routes });

describe.each(ENGINES)('in %s', (engine) => {
  test('`scripts: false` closes every route that is open without it', async () => {
    const page = await stage.open(engine);
    const result = await page.evaluate(
      async ([html, count, added]) => {
        const ran = ((window as any).ran = new Set());
        const provoke = async (view) => {
          click(view, 'button');
          click(view, 'a');
          await new Promise((resume) => setTimeout(resume));
          view.document.forms[0].requestSubmit();
          view.document.body.append(Object.assign(view.document.createElement('script'), { textContent: added }));
          step();
          await view.evaluate('0');
        };
        const safe = await show({ html, scripts: false });
        await provoke(safe);
        await safe.loadHTML('<a href="/scripted.html">on</a>');
        await navigated(safe, () => click(safe, 'a'));
        await provoke(safe);
        // By the time that the same page has run everything elsewhere, this one would have too.
        const open = ((window as any).ranOpen = new Set());
        const control = await show({
          html: (html as string).replaceAll('top.ran', 'top.ranOpen').replace(/"(\/[\w.]+)/g, '"/open$1'),
        });
        added = (added as string).replace('ran', 'ranOpen');
        await provoke(control);
        await until(() => open.size === count);
        return [[...ran], [...open].sort()];
      },
      [SCRIPTED, ROUTES.length, mark('added')],
    );
    expect(result).toEqual([[], ROUTES.toSorted()]);
  });

  test('forms and scrolling work without scripts', async () => {
    const page = await stage.open(engine);
    const result = await page.evaluate(async () => {
      const view = await show({
        scripts: false,
        html: '<form action="/next"><input name="a" size="3"><input type="checkbox" name="b"><button>Go</button></form><p style="height:900px">',
      });
      view.focus();
      click(view, 'input');
      view.insertText('hi');
      click(view, '[name=b]');
      const { scrollingElement } = view.document;
      view.sendWheel({ x: 50, y: 70, deltaY: 5 });
      await until(() => (step(), scrollingElement.scrollTop === 5));
      await navigated(view, () => click(view, 'button'));
      return view.document.location.search;
    });
    expect(result).toBe('?a=hi&b=on');
  });

  test('a view neither navigates the host nor opens a window, unless it is allowed to', async () => {
    const page = await stage.open(engine);
    const html = `<a id="top" href="/next" target="_top">top</a> <a id="blank" href="/next" target="_blank">blank</a>
      <form action="/next" target="_blank"></form><iframe srcdoc="<a href=/next target=_top></a><a href=/next target=_blank></a>"></iframe>`;
    const result = await page.evaluate(async (html) => {
      const view = await show({ html });
      click(view, '#blank');
      const thrown =
        await view.evaluate(`open('/next'); document.forms[0].submit(); frames[0].open('/next'); alert('blocked');
        for (const link of frames[0].document.links) link.click();
        ['top', 'parent'].map((name) => { try { window[name].location = '/next' } catch (error) { return error.name } })`);
      await navigated(view, () => click(view, '#top'));
      return [thrown, errorsOf(view), view.document.title, location.pathname];
    }, html);
    const blocked = expect.stringMatching(/^popup-blocked.*allowPopups/);
    expect(result).toEqual([['SecurityError', 'SecurityError'], [blocked, blocked], 'Next', '/']);
    expect(page.context().pages()).toHaveLength(1);

    const allowed = await page.evaluateHandle(
      (html) => show({ html, allowPopups: true, allowHostNavigation: true }),
      html,
    );
    await Promise.all([page.context().waitForEvent('page'), allowed.evaluate((view) => click(view, '#blank'))]);
    await Promise.all([page.waitForURL('**/next'), allowed.evaluate((view) => click(view, '#top'))]);
  });
});
