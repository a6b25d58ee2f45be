/** Takes selectors apart into the features (`.class`, `#id`, `[attribute`, `:state`) whose change can restyle. */

/** Where, seen from the element whose feature changed, the restyled elements are. */
export type Reach = 'self' | 'descendants' | 'siblings' | 'anywhere' | 'shadow';

export interface Dependency {
  feature: string;
  reach: Reach;
  /** A simple selector that every restyled element matches. */
  key: string;
}

/** Any pseudo-class that follows the element's own state, such as `:checked`. */
export const STATE = ':state';
/** A pseudo-class that follows the state of descendants. */
export const STATE_WITHIN = ':within';
export const EMPTY = ':empty';
/** Any element added or removed, for `:has()`. */
export const TREE = ':tree';
/** Position among siblings, counted from the start or from the end. The key is that of the counted element. */
export const NTH = ':nth';
export const NTH_LAST = ':nth-last';

const IDENT = String.raw`(?:[\w\u0080-\uffff-]|\\[\da-f]{1,6} ?|\\.)+`;
const TOKEN = new RegExp(
  String.raw`\[(?:"(?:\\.|[^"])*"|\\.|[^\]])*\]|(?:[.#]|::?)?${IDENT}\(?|\s*[>+~,]\s*|\s+|.`,
  'gi',
);
const LOGICAL = /^:(is|where|not|has|host|host-context|root|scope|first-child|last-child|only-child)$/;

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
  compounds.forEach(({ combinator, features, inner, key: ownKey }, i) => {
    const reach = !combinator ? 'self' : /[+~]/.test(combinator) ? 'siblings' : 'descendants';
    // A new or removed element changes the far side of `~`, and of a chain of `+`.
    if (combinator === '~' || (combinator === '+' && compounds[i - 1]?.combinator === '+')) {
      out.push({ feature: NTH, reach: 'self', key: compounds[i + 1].key });
    }
    for (const feature of features) {
      const counts = feature === NTH || feature === NTH_LAST;
      if (counts) out.push({ feature, reach: 'self', key: inner || reach === 'siblings' ? '*' : ownKey });
      else if (crossesShadow) out.push({ feature, reach: 'shadow', key });
      else {
        // An element that has just lost the key's own class or id no longer matches it.
        out.push({ feature, reach, key: reach === 'self' && featuresOf(key)[0] === feature ? '*' : key });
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
        if (mark === '~') compound.features.push(NTH);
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
