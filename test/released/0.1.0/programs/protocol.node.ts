/** Version 1 of the view server's protocol, spelled out as a browser with this release's client speaks it. */
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { WebSocket } from 'ws';
import { GPUDriver, StreamDecoder, type RenderTarget } from 'holopane';
import { createHeadless } from 'holopane/desktop';
import { serve } from './serve.js';

await serve(['--root', '.'], async (address) => {
  assert.equal((await fetch(address.replace('ws', 'http'))).status, 426);
  const [refusal] = await once(new WebSocket(address.replace('sesame', 'barley')), 'error');
  assert.match(refusal.message, /401/);

  const socket = new WebSocket(`${address}&protocol=1`);
  const messages = on(socket, 'message');
  const next = async (): Promise<Buffer> => (await messages.next()).value[0];
  const hello = JSON.parse(String(await next()));
  assert.deepEqual([hello.type, typeof hello.session, hello.received], ['hello', 'string', null]);

  function send(request: object) {
    const text = JSON.stringify(request);
    const bytes = Buffer.alloc(8 + Math.ceil(text.length / 4) * 4);
    bytes.writeUInt32LE(bytes.write(text, 8));
    socket.send(bytes);
  }

  const driver = new GPUDriver(createHeadless(1, 1).gl);
  const decoder = new StreamDecoder(driver);
  let target: RenderTarget | undefined;
  let title = '';

  async function ask(request: { type: string; id: number; html?: string }) {
    send({ ...request, page: 1 });
    for (;;) {
      const data = await next();
      const length = data.readUInt32LE();
      const notice = JSON.parse(data.toString('utf8', 8, 8 + length));
      if (notice.type === 'reply' && notice.id === request.id) return assert.equal(notice.fault, undefined);
      if (notice.type === 'event' && notice.name === 'title') title = notice.value;
      if (notice.type !== 'frame') continue;
      decoder.decode(new Uint8Array(data.subarray(8 + Math.ceil(length / 4) * 4)));
      target = notice.targets[0] ?? target;
      send({ type: 'drawn', frames: 1 });
    }
  }

  const look = { transparent: false, background: 'white', scripts: true, accelerated: true };
  send({ type: 'create', page: 1, settings: { width: 8, height: 8, deviceScale: 1, ...look } });
  const html = `<body style="margin: 0; height: 8px; background: gold"
    onclick="document.title = this.style.background = 'lime'">`;
  await ask({ type: 'load', id: 1, html });
  for (const type of ['move', 'down', 'up']) send({ type: 'pointer', page: 1, input: { type, x: 4, y: 4 } });
  await ask({ type: 'settle', id: 2 });
  const { pixels } = driver.read({ ...target!, textureId: decoder.textureId(target!.textureId) });
  assert.deepEqual([title, ...pixels.subarray(0, 4)], ['lime', 0, 255, 0, 255]);
  socket.close();
});
console.log('done');
