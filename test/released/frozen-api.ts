/** Reads a release's `api.d.ts`: one `declare module` for each entry, and one for each file that they lead to. */
import { parseSync } from 'vite';

export interface Exported {
  entry: string;
  name: string;
  isValue: boolean;
}

export interface Declared {
  module: FrozenModule;
  node: any;
  id: any;
  /** Empty for a declaration that users meet but cannot name. */
  exports: Exported[];
}

export interface FrozenModule {
  name: string;
  imports: any[];
  declared: Declared[];
}

export function readFrozenAPI(source: string) {
  const blocks = parseSync('api.d.ts', source, { lang: 'dts' }).program.body as any[];
  const isEntry = (block) => block.id.value.startsWith('holopane');
  const modules = new Map<string, FrozenModule>();
  for (const { id, body } of blocks.filter((block) => !isEntry(block))) {
    const imports = body.body.filter((node) => !node.declaration);
    const module: FrozenModule = { name: id.value, imports, declared: [] };
    for (const { declaration: node } of body.body) {
      if (node) module.declared.push({ module, node, id: node.id ?? node.declarations[0].id, exports: [] });
    }
    modules.set(module.name, module);
  }

  /** What a name means in a module. A value and a type may share it. */
  function find(module: FrozenModule | undefined, name: string): Declared[] {
    for (const { specifiers, source } of module?.imports ?? []) {
      const match = specifiers.find(({ local }) => local.name === name);
      if (match) return find(modules.get(source.value), match.imported.name);
    }
    return module?.declared.filter(({ id }) => id.name === name) ?? [];
  }

  for (const { id, body } of blocks.filter(isEntry)) {
    for (const { specifiers, source } of body.body) {
      for (const { local, exported, exportKind } of specifiers) {
        const one = { entry: id.value, name: exported.name, isValue: exportKind !== 'type' };
        for (const { exports } of find(modules.get(source.value), local.name)) exports.push(one);
      }
    }
  }
  return { modules, find, textOf: (node): string => (node ? source.slice(node.start, node.end) : '') };
}

export type FrozenAPI = ReturnType<typeof readFrozenAPI>;
