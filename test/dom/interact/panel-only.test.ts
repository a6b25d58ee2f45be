/** What has no counterpart in a screenshot or a log of the plain page: popups, time, and the host's side of the focus. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { compare, pixelAt, SAME_PICTURE } from '../../support/picture.js';
import { ENGINES, startStage, type Engine } from './stage.js';
import { User } from './user.js';

let stage: Awaited<ReturnType<typeof startStage>>;
beforeAll(async () => void (stage = await startStage()));
afterAll(() => stage.close());
afterEach(() => expect(stage.errors.splice(0)).toEqual([]));

async function open(body: string, { engine = 'three' as Engine, routed = false, scripts = true } = {}) {
  const page = await stage.show(engine, body, { scripts });
  await page.evaluate(`listen(['form']); window.$ = (id) => view.document.getElementById(id); 0`);
  const user = new User(page, routed);
  const popup = `view.document.querySelector('holopane-popup')`;
  return {
    page,
    user,
    read: (source: string) => page.evaluate<any>(source),
    isOpen: () => page.evaluate(`!!${popup}`),
    events: async () => (await page.evaluate<any>('settle()')).events.map((event) => event.split(' ')[0]),
    /** The middle of the popup's first part with this class or text. */
    async part(name: string) {
      await page.waitForFunction(popup);
      return page.evaluate<[number, number]>(`{
        const parts = [...${popup}.shadowRoot.querySelectorAll('div div:not(.other)')];
        const { x, y, width, height } = parts.find((p) => p.className === '${name}' || p.textContent === '${name}').getBoundingClientRect();
        [Math.round(x + width / 2), Math.round(y + height / 2)] }`);
    },
  };
}

const SELECT = `<select id=a><option>Apple<option disabled>Banana<optgroup label=Red><option>Cherry<option>&lt;b&gt;Plum</optgroup></select>`;

describe('a select', () => {
  test.each(ENGINES)('opens its list in the texture of a %s panel, and a click picks', async (engine) => {
    const { page, user, read, part, events, isOpen } = await open(SELECT, {
      engine,
      scripts: engine === 'three',
    });
    await user.click('#a');
    const [x, y] = await part('Cherry');
    await user.click(await part('Banana'));
    await user.move([x, y]);
    expect(pixelAt(await stage.picture(page), x + 35, y)).toEqual([0x19, 0x67, 0xd2, 255]);
    await user.click([x, y]);
    expect([await read(`$('a').value`), await events(), await isOpen()]).toEqual([
      'Cherry',
      ['input', 'change'],
      false,
    ]);
    expect(pixelAt(await stage.picture(page), x + 35, y)).toEqual([255, 255, 255, 255]);
  });

  test.each([false, true])('is picked by keys (sendKey alone: %s)', async (routed) => {
    const { user, read, part, events, isOpen } = await open(SELECT, { routed });
    await user.click('#a');
    await part('Cherry');
    await user.press('ArrowDown', 'Escape');
    expect([await read(`$('a').value`), await events(), await isOpen()]).toEqual(['Apple', [], false]);
    await user.press(' ', 'End', 'Enter');
    expect([await read(`$('a').value`), await events()]).toEqual(['<b>Plum', ['input', 'change']]);
    await user.press('Alt+ArrowDown', 'c', 'Tab');
    expect([await read(`$('a').value`), await isOpen()]).toEqual(['Cherry', false]);
  });

  test('in a modal dialog scrolls a long list, takes a finger, and closes on a click elsewhere', async () => {
    const options = Array.from({ length: 80 }, (_, index) => `<option>${index}`).join('');
    const { user, read, part, isOpen } = await open(
      `<dialog id=d><select id=a>${options}</select></dialog><script>d.showModal()</script>`,
    );
    await user.click('#a');
    const place = await part('2');
    await user.move(place);
    await user.wheel(0, 300);
    await user.tap(place);
    expect(Number(await read(`$('a').value`))).toBeGreaterThan(10);
    await user.tap('#a');
    expect(await isOpen()).toBe(true);
    await user.click([5, 5]);
    expect([await isOpen(), await read(`$('d').open`)]).toEqual([false, true]);
  });
});

