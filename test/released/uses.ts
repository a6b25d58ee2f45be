/**
 * Writes every use that a released declaration allowed as a statement on today's package: each call, read, write and
 * implementation. Assigning one type to the other would not do, since that lets a method take less, an optional member or
 * a last parameter vanish, and a member become read-only.
 *
 * In the statements, `Was` is the released type and `Now` is today's, with the values `was` and `now`.
 */
import type { Declared, Exported, FrozenAPI, FrozenModule } from './frozen-api.js';

/** Only users make these, so they may accept more. */
const TAKEN = /(Options|Config|Props)$|^(FileSource|HostFunctions|InputTarget|GLPackage)$/;
/** Only the package makes these and the classes, so they may gain members. All other types go both ways. */
const GIVEN =
  /Events$|^(View|ViewHit|ViewStats|Panel|LiveTexture|ScreenOverlay|RayPointer|PageBridge|Surface|(Remote|Ultralight)Backend)$/;

export const releasedName = (name: string) => `Released_${name}`;
const current = ({ entry, name }: Exported) => `import('${entry}').${name}`;
const typeOf = (node) => node.typeAnnotation?.typeAnnotation;

type Use = [member: string, code: string];

export function usesOf({ modules, find, textOf }: FrozenAPI, declared: Declared, exported: Exported): Use[] {
  const { node, id, module } = declared;
  const hidden = (scope: FrozenModule, name?) => find(scope, name?.name).find(({ exports }) => !exports.length);

  /** With those of bases and parts that users cannot name. The others are checked under their own names. */
  function membersOf(scope: FrozenModule, type): { scope: FrozenModule; member: any }[] {
    if (type?.type === 'TSTypeAliasDeclaration') return membersOf(scope, type.typeAnnotation);
    if (type?.type === 'TSIntersectionType') return type.types.flatMap((part) => membersOf(scope, part));
    const bases = [type?.typeName, type?.superClass, ...(type?.extends ?? []).map((base) => base.expression)];
    return [
      ...(type?.members ?? type?.body?.body ?? []).map((member) => ({ scope, member })),
      ...bases.flatMap((name) => hidden(scope, name) ?? []).flatMap((base) => membersOf(base.module, base.node)),
    ];
  }

  /** An object is spelled out, because only a literal is refused for a key that is no longer known. */
  function argument(scope: FrozenModule, type, value: string): string {
    const named = hidden(scope, type?.typeName);
    if (named?.node.type === 'ClassDeclaration') {
      const all = [...modules.values()].flatMap((other) => other.declared);
      const heir = all.find((other) => hidden(other.module, other.node.superClass) === named)!;
      return `null! as ${current(heir.exports[0])}`;
    }
    const fields = membersOf(scope, type).map(
      ({ scope, member }) => `${member.key.name}: ${argument(scope, typeOf(member), `${value}!.${member.key.name}`)}`,
    );
    return fields.length ? `{ ${fields.join(', ')} }` : value;
  }

  /** Calls with all arguments, with the fewest, and with all type arguments. `type` is the released signature. */
  function calls(scope: FrozenModule, { params, typeParameters }, type: string, callee: string) {
    const names = params.map((param, i) => `${param.type === 'RestElement' ? '...' : ''}a${i}`);
    const all = params.map((param, i) => argument(scope, typeOf(param), names[i]));
    const fewest = names.slice(0, params.filter(({ optional }) => !optional).length).map((_, i) => all[i]);
    const codes = [all, fewest].map((list) => `((${names}) => ${callee}(${list})) satisfies ${type}`);
    return typeParameters ? [...codes, `${callee}<${typeParameters.params.map(() => 'any')}>`] : codes;
  }

  const signature = ({ typeParameters, params, returnType }) =>
    `{ ${textOf(typeParameters)}(${params.map(textOf)})${textOf(returnType).replace(/: this$/, ': Now')} }`;
  const whole = (codes: string[]) => codes.map((code): Use => ['', code]);
  const value = `(null! as typeof import('${exported.entry}')).${exported.name}`;
  const released = releasedName(id.name);

  if (node.type === 'VariableDeclaration') return whole([`${value} satisfies typeof ${released}`]);
  if (node.type === 'TSDeclareFunction') return whole(calls(module, node, signature(node), value));

  const isClass = node.type === 'ClassDeclaration';
  const [isGiven, isTaken] = [!TAKEN.test(id.name), !isClass && !GIVEN.test(id.name)];
  const members = membersOf(module, node).filter(({ member }) => member.key);
  const [constructor] = members.filter(({ member }) => member.kind === 'constructor');

  function usesOfMember(scope: FrozenModule, member): string[] {
    const { name } = member.key;
    const method = member.value ?? member;
    const [was, now] = [`was.${name}`, `now.${name}`];
    if (member.kind === 'constructor') {
      if (member !== constructor.member || !exported.isValue || member.accessibility) return [];
      return calls(scope, method, `(...args: ConstructorParameters<typeof ${released}>) => Now`, `new ${value}`);
    }
    if (member.static) return [`${value}.${name} satisfies typeof ${released}.${name}`];
    if (member.kind === 'set') return [`${now} = null! as ${textOf(typeOf(method.params[0]))}`];
    if (member.kind === 'method') {
      const type = scope === module ? signature(method) : `Was['${name}']`;
      const today = `NonNullable<Now['${name}']>`;
      return [
        ...(isGiven ? calls(scope, method, type, member.optional ? `${now}!` : now) : []),
        ...(isTaken ? [`${was}! satisfies (...args: Parameters<${today}>) => ReturnType<${today}>`] : []),
      ];
    }
    const isWritten = !member.readonly && member.kind !== 'get' && !id.name.endsWith('Events');
    return [
      isGiven ? `${now} satisfies Was['${name}']` : now,
      ...(isWritten ? [`${now} = ${argument(scope, typeOf(member), was)}`] : []),
    ];
  }

  const parameters = node.typeParameters?.params ?? [];
  const applied = (list: any[]) => (list.length ? `<${list.map(({ name }) => name.name)}>` : '');
  const needed = applied(parameters.filter((parameter) => !parameter.default));
  const uses = [
    ...whole([
      `null! as ${current(exported)}${needed}`,
      ...(isClass && exported.isValue ? [value] : []),
      ...(isGiven ? ['now satisfies Was'] : []),
      ...(isTaken ? ['was satisfies Now'] : []),
      ...(node.extends?.length ? ['null! as keyof Was satisfies keyof Now'] : []),
    ]),
    ...members.flatMap(({ scope, member }) => usesOfMember(scope, member).map((code): Use => [member.key.name, code])),
  ];
  const types = `type Was = ${released}${applied(parameters)}; type Now = ${current(exported)}${applied(parameters)};`;
  // Each use has a scope of its own, so that no assignment narrows the type for the next.
  return uses.map(([member, code]) => [
    member,
    `${textOf(node.typeParameters)}() => { ${types} (was: Was, now: Now) => { ${code} } }`,
  ]);
}
