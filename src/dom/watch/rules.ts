export type Root = Document | ShadowRoot;

/** A sheet, a grouping rule, or any list of rules. */
export interface RuleOwner {
  readonly cssRules: ArrayLike<CSSRule>;
}

/** Null for a sheet from another origin. */
export function rulesOf(owner: RuleOwner): ArrayLike<CSSRule> | null {
  try {
    return owner.cssRules;
  } catch {
    return null;
  }
}

/** Calls `visit` for every rule, nested and imported ones too. False if a cross-origin sheet could not be read. */
export function forEachRule(
  sheets: Iterable<RuleOwner>,
  visit: (rule: CSSRule, selector: string) => void,
  read = rulesOf,
): boolean {
  let complete = true;
  const walk = (owner: RuleOwner, outer: string): void => {
    const rules = read(owner);
    if (!rules) return void (complete = false);
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i] as CSSStyleRule & CSSImportRule & { start?: string | null };
      const own = rule.selectorText ?? rule.start;
      let selector = own ?? outer;
      if (own && outer) {
        selector = /&|:scope/.test(own) ? own.replace(/&|:scope/g, () => `:is(${outer})`) : `:is(${outer}) :is(${own})`;
      }
      visit(rule, selector);
      if (rule.styleSheet) walk(rule.styleSheet, '');
      else if (rule.cssRules?.length) walk(rule, selector);
    }
  };
  for (const sheet of sheets) walk(sheet, '');
  return complete;
}

export const sheetsOf = (root: Root): CSSStyleSheet[] => [...root.styleSheets, ...root.adoptedStyleSheets];
