/** Runs `holopane serve` while `use` lasts. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const manifest = createRequire(import.meta.url).resolve('holopane/package.json');
export const COMMAND = join(dirname(manifest), JSON.parse(readFileSync(manifest, 'utf8')).bin.holopane);

export async function serve(flags: string[], use: (address: string) => Promise<void>) {
  const env = { ...process.env, HOLOPANE_TOKEN: 'sesame' };
  const server = spawn(process.execPath, [COMMAND, 'serve', ...flags], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => server.kill());
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(server.stdout, 'data'), exited]);
  await use(String(line).trim());
  server.kill();
  await exited;
}