describe('pickers', () => {
  test('a date is picked by pointer, within its limits', async () => {
    const { user, read, part, events, isOpen } = await open('<input id=a type=date value=2031-04-09 max=2031-05-20>');
    await user.click(['#a', -12, 0.5]);
    await user.click(await part('›'));
    await user.click(await part('21'));
    expect(await events()).toEqual([]);
    await user.click(await part('17'));
    expect([await read(`$('a').value`), await events(), await isOpen()]).toEqual([
      '2031-05-17',
      ['input', 'change'],
      false,
    ]);
  });

  test.each([
    ['date', '2031-04-09', '2031-04-17', '12242030', '2030-12-24'],
    ['month', '2031-04', '2031-08', '122030', '2030-12'],
    ['week', '2031-W04', '2031-W06', '122030', '2030-W12'],
    ['time', '09:30', '09:31', '1845', '18:45'],
    ['datetime-local', '2031-04-09T09:30', '2031-04-17T09:30', '122420301845', '2030-12-24T18:45'],
  ])('a %s field is edited with sendKey and insertText alone', async (type, value, stepped, digits, typed) => {
    const { user, read, part } = await open(`<input id=a type=${type} value=${value}>`, { routed: true });
    await user.press('Tab', ' ');
    await part('chosen');
    await user.press('ArrowRight', 'ArrowDown', 'Enter');
    expect(await read(`$('a').value`)).toBe(stepped);
    await user.type(digits);
    expect(await read(`$('a').value`)).toBe(typed);
    await user.press('Backspace');
    expect(await read(`[$('a').value, (view.insertText('${value}'), $('a').value)]`)).toEqual(['', value]);
  });

  test('a colour is picked by dragging, or typed', async () => {
    const { user, read, part, events } = await open('<input id=a type=color value=#1560d0>');
    await user.click('#a');
    await user.drag(await part('shades'), [400, 0], 1);
    await user.click(await part('hues'));
    await user.click([400, 300]);
    expect([await read(`$('a').value`), await events()]).toEqual(['#00ffff', ['input', 'input', 'input', 'change']]);
    await user.click('#a');
    await user.type('c0ffee');
    await user.press('Enter');
    expect(await read(`$('a').value`)).toBe('#c0ffee');
  });

  test('a datalist suggests, and a form says what is missing', async () => {
    const { page, user, read, part, events } = await open(
      '<form onsubmit="return false"><input id=a list=l required><button id=b>Go</button></form><datalist id=l><option>Oslo<option>Rome</datalist>',
    );
    await user.click('#b');
    await page.waitForFunction(
      `view.document.querySelector('holopane-popup')?.shadowRoot.textContent === $('a').validationMessage`,
    );
    expect([await events(), await read('view.document.activeElement.id')]).toEqual([['invalid'], 'a']);
    await user.type('ro');
    await user.click(await part('Rome'));
    expect(await read(`$('a').value`)).toBe('Rome');
  });
});

describe('time', () => {
  const LIST = '<div id=a style="height:300px;overflow:auto"><p style=height:9000px></div>';

  test('smooth scrolling advances with update() and not without', async () => {
    const { read, user } = await open(LIST);
    const before = await read(`(async () => {
      $('a').scrollTo({ top: 4000, behavior: 'smooth' });
      for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      return [$('a').scrollTop, (step(), $('a').scrollTop)] })()`);
    expect(before[0]).toBe(0);
    expect(before[1]).toBeGreaterThan(0);
    expect(before[1]).toBeLessThan(400);
    await user.check();
    expect(await read(`$('a').scrollTop`)).toBe(4000);
  });

  test('a flick goes on after the finger lifts', async () => {
    const { read, user } = await open(LIST);
    const now = Date.now() / 1000;
    await user.touch('Start', [[99, 280]], now);
    for (const step of [1, 2, 3]) await user.touch('Move', [[99, 280 - 40 * step]], now + step * 0.02);
    await user.touch('End', [], now + 0.07);
    expect(await read(`$('a').scrollTop`)).toBe(105);
    await user.check();
    expect(await read(`$('a').scrollTop`)).toBeGreaterThan(600);
  });

  test('the caret stands where the browser puts it, and blinks', async () => {
    const body = '<input id=a value="alpha beta" style="caret-color:red;caret-animation:manual;outline:0">';
    const plain = await stage.show('plain', body);
    await new User(plain).click(['#a', 44, 0.5]);
    const redColumns = (picture) =>
      [...Array(200).keys()].filter((x) => `${pixelAt(picture, x, 20)}` === '255,0,0,255');
    const expected = redColumns(await stage.picture(plain));
    expect(expected).toHaveLength(1);

    const { page, user, read } = await open(body);
    await user.click(['#a', 44, 0.5]);
    await read('window.now = performance.now(); performance.now = () => now; 0');
    const phases = [];
    for (const wait of [0, 600, 500]) {
      await read(`now += ${wait}; step()`);
      phases.push(redColumns(await stage.picture(page)));
    }
    await read('delete performance.now');
    expect(phases).toEqual([expected, [], expected]);
  });
});

