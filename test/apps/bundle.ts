import { join } from 'node:path';
import { build } from 'esbuild';
import { rawImports, ROOT } from '../support/server.js';
import { installLibraries } from './packages.js';

/**
 * Bundles `contents`, a module in this folder that may use the libraries of `set`, and takes those that are `replaced` from
 * there though the checkout has them too. Returns its address without `.js`.
 */
export async function bundle(name: string, contents: string, set?: string, replaced: string[] = []) {
  const libraries = installLibraries(set);
  const path = `/.cache/apps/out/${name}`;
  await build({
    stdin: { contents, resolveDir: join(ROOT, 'test/apps') },
    outfile: join(ROOT, `${path}.js`),
    nodePaths: [libraries],
    alias: Object.fromEntries(replaced.map((name) => [name, join(libraries, name)])),
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    target: 'es2022',
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.woff2': 'file', '.woff': 'file', '.ttf': 'file', '.png': 'file' },
    plugins: [rawImports],
    logLevel: 'error',
  });
  return path;
}
