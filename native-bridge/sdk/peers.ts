import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HolopaneError } from '../../src/base/errors.js';

/** The file that this code runs from. A bundle in CommonJS has no `import.meta`. */
export const ownFile = (): string => (import.meta.url ? fileURLToPath(import.meta.url) : __filename);

/** An optional package is looked for beside Holopane and, failing that, from the working directory. */
function requireOf(name: string): NodeJS.Require | undefined {
  return [ownFile(), join(process.cwd(), 'index.js')].map(createRequire).find((require) => {
    try {
      return require.resolve(name);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND';
    }
  });
}

export const hasPeer = (name: string): boolean => !!requireOf(name);

export function requirePeer<T>(name: string, purpose: string): T {
  try {
    return (requireOf(name) ?? createRequire(ownFile()))(name) as T;
  } catch (cause) {
    const problem = `${purpose} needs the ${name} package, which did not load (${(cause as Error).message.split('\n')[0]}).`;
    throw new HolopaneError('missing-package', problem, `Run \`npm install ${name}\`.`, { cause });
  }
}
