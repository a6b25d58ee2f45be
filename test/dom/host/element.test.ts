import { expect, test } from 'vitest';
import { serve, useStage } from './stage.js';

const stage = useStage({
  routes: { '/linked.css': serve('.app #menu > b { background: var(--accent) }', 'text/css') },
});

async function openApp() {
  const page = await stage.open();
  await page.addStyleTag({ url: '/linked.css' });
  await page.addStyleTag({
    content:
      'body { padding: 30px } .app { --accent: #f00; margin: 50px } .dark .app { --accent: #00f } b { display: block; height: 20px }',
  });
  await page.evaluate(() =>
    document.body.insertAdjacentHTML(
      'beforeend',
      `<main class="app"><hr><div id="menu" style="position:absolute;left:-999px;width:120px"><b></b><b id="part"></b><input></div><br></main>`,
    ),
  );
  return page;
}

test("an element shows with the host's styles, and follows them", async () => {
  const colors = await (
    await openApp()
  ).evaluate(async () => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(':host > i, i { display: block; height: 20px; background: #ff0 }');
    const part = document.querySelector('#part')!.appendChild(document.createElement('div'));
    Object.assign(part.attachShadow({ mode: 'open' }), { innerHTML: '<i></i>', adoptedStyleSheets: [sheet] });
    const view = await show({ element: document.querySelector('#menu') });
    const colors = [await colorAt(view, 0, 0), await colorAt(view, 0, 30)];
    document.documentElement.className = 'dark';
    await until(() => view.document.documentElement.className);
    colors.push(await colorAt(view, 0, 0));
    document.styleSheets[1].insertRule('b { background: #0f0 !important }');
    step();
    colors.push(await colorAt(view, 0, 0));
    view.dispose();
    return [...colors, part.shadowRoot!.adoptedStyleSheets[0] === sheet];
  });
  expect(colors).toEqual([[255, 0, 0], [255, 255, 0], [0, 0, 255], [0, 255, 0], true]);
});

test('an element keeps its listeners and its state, and goes back to its place', async () => {
  const result = await (
    await openApp()
  ).evaluate(async () => {
    const main = document.querySelector('main')!;
    const before = main.outerHTML;
    const element = document.querySelector('#menu')!;
    const input = element.querySelector('input')!;
    input.value = 'typed';
    const heard: string[] = [];
    element.addEventListener('click', () => heard.push('own'));
    main.addEventListener('click', (event) => heard.push(`delegated ${(event.target as Element).id}`));
    const view = await show({ element });
    click(view, '#part');
    const twice = await failureOf(create({ element }).ready);
    view.dispose();
    const early = create({ element });
    early.dispose();
    await failureOf(early.ready);
    return [heard, twice, main.outerHTML === before, input.value, document.querySelectorAll('iframe[sandbox]').length];
  });
  expect(result).toEqual([['own', 'delegated part'], expect.stringMatching(/^element-in-use/), true, 'typed', 0]);
});

test("an element's fields take input, and its canvas stays live", async () => {
  const page = await openApp();
  const result = await page.evaluate(async () => {
    const element = document.querySelector('#menu')!;
    const canvas = Object.assign(document.createElement('canvas'), { width: 20, height: 20 });
    const context = canvas.getContext('2d')!;
    element.prepend(canvas);
    const view = await show({ element });
    click(view, 'input');
    view.insertText('hi');
    await colorAt(view, 5, 5);
    context.fillStyle = '#0f0';
    context.fillRect(0, 0, 20, 20);
    return [element.querySelector('input')!.value, await colorAt(view, 5, 5), view.stats.fallbackShare];
  });
  expect(result).toEqual(['hi', [0, 255, 0], 0]);
});

test('a view takes the size of its element, or of its content', async () => {
  const page = await openApp();
  const sizes = await page.evaluate(async () => {
    document.querySelector('input')!.remove();
    const detached = document.createElement('div');
    detached.style.cssText = 'width:70px;height:30px';
    const views = [await show({ element: document.querySelector('#menu'), width: undefined, height: undefined })];
    views.push(await show({ element: detached, width: undefined, height: undefined }));
    const tile = '<i style="float:left;width:100px;height:60px"></i>';
    for (const options of [{}, { maxWidth: 250 }, { keepWidth: true }]) {
      const view = await show({ html: `<style>html, body { height: 100%; margin: 0 }</style>${tile.repeat(5)}` });
      await view.sizeToContent(options);
      views.push(view);
    }
    return views.map(({ width, height }) => `${width}x${height}`);
  });
  expect(sizes).toEqual(['120x40', '70x30', '500x60', '250x180', '200x180']);
});
