/** Notes what edits to style sheets can reach, so that a new rule costs the elements that it matches and not the page. */
import { impactOf } from './impact.js';
import { forEachRule, rulesOf, sheetsOf, type Root, type RuleOwner } from './rules.js';

/** What edits can reach: the impact by selector, or null for anything under the sheet's root. */
export type SheetReach = Map<string, number> | null;

/** Each selector is a search of the page. Past this many, reading it anew is cheaper. */
const MAX_SELECTORS = 256;
/** Rules that act only through selectors or animations. A font, a layer or an import can change any element. */
const CONFINED = /CSS((Style|Media|Supports|Container|StartingStyle|Keyframes?)Rule|NestedDeclarations)\]/;

function listOf(sheet: CSSStyleSheet): CSSRule[] | null {
  const rules = rulesOf(sheet);
  return rules && Array.from(rules);
}

/** The sheet that a root lists, above any imports. */
function topSheetOf(sheet: CSSStyleSheet): CSSStyleSheet {
  while (sheet.parentStyleSheet) sheet = sheet.parentStyleSheet;
  return sheet;
}

/** A nested selector means nothing without the rules around it. */
function outermost(rule: CSSRule): CSSRule {
  for (let above = rule.parentRule; above; above = above.parentRule)
    if ('selectorText' in above || 'start' in above) rule = above;
  return rule;
}

/** Adds what `rules` can style to `reach`. */
function widen(reach: SheetReach, rules: readonly CSSRule[] | null): SheetReach {
  if (!rules) return null;
  for (let i = 0; reach && i < rules.length; i++) {
    forEachRule([{ cssRules: [rules[i]] }], (rule, selector) => {
      const { style } = rule as CSSStyleRule;
      const host = selector.replace(/::(before|after)\b/g, ':where(*)');
      if (!CONFINED.test(`${rule}`) || host.includes('::') || reach?.size === MAX_SELECTORS) reach = null;
      else if (style && host) reach?.set(host, (reach.get(host) ?? 0) | impactOf(style));
    });
  }
  return reach;
}

/** The rules that are not the same at the same place in both lists. */
function differing(before: CSSRule[] | null, after: CSSRule[] | null): CSSRule[] | null {
  const without = (own: CSSRule[], other: CSSRule[]): CSSRule[] =>
    own.filter((rule, i) => rule.cssText !== other[i]?.cssText);
  return before && after && [...without(before, after), ...without(after, before)];
}

/** What is left of two lists without the sheets that both start or end with. */
function withoutCommonEnds(a: CSSStyleSheet[], b: CSSStyleSheet[]): CSSStyleSheet[][] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end), b.slice(start, b.length - end)];
}

function reachOfSwap(gone: CSSStyleSheet[], come: CSSStyleSheet[]): SheetReach {
  const conditionOf = ([sheet]: CSSStyleSheet[]): string => `${sheet.disabled} ${sheet.media.mediaText}`;
  // A `<style>` whose text has changed has a new sheet, mostly with the old rules.
  if (gone.length === 1 && come.length === 1 && conditionOf(gone) === conditionOf(come))
    return widen(new Map(), differing(listOf(gone[0]), listOf(come[0])));
  return [...gone, ...come].map(listOf).reduce<SheetReach>(widen, new Map());
}

/** `rules` holds all that may be new or different. */
export type EditListener = (root: Root, reach: SheetReach, rules: RuleOwner[]) => void;

export class SheetEdits {
  /** The sheets of each root, as last taken. */
  private readonly lists = new Map<Root, CSSStyleSheet[]>();
  private readonly changedLists = new Set<Root>();
  private readonly edits = new Map<CSSStyleSheet, { reach: SheetReach; rules: Set<CSSRule> }>();
  private readonly versions = new WeakMap<CSSStyleSheet, number>();

  /** Grows with each edit of the sheet, or of one that it imports. */
  versionOf(sheet: CSSStyleSheet): number {
    return this.versions.get(sheet) ?? 0;
  }

  /** Call before a rule or a whole sheet changes or goes, and after it has changed or come. */
  touch(part: CSSRule | CSSStyleSheet): void {
    const owner = 'cssText' in part ? part.parentStyleSheet : part;
    if (!owner) return;
    const sheet = topSheetOf(owner);
    this.versions.set(sheet, this.versionOf(sheet) + 1);
    const edit = this.edits.get(sheet) ?? { reach: new Map(), rules: new Set() };
    this.edits.set(sheet, edit);
    if (!edit.reach) return;
    const rules = 'cssText' in part ? [outermost(part)] : listOf(part);
    edit.reach = edit.rules.size > 4 * MAX_SELECTORS ? null : widen(edit.reach, rules);
    if (edit.reach) for (const rule of rules!) edit.rules.add(rule);
  }

  /** Takes the sheets that `root` has now as known. */
  watch(root: Root): void {
    this.lists.set(root, sheetsOf(root));
  }

  forget(root: Root): void {
    this.lists.delete(root);
    this.changedLists.delete(root);
  }

  /** `root` may have other sheets now. */
  listChanged(root: Root): void {
    if (this.lists.has(root)) this.changedLists.add(root);
  }

  hasOtherSheets(root: Root): boolean {
    return withoutCommonEnds(this.lists.get(root) ?? [], sheetsOf(root)).some((rest) => rest.length);
  }

  /** Reports what has happened since the last call, if there is a `listener`, and forgets it. */
  take(listener?: EditListener): void {
    if (listener) {
      for (const [sheet, { reach, rules }] of this.edits) {
        const edited = reach ? { cssRules: [...rules] } : sheet;
        for (const [root, sheets] of this.lists) if (sheets.includes(sheet)) listener(root, reach, [edited]);
      }
    }
    for (const root of this.changedLists) {
      const before = this.lists.get(root)!;
      this.watch(root);
      const [gone, come] = withoutCommonEnds(before, this.lists.get(root)!);
      if (gone.length || come.length) listener?.(root, reachOfSwap(gone, come), come);
    }
    this.changedLists.clear();
    this.edits.clear();
  }
}
