/** Rewrites `:hover` and `:active`, which no script can set, into attribute selectors of the same specificity. */

export type PointerState = 'hover' | 'active';

export const stateAttribute = (state: string): string => `holopane-${state}`;

export interface RewrittenSelector {
  text: string;
  /** For each state in the selector, a simple selector that every element in that place must match. */
  candidates: [PointerState, string][];
  /** The same for the selector's subjects. It stands for `&` in nested rules. */
  subjects: string;
}

const TOKEN =
  /\[(?:\\.|"(?:\\.|[^"\\])*"|[^\]\\"])*\]|(?:::?|[.#])?(?:\\[\da-f]{1,6} ?|\\.|[\w\-\u0080-\uffff])+\(?|[^]/gi;

/** One selector list, at the top or between parentheses. */
interface Level {
  opener: string;
  /** The type, class and id selectors of the current compound. */
  compound: string;
  subjects: string[];
  pseudoElement: string;
}

const levelFor = (opener: string): Level => ({ opener, compound: '', subjects: [], pseudoElement: '' });
const subjectsOf = (level: Level): string => [...level.subjects, level.compound || '*'].join();

/** Rewriting a selector twice gives the same result as doing it once. */
export function rewriteSelector(selector: string, parentSubjects = '*'): RewrittenSelector {
  const tokens = selector.match(TOKEN) ?? [];
  const candidates: RewrittenSelector['candidates'] = [];
  const outer: Level[] = [];
  let level = levelFor('');
  let text = '';
  tokens.forEach((token, index) => {
    const found = /^(?::|\[holopane-)(hover|active)\]?$/.exec(token);
    if (found) {
      const state = found[1] as PointerState;
      if (level.pseudoElement === '::part(' && text.endsWith(')')) {
        // No attribute selector may follow ::part(), so the state becomes one more part name.
        text = `${text.slice(0, -1)} ${stateAttribute(state)}`;
        token = ')';
        candidates.push([state, '[part]']);
      } else if (!level.pseudoElement) {
        const alone = /^:(not|is|where)\($/.test(tokens[index - 1]) && tokens[index + 1] === ')';
        candidates.push([state, (alone ? outer.at(-1)! : level).compound || '*']);
        token = `[${stateAttribute(state)}]`;
      }
    } else if (token.endsWith('(') && !token.endsWith('\\(')) {
      if (token.startsWith('::')) level.pseudoElement = token;
      outer.push(level);
      level = levelFor(token);
    } else if (token === ')') {
      const inner = level;
      level = outer.pop() ?? level;
      if (/^:(is|where)\(/.test(inner.opener)) level.compound += `:is(${subjectsOf(inner)})`;
    } else if (/^[\s>+~,|]$/.test(token)) {
      if (token === ',') level.subjects.push(level.compound || '*');
      level.compound = level.pseudoElement = '';
    } else if (token.startsWith('::')) level.pseudoElement = token;
    else if (level.opener === '::part(' && token.startsWith('holopane-'))
      candidates.push([token.slice(9) as PointerState, '[part]']);
    else if (token === '&') level.compound += `:is(${parentSubjects})`;
    else if (!/^[:[*]/.test(token)) level.compound += token;
    text += token;
  });
  return { text, candidates, subjects: subjectsOf(level) };
}
