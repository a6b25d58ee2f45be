/** Servers on loopback: sites that say what they were asked, and a company's proxies. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, request, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { testSDK } from '../../support/ultralight-setup.js';

async function listen(server: Server) {
  const sockets: Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  onTestFinished(() => {
 server.close();
 for (const socket of sockets) socket.destroy();
 });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

export function makeCertificate(folder: string) {
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=test';
  const names = 'subjectAltName=IP:127.0.0.1,DNS:localhost';
  execFileSync('openssl', [...command.split(' '), '-addext', names], { cwd: folder, stdio: 'ignore' });
  return { cert: readFileSync(join(folder, 'cert')), key: readFileSync(join(folder, 'key')) };
}

/** The SDK by links, trusting one certificate. */
export async function sdkTrusting(folder: string, cert: Buffer) {
  const sdk = await testSDK();
  mkdirSync(join(folder, 'resources'));
  for (const part of ['bin', 'resources/icudt67l.dat']) symlinkSync(join(sdk, part), join(folder, part));
  writeFileSync(join(folder, 'resources/cacert.pem'), cert);
  return folder;
}

/** It sends no CORS header. `?status=302&to=URL` redirects, `?cookie=a` sets one, and a WebSocket says hello. */
export async function startSite(tls?: { cert: Buffer; key: Buffer }, host = '127.0.0.1') {
  const asked: { method: string; url: string; headers: Record<string, any>; body: string }[] = [];
  const serve: RequestListener = async (incoming, response) => {
    const { method = '', url = '', headers } = incoming;
    asked.push({ method, url, headers, body: await text(incoming) });
    const query = new URL(url, 'http://site').searchParams;
    if (query.has('cookie')) response.setHeader('set-cookie', `${query.get('cookie')}=1; HttpOnly`);
    if (query.has('to')) response.setHeader('location', query.get('to')!);
    response.writeHead(+(query.get('status') ?? 200), {
      'content-type': 'text/html',
      'x-own': 'own',
      'cache-control': 'max-age=600',
    });
    response.end(`${method} answered`);
  };
  const server = tls ? createSecureServer(tls, serve) : createServer(serve);
  new WebSocketServer({ server }).on('connection', (socket) => socket.send('hello'));
  return { origin: `${tls ? 'https' : 'http'}://${host}:${await listen(server)}`, asked };
}

/** An HTTP proxy that wants `user:p@ss`, and goes to loopback only. */
export async function startCompanyProxy() {
  const seen: string[] = [];
  const admits = ({ method, url, headers }) =>
    headers['proxy-authorization'] === `Basic ${btoa('user:p@ss')}` && seen.push(`${method} ${url}`);
  const server = createServer((incoming, response) => {
    if (!admits(incoming as any)) return void response.writeHead(407).end();
    const { port, pathname, search } = new URL(incoming.url!);
    const options = {
      host: '127.0.0.1',
      port,
      path: pathname + search,
      method: incoming.method,
      headers: incoming.headers,
    };
    incoming.pipe(request(options, (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers))));
  });
  server.on('connect', (incoming, socket) => {
    if (!admits(incoming as any)) return void socket.end('HTTP/1.1 407 Who\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(+incoming.url!.split(':').at(-1)!, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  return { address: `http://user:p%40ss@127.0.0.1:${await listen(server)}`, seen };
}
