/** `holopane serve` and its client, over real sockets on loopback. */
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataTexture } from 'three';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { connectUltralight, type RemoteOptions } from '../../../src/remote/index.js';
import { encode } from '../../../src/remote/wire.js';
import { ROOT, startServer } from '../../support/server.js';
import { bundleForNode, runNode, startTestViewServer } from '../../support/ultralight.js';
import { makeCertificate } from '../network/sites.js';
import { NOT_READ, readEveryWay } from '../ultralight/read-every-way.js';
import { BLUE, RED } from '../../view/suite-kit.js';
import { createNodeKit, SPINNER } from '../ultralight/world.js';
import { startRelay } from '../../remote/relay.js';

const PAGES = join(ROOT, 'test/pages');
const COUNTER =
  '<body style="background:red"><p id="n">0</p><script>var state = 0; holopane.onmessage = (e) => holopane.postMessage(e.data)</script>';
const cleanups: (() => unknown)[] = [];
let server: Awaited<ReturnType<typeof startTestViewServer>>;

beforeAll(async () => {
  server = await startTestViewServer(['--root', PAGES, '--origin', 'https://game.example', '--script-timeout', '500']);
});
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  await expect.poll(() => server.workers().length, { timeout: 30_000 }).toBeLessThanOrEqual(1);
});
afterAll(() => server.close());

async function joinServer(address = server.address, options: RemoteOptions = {}) {
  const backend = await connectUltralight(address, { WebSocket, ...options });
  const kit = await createNodeKit(backend);
  cleanups.push(() => kit.ui.dispose());
  return Object.assign(kit, { backend });
}

async function joinByRelay() {
  const relay = await startRelay(server.address);
  cleanups.push(relay.close);
  return { relay, kit: await joinServer(relay.address) };
}

async function serve(...parameters: Parameters<typeof startTestViewServer>) {
  const own = await startTestViewServer(...parameters);
  cleanups.push(own.close);
  return own;
}

/** The HTTP status of a refusal, or the server's first word. */
function knock(address: string, options: WebSocket.ClientOptions = {}) {
  const socket = new WebSocket(address, options).on('error', () => {});
  return new Promise<any>((resolve) => {
    socket.on('unexpected-response', (_, response) => resolve(response.statusCode));
    socket.on('message', (text) => resolve(JSON.parse(`${text}`)));
  }).finally(() => socket.close(1000));
}

const codes = (view) => view.events.error.map(({ code }) => code);

