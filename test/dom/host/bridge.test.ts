/** An app whose code runs in the host page, with its nodes in a view. The libraries of test/apps need all this at once. */
import { expect, test } from 'vitest';
import { useStage } from './stage.js';

declare const lent: (html: string) => HTMLElement;
/** Runs `action` as the handler of a click in the view. */
declare const inPanel: <Result>(view, action: () => Result) => Promise<Result>;
/** Waits for a task that no view has caused. */
declare const asHost: () => Promise<void>;

const stage = useStage();

const open = () =>
  stage.open('three', () => {
    const { setTimeout } = window;
    const asHost = () => new Promise((resume) => setTimeout(resume));
    Object.assign(window, {
      asHost,
      lent: (innerHTML: string) =>
        document.body.appendChild(
          Object.assign(document.createElement('div'), { innerHTML: `<button>Go</button>${innerHTML}` }),
        ),
      async inPanel(view, action: () => unknown) {
        let result;
        view.document.querySelector('button').addEventListener('click', () => (result = action()), { once: true });
        click(view, 'button');
        await asHost();
        return result;
      },
    });
  });

test("the host's document finds what is lent, and its classes know what is made there", async () => {
  const found = await (
    await open()
  ).evaluate(async () => {
    const element = lent('<input id="name" class="field" value="Ada"><p>Some text</p>');
    const view = await show({ element });
    const [input, { defaultView: page }] = [element.children[1], view.document];
    const made = element.appendChild(view.document.createElement('i'));
    click(view, 'input');
    await asHost();
    const answers = {
      byId: document.getElementById('name') === input,
      bySelector: document.body.querySelector('.field') === input,
      all:
        document.querySelectorAll('input').item(0) === input && document.getElementsByClassName('field').length === 1,
      contains: document.body.contains(input),
      active: document.activeElement === input,
      hostClass:
        made instanceof HTMLElement && !(made instanceof HTMLInputElement) && new page.Event('') instanceof Event,
      viewClass: input instanceof page.HTMLInputElement,
    };
    view.document.getSelection().selectAllChildren(element.querySelector('p'));
    const point = input.getBoundingClientRect();
    const climb = (node) => node === document.body || (!!node.style && climb(node.parentNode));
    return {
      ...answers,
      climbs: await inPanel(view, () => climb(input)),
      selection: `${getSelection()}` === 'Some text',
      byPoint: await inPanel(view, () => document.elementFromPoint(point.x + 5, point.y + 5) === input),
    };
  });
  expect(Object.entries(found).filter(([, holds]) => !holds)).toEqual([]);
});

test("the window has the view's size for what a view has caused, and for nothing else", async () => {
  const widths = await (
    await open()
  ).evaluate(async () => {
    const [small, large] = [await show({ element: lent('') }), await show({ element: lent(''), width: 300 })];
    const later = (schedule) => new Promise((done) => schedule(() => done(innerWidth)));
    let resized = 0;
    addEventListener('resize', () => (resized = innerWidth));
    const loop: number[] = [];
    const render = () => (step(), loop.push(innerWidth) < 3 && requestAnimationFrame(render));
    return {
      handler: await inPanel(small, () => [innerWidth, document.documentElement.clientWidth, visualViewport!.width]),
      other: await inPanel(large, () => innerWidth),
      media: await inPanel(small, () => matchMedia('(width < 250px)').matches),
      awaited: await inPanel(small, async () => (await Promise.resolve().then(() => {}), innerWidth)),
      timer: await inPanel(small, () => later(setTimeout)),
      frame: await inPanel(small, () => later(requestAnimationFrame)),
      host: (await asHost(), innerWidth),
      hostTimer: await later(setTimeout),
      resize: await inPanel(small, () => (dispatchEvent(new Event('resize')), resized)),
      gameStartedByPanel: await inPanel(small, () => requestAnimationFrame(render))
        .then(() => until(() => loop.length === 3))
        .then(() => loop),
    };
  });
  expect(widths).toEqual({
    handler: [200, 200, 200],
    other: 300,
    media: true,
    awaited: 200,
    timer: 200,
    frame: 200,
    host: 1024,
    hostTimer: 1024,
    resize: 1024,
    gameStartedByPanel: [1024, 1024, 1024],
  });
});

