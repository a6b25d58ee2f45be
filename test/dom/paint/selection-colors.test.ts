import { afterAll, test } from 'vitest';
import { assertSamePicture, decodePNG } from '../../support/picture.js';
import { startBrowser } from '../../support/browser.js';
import { toPicture } from './compare.js';

const browser = await startBrowser();
const [host, plain] = await Promise.all([
  browser.open('/test/dom/paint/view.page.ts'),
  browser.open('/', { viewport: { width: 200, height: 50 } }),
]);
afterAll(() => browser.close());

test.each([
  '',
  '.other::selection { background: red }',
  // As CodeMirror writes it, which draws a selection of its own.
  '.line ::selection, .line::selection { background-color: transparent !important }',
  '::selection { color: red }',
  '.line::selection { background: rgb(255 200 0 / 50%) }',
])('selected text has the colours of a tab under "%s"', async (css) => {
  const html = `<style>body { margin: 0; font: bold 30px/50px 'Liberation Sans' } b { color: green } ${css}</style>
    <div class=line>let <b>value</b></div>`;
  await plain.setContent(html);
  await plain.mouse.click(10, 25, { clickCount: 3 });
  await plain.evaluate(() => getSelection().selectAllChildren(document.querySelector('.line')));
  const ours = await host.evaluate(async (html) => {
    const view = await createView({ html, width: 200, height: 50 });
    for (const type of ['move', 'down', 'up']) view.sendPointer({ type, x: 10, y: 25 });
    view.document.getSelection().selectAllChildren(view.document.querySelector('.line'));
    await new Promise((done) => view.document.addEventListener('selectionchange', done));
    return capture(view).finally(() => view.dispose());
  }, html);
  assertSamePicture(`selection ${css}`, decodePNG(await plain.screenshot()), toPicture(ours));
});
