/** The public API as text: each entry's names, then every declaration that they lead to, without comments or private members. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';

export interface Declaration {
  file: string;
  name: string;
  text: string;
}

type Lookup = () => Declaration[];

function readModule(file: string) {
  const source = readFileSync(file, 'utf8');
  const { program, comments } = parseSync(file, source, { lang: 'dts' });
  const blanked = comments.reduce((text, { start, end }) => text.slice(0, start).padEnd(end) + text.slice(end), source);
  const locals = new Map<string, Lookup>();
  const exports = new Map<string, Lookup>();
  /** The names that come from other packages. */
  const foreign = new Map<string, { name: string; from: string }>();
  const beside = (node) => moduleAt(join(dirname(file), node.source.value.replace(/\.js$/, '.d.ts')));
  const imported = (node, name: string) => () =>
    node.source.value[0] === '.' ? beside(node).exports.get(name)!() : [];

  for (const node of program.body as any[]) {
    const declaration = node.declaration ?? node;
    const name = (declaration.id ?? declaration.declarations?.[0].id)?.name;
    if (name) {
      const lines = blanked
        .slice(declaration.start, declaration.end)
        .replace(/^declare /, '')
        .split('\n');
      const text = lines.filter((line) => !/^\s*(#private;|private (?!constructor).*)?$/.test(line)).join('\n');
      // A value and a type may share a name, and so do overloads.
      const all = [...(locals.get(name)?.() ?? []), { file, name, text }];
      locals.set(name, () => all);
      if (node.declaration) exports.set(name, () => all);
    }
    if (node.type === 'ExportAllDeclaration') for (const entry of beside(node).exports) exports.set(...entry);
    for (const { local, imported: original, exported } of node.specifiers ?? []) {
      if (original && node.source.value[0] !== '.')
        foreign.set(local.name, { name: original.name, from: node.source.value });
      if (!exported) locals.set(local.name, imported(node, original?.name));
      else exports.set(exported.name, node.source ? imported(node, local.name) : () => locals.get(local.name)!());
    }
  }
  return { locals, exports, foreign, hasValue: valueExports(program.body, beside) };
}

/** The names that are not exported with `type`, so that turning a class into a type alone counts as a change. */
function valueExports(body: any[], beside): (name: string) => boolean {
  return (name) =>
    body.some((node) => {
      if (node.type === 'ExportAllDeclaration') return beside(node).hasValue(name);
      if (node.type !== 'ExportNamedDeclaration') return false;
      const { declaration: own, specifiers, exportKind } = node;
      if (own) return (own.id ?? own.declarations[0].id).name === name && !/^TS(Interface|TypeAlias)/.test(own.type);
      return exportKind !== 'type' && specifiers.some((one) => one.exported.name === name && one.exportKind !== 'type');
    });
}

const modules = new Map<string, ReturnType<typeof readModule>>();

export function moduleAt(file: string) {
  if (!modules.has(file)) modules.set(file, readModule(file));
  return modules.get(file)!;
}

export const wordsOf = (text: string) => new Set(text.match(/[\w$]+/g));

/** Each entry's exports, and every declaration that they lead to. */
export function publicAPI(packageFolder: string) {
  const { exports } = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8'));
  const reached = new Set<Declaration>();
  const reach = (declaration: Declaration) => {
    if (reached.has(declaration)) return;
    reached.add(declaration);
    const { locals } = moduleAt(declaration.file);
    for (const word of wordsOf(declaration.text)) locals.get(word)?.().forEach(reach);
  };
  const entries = Object.keys(exports)
    .filter((path) => exports[path].types)
    .map((path) => {
      const entry = moduleAt(join(packageFolder, exports[path].types));
      for (const lookup of entry.exports.values()) lookup().forEach(reach);
      const names = [...entry.exports.keys()].sort();
      return {
        entry: `holopane${path.slice(1)}`,
        exports: names.map((name) => ({ name, isValue: entry.hasValue(name), origin: entry.exports.get(name)!()[0] })),
      };
    });
  return { entries, declarations: [...reached] };
}

export function apiReport(packageFolder: string) {
  const api = publicAPI(packageFolder);
  const entries = api.entries.map(({ entry, exports }) =>
    [entry, ...exports.map(({ name, isValue }) => `    ${isValue ? '' : 'type '}${name}`)].join('\n'),
  );
  const declarations = api.declarations.map(({ name, text }) => `${name} ${text}`).sort();
  return `${[...entries, ...declarations.map((text) => text.slice(text.indexOf(' ') + 1))].join('\n\n')}\n`;
}
