/** What pages reach, and how: our proxy, the user's, and the requests that are changed on their way. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { env as realEnv } from 'node:process';
import { buffer } from 'node:stream/consumers';
import { afterAll, describe, expect, test } from 'vitest';
import { dial, splice } from '../../../native-bridge/network/dial.js';
import { Reply, startSocksServer } from '../../../native-bridge/network/socks-server.js';
import { userProxyFor } from '../../../native-bridge/network/user-proxy.js';
import { useUltralight } from '../ultralight/world.js';
import { makeCertificate, sdkTrusting, startCompanyProxy, startSite } from './sites.js';

const folder = mkdtempSync(join(tmpdir(), 'holopane-'));
const tls = makeCertificate(folder);
const { cleanups, start, startBackend } = useUltralight({ sdk: await sdkTrusting(folder, tls.cert) });
afterAll(() => rmSync(folder, { recursive: true }));

function setVariable(name: string, value: string) {
  process.env[name] = value;
  cleanups.push(() => delete process.env[name]);
}

const SITES = {
  http: () => startSite(),
  https: () => startSite(tls),
  'https by name': () => startSite(tls, 'localhost'),
};
const greeting = (origin: string) =>
  `new Promise((done, onerror) => Object.assign(new WebSocket('${origin.replace('http', 'ws')}'), { onerror, onmessage: (e) => done(e.data) }))`;

describe('our proxy', () => {
  test('serves the root only to one who has its password', async () => {
    await startBackend();
    const { port, password } = new URL(realEnv.all_proxy!);
    const counted = (text: string) => [text.length, ...Buffer.from(text)];
    const rest = [
      5,
      1,
      0,
      3,
      ...counted('holopane.localhost'),
      0,
      80,
      ...Buffer.from('GET /package.json HTTP/1.0\r\n\r\n'),
    ];
    const ask = async (...hello: number[]) => {
      const socket = connect(+port, '127.0.0.1');
      socket.write(Uint8Array.of(...hello, ...rest));
      return buffer(socket);
    };
    const login = (word: string) => [5, 1, 2, 1, ...counted('http-0'), ...counted(word)];
    expect(`${await ask(...login(password))}`).toContain('"name": "holopane"');
    expect([...(await ask(5, 1, 0))]).toEqual([5, 255]);
    for (const wrong of ['', 'x'.repeat(password.length)])
      expect([...(await ask(...login(wrong)))]).toEqual([5, 2, 1, 1]);
  });

  test("leaves the app and its children the user's variables", async () => {
    setVariable('https_proxy', 'http://127.0.0.1:9');
    const backend = await startBackend();
    setVariable('no_proxy', 'late.example');
    const ofChild = () => `${execFileSync('env')}`.match(/^\w+_proxy=.*/gm)!.toSorted();
    const expected = ['https_proxy=http://127.0.0.1:9', 'no_proxy=late.example'];
    expect([ofChild(), process.env.all_proxy, realEnv.no_proxy]).toEqual([expected, undefined, undefined]);
    await backend.stop();
    expect([ofChild(), process.env === realEnv]).toEqual([expected, true]);
  });
});

describe("the user's proxy", () => {
  test('gets pages, their requests and their sockets, but not the root', async () => {
    const [proxy, plain, secure] = await Promise.all([startCompanyProxy(), startSite(), startSite(tls)]);
    setVariable('http_proxy', proxy.address);
    setVariable('HTTPS_PROXY', proxy.address);
    const view = await (await start()).open('');
    for (const { origin } of [plain, secure]) {
      await view.loadURL(`${origin}/a?b`);
      const posted = `fetch('/p', { method: 'POST', body: 'x' }).then((r) => r.text())`;
      expect(await view.evaluate(`Promise.all([${posted}, ${greeting(origin)}])`)).toEqual(['POST answered', 'hello']);
    }
    const tunnels = [plain, secure].map(({ origin }) => `CONNECT ${new URL(origin).host}`);
    expect(new Set(proxy.seen)).toEqual(new Set([`GET ${plain.origin}/a?b`, `POST ${plain.origin}/p`, ...tunnels]));

    setVariable('HTTPS_PROXY', proxy.address.replace('user', 'other'));
    await expect(view.loadURL((await startSite(tls)).origin)).rejects.toThrow(/the proxy 127[\d.:]+ refused.*407/);
    setVariable('no_proxy', '127.0.0.0/8');
    await view.loadURL((await startSite(tls)).origin);
  });

  test('may speak SOCKS', async () => {
    const site = await startSite(undefined, 'localhost');
    const seen: string[] = [];
    const proxy = await startSocksServer(({ socket, host, port, answer }) => {
      seen.push(host);
      answer(Reply.Connected);
      splice(socket, connect(port, '127.0.0.1'));
    });
    cleanups.push(proxy.close);
    setVariable('ALL_PROXY', proxy.addressFor('me'));
    await (await start()).open({ url: site.origin });
    setVariable('ALL_PROXY', proxy.addressFor('me').replace('socks5h', 'socks5'));
    (await dial(new URL(site.origin), () => '')).destroy();
    expect(seen).toEqual(['localhost', '127.0.0.1']);
  });

  test.each([
    ['http://a.test', { http_proxy: 'p:3128' }, 'http://p:3128/'],
    ['http://a.test', { http_proxy: 'p' }, 'http://p:1080/'],
    ['http://a.test', { http_proxy: 'http://p:80/' }, 'http://p/'],
    ['http://a.test', { HTTP_PROXY: 'p:1', https_proxy: 'p:2' }, undefined],
    ['https://a.test', { https_proxy: 'p:2', all_proxy: 'p:3' }, 'http://p:2/'],
    ['https://b.a.test', { all_proxy: 'p:3', no_proxy: 'x, .A.test' }, undefined],
    ['https://ba.test', { all_proxy: 'p:3', no_proxy: 'a.test' }, 'http://p:3/'],
    ['https://[::1]', { all_proxy: 'p:3', NO_PROXY: '10.0.0.0/8,::1' }, undefined],
    ['https://a.test', { all_proxy: 'p:3', no_proxy: '*' }, undefined],
  ])('of %s with %j is %s', (url, env, proxy) => {
    expect(userProxyFor(new URL(url), env)?.href).toBe(proxy);
  });
});

