/**
 * An oxlint plugin that holds the code to the oldest browsers in docs/vr.md, by MDN's compatibility data. It has no
 * types to go by, so it knows a method by its name: one is refused if no interface had it in all those browsers.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const OLDEST = { chrome: 120, chrome_android: 120, safari: 17, safari_ios: 17, firefox: 128 };

const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** The first of the oldest browsers that lacks a feature. */
function lackedBy({ __compat: compat }) {
  const isThere = (
    version,
    { version_added: added, version_removed: removed, flags, prefix, alternative_name: alias },
  ) => !removed && !flags && !prefix && !alias && parseFloat(String(added).replace('≤', '')) <= version;
  const [name, version] =
    Object.entries(OLDEST).find(
      ([name, version]) => ![compat.support[name] ?? []].flat().some((one) => isThere(version, one)),
    ) ?? [];
  return name && `${data.browsers[name].name} ${version}`;
}

/** By `Name`, `Name.member` and `.member`: who lacks it, or nothing if all have it. */
const lacks = new Map();
for (const [owner, members] of [...Object.entries(data.api), ...Object.entries(data.javascript.builtins)]) {
  // Code for a session runs only where there are sessions.
  if (owner.startsWith('XR')) {
    for (const member of Object.keys(members)) lacks.set(`.${member}`, undefined);
    continue;
  }
  if (members.__compat) lacks.set(owner, lackedBy(members));
  for (const [key, feature] of Object.entries(members)) {
    if (!feature.__compat) continue;
    const [member, browser] = [key.replace(/_static$/, ''), lackedBy(feature)];
    lacks.set(owner === 'Window' ? member : `${owner}.${member}`, browser);
    // Whoever holds an object of a missing interface has got past the call that makes one.
    if (lacks.get(owner) && member !== owner) continue;
    if (!browser || !lacks.has(`.${member}`)) lacks.set(`.${member}`, browser);
  }
}

/** The project's own functions and methods, which may share a name with anything. */
const source = fileURLToPath(new URL('../src', import.meta.url));
const own = new Set(
  readdirSync(source, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [
      ...readFileSync(join(source, path), 'utf8').matchAll(
        /(?<![.\w])(\w+)(?:\??(?:<.*>)?\(.*\): |\($|\??: \(| = \()/gm,
      ),
    ])
    .map(([, name]) => name),
);

/** Methods of the engines' vectors, matrices and colours, in the folders that use those. */
const ENGINE_METHODS = ['.toArray', '.identity', '.equals'];

function nameOf(callee) {
  if (callee.type === 'Identifier') return own.has(callee.name) ? [] : [callee.name];
  if (callee.type !== 'MemberExpression' || callee.computed || callee.property.type !== 'Identifier') return [];
  const { object, property } = callee;
  if (object.type === 'ThisExpression') return [];
  const whole = `${object.name}.${property.name}`;
  if (lacks.has(whole)) return [whole, property.name];
  return own.has(property.name) ? [] : [`.${property.name}`, property.name];
}

function create(context) {
  function check(node) {
    const [key, name = key] = nameOf(node.callee);
    const browser = lacks.get(key);
    const isCaught = (inner) =>
      inner.parent && (inner.parent.block === inner && inner.parent.handler ? true : isCaught(inner.parent));
    if (!browser || node.optional || node.callee.optional || isCaught(node)) return;
    if (node.parent.operator === '??' && node.parent.right === node) return;
    if (ENGINE_METHODS.includes(key) && /[/\\](three|babylon|demos)[/\\]/.test(context.filename)) return;
    // A file that asks whether it is there is trusted to go by the answer.
    const guard = new RegExp(
      `'${name}' in |typeof [\\w.]*\\b${name}\\b|\\b${name}( \\?| &&|\\) (return|\\{))|(class|import .*) ${name}\\b`,
    );
    if (guard.test(context.sourceCode.text)) return;
    context.report({
      node,
      message: `${browser} has no ${key.replace(/^\./, '')}. Call it with ?., test for it first, or catch its failure.`,
    });
  }
  return { CallExpression: check, NewExpression: check };
}

export default { meta: { name: 'browsers' }, rules: { oldest: { create } } };