describe('admission', () => {
  test('it prints one line, listens on loopback, and needs the token', async () => {
    expect(server.output.stdout).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}\n$/);
    const bare = server.address.split('?')[0];
    expect(await Promise.all([bare, `${bare}?token=`, `${server.address}x`].map((to) => knock(to)))).toEqual([
      401, 401, 401,
    ]);
    expect(await knock(server.address)).toMatchObject({ type: 'hello', version: '2.0.0' });
    await expect(connectUltralight(`${server.address}x`, { WebSocket })).rejects.toMatchObject({
      code: 'no-server',
      message: /token/,
    });
    await expect(connectUltralight('localhost:80', { WebSocket })).rejects.toMatchObject({ code: 'bad-option' });
  });

  test('it checks Origin', async () => {
    for (const origin of [
      'https://other.example',
      'http://game.example',
      'http://localhost.other.example',
      'null',
      '',
    ]) {
      expect(await knock(server.address, { headers: { origin } }), origin).toBe(403);
    }
    for (const origin of ['https://game.example', 'http://localhost:5173']) {
      expect(await knock(server.address, { origin })).toMatchObject({ type: 'hello' });
    }
    expect(server.output.stderr).toContain('"https://other.example" is not allowed');
  });

  test('it refuses another version of the protocol, and a client too many', async () => {
    expect(await knock(`${server.address}&protocol=99`)).toMatchObject({ fault: { code: 'protocol-version' } });
    const small = await serve(['--max-clients', '1']);
    await joinServer(small.address);
    await expect(joinServer(small.address)).rejects.toMatchObject({ code: 'server-full' });
  });

  test('it serves wss with a certificate', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
    cleanups.push(() => rmSync(folder, { recursive: true }));
    makeCertificate(folder);
    const secure = await serve(['--cert', join(folder, 'cert'), '--key', join(folder, 'key')]);
    class TrustingSocket extends WebSocket {
      constructor(url: string) {
        super(url, { ca: readFileSync(join(folder, 'cert')) });
      }
    }
    expect(secure.address).toMatch(/^wss:/);
    const kit = await joinServer(secure.address, { WebSocket: TrustingSocket });
    expect(await kit.look(await kit.open(COUNTER), [99, 99])).toEqual([[200, 150], RED]);
  });

  test.each([
    [['serve'], /needs --root/],
    [['serve', '--root', PAGES, '--port', 'x'], /--port is "x"/],
    [['serve', '--root', PAGES, '--cert', 'x'], /go together/],
    [['serve', '--root', PAGES, '--sdk', PAGES], /libUltralightCore\.so is not in/],
    [['serve', '--rot'], /--rot/],
    [['sreve'], /no command "sreve"/],
  ])('the command line %j is refused', async (args, message) => {
    const result = await runNode([await bundleForNode('native-bridge/cli.ts'), ...args]);
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describe('isolation', () => {
  test('pages load only from the root, unless an origin is allowed', async () => {
    let reached = 0;
    const site = await startServer({ '/x': (_, response) => (reached++, response.end()) });
    cleanups.push(site.close);
    const view = await (await joinServer()).open({ url: '/hud.html' });
    const urls = [
      'hud.html',
      '../../support/server.ts',
      '..%2fsupport/server.ts',
      `file://${ROOT}/package.json`,
      `${site.origin}/x`,
    ];
    const found = await view.evaluate(
      `Promise.all(${JSON.stringify(urls)}.map((url) => fetch(url).then((r) => r.ok, () => false)))`,
    );
    expect(found).toEqual([true, false, false, false, false]);
    await expect(view.loadURL(`file://${ROOT}/package.json`)).rejects.toMatchObject({ code: 'load-failed' });
    await expect(view.loadURL(`${site.origin}/x`)).rejects.toMatchObject({ code: 'not-allowed' });
    expect(reached).toBe(0);
  });

  test("no page can read the server's disk, not even with a fresh frame's own XMLHttpRequest", async () => {
    const secret = `file://${ROOT}/package.json`;
    const site = await startServer({ '/away': (_, response) => response.writeHead(302, { location: secret }).end() });
    cleanups.push(site.close);
    const kit = await joinServer((await serve(['--root', PAGES, '--allow', site.origin])).address);
    kit.ui.files.register('own.txt', 'own');
    const view = await kit.open('');
    expect(Object.values(await view.evaluate(readEveryWay('own.txt', true)))).toEqual(Array(5).fill('own'));
    const neverLoaded = kit.create({ url: 'nonsense:' });
    const others = await Promise.all(['about:blank', `${site.origin}/`].map((url) => kit.open({ url })));
    for (const page of [view, neverLoaded, ...others]) {
      for (const url of [secret, `${site.origin}/away`]) {
        expect(
          await page.evaluate(readEveryWay(url, true)),
          `${url} from ${await page.evaluate('location.href')}`,
        ).toEqual(NOT_READ);
      }
    }
  });

  test('each client has its own process, storage and files, and a crash disturbs no other', async () => {
    const calm = await joinServer();
    const calmView = await calm.open(COUNTER);
    const before = server.workers();
    const unlucky = await joinServer();
    const view = await unlucky.open(COUNTER);
    calm.ui.files.register('own.txt', 'own');
    await calmView.evaluate('state = localStorage.mark = 5');
    const seen = 'fetch("own.txt").then((r) => r.ok).then((found) => [state++, localStorage.mark ?? null, found])';
    expect(await view.evaluate(seen)).toEqual([0, null, false]);

    const pending = unlucky.failure(view.evaluate('new Promise(() => {})'));
    view.resize(120, 100);
    process.kill(
      server.workers().find((id) => !before.includes(id))!,
      'SIGKILL',
    );
    await unlucky.until(() => view.events.load.length === 2);
    expect([(await pending).code, codes(view), await view.evaluate('state')]).toEqual([
      'engine-crashed',
      ['engine-crashed'],
      0,
    ]);
    expect(await unlucky.look(view, [99, 90])).toEqual([[120, 100], RED]);
    expect([await calmView.evaluate(seen), codes(calmView)]).toEqual([[5, '5', true], []]);
  });

  test('a client past the memory limit is told so, and the others go on', async () => {
    const { address } = await serve(['--max-memory', '400']);
    const [greedy, calm] = [await joinServer(address), await joinServer(address)];
    const [view, calmView] = [await greedy.open(COUNTER), await calm.open(COUNTER)];
    const error = await greedy.failure(
      view.evaluate('window.held = new Uint8Array(5e8).fill(1); new Promise(() => {})'),
    );
    expect([error.message, codes(view)]).toEqual([expect.stringMatching(/400 MiB.*--max-memory/), ['out-of-memory']]);
    expect([await calmView.evaluate('++state'), codes(calmView)]).toEqual([1, []]);
  });

  test('it has no inspector, and shares no memory', async () => {
    const kit = await joinServer();
    const view = await kit.open('');
    await expect(kit.open({ inspect: view })).rejects.toMatchObject({ code: 'no-inspector' });
    expect(() => view.postMessage(new SharedArrayBuffer(8))).toThrow(/SharedArrayBuffer cannot be sent/);
  });

  test('an endless script gives an error and a reload', async () => {
    const [stuck, calm] = [await joinServer(), await joinServer()];
    const [view, calmView] = [await stuck.open(COUNTER), await calm.open(COUNTER)];
    await view.evaluate('state = 1; setTimeout(() => { for (;;); })');
    expect(await calmView.evaluate('++state')).toBe(1);
    await stuck.until(() => view.events.load.length === 2);
    expect([codes(view), await view.evaluate('state'), codes(calmView)]).toEqual([['endless-script'], 0, []]);
  });

  test('endless work that the engine cannot stop ends its process', async () => {
    const kit = await joinServer();
    const view = await kit.open(COUNTER);
    const worker = server.workers().at(-1)!;
    await view.evaluate('setTimeout(() => (function again() { Promise.resolve().then(again) })())');
    await kit.until(() => view.events.load.length === 2);
    expect([codes(view), server.workers().includes(worker)]).toEqual([['endless-script'], false]);
  });

  test.each([
    ['junk', Uint8Array.of(255, 255, 255, 255, 1, 2, 3, 4, 5)],
    ['an unknown request', encode({ type: 'constructor' } as any)],
    ['memory to share', encode({ type: 'message', page: 1, bytes: new Uint8Array(), shared: [1] } as any)],
    ['a call for the inspector', encode({ type: 'load', page: 1, id: 1, inspects: 1 })],
    ['a huge view', encode({ type: 'resize', page: 1, width: 9000, height: 9, deviceScale: 9 })],
  ])('a client that sends %s is told so and dropped', async (_, bytes) => {
    const socket = new WebSocket(server.address);
    await once(socket, 'message');
    socket.send(bytes);
    const [[answer]] = await Promise.all([once(socket, 'message'), once(socket, 'close')]);
    expect(JSON.parse(answer)).toMatchObject({ type: 'goodbye', retry: false, fault: { code: 'bad-request' } });
  });
});

describe('the connection', () => {
  test("comes back after a drop, with the page's state, its picture and every message", async () => {
    const { relay, kit } = await joinByRelay();
    const view = await kit.open(COUNTER);
    await view.evaluate('state = 7');
    for (let i = 0; i < 100; i++) {
      view.postMessage(i);
      if (i === 40) await kit.until(() => view.events.message.length > 0);
      relay.swallows = i >= 40;
    }
    const changed = view.evaluate('document.body.style.background = "blue"; state');
    const { up } = relay;
    await kit.until(() => relay.up > up);
    relay.cut();
    expect([await changed, codes(view), view.events.load.length]).toEqual([7, [], 1]);
    expect(view.events.message).toEqual([...Array(100).keys()]);
    expect([await kit.look(view, [99, 99]), kit.backend.isConnected]).toEqual([[[200, 150], BLUE], true]);
  });

  test('reloads its pages on a server that was restarted, and gives up on one that is gone', async () => {
    const env = { HOLOPANE_TOKEN: 'a token' };
    const first = await serve([], env);
    const [patient, hasty] = [
      await joinServer(first.address),
      await joinServer(first.address, { reconnectTimeout: 0 }),
    ];
    const [view, lostView] = [await patient.open(COUNTER), await hasty.open(COUNTER)];
    await first.close();
    await expect(lostView.evaluate('1')).rejects.toMatchObject({ code: 'no-server' });
    await serve(['--port', new URL(first.address).port], env);
    await patient.until(() => view.events.load.length === 2);
    expect([codes(view), await patient.look(view, [99, 99])]).toEqual([['engine-lost'], [[200, 150], RED]]);
  });

  test('a counter change is under 20 kB, and an idle view sends nothing', async () => {
    const { relay, kit } = await joinByRelay();
    const view = await kit.open({
      width: 1024,
      height: 768,
      html: `${readFileSync(join(PAGES, 'hud.html'))}<b id="n" style="position:fixed;left:400px;top:300px">0</b>`,
    });
    await view.snapshot();
    for (const count of [17, 289, 3456]) {
      const { down } = relay;
      await view.evaluate(`n.textContent = ${count}`);
      await kit.until(() => view.stats.drawCalls > 0);
      expect(relay.down - down).toBeLessThan(20_000);
    }
    await view.snapshot();
    await view.evaluate('0');
    const before = { ...relay };
    let frames = 0;
    await kit.until(() => ++frames === 400);
    expect([relay.down, relay.up]).toEqual([before.down, before.up]);
  });

  test('a view that is out of sight sends nothing, though it animates and shows a live texture', async () => {
    const { relay, kit } = await joinByRelay();
    const texture = Object.assign(new DataTexture(Uint8Array.from(RED), 1, 1), { needsUpdate: true });
    const html = `${SPINNER}<img src="${kit.ui.createLiveTexture(texture).src}" width="99">`;
    const { view } = kit.ui.createPanel({ html, width: 200, height: 150, deviceScale: 1 });
    await kit.until(() => view.evaluate('document.hidden'));
    expect(await kit.look(view, [50, 99])).toEqual([[200, 150], RED]);
    await view.evaluate('0');
    kit.ui.update();
    await view.evaluate('0');
    const before = { ...relay };
    let frames = 0;
    await kit.until(() => ++frames === 200);
    expect([relay.down, relay.up]).toEqual([before.down, before.up]);
  });

  test('gamepads reach its pages', async () => {
    const kit = await joinServer();
    const view = await kit.open(
      '<script>addEventListener("gamepadconnected", (e) => holopane.postMessage(e.gamepad.id))</script>',
    );
    kit.backend.setGamepads([{ index: 0, id: 'Pad', axes: [], buttons: [1] }]);
    expect(await kit.until(() => view.events.message[0])).toBe('Pad');
  });

  test('a client that does not draw gets no more frames, and then the present one', async () => {
    const kit = await joinServer();
    const view = await kit.open(
      '<p id="n"></p><script>var ticks = 0; (function step() { n.textContent = +n.textContent + 1; requestAnimationFrame(step) })(); setInterval(() => ++ticks % 40 || holopane.postMessage(+n.textContent), 10)</script>',
    );
    const heard = view.events.message.length;
    await expect.poll(() => view.events.message.length, { timeout: 30_000 }).toBeGreaterThan(heard + 2);
    const [earlier, later] = view.events.message.slice(-2);
    expect(later).toBe(earlier);
    await kit.until(() => view.events.message.at(-1) > later + 2);
  });
});