describe.each(Object.keys(SITES))('over %s', (kind) => {
  test("the root's pages read any site, with its cookies, and no other page does", async () => {
    const [site, other] = await Promise.all([SITES[kind](), SITES[kind]()]);
    const kit = await start();
    const foreign = await kit.open({ url: `${site.origin}/?cookie=${kind.length}` });
    const view = await kit.open('');
    const seen = await view.evaluate(`(async () => {
      const put = await fetch('${site.origin}/put', { method: 'PUT', headers: { 'x-key': 'k' }, body: 'é' });
      const moved = await fetch('${site.origin}/?status=302&to=${other.origin}/there');
      const request = new XMLHttpRequest();
      request.open('GET', '${site.origin}/sync', false);
      request.send();
      return [await put.text(), put.headers.get('x-own'), moved.url, request.responseText, await ${greeting(site.origin)}];
    })()`);
    expect(seen).toEqual(['PUT answered', 'own', `${other.origin}/there`, 'GET answered', 'hello']);
    const cookie = expect.stringContaining(`${kind.length}=1`);
    expect(site.asked[1]).toMatchObject({ method: 'PUT', body: 'é', headers: { 'x-key': 'k', cookie } });
    expect(await foreign.evaluate(`fetch('${other.origin}/there').then(() => 'read', () => 'held')`)).toBe('held');
  });

  test('a load takes headers, a referrer, a body and an identity', async () => {
    const [site, other] = await Promise.all([SITES[kind](), SITES[kind]()]);
    const kit = await start({ userAgent: 'Game/1' });
    const headers = { Authorization: 'Bearer t' };
    const view = await kit.open({ url: `${site.origin}/page`, userAgent: 'Panel/2' });
    await view.loadURL(`${site.origin}/page`, { headers, referrer: 'https://game.example/shop' });
    expect(site.asked.at(-1)!.headers).toMatchObject({
      authorization: 'Bearer t',
      referer: 'https://game.example/shop',
      'user-agent': 'Panel/2',
    });

    const body = new URLSearchParams({ name: 'é&' });
    const posted = await kit.open({
      url: `${site.origin}/?status=307&to=${other.origin}/end`,
      request: { headers, body },
    });
    expect(await posted.evaluate('[document.body.textContent, navigator.userAgent]')).toEqual([
      'POST answered',
      'Game/1',
    ]);
    const form = {
      method: 'POST',
      body: 'name=%C3%A9%26',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    };
    expect([site.asked.at(-1), other.asked.at(-1)]).toMatchObject([form, form]);
    await view.loadURL(`${site.origin}/later`);
    expect([other, site].map(({ asked }) => asked.at(-1)!.headers.authorization)).toEqual([undefined, undefined]);
  });
});

test('CORS holds the pages of an isolated root', async () => {
  const { origin } = await startSite();
  const view = await (await start({ isolated: true })).open('');
  const read = `fetch('/.holopane-open?${origin}').then(() => fetch('${origin}')).then(() => 'read', () => 'held')`;
  expect(await view.evaluate(read)).toBe('held');
});

test('a server that is not trusted gets no request, changed or not', async () => {
  const site = await startSite(makeCertificate(mkdtempSync(join(folder, 'other-'))));
  const view = await (await start()).open('');
  expect(await view.evaluate(`fetch('${site.origin}').then(() => 'read', () => 'failed')`)).toBe('failed');
  await expect(view.loadURL(site.origin, { headers: { a: 'b' } })).rejects.toThrow(/certificate/);
  expect(site.asked).toEqual([]);
});

test.each([
  [{ url: 'http://127.0.0.1:9', request: { headers: { a: 'b\r\nc: d' } } }, /bad header/],
  [{ url: 'http://127.0.0.1:9', request: { headers: { Host: 'b' } } }, /host cannot be set/],
  [{ url: 'http://127.0.0.1:9', request: { body: {} } }, /no known kind/],
  [{ url: 'page.html', request: { body: '' } }, /no server/],
  [{ html: '', request: {} }, /without a `url`/],
  [{ html: '', userAgent: 'a\nb' }, /one line/],
])('%j is refused', async (options, message) => {
  await expect((await start()).open(options)).rejects.toThrow(message);
});
