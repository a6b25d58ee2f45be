/** What phones and older browsers lack or do differently. */
import { expect, test } from 'vitest';
import { useStage } from './stage.js';

const stage = useStage();

test('files, links, forms and Tab work without URL.parse and checkVisibility', async () => {
  const page = await stage.open('three', () => {
    delete (URL as Partial<typeof URL>).parse;
  });
  const result = await page.evaluate(async () => {
    ui.files.register(
      '/old/first.html',
      '<link rel="stylesheet" href="look.css"><a href="second.html" target="_top">Next</a>',
    );
    ui.files.register(
      '/old/second.html',
      '<input hidden><input style="visibility:hidden"><form action="first.html" target="_top"><input name="shown"></form>',
    );
    ui.files.register('/old/look.css', 'html { background: #0f0 }');
    const view = await show({ url: '/old/first.html' });
    const color = await colorAt(view, 150, 80);
    await navigated(view, () => click(view, 'a'));
    delete view.document.defaultView.Element.prototype.checkVisibility;
    view.sendKey({ type: 'down', key: 'Tab' });
    const { name } = view.document.activeElement;
    await navigated(view, () => view.sendKey({ type: 'down', key: 'Enter' }));
    return [color, name, view.document.location.search];
  });
  expect(result).toEqual([[0, 255, 0], 'shown', '?shown=']);
});

test('on an iPhone, a field takes the focus within the tap, above the keyboard and without zooming the host', async () => {
  const page = await stage.open('three', () => {
    Object.defineProperty(navigator, 'userAgent', { value: 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X)' });
    Object.defineProperty(VisualViewport.prototype, 'height', { get: () => 300 });
    document.head.insertAdjacentHTML('beforeend', '<meta name="viewport" content="width=device-width">');
  });
  const result = await page.evaluate(async () => {
    const view = await show({ html: '<input style="position:absolute;top:500px;height:20px">', height: 600 });
    const meta = document.querySelector<HTMLMetaElement>('meta[name=viewport]')!;
    const input = view.document.querySelector('input');
    let atFocus = '';
    input.onfocus = () => (atFocus = meta.content);
    for (const type of ['down', 'up']) view.sendPointer({ type, x: 20, y: 510, pointerType: 'touch' });
    const bottom =
      view.document.defaultView.frameElement.getBoundingClientRect().top + input.getBoundingClientRect().bottom;
    view.blur();
    return [atFocus, bottom, meta.content];
  });
  expect(result).toEqual(['width=device-width,maximum-scale=1', 300, 'width=device-width']);
});

test('a finger clicks where touches cannot be made', async () => {
  const clicks = await (
    await stage.open()
  ).evaluate(async () => {
    const view = await show({
      html: '<button onclick="clicks++">Go</button><script>var clicks = 0; Touch = Node</script>',
    });
    for (const type of ['down', 'up']) view.sendPointer({ type, x: 20, y: 20, pointerType: 'touch' });
    return view.evaluate('clicks');
  });
  expect(clicks).toBe(1);
});
