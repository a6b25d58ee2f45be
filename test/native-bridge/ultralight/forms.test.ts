/** Real pages and frameworks are usable on the Ultralight backend. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { corpusURL } from '../../support/corpus.js';
import { startServer } from '../../support/server.js';
import { startTestUltralight } from '../../support/ultralight.js';
import { at } from '../../view/suite-kit.js';
import { createNodeKit } from './world.js';

let backend, site, kit: Awaited<ReturnType<typeof createNodeKit>>;
beforeAll(async () => {
  [backend, site] = await Promise.all([startTestUltralight(), startServer()]);
  kit = await createNodeKit(backend);
});
afterEach(() => kit.clear());
afterAll(() => (kit.ui.dispose(), site.close(), backend.stop()));

/** Input does not depend on the render path, and the CPU's is the quicker in software GL. */
const open = (source: object, width = 512, height = 384) => kit.open({ ...source, width, height, accelerated: false });

/** Clicks an element, at these shares of its box. */
async function clickOn(view, selector: string, across = 0.5, down = 0.5) {
  const box = await view.evaluate(
    `const e = document.querySelector(${JSON.stringify(selector)}); e.scrollIntoViewIfNeeded(); e.getBoundingClientRect()`,
  );
  kit.click(view, box.x + box.width * across, box.y + box.height * down);
}

test('hits respect overlap, pointer-events, clip-path, radii and transforms', async () => {
  const view = await open({ url: '/test/pages/overlap-hit-targets.html' });
  for (const name of ['cover', 'ghost', 'clip', 'round', 'turn', 'clear']) {
    await clickOn(view, `#under-${name}`);
    await clickOn(view, `#under-${name}`, 0.13, 0.13);
  }
  const expected =
    'over-cover under-cover under-ghost under-ghost over-clip under-clip over-round under-round over-turn under-turn over-clear under-clear';
  expect(await view.evaluate('hits.join(" ")')).toBe(expected);
});

test('a textarea takes a caret, a selection by drag and by double click, and new lines', async () => {
  const view = await open({ url: '/test/pages/textarea-wrap-scroll.html' });
  const selected = () =>
    view.evaluate('const t = document.activeElement; t.value.slice(t.selectionStart, t.selectionEnd)');
  kit.drag(view, [24, 36], [240, 36]);
  expect((await selected()).trim()).toBe('The harbour crane lifts');
  for (let i = 0; i < 2; i++) kit.click(view, 90, 36);
  expect((await selected()).trim()).toBe('harbour');
  kit.press(view, ['X', 'Enter']);
  expect(await view.evaluate('document.activeElement.value')).toMatch(/^The X\n ?crane/);
});

test('labels, radios, details, dialogs, dates and colours work', async () => {
  const view = await open({
    html: `<label><input id="b" type="radio" name="r">radio</label><details><summary>more</summary></details>
      <input id="day" type="date"><input id="tint" type="color"><button onclick="box.showModal()">open</button>
      <dialog id="box"><form method="dialog"><button value="yes">yes</button></form></dialog><div ${at(0, 200, 1, 2000)}></div>`,
  });
  for (const selector of ['label', 'summary', '#day']) await clickOn(view, selector, 0.8);
  kit.press(view, [...'2031-04-05', 'Tab', ...'#ff8000']);
  for (const selector of ['button', 'dialog button']) await clickOn(view, selector);
  const state = '[b.checked, document.querySelector("details").open, day.value, tint.value, box.returnValue]';
  expect(await view.evaluate(state)).toEqual([true, true, '2031-04-05', '#ff8000', 'yes']);
  kit.click(view, 300, 300);
  kit.press(view, ['PageDown']);
  await kit.until(() => view.evaluate('scrollY > 200'));
});

test('the real page adminlte-forms can be filled in', async () => {
  const view = await open({ url: corpusURL('adminlte-forms') }, 1024, 768);
  await clickOn(view, '#exampleInputEmail1');
  kit.press(view, [...'a@b.example', 'Tab', ...'secret']);
  await clickOn(view, '.checkbox label');
  await clickOn(view, 'select');
  kit.press(view, ['ArrowDown', 'Enter']);
  const state =
    'const $ = (s) => document.querySelector(s); [exampleInputEmail1.value, exampleInputPassword1.value, $(".checkbox input").checked, $("select").value]';
  expect(await view.evaluate(state)).toEqual(['a@b.example', 'secret', true, 'option 2']);
});

test.each(['react-app.page.tsx', 'vue-app.page.ts'])('the controlled inputs of %s work', async (app) => {
  const view = await open({
    html: `<div id="app"></div><script type="module" src="${site.origin}/test/dom/interact/${app}"></script>`,
  });
  await clickOn(view, '#name');
  kit.press(view, 'Ada');
  await clickOn(view, '#agree');
  await clickOn(view, '#level', 0.99);
  await clickOn(view, 'select');
  kit.press(view, ['ArrowDown', 'Enter']);
  await clickOn(view, '#count');
  await kit.until(() => view.evaluate('document.querySelector("output").textContent.endsWith("1")'));
  expect(await view.evaluate('document.querySelector("output").textContent')).toBe('ADA true 100 b 1');
});
