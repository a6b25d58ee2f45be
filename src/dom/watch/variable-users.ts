/** Which rules use each custom property, so that a new value restyles their subjects and not all that inherits it. */
import { declarationsOf, groupOf, Impact, nameOf } from './impact.js';
import { subjectKeysOf } from './selector-features.js';

/** What declarations do with one custom property. */
export interface Use {
  impact: number;
  /** The custom properties that they define by it. */
  defines: Set<string>;
}

export interface RuleUses {
  /** By a simple selector that each subject matches. */
  impacts: Map<string, number>;
  defines: Set<string>;
}

/** A semicolon in a string or an address, or an escape, could hide a use from our simple reading. */
const UNCLEAR = /\\|["'(][^"')]*;/;

/** Calls `use` for each custom property that a list of declarations refers to. */
export function forEachUse(text: string, use: (variable: string, property: string | null) => void): void {
  if (!text.includes('--')) return;
  for (const declaration of UNCLEAR.test(text) ? [text] : declarationsOf(text)) {
    const property = declaration === text && UNCLEAR.test(text) ? null : nameOf(declaration);
    for (const [, variable] of declaration.matchAll(/\(\s*(--[^\s,:)]+)/g)) use(variable, property);
  }
}

/** Adds to `use` what follows from setting `property`. Null stands for any. */
export function noteUse(use: Use, property: string | null): void {
  if (property?.startsWith('--')) use.defines.add(property);
  else use.impact |= property ? groupOf(property) : Impact.All;
}

export class VariableUsers {
  /** Rules are only searched once a custom property changes, which on most pages none does. */
  private readonly unread: [rule: CSSRule, selector: string][] = [];
  private readonly users = new Map<string, RuleUses>();
  /** Those that keyframes, container queries or functions use, whose subjects no selector names. */
  private readonly untraceable = new Set<string>();

  add(rule: CSSRule, selector: string): void {
    this.unread.push([rule, selector]);
  }

  /** Null if anything may use it. */
  of(variable: string): RuleUses | undefined | null {
    for (const [rule, selector] of this.unread.splice(0)) this.read(rule, selector);
    return this.untraceable.has(variable) || variable.includes('\\') ? null : this.users.get(variable);
  }

  private read(rule: CSSRule, selector: string): void {
    const { style, conditionText } = rule as CSSStyleRule & CSSConditionRule;
    for (const variable of conditionText?.match(/--[^\s,:)]+/g) ?? []) this.untraceable.add(variable);
    forEachUse(style?.cssText ?? '', (variable, property) => {
      if (!selector || !property) return void this.untraceable.add(variable);
      const uses = this.users.get(variable) ?? { impacts: new Map(), defines: new Set() };
      this.users.set(variable, uses);
      const use = { impact: 0, defines: uses.defines };
      noteUse(use, property);
      for (const [, pseudo, simple] of use.impact ? subjectKeysOf(selector) : []) {
        const impact = pseudo && !/^::(before|after)$/.test(pseudo) ? Impact.All : use.impact;
        uses.impacts.set(simple, (uses.impacts.get(simple) ?? 0) | impact);
      }
    });
  }
}
