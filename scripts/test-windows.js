/** Runs the tests of test/windows, which set Wine up in .cache/ by themselves. Its arguments go to vitest. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('..', import.meta.url));
const vitest = ['vitest', 'run', '--config', 'test/windows/vitest.config.ts', ...process.argv.slice(2)];
process.exitCode = spawnSync('npx', vitest, { cwd, stdio: 'inherit' }).status ?? 1;