test('text that an IME is composing is underlined until it is committed', async () => {
  const { page, user } = await open('<input id=a value=ab style="color:red;outline:0">');
  const underlined = async () => {
    const picture = await stage.picture(page);
    return [...Array(200).keys()].filter((x) =>
      [25, 26, 27, 28].some((y) => `${pixelAt(picture, x, y)}` === '255,0,0,255'),
    ).length;
  };
  await user.click('#a');
  await user.send('Input.imeSetComposition', { text: 'mmm', selectionStart: 3, selectionEnd: 3 });
  await user.check();
  expect(await underlined()).toBeCloseTo(40, -0.5);
  await user.send('Input.insertText', { text: 'mmm' });
  await user.check();
  expect(await underlined()).toBe(0);
});

describe('the host', () => {
  const FORM =
    '<button id=b>Button</button><input id=a type=email aria-label=Mail><a id=link href=#>Link</a> <span id=t>Text</span>';

  test.each(ENGINES)('keeps its keys unless a field has the focus, in %s', async (engine) => {
    const { page, user, read } = await open(FORM, { engine });
    await read(
      `window.keys = []; onkeydown = onkeyup = (e) => keys.push(e.type + e.code + e.keyCode); listen(['key'])`,
    );
    await user.click('#b');
    await page.keyboard.down('w');
    await user.click('#a');
    await page.keyboard.up('w');
    await user.type('s');
    expect(await read('keys')).toEqual(['keydownKeyW87', 'keyupKeyW87']);
    expect((await read('settle()')).events.filter((event) => event.startsWith('keydown'))).toHaveLength(2);
    expect(await read(`[$('a').value, view.hasInputFocus]`)).toEqual(['s', true]);
    await read('view.blur()');
    await user.type('d');
    expect(
      await read(
        `[$('a').value, keys.length, view.document.hasFocus(), heard.filter((h) => h.inputMode !== undefined)]`,
      ),
    ).toEqual([
      's',
      4,
      false,
      [
        { focused: true, inputMode: 'email' },
        { focused: false, inputMode: '' },
      ],
    ]);
  });

  test('keeps its focus from a view that has none', async () => {
    const { user, read } = await open('<p>');
    await read(
      `window.own = document.body.appendChild(document.createElement('input')); own.focus({ preventScroll: true })`,
    );
    await open(
      '<dialog id=d><input id=a></dialog><input id=b autofocus><script>b.focus(); b.select(); window.focus(); d.showModal()</script>',
    );
    await user.type('host');
    await user.check();
    expect(await read(`[own.value, view.hasFocus, document.activeElement === own]`)).toEqual(['host', false, true]);
    await read('view.focus(); own.remove()');
    await user.type('page');
    expect(await read(`$('a').value`)).toBe('page');
  });

  test('does not lose an empty focus to autofocus', async () => {
    const tab = await stage.open('/test/dom/interact/panel.page.ts');
    await tab.evaluate(`show({ engine: 'three', html: '<input autofocus>', width: 64, height: 64 })`);
    await tab.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    expect(await tab.evaluate('[view.hasFocus, document.activeElement.localName]')).toEqual([false, 'body']);
    await tab.close();
  });

  test("shows the page's cursor", async () => {
    const { user, read } = await open(FORM);
    const cursors = [];
    for (const place of ['#link', '#b', '#a', [300, 300], '#t'] as any[]) {
      await user.move(place);
      cursors.push(await read('getComputedStyle(world.canvas).cursor'));
    }
    expect(cursors).toEqual(['pointer', 'default', 'text', 'default', 'text']);
  });

  test('lets screen readers and the Tab key reach the page', async () => {
    const { page, user, read } = await open(FORM);
    const session = await page.context().newCDPSession(page);
    const { frameTree } = await session.send('Page.getFrameTree');
    const names = async (frameId?: string) =>
      (await session.send('Accessibility.getFullAXTree', { frameId })).nodes
        .filter(({ ignored }) => !ignored)
        .map(({ role, name }) => `${role?.value} ${name?.value}`);
    expect(await names()).toContainEqual(expect.stringMatching(/^Iframe ./));
    expect(await names(frameTree.childFrames!.at(-1)!.frame.id)).toEqual(
      expect.arrayContaining(['button Button', 'textbox Mail']),
    );
    await session.detach();
    await read(
      `window.own = document.body.appendChild(document.createElement('button')); own.focus({ preventScroll: true })`,
    );
    await user.press('Tab');
    expect(await read('[view.hasFocus, view.document.activeElement.id]')).toEqual([true, 'b']);
    await user.press('Shift+Tab');
    expect(
      await read('step(); [view.hasFocus, document.activeElement === own, own.remove(), scrollTo(0, 0)].slice(0, 2)'),
    ).toEqual([false, true]);
  });

  test('has the real field, and so the IME window, where the field is seen', async () => {
    const { user, read } = await open('<input id=a style="margin:200px 0 0 250px">');
    await read('panel.scale.setScalar(0.5); world.frame()');
    const [x, y] = await read(`pointIn('#a', 0.001, 0.999)`);
    const seen = [128 + x / 2, 96 + y / 2];
    await user.click([seen[0] + 9, seen[1] - 5]);
    const frame = await read('view.document.defaultView.frameElement.getBoundingClientRect().toJSON()');
    expect(Math.hypot(frame.x + x - seen[0], frame.y + y - seen[1])).toBeLessThan(3);
  });

  test('may put its canvas in full screen', async () => {
    const { page, user, read } = await open(FORM);
    await read('world.canvas.requestFullscreen()');
    await user.click('#a');
    await user.type('ok');
    const value = await read(`$('a').value`);
    await page.evaluate(() => document.exitFullscreen());
    expect(value).toBe('ok');
  });
});

