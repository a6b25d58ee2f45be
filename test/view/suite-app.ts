/** The View suite: messages, files and encodings. */
import { at, BLUE, type Case, GREEN, RED } from './suite-kit.js';

const ECHO = '<script>holopane.addEventListener("message", (e) => holopane.postMessage(e.data))</script>';
const HOSTILE = '"); throw 1; </script>\u2028\\ \0 `${x}` \ud800';
const TEXT = 'Café €5 “déjà”';

const utf16 = (text: string, bigEndian: boolean) =>
  Uint8Array.from(
    [...`\ufeff${text}`].flatMap((c) =>
      [c.charCodeAt(0) & 255, c.charCodeAt(0) >> 8][bigEndian ? 'reverse' : 'slice'](),
    ),
  );
const cp1252 = (text: string) =>
  Uint8Array.from(text, (c) => ({ '€': 0x80, '“': 0x93, '”': 0x94 })[c] ?? c.charCodeAt(0));
const whole = (head: string) => `<!doctype html>\n<html><head>${head}</head>\n<body><p>${TEXT}</p></body></html>`;

const SAVED_AS = {
  'mark.html': `\ufeff${whole('')}`,
  'little.html': utf16(whole(''), false),
  'big.html': utf16(whole(''), true),
  'declared.html': cp1252(whole('<meta charset="windows-1252">')),
  'undeclared.html': whole(''),
  'undeclared legacy.html': cp1252(whole('')),
  'crlf.html': whole('').replaceAll('\n', '\r\n'),
  'UPPER.HTM': whole('').replace(/<[^>]+>/g, (tag) => tag.toUpperCase()),
  'fragment.html': `<p>${TEXT}</p>`,
  'mes pages/été 1.html': whole(''),
};

export const APP_CASES: Record<string, Case> = {
  'queues messages until ready, and keeps their order and types': {
    async run(kit) {
      const view = kit.create({ html: ECHO });
      const buffer = Uint8Array.of(1, 2, 255).buffer;
      for (const data of [{ a: [1, null] }, 'text', new Float32Array([0.5]), new Map([[1, 2]])]) view.postMessage(data);
      view.postMessage(buffer, [buffer]);
      await view.ready;
      view.postMessage(HOSTILE);
      await kit.until(() => view.events.message.length === 6);
      const [object, text, floats, map, bytes, hostile] = view.events.message;
      return [
        object,
        text,
        floats.constructor.name,
        floats[0],
        map.get(1),
        [...new Uint8Array(bytes)],
        buffer.byteLength,
        hostile === HOSTILE,
      ];
    },
    expected: [{ a: [1, null] }, 'text', 'Float32Array', 0.5, 2, [1, 2, 255], 0, true],
  },
  'carries megabytes and thousands of messages intact': {
    async run(kit) {
      const view = await kit.open(ECHO);
      const large = new Uint32Array(2 ** 20).map((_, i) => i * 2654435761);
      view.postMessage(large);
      for (let i = 0; i < 2000; i++) view.postMessage(i);
      await kit.until(() => view.events.message.length === 2001);
      const [back, ...numbers] = view.events.message;
      return [back.length, large.every((value, i) => back[i] === value), numbers.every((value, i) => value === i)];
    },
    expected: [2 ** 20, true, true],
  },
  'has holopane before the first script of each page, and answers its calls': {
    async run(kit) {
      const page = (n: number) =>
        `<script>Promise.all([holopane.host.add(${n}, 1), holopane.call('fail').catch((e) => e.message)]).then(holopane.postMessage)</script>`;
      const view = kit.create({ html: page(1) });
      view.expose('add', (a: number, b: number) => a + b);
      view.expose('fail', () => Promise.reject(new Error('no room')));
      await kit.until(() => view.events.message.length === 1);
      await view.loadHTML(page(10));
      await kit.until(() => view.events.message.length === 2);
      return view.events.message;
    },
    expected: [
      [2, 'no room'],
      [11, 'no room'],
    ],
  },
  'resolves links, imports, modules and fetch in the virtual files': {
    async run(kit) {
      kit.ui.files.register({
        'app/index.html': `<link rel="stylesheet" href="css/main.css"><a href="../next.html" ${at(0, 0, 50, 50)}></a><p ${at(60, 0, 50, 50)}></p><script type="module" src="main.js"></script>`,
        'app/css/main.css': '@import "more.css"; a { background: url(../red.svg) }',
        'app/css/more.css': 'p { background: blue }',
        'app/red.svg':
          '<svg xmlns="http://www.w3.org/2000/svg" width="50" height="50"><path d="M0 0h50v50H0z" fill="red"/></svg>',
        'app/main.js':
          'import { word } from "./lib/word.js"; fetch("/data.json").then((r) => r.json()).then((d) => holopane.postMessage([word, d]))',
        'app/lib/word.js': async () => 'export const word = "é"',
        'data.json': '{"n":1}',
        'next.html': '<body style="background:green">',
      });
      const view = await kit.open({ url: 'app/index.html' });
      const seen = [await kit.until(() => view.events.message[0]), await kit.look(view, [20, 20], [80, 20])];
      kit.click(view, 9, 9);
      await kit.until(() => view.events.load.length === 2);
      return [...seen, await kit.look(view, [9, 9])];
    },
    expected: [
      ['é', { n: 1 }],
      [[200, 150], RED, BLUE],
      [[200, 150], GREEN],
    ],
  },
  'sees a replaced file from its next load': {
    async run(kit) {
      const seen = [];
      const html = '<link rel="stylesheet" href="skin.css">text';
      const view = await kit.open('');
      for (const color of ['red', 'blue']) {
        kit.ui.files.register('skin.css', `html { background: ${color} }`);
        await view.loadHTML(html);
        seen.push((await kit.look(view, [99, 99]))[1]);
      }
      return seen;
    },
    expected: [RED, BLUE],
  },
  'gives the same picture however a file was saved': {
    async run(kit) {
      kit.ui.files.register({ ...SAVED_AS, 'clean.html': whole('<meta charset="utf-8">') });
      const view = await kit.open({ url: '/clean.html', height: 60 });
      const clean = (await view.snapshot()).toRGBA();
      const different = [];
      for (const name of Object.keys(SAVED_AS)) {
        await view.loadURL(`/${name}`);
        const pixels = (await view.snapshot()).toRGBA();
        if (pixels.some((value, i) => value !== clean[i])) different.push(name);
      }
      return [clean.some((value) => value < 100), await view.evaluate('document.body.textContent'), different];
    },
    expected: [true, TEXT, []],
  },
  'refuses a page or a message past its limit': {
    async run(kit) {
      kit.ui.files.register('deep.html', '<div>'.repeat(5000));
      const views = [kit.create({ html: '<div>'.repeat(5000) }), kit.create({ url: '/deep.html' })];
      const codes = await Promise.all(views.map(async (view) => (await kit.failure(view.ready)).code));
      const view = await kit.open(`<div ${at(0, 0, 20, 20, 'background:red')}>${'<div>'.repeat(999)}`);
      const large = await kit.failure(view.evaluate('holopane.postMessage(new ArrayBuffer(65 * 2 ** 20))'));
      return [codes, /64 MiB/.test(large.message), await kit.look(view, [9, 9])];
    },
    expected: [['too-deep', 'too-deep'], true, [[200, 150], RED]],
  },
};
