/** Prints the public declarations of the package that is built in the working directory, as a release's `api.d.ts`. */
import { relative } from 'node:path';
import { moduleAt, publicAPI, wordsOf } from '../package/api-report.js';

const { entries, declarations } = publicAPI('.');
const moduleOf = (file: string) => relative('dist/types', file).replace(/\.d\.ts$/, '');
const renamed = (name: string, as: string) => (name === as ? name : `${name} as ${as}`);
const block = (name: string, lines: string[]) => `declare module '${name}' {\n${lines.join('\n')}\n}\n`;

function statements(keyword: 'import' | 'export', names: { from: string; name: string }[]) {
  return [...new Set(names.map(({ from }) => from))].sort().map((source) => {
    const list = names.filter(({ from }) => from === source).map(({ name }) => name);
    return `${keyword} { ${list.join(', ')} } from '${source}';`;
  });
}

for (const { entry, exports } of entries) {
  const names = exports.map(({ name, isValue, origin }) => ({
    from: moduleOf(origin.file),
    name: `${isValue ? '' : 'type '}${renamed(origin.name, name)}`,
  }));
  console.log(block(entry, statements('export', names)));
}

for (const file of [...new Set(declarations.map(({ file }) => file))].sort()) {
  const { locals, foreign } = moduleAt(file);
  const texts = declarations.filter((one) => one.file === file).map(({ text }) => `export ${text}`);
  const imports = [...wordsOf(texts.join())].flatMap((word) => {
    const [ours] = locals.get(word)?.() ?? [];
    const source = ours && ours.file !== file ? { name: ours.name, from: moduleOf(ours.file) } : foreign.get(word);
    return source ? [{ from: source.from, name: renamed(source.name, word) }] : [];
  });
  console.log(block(moduleOf(file), [...statements('import', imports), ...texts]));
}
