/** The command with each of its flags, and the remote client. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { WebSocket } from 'ws';
import { connectUltralight } from 'holopane/remote';
import { MENU, playMenu } from './menu.js';
import { COMMAND, serve } from './serve.js';

const sdk = process.env.ULTRALIGHT_SDK!;
delete process.env.ULTRALIGHT_SDK;
execFileSync(process.execPath, [COMMAND, 'doctor', '--sdk', sdk]);

writeFileSync('menu.html', MENU);
const certificate = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem
  -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1`;
execFileSync('openssl', certificate.split(/\s+/), { stdio: 'pipe' });

class GameSocket extends WebSocket {
  constructor(url: string) {
    super(url, { ca: readFileSync('cert.pem'), origin: 'https://game.example' });
  }
}

const flags = `--root . --host 127.0.0.1 --port 0 --cert cert.pem --key key.pem --max-clients 2 --script-timeout 0
  --allow http://127.0.0.1:* --allow http://localhost:* --origin https://game.example --origin https://shop.example`;
await serve(['--sdk', sdk, ...flags.split(/\s+/)], async (address) => {
  assert.match(address, /^wss:\/\/127\.0\.0\.1:\d+\/\?token=sesame$/);
  const backend = await connectUltralight(address, { WebSocket: GameSocket, reconnectTimeout: 60_000 });
  assert.equal(backend.isConnected, true);
  await playMenu(backend);
  backend.dispose();
});
console.log('done');
