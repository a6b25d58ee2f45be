/** Firefox and WebKit as Debian ships them, behind one small interface. Playwright drives only its own builds of them. */
import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { findOnPath } from '../../support/browser.js';
import { decodePNG, type Picture } from '../../support/picture.js';

export interface Driver {
  version: string;
  goto(url: string): Promise<void>;
  /** The value of an expression, or of its promise, by way of JSON. */
  evaluate(expression: string): Promise<any>;
  screenshot(): Promise<Picture>;
  close(): Promise<void>;
}

/** Nothing listens here, so every request that is not to loopback fails. */
const DEAD_PROXY = { host: '127.0.0.1', port: 9 };

const GREY_TEXT = `<fontconfig><include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <match target="font"><edit name="rgba" mode="assign"><const>none</const></edit></match></fontconfig>`;

/** Starts a program on a display and in a home folder of its own. Both browsers need X for WebGL. */
async function startOnDisplay(names: string[], argsFor: (home: string) => string[], env: object = {}) {
  const [program, xvfb] = [findOnPath(...names), findOnPath('Xvfb')];
  if (!program || !xvfb)
    throw new Error(`${program ? 'Xvfb' : names[0]} is not on PATH. Install it, or run \`npm test\`.`);
  const home = mkdtempSync(join(tmpdir(), 'holopane-browser-'));
  writeFileSync(join(home, 'fonts.conf'), GREY_TEXT);
  const screen = spawn(xvfb, ['-displayfd', '1', '-nolisten', 'tcp', '-fbdir', home, '-screen', '0', '1280x1100x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [, display] = await printed(screen, /(\d+)\n/);
  const child = spawn(program, argsFor(home), {
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      HOME: home,
      DISPLAY: `:${display}`,
      FONTCONFIG_FILE: join(home, 'fonts.conf'),
      LIBGL_ALWAYS_SOFTWARE: '1',
      ...env,
    },
  });
  child.stdout.resume();
  child.stderr.resume();
  const ended = new Promise((done) => child.once('exit', done));
  return {
    child,
    /** The display from a corner on, out of Xvfb's frame buffer, which is an XWD file. */
    grab(left: number, top: number): Picture {
      const file = readFileSync(join(home, 'Xvfb_screen0'));
      const [headerSize, screenWidth, screenHeight, rowSize, colours] = [0, 4, 5, 12, 19].map((field) =>
        file.readUInt32BE(4 * field),
      );
      const [width, height] = [screenWidth - left, screenHeight - top];
      const data = new Uint8Array(width * height * 4).fill(255);
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const from = headerSize + 12 * colours + (top + y) * rowSize + (left + x) * 4;
          for (let channel = 0; channel < 3; channel++) data[(y * width + x) * 4 + channel] = file[from + 2 - channel];
        }
      }
      return { width, height, data };
    },
    async stop() {
      // Its own process group, with the content processes.
      if (child.exitCode === null) process.kill(-child.pid!, 'SIGKILL');
      await ended;
      screen.kill();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function printed(child: ChildProcess, pattern: RegExp) {
  return new Promise<RegExpExecArray>((resolve, reject) => {
    let text = '';
    const read = (chunk: Buffer) => {
      const match = pattern.exec((text += chunk));
      if (match) resolve(match);
    };
    child.stdout?.on('data', read);
    child.stderr?.on('data', read);
    child.once('exit', () => reject(new Error(`${child.spawnfile} ended early:\n${text}`)));
  });
}

const asJSON = (expression: string) =>
  `(async () => (${expression}))().then((value) => JSON.stringify({ value }), (error) => JSON.stringify({ error: error + '\\n' + error?.stack }))`;

function fromJSON(text: string) {
  const { value, error } = JSON.parse(text);
  if (error) throw new Error(error);
  return value;
}

const FIREFOX_PREFERENCES = {
  'webgl.force-enabled': true,
  'network.proxy.type': 1,
  'network.proxy.http': DEAD_PROXY.host,
  'network.proxy.http_port': DEAD_PROXY.port,
  'network.proxy.ssl': DEAD_PROXY.host,
  'network.proxy.ssl_port': DEAD_PROXY.port,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.dns.disabled': true,
  // Overlay scrollbars fade, so no two screenshots would agree.
  'widget.gtk.overlay-scrollbars.enabled': false,
};

/** Over WebDriver BiDi. */
export async function startFirefox(): Promise<Driver> {
  const { child, grab, stop } = await startOnDisplay(['firefox-esr', 'firefox'], (home) => {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(
      (entry) => `user_pref(${JSON.stringify(entry).slice(1, -1)});`,
    );
    writeFileSync(join(home, 'user.js'), lines.join('\n'));
    return ['--no-remote', '--width', '1200', '--height', '1000', '--profile', home, '--remote-debugging-port', '0'];
  });
  const [address] = await printed(child, /ws:\/\/\S+(?=\s)/);
  const socket = new WebSocket(`${address}/session`);
  await new Promise((open, fail) => socket.once('open', open).on('error', fail));
  const waiting = new Map<number, (reply: any) => void>();
  socket.on('message', (data) => {
    const reply = JSON.parse(`${data}`);
    waiting.get(reply.id)?.(reply);
  });
  const send = async (method: string, params: object) => {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, method, params }));
    const reply = await new Promise<any>((done) => waiting.set(id, done));
    if (reply.error) throw new Error(`${method}: ${reply.message}`);
    return reply.result;
  };
  const { capabilities } = await send('session.new', { capabilities: {} });
  const { context } = await send('browsingContext.create', { type: 'tab' });
  const evaluate = async (expression: string) => {
    const { result, exceptionDetails } = await send('script.evaluate', {
      expression: asJSON(expression),
      target: { context },
      awaitPromise: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.text);
    return fromJSON(result.value);
  };
  return {
    version: capabilities.browserVersion,
    goto: (url) => send('browsingContext.navigate', { context, url, wait: 'complete' }),
    evaluate,
    // BiDi's screenshots come from another renderer than the window's, without backdrop filters or hidden back faces.
    screenshot: async () => grab(...((await evaluate('[mozInnerScreenX, mozInnerScreenY]')) as [number, number])),
    async close() {
      socket.terminate();
      await stop();
    },
  };
}

