import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/server.js';

/**
 * Installs the libraries that `test/apps/<set>/packages.json` pins into the cache, unless they are there, and returns
 * their node_modules. Peers such as React are left out, so that they are the checkout's own.
 */
export function installLibraries(set = 'samples') {
  const folder = join(ROOT, '.cache/apps', set);
  const pinned = readFileSync(join(ROOT, 'test/apps', set, 'packages.json'), 'utf8');
  const stamp = join(folder, 'installed.json');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== pinned) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), `{ "private": true, "dependencies": ${pinned} }`);
    execFileSync('npm', ['install', '--silent', '--legacy-peer-deps', '--ignore-scripts', '--no-audit'], {
      cwd: folder,
    });
    writeFileSync(stamp, pinned);
  }
  return join(folder, 'node_modules');
}