test('listeners on the document hear a view once, in its coordinates, and not another view', async () => {
  const page = await open();
  await page.evaluate(async () => {
    const heard: string[] = [];
    const note = (name: string) => (event) =>
      heard.push(`${name} ${event.type} ${event.target.localName} ${event.key ?? event.clientX}`);
    const element = lent('<input>');
    for (const type of ['pointerup', 'keydown']) document.addEventListener(type, note('early'));
    const [view, other] = [await show({ element }), await show({ element: lent('') })];
    await inPanel(view, () => addEventListener('pointerup', note('late')));
    heard.length = 0;
    for (const each of [other, view])
      for (const type of ['down', 'up']) each.sendPointer({ type, x: each === view ? 10 : 20, y: 10 });
    Object.assign(window, { heard, view });
  });
  await page.keyboard.press('a');
  await page.evaluate('click(view, "input"); heard.splice(-2)');
  await page.keyboard.press('w');
  await page.keyboard.press('Escape');
  expect(await page.evaluate('heard')).toEqual([
    'early pointerup button 20',
    'late pointerup button 10',
    'early pointerup button 10',
    'early keydown button a',
    'early keydown input Escape',
  ]);
});

test('portals go to the view that opened them, and lock only that view', async () => {
  const result = await (
    await open()
  ).evaluate(async () => {
    const standing = document.body.appendChild(document.createElement('div'));
    const hud = document.body.appendChild(Object.assign(document.createElement('div'), { textContent: 'HUD' }));
    standing.style.cssText = hud.style.cssText = 'position:absolute;display:none';
    const views = [await show({ element: lent('') }), await show({ element: lent('') })];
    const add = (tag = 'menu') => document.body.appendChild(document.createElement(tag));
    const nodes = [
      await inPanel(views[0], add),
      await inPanel(views[1], add),
      add(),
      await inPanel(views[0], () => add('canvas')),
    ];
    await inPanel(views[0], () => {
      Object.assign(standing.style, { display: 'block', left: '5px' });
      hud.style.display = 'block';
      document.body.style.overflow = 'hidden';
      document.body.classList.add('dark');
    });
    const documents = [document, ...views.map((view) => view.document)];
    const places = [...nodes, standing, hud].map(({ ownerDocument }) => documents.indexOf(ownerDocument));
    const bodies = documents.map(({ body }) => `${body.className} ${body.style.overflow}`);
    document.body.removeChild(nodes[1]);
    views[0].dispose();
    return [
      places,
      bodies,
      nodes[1].isConnected,
      [nodes[0], standing].map(({ parentNode }) => parentNode === document.body),
    ];
  });
  expect(result).toEqual([[1, 2, 0, 0, 1, 0], ['dark ', 'dark hidden', 'dark '], false, [true, true]]);
});

test('styles that the host inserts or edits apply before the next statement', async () => {
  const widths = await (
    await open()
  ).evaluate(async () => {
    const element = lent('<p id="bar"></p>');
    await show({ element });
    const bar = element.lastChild as HTMLElement;
    const style = document.head.appendChild(document.createElement('style'));
    const sheet = new CSSStyleSheet();
    const edits = [
      () => (style.textContent = '#bar { width: 1px }'),
      () => style.sheet!.insertRule('#bar { width: 2px }', 1),
      () => ((style.sheet!.cssRules[1] as CSSStyleRule).style.width = '3px'),
      () =>
        style.sheet!.insertRule('@media screen {}', 2) &&
        (style.sheet!.cssRules[2] as CSSMediaRule).insertRule('#bar { width: 4px }'),
      () => style.sheet!.deleteRule(2),
      () => (sheet.replaceSync('#bar { width: 5px }'), document.adoptedStyleSheets.push(sheet), step()),
      () => sheet.replaceSync('#bar { width: 6px }'),
    ];
    return edits.map((edit) => (edit(), bar.offsetWidth));
  });
  expect(widths).toEqual([1, 2, 3, 4, 3, 5, 6]);
});