test('sendKey scrolls a field to its caret', async () => {
  const { user, read } = await open(
    `<input id=a size=4 value="alpha beta gamma delta"><textarea id=b rows=2>${'line\n'.repeat(30)}end</textarea>`,
    { routed: true },
  );
  const gap = (id, side, size) =>
    read(`$('${id}').scroll${size} - $('${id}').client${size} - $('${id}').scroll${side}`);
  await user.press('Tab', 'End');
  expect(await gap('a', 'Left', 'Width')).toBeLessThan(3);
  await user.press('Home');
  expect(await read(`$('a').scrollLeft`)).toBe(0);
  await user.press('Tab', 'Control+End');
  expect(await gap('b', 'Top', 'Height')).toBeLessThan(6);
  await user.press('Control+Home');
  expect(await read(`$('b').scrollTop`)).toBeLessThan(6);
});

test('hover works in a sheet from another origin that allows CORS', async () => {
  stage.routes['/far.css'] = (_request, response) =>
    response
      .writeHead(200, { 'content-type': 'text/css', 'access-control-allow-origin': '*' })
      .end('#a:hover{color:red}');
  const { page, user } = await open(
    `<link rel=stylesheet href=${stage.origin.replace('127.0.0.1', 'localhost')}/far.css><p id=a>Far`,
  );
  await user.move('#a');
  await page.waitForFunction(`step(), getComputedStyle($('a')).color === 'rgb(255, 0, 0)'`);
  expect(await page.evaluate(`view.document.querySelectorAll('link').length`)).toBe(1);
});

test('a drag shows what it carries', async () => {
  const { page, user } = await open(
    '<div id=a draggable=true style="width:60px;height:60px;background:red">Item</div>',
  );
  const before = await stage.picture(page);
  await user.move('#a');
  await user.down();
  await user.move([300, 200], 2);
  await page.waitForFunction(`view.document.querySelector('holopane-popup')`);
  expect(pixelAt(await stage.picture(page), 300, 215)[1]).toBeCloseTo(77, -1);
  await user.up();
  expect(compare(before, await stage.picture(page)).score).toBeLessThan(SAME_PICTURE);
});
