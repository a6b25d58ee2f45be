/** Takes selectors apart into the features (`.class`, `#id`, `[attribute`, `:state`) whose change can restyle. */

/** Where, seen from the element whose feature changed, the restyled elements are. */
export type Reach = 'self' | 'descendants' | 'siblings' | 'anywhere' | 'shadow';

export interface Dependency {
  feature: string;
  reach: Reach;
  /** A simple selector that every restyled element matches. */
  key: string;
  /** One that the element whose feature changed must match. */
  own?: string;
  /** For a position among siblings: one that their parent must match, and whether the subject may lie below them. */
  parent?: string;
  deep?: boolean;
}

/** Any pseudo-class that follows the element's own state, such as `:checked`. */
export const STATE = ':state';
/** A pseudo-class that follows the state of descendants. */
export const STATE_WITHIN = ':within';
export const EMPTY = ':empty';
/** Any element added or removed, for `:has()`. */
export const TREE = ':tree';
/** Being the first or the last child, or which element comes just before. */
export const EDGE = ':edge';
/** Position among siblings, counted from the start or from the end. The key is that of the counted element. */
export const NTH = ':nth';
export const NTH_LAST = ':nth-last';

const IDENT = String.raw`(?:[\w\u0080-\uffff-]|\\[\da-f]{1,6} ?|\\.)+`;
const TOKEN = new RegExp(
  String.raw`\[(?:"(?:\\.|[^"])*"|\\.|[^\]])*\]|(?:[.#]|::?)?${IDENT}\(?|\s*[>+~,]\s*|\s+|.`,
  'gi',
);
const LOGICAL = /^:(is|where|not|has|host|host-context|root|scope)$/;

function unescape(name: string): string {
  if (!name.includes('\\')) return name;
  return name.replace(/\\([\da-f]{1,6}) ?|\\(.)/gi, (_, hex, char) => char ?? String.fromCodePoint(parseInt(hex, 16)));
}

function featuresOf(token: string): string[] {
  if (token[0] === '.' || token[0] === '#') return [unescape(token).toLowerCase()];
  if (token[0] === '[') return [unescape(/^\[(?:\\.|[^\]~|^$*=\s])*/.exec(token)![0]).toLowerCase()];
  if (token[0] !== ':' || token[1] === ':') return [];
  const name = token.replace('(', '');
  if (name === ':has') return [TREE];
  if (LOGICAL.test(name)) return [];
  if (/^:(first|last|only)-child$/.test(name)) return [EDGE];
  if (name === EMPTY) return [EMPTY];
  if (/^:(nth-last|last-of|only-of)/.test(name)) return [NTH_LAST, NTH];
  if (/^:(nth|first-of)/.test(name)) return [NTH];
  return /within|valid/.test(name) ? [STATE, STATE_WITHIN] : [STATE];
}

interface Compound {
  key: string;
  /** The combinator after it, or '' for the subject. */
  combinator: string;
  features: string[];
  /** The widest reach that its arguments give to its features. */
  inner: Reach | null;
}

function dependenciesOfComplex(compounds: Compound[], out: Dependency[]): void {
  const { key } = compounds[compounds.length - 1];
  const crossesShadow = compounds.some((compound) => compound.inner === 'shadow');
  let parent = '*';
  compounds.forEach(({ combinator, features, inner, key: ownKey }, i) => {
    const reach = !combinator ? 'self' : /[+~]/.test(combinator) ? 'siblings' : 'descendants';
    const before = compounds[i - 1]?.combinator;
    if (before === '>' || before === ' ') parent = before === '>' ? compounds[i - 1].key : '*';
    // A new or removed element changes the far side of `~`, and of a chain of `+`.
    const isFar = before === '~' || (before === '+' && compounds[i - 2]?.combinator === '+');
    for (const feature of [...features, ...(isFar ? [NTH] : before === '+' ? [EDGE] : [])]) {
      if (feature === NTH || feature === NTH_LAST) {
        const counted = inner || reach === 'siblings' ? '*' : ownKey;
        const deep = !!(combinator || inner);
        out.push({ feature, reach: 'self', key: counted, parent: inner ? '*' : parent, deep });
      } else if (crossesShadow) out.push({ feature, reach: 'shadow', key });
      else {
        // An element that has just lost the key's own class or id no longer matches it. Nor need one that changes
        // its key and another feature at once, but then the change of its key reaches as far.
        const own = featuresOf(ownKey)[0] === feature ? '*' : ownKey;
        out.push(reach === 'self' ? { feature, reach, key: own } : { feature, reach, key, own });
        if (inner) out.push({ feature, reach: inner, key });
      }
    }
  });
}

const WIDTH: (Reach | null)[] = [null, 'descendants', 'siblings', 'anywhere', 'shadow'];