test("the host's custom elements work in a view, however they are made", async () => {
  const heights = await (
    await open()
  ).evaluate(async () => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(':host { display: block; height: 7px }');
    const define = (name: string, when: 'made' | 'connected') =>
      customElements.define(
        name,
        class extends HTMLElement {
          root = this.attachShadow({ mode: 'open' });
          early = when === 'made' && (this.root.adoptedStyleSheets = [sheet]);
          connectedCallback() {
            if (!this.early && !this.root.adoptedStyleSheets.length) this.root.adoptedStyleSheets.push(sheet);
          }
        },
      );
    define('x-made', 'made');
    define('x-connected', 'connected');
    const element = lent('<x-made></x-made><x-late></x-late>');
    const view = await show({ element });
    element.insertAdjacentHTML('beforeend', '<x-made></x-made><x-connected></x-connected>');
    element.append(document.createElement('x-made'), view.document.createElement('x-connected'));
    define('x-late', 'made');
    await asHost();
    const read = () => [...element.children].slice(1).map((child) => child.clientHeight);
    const first = read();
    sheet.replaceSync(':host { display: block; height: 9px }');
    const edited = read();
    view.dispose();
    return [first, edited, read()];
  });
  expect(heights).toEqual([7, 9, 9].map((height) => Array(6).fill(height)));
});

test("the host's observers follow an element into its view, and do not see it leave", async () => {
  const result = await (
    await open()
  ).evaluate(async () => {
    const element = lent('<p style="margin-top:300px">Below</p>');
    const removed: string[] = [];
    new MutationObserver((records) => {
      for (const { removedNodes } of records)
        removedNodes.forEach((node) => node === element && removed.push(node.nodeName));
    }).observe(document.body, { childList: true });
    const view = await show({ element });
    const seen = await new Promise((done) =>
      new IntersectionObserver(([entry]) => done(entry.isIntersecting)).observe(element.lastElementChild!),
    );
    const added = await inPanel(
      view,
      () =>
        new Promise((done) => {
          new MutationObserver(([record]) => done(record.addedNodes[0].nodeName)).observe(document.body, {
            childList: true,
            subtree: true,
          });
          element.append(document.createElement('hr'));
        }),
    );
    return [removed, seen, added];
  });
  expect(result).toEqual([[], false, 'HR']);
});

test('a lent canvas is copied only when it is drawn on', async () => {
  const uploads = await (
    await open()
  ).evaluate(async () => {
    const element = lent('<canvas width="20" height="20"></canvas>');
    const context = element.querySelector('canvas')!.getContext('2d')!;
    context.fillRect(0, 0, 20, 20);
    const view = await show({ element });
    let copies = 0;
    for (const name of ['texImage2D', 'texSubImage2D']) {
      const upload = gl[name].bind(gl);
      gl[name] = (...args) => ((copies += +args.includes(context.canvas)), upload(...args));
    }
    const uploaded = async (action = () => {}) => {
      const before = copies;
      action();
      await view.snapshot();
      return copies > before;
    };
    return [await uploaded(), await uploaded(() => context.clearRect(0, 0, 5, 5)), await uploaded()];
  });
  expect(uploads).toEqual([false, true, false]);
});

test("once the last view is disposed, the host's objects are as they were, and its listeners stay", async () => {
  const result = await (
    await open()
  ).evaluate(async () => {
    const classes = Object.getOwnPropertyNames(window)
      .filter((name) => /^[A-Z]/.test(name))
      .map((name) => window[name])
      .filter((type) => type?.prototype);
    const owners = [
      window,
      document,
      document.documentElement,
      document.head,
      document.body,
      visualViewport,
      ...classes,
      ...classes.map((type) => type.prototype),
    ];
    const read = () =>
      owners.flatMap((owner) =>
        Reflect.ownKeys(owner).map((key) => ({ key: String(key), ...Object.getOwnPropertyDescriptor(owner, key) })),
      );
    const before = read().filter(({ key }) => !/^\d+$/.test(key));
    const element = lent('');
    const views = [await show({ element }), await show({ element: lent('') })];
    let heard = 0;
    const listener = () => heard++;
    await inPanel(views[0], () => document.addEventListener('ping', listener));
    const made = element.appendChild(views[0].document.createElement('input'));
    for (const view of views) view.dispose();
    await asHost();
    document.dispatchEvent(new Event('ping'));
    document.removeEventListener('ping', listener);
    document.dispatchEvent(new Event('ping'));
    made.focus();
    const after = read().filter(({ key }) => !/^\d+$/.test(key));
    const changed = after.filter((now, at) =>
      ['key', 'value', 'get', 'set', 'enumerable'].some((part) => !Object.is(now[part], before[at]?.[part])),
    );
    return [
      changed.slice(0, 5).map(({ key }) => key),
      heard,
      made instanceof HTMLInputElement,
      document.activeElement === made,
    ];
  });
  expect(result).toEqual([[], 1, true, true]);
});
