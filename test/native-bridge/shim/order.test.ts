/** The shim's modules, each a .c file with its header, depend on each other in no circle. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const SHIM = join(import.meta.dirname, '../../../native-bridge/shim');

function copyOfShim() {
  const folder = mkdtempSync(join(tmpdir(), 'holopane-shim-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(SHIM, folder, { recursive: true });
  return folder;
}

/** Pairs of a module and one that it needs: by an include, or by a symbol, which it might have declared itself. */
function dependenciesIn(folder: string) {
  const run = (command: string, args: string[]) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' });
  const files = readdirSync(folder);
  const includes = files.flatMap((file) =>
    [...readFileSync(join(folder, file), 'utf8').matchAll(/^#\s*include "(.+)\.h"/gm)].map(([, name]) => [
      parse(file).name,
      name,
    ]),
  );
  const sources = files.filter((file) => file.endsWith('.c'));
  run(process.env.CC ?? 'cc', ['-std=c11', '-Wall', '-Werror', '-c', ...sources]);
  const symbols = sources.flatMap((file) => {
    const { name: module } = parse(file);
    const lines = run('nm', ['-gP', `${module}.o`]).matchAll(/^(\S+) (\w)/gm);
    return [...lines].map(([, name, kind]) => ({ module, name, isDefined: kind !== 'U' }));
  });
  const homes = new Map(symbols.filter(({ isDefined }) => isDefined).map(({ name, module }) => [name, module]));
  const uses = symbols.map(({ module, name }) => [module, homes.get(name) ?? module]);
  return [...includes, ...uses].filter(([from, to]) => from !== to);
}

/** Takes away each module that needs none or that none needs, again and again. What stays lies on or between circles. */
function tangledIn(folder: string) {
  let pairs = dependenciesIn(folder);
  for (let count = Infinity; pairs.length < count;) {
    count = pairs.length;
    const [needing, needed] = [0, 1].map((side) => new Set(pairs.map((pair) => pair[side])));
    pairs = pairs.filter(([from, to]) => needed.has(from) && needing.has(to));
  }
  return [...new Set(pairs.flat())].toSorted();
}

test('the shim has no circle', () => {
  expect(tangledIn(copyOfShim())).toEqual([]);
});

test.each([
  ['an include', 'stream.c', '#include "mirror.h"\n'],
  ['a declaration of its own', 'stream.c', 'void mirror_replay(void);\nvoid again(void) { mirror_replay(); }\n'],
])('a circle made by %s is found', (_, file, text) => {
  const folder = copyOfShim();
  appendFileSync(join(folder, file), text);
  expect(tangledIn(folder)).toEqual(['mirror', 'stream']);
});