async function freePort() {
  const server = createServer();
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

/** WebKitGTK's MiniBrowser, over classic WebDriver. */
export async function startWebKit(): Promise<Driver> {
  const port = await freePort();
  const { child, stop } = await startOnDisplay(['WebKitWebDriver'], () => [`--port=${port}`, '--host=127.0.0.1'], {
    GTK_OVERLAY_SCROLLING: '0',
    NO_AT_BRIDGE: '1',
  });
  let base = `http://127.0.0.1:${port}`;
  const send = async (path: string, body?: object) => {
    const response = await fetch(base + path, body && { method: 'POST', body: JSON.stringify(body) });
    const { value } = (await response.json()) as any;
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  while (child.exitCode === null && !(await send('/status').catch(() => null)))
    await new Promise((done) => setTimeout(done, 50));
  const address = `${DEAD_PROXY.host}:${DEAD_PROXY.port}`;
  const proxy = { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['127.0.0.1'] };
  const session = await send('/session', {
    capabilities: { alwaysMatch: { proxy, timeouts: { script: 120_000 } } },
  }).catch(async (error) => {
    await stop();
    throw error;
  });
  base += `/session/${session.sessionId}`;
  await send('/window/rect', { width: 1200, height: 950 });
  return {
    version: session.capabilities.browserVersion,
    goto: (url) => send('/url', { url }),
    evaluate: async (expression) =>
      fromJSON(await send('/execute/async', { script: `${asJSON(expression)}.then(arguments[0])`, args: [] })),
    screenshot: async () => decodePNG(Buffer.from(await send('/screenshot'), 'base64')),
    close: stop,
  };
}