/** What a selector list depends on. It errs towards too much, which costs time but never a wrong picture. */
export function dependenciesOf(selectorList: string): Dependency[] {
  const out: Dependency[] = [];
  const fresh = (): Compound => ({ key: '*', combinator: '', features: [], inner: null });
  let compounds = [fresh()];
  let depth = 0;
  for (const [token] of selectorList.trim().matchAll(TOKEN)) {
    const compound = compounds[compounds.length - 1];
    const widen = (reach: Reach): void => {
      if (WIDTH.indexOf(reach) > WIDTH.indexOf(compound.inner)) compound.inner = reach;
    };
    const mark = token.trim();
    if (/^[>+~,]?$/.test(mark)) {
      if (depth) {
        if (mark !== ',') widen(mark === '+' || mark === '~' ? 'siblings' : 'descendants');
        if (mark === '~' || mark === '+') compound.features.push(NTH);
      } else if (mark === ',') {
        dependenciesOfComplex(compounds, out);
        compounds = [fresh()];
      } else {
        compound.combinator = mark || ' ';
        compounds.push(fresh());
      }
      continue;
    }
    if (token === ':has(' || (depth && token === 'of')) widen('anywhere');
    if (/^(:host|::slotted|::part)/.test(token)) widen('shadow');
    compound.features.push(...featuresOf(token));
    if (!depth && /^[.#a-z]/i.test(token) && !/^[.#]/.test(compound.key)) compound.key = token;
    if (token.endsWith('(') && !token.endsWith('\\(')) depth++;
    else if (token === ')') depth--;
  }
  dependenciesOfComplex(compounds, out);
  return out;
}

/** A selector without any of these can be read by simpler patterns. */
const INTRICATE = /[\\"(&|\u0080-\uffff]/;

/** The features that `dependenciesOf` can find, and perhaps more. It is far quicker. */
export function featuresIn(selectorList: string): string[] {
  const tokens = selectorList.match(INTRICATE.test(selectorList) ? TOKEN : /(?:[.#[]|::?)[\w-]+/g) ?? [];
  const features = tokens.flatMap(featuresOf);
  return /[+~]/.test(selectorList) ? [...features, NTH, EDGE] : features;
}

/**
 * A feature or tag that a subject has, or `>` and a class of its parent, or `*`; its pseudo-element, or ''; and a short
 * selector that it matches.
 */
export type SubjectKey = [key: string, pseudo: string, selector: string];

const rankOf = (token: string): number => (/^[.#]/.test(token) ? 3 : token[0] === '[' ? 2 : +/^[a-z]/i.test(token));

function keyOf(token: string, pseudo: string): SubjectKey {
  const key = featuresOf(token)[0] ?? unescape(token).toLowerCase();
  return key.includes('|') ? ['*', pseudo, '*'] : [key, pseudo, token];
}

/** Reads one selector list from `tokens`, up to its closing bracket. */
function readSubjects(tokens: Iterator<string>): SubjectKey[] {
  const out: SubjectKey[] = [];
  let [best, pseudo, parent] = ['*', '', ''];
  /** Those of an `:is()` in the compound. */
  let choices: SubjectKey[] | null = null;
  for (;;) {
    const { value: token = ')' } = tokens.next();
    const mark = token.trim();
    if (mark === ',' || mark === ')') {
      if (parent && rankOf(best) < 3) out.push([`>${featuresOf(parent)[0]}`, pseudo, `${parent}>${best}`]);
      else if (!choices || rankOf(best) === 3) out.push(keyOf(best, pseudo));
      else for (const [key, inner, selector] of choices) out.push([key, pseudo || inner, selector]);
      if (mark === ')') return out;
    }
    if (/^[>,|]?$/.test(mark)) parent = mark === '>' && best[0] === '.' ? best : '';
    if (/^[>+~,|]?$/.test(mark)) [best, pseudo, choices] = ['*', '', null];
    else if (token.startsWith('::')) pseudo ||= token.replace('(', '');
    else if (rankOf(token) > rankOf(best)) best = token;
    if (token.endsWith('(') && !token.endsWith('\\(')) {
      const inner = readSubjects(tokens);
      if (/^:(is|where)\(/.test(token) && inner.every(([key]) => key !== '*')) choices = inner;
    }
  }
}

/** Keys of which each subject of a selector list has at least one. */
export function subjectKeysOf(selectorList: string): SubjectKey[] {
  const simple = /^([.#][\w-]+)(::before|::after)?$/.exec(selectorList);
  if (simple) return [[simple[1].toLowerCase(), simple[2] ?? '', simple[1]]];
  return readSubjects((selectorList.trim().match(TOKEN) ?? []).values());
}
