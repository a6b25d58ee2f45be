import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HolopaneError } from '../../src/base/errors.js';

/** Loads an optional package from beside Holopane or, failing that, from the working directory. */
export function requirePeer<T>(name: string, purpose: string): T {
  let cause: unknown;
  for (const from of [import.meta.url, join(process.cwd(), 'index.js')]) {
    try {
      return createRequire(from)(name) as T;
    } catch (error) {
      cause = error;
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') break;
    }
  }
  const reason = (cause as Error).message.split('\n')[0];
  const problem = `${purpose} needs the ${name} package, which did not load (${reason}).`;
  throw new HolopaneError('missing-package', problem, `Run \`npm install ${name}\`.`, { cause });
}
