import { afterAll, expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';

const browser = await startBrowser();
afterAll(() => browser.close());

test('the fallback reads nothing in the frame that asks for it, and then only what rules can have set', async () => {
  const page = await browser.open('/test/dom/paint/work.page.ts');
  const { inFrame, later, statuses } = await page.evaluate(async () => {
    const view = await createView({
      width: 300,
      height: 300,
      html: `<style>b { color: teal }</style><div style="text-emphasis:dot">${'<b>x</b>'.repeat(100)}</div>`,
    });
    const { prototype } = view.document.defaultView.CSSStyleDeclaration;
    let reads = 0;
    for (const owner of [prototype, CSSStyleDeclaration.prototype])
      owner.getPropertyValue = new Proxy(owner.getPropertyValue, {
        apply: (...call) => (reads++, Reflect.apply(...call)),
      });
    await new Promise((done) => setTimeout(done, 10));
    view.document.querySelector('b').firstChild.data = 'y';
    ui.update();
    for (let i = 0; i < 2000; i++) await Promise.resolve();
    const inFrame = reads;
    await view.snapshot();
    return { inFrame, later: reads - inFrame, statuses: view.diagnose().map(({ status }) => status) };
  });
  expect(statuses).toEqual(['fallback']);
  expect(inFrame).toBeLessThan(150);
  expect(later).toBeGreaterThan(300);
  expect(later).toBeLessThan(100 * 20);
});

const PAGE = `<!doctype html><link rel=stylesheet href=/policy.css><svg width=20 height=20>
  <use href="/test/dom/paint/pages/sprites.svg#house" fill="#00f" /></svg><div></div>`;
const STYLE = `body { margin: 0; display: flex; color: #f00 }
  div { width: 20px; background: currentColor; border-radius: 8px; corner-shape: notch }`;

test.each([
  ["require-trusted-types-for 'script'", 'fallback', /corner-shape/],
  ["default-src 'self'; img-src 'self' data:", 'fallback', /corner-shape/],
  ["default-src 'self'", 'not-drawn', /corner-shape.*img-src data:/],
])('under %s, a sprite file shows, and a box that needs the fallback shows as %s', async (policy, status, reason) => {
  const serve = (type: string, body: string) => (_, response) =>
    void response.writeHead(200, { 'content-type': type, 'content-security-policy': policy }).end(body);
  Object.assign(browser.routes, {
    '/host.html': serve('text/html', '<!doctype html><script type=module src=/host.js></script>'),
    '/host.js': serve(
      'text/javascript',
      'import * as all from "/test/dom/paint/view.page.ts"; Object.assign(window, all)',
    ),
    '/policy.html': serve('text/html', PAGE),
    '/policy.css': serve('text/css', STYLE),
  });
  const page = await browser.open('/host.html');
  const { icon, box, diagnoses } = await page.evaluate(async () => {
    const view = await createView({ url: '/policy.html', width: 40, height: 20 });
    const pixels = (await view.snapshot()).toRGBA();
    const at = (x, y) => [...pixels.subarray(4 * (40 * y + x), 4 * (40 * y + x) + 3)];
    return {
      icon: at(10, 8),
      box: at(30, 10),
      diagnoses: view.diagnose().map(({ status, reason }) => ({ status, reason })),
    };
  });
  await page.close();
  expect({ icon, box }).toEqual({ icon: [0, 0, 255], box: [255, 0, 0] });
  expect(diagnoses).toEqual([{ status, reason: expect.stringMatching(reason) }]);
});
