/** Hosts with a strict Content-Security-Policy. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { serve } from './stage.js';

const SELF = "default-src 'self'";
const TRUSTED = "require-trusted-types-for 'script'";
const CARD =
  '<link rel="stylesheet" href="/card.css"><button id="go"></button><input value="ore"><p>Dock<script src="/card.js"></script>';

let browser: Awaited<ReturnType<typeof startBrowser>>;
beforeAll(async () => {
  const routes = {
    '/card.html': serve(`<!doctype html>${CARD}`),
    '/card.js': serve("go.onclick = () => go.classList.add('on')", 'text/javascript'),
    '/card.css': serve(
      'body { margin: 0 } #go { width: 40px; height: 40px; border: 0; background: #f00 } #go.on { background: #0f0 } p::before { content: "1 " }',
      'text/css',
    ),
  };
  browser = await startBrowser({ routes });
});
afterAll(() => browser.close());

/** The module is in the page itself, since the policy refuses what the test would evaluate from a string. */
async function openHost(policy: string) {
  browser.routes['/globals.js'] = serve(
    "import * as all from '/test/dom/host/three.page.ts'; Object.assign(window, all)",
    'text/javascript',
  );
  browser.routes['/host'] = (_, response) =>
    void response
      .writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy })
      .end(
        '<!doctype html><link rel="stylesheet" href="/card.css"><body><script type="module" src="/globals.js"></script>',
      );
  return browser.open('/host');
}

test.each([SELF, TRUSTED, `${SELF}; ${TRUSTED}; trusted-types holopane`])(
  'every source works under %s',
  async (policy) => {
    const page = await openHost(policy);
    const results = await page.evaluate(async (html) => {
      const element = document.body.appendChild(document.createElement('div'));
      const button = element.appendChild(
        Object.assign(document.createElement('button'), { id: 'go', onclick: () => button.classList.add('on') }),
      );
      element.append(Object.assign(document.createElement('input'), { value: 'ore' }));
      document.body.style.setProperty('--ink', '#0f0');
      const sheet = new CSSStyleSheet();
      sheet.replaceSync('#go.on { background: none } #go.on.on { background: var(--ink) }');
      document.adoptedStyleSheets = [sheet];
      const results: unknown[] = [];
      for (const source of [{ url: '/card.html' }, { html }, { element }]) {
        const view = await show(source);
        const before = await colorAt(view, 20, 30);
        click(view, '#go');
        click(view, 'input');
        view.insertText('s');
        results.push([before, await colorAt(view, 20, 30), view.document.querySelector('input').value, errorsOf(view)]);
      }
      return results;
    }, CARD);
    expect(results).toEqual(Array(3).fill([[255, 0, 0], [0, 255, 0], 'ores', []]));
    await page.close();
  },
);

test('registered files and evaluate() work under Trusted Types', async () => {
  const page = await openHost(TRUSTED);
  const value = await page.evaluate(async () => {
    ui.files.register('/own/index.html', '<script src="a.js"></script><script type="module" src="b.js"></script>');
    ui.files.register('/own/a.js', 'var a = 1');
    ui.files.register('/own/b.js', 'import { c } from "./c.js"; window.b = c');
    ui.files.register('/own/c.js', 'export const c = 2');
    return (await show({ url: '/own/index.html' })).evaluate('a + b');
  });
  expect(value).toBe(3);
  await page.close();
});

test('what a policy refuses is reported with its directive', async () => {
  const strict = await openHost(SELF);
  const errors = await strict.evaluate(async () => {
    const view = await show({ html: '<style>p { color: red }</style><script>1</script>' });
    await until(() => view.log.error.length >= 2);
    // The debugger's own calls may use eval, and a timer is none of those.
    await new Promise((resume) => setTimeout(resume));
    return [...errorsOf(view).sort(), await failureOf(view.evaluate('1'))];
  });
  expect(errors).toEqual(
    ['script-src-elem', 'style-src-elem', 'unsafe-eval'].map((directive) =>
      expect.stringMatching(`^blocked-by-policy.*${directive}`),
    ),
  );
  await strict.close();
  for (const more of ['', SELF]) {
    const listing = await openHost(`${TRUSTED}; trusted-types other; ${more}`);
    expect(await listing.evaluate(() => failureOf(show({ html: 'text' })))).toMatch(
      /^blocked-by-policy.*holopane.*trusted-types/,
    );
    await listing.close();
  }
});
