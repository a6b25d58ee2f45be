/** Asks the type checker which parts of a released API no longer hold. */
import { join } from 'node:path';
import { run, tool, writeFiles } from '../package/packed.js';
import { readFrozenAPI, type FrozenAPI, type FrozenModule } from './frozen-api.js';
import { releasedName, usesOf } from './uses.js';

const fileOf = (module: string) => module.replaceAll('/', '.');

/**
 * A frozen module with its uses, one to a line. Each public declaration is renamed, and its name is bound to today's
 * export, as it is in a user's program. So a declaration is compared one level deep, and neither a class's private
 * members nor an addition to another type gets in the way.
 */
function linesOf(api: FrozenAPI, { name, imports, declared }: FrozenModule) {
  const lines: { code: string; about: string }[] = [];
  const add = (about: string, code: string) => lines.push({ about, code: code.replaceAll('\n', ' ') });
  for (const { specifiers, source } of imports) {
    const from = api.modules.has(source.value) ? `./${fileOf(source.value)}.js` : source.value;
    add(name, `import type { ${specifiers.map(api.textOf)} } from '${from}';`);
  }
  const bound = new Set<string>();
  for (const one of declared) {
    const { node, id, exports } = one;
    const before = api.textOf({ start: node.start, end: id.start });
    const after = api.textOf({ start: id.start + id.name.length, end: node.end });
    add(id.name, `export declare ${before}${exports.length ? releasedName(id.name) : id.name}${after}`);
    if (exports.length && !bound.has(id.name)) {
      const [{ name, entry }] = exports;
      add(`${entry} ${name}`, `import type { ${name} as ${id.name} } from '${entry}'; export type { ${id.name} };`);
      bound.add(id.name);
    }
    for (const exported of exports) {
      for (const [member, code] of usesOf(api, one, exported)) {
        add(`${exported.entry} ${exported.name}${member && `.${member}`}`, `${code};`);
      }
    }
  }
  return lines;
}

/** Checks `files` in a new folder of an app, with a user's strict settings. Gives tsc's errors. */
export async function typeErrors(folder: string, files: Record<string, string>) {
  const compilerOptions = {
    strict: true,
    module: 'esnext',
    moduleResolution: 'bundler',
    target: 'es2022',
    jsx: 'react-jsx',
    types: ['node'],
    skipLibCheck: true,
    noEmit: true,
  };
  writeFiles(folder, { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }) });
  return run(folder, tool('tsc'), '--pretty', 'false').then(
    () => [],
    ({ message }: Error) => message.match(/^.*\berror TS.*(\n .*)*/gm) ?? [message],
  );
}

/**
 * Gives lines such as `holopane View.resize: <tsc's error>`. The package is the app's, unless `standIn` declares another
 * in the form of an `api.d.ts`.
 */
export async function breaksOf(frozen: string, folder: string, standIn = '') {
  const api = readFrozenAPI(frozen);
  const lines = new Map([...api.modules.values()].map((module) => [`${fileOf(module.name)}.ts`, linesOf(api, module)]));
  const files = Object.fromEntries([...lines].map(([file, all]) => [file, all.map(({ code }) => code).join('\n')]));
  const errors = await typeErrors(join(folder, 'uses'), { ...files, 'stand-in.d.ts': standIn });
  const named = errors.map((error) =>
    error.replace(
      /^(.*?)\((\d+),\d+\): error/,
      (place, file, line) => `${lines.get(file)?.[line - 1].about ?? place}:`,
    ),
  );
  return [...new Set(named)];
}
