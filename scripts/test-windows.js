/** Runs the tests of test/windows under Wine, and first installs that on Debian. Its arguments go to vitest. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('..', import.meta.url));
const run = (command, args) => spawnSync(command, args, { cwd, stdio: 'inherit' }).status;

if (run('sh', ['-c', 'command -v wine >/dev/null']) !== 0) {
  const sudo = process.getuid() ? 'sudo ' : '';
  const install = `${sudo}apt-get update && ${sudo}apt-get install -y --no-install-recommends wine wine64`;
  if (run('sh', ['-c', install]) !== 0) throw new Error(`Wine is missing, and \`${install}\` failed.`);
}
process.exitCode = run('npx', ['vitest', 'run', '--config', 'test/windows/vitest.config.ts', ...process.argv.slice(2)]) ?? 1;
