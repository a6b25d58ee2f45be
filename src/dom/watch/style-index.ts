import { Census, fileRule, ownDeclarations } from './census.js';
import { Group, Impact, impactOf } from './impact.js';
import type { PageWatcher } from './page-watcher.js';
import { forEachRule, rulesOf, sheetsOf, type Root, type RuleOwner } from './rules.js';
import { dependenciesOf, featuresIn, type Dependency } from './selector-features.js';
import { VariableUsers } from './variable-users.js';

export interface IndexEntry extends Dependency {
  rule: CSSStyleRule;
}

/** A rule whose selector is taken apart when one of its features first changes. */
interface Unparsed {
  rule: CSSStyleRule;
  selector: string | null;
}

/** Entries outlive their rules. An index may grow by its own size and this many rules before it is made anew. */
const SLACK = 2000;
const RULES_A_STEP = 16;
const NONE: readonly IndexEntry[] = [];

function push<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** A document's style rules by the features that they depend on, so that a change restyles only what it can reach. */
export class StyleIndex {
  /** False when a sheet could not be read, so that any change may restyle anything near it. */
  complete = true;
  readonly counterStyles = new Map<string, CSSCounterStyleRule>();
  readonly variables = new VariableUsers();
  /** The pseudo-elements that some rule names, and `:target` if one does. */
  private readonly pseudos = new Set<string>();
  private readonly entries = new Map<string, IndexEntry[]>();
  private readonly unparsed = new Map<string, Unparsed[]>();
  private readonly elements = new Census((rule) => this.impactOf(rule));
  private readonly generated = new Census((rule) => this.impactOf(rule));
  private readonly seen = new WeakSet<CSSStyleSheet>();
  private readonly selectors = new WeakMap<CSSRule, string>();
  private readonly impacts = new WeakMap<CSSRule, number>();
  private readonly seenText = new Set<string>();
  private size = 0;
  private limit = Infinity;
  /** The document's sheets that `build` has not finished, and how many rules of the first it has taken in. */
  private readonly unread: CSSStyleSheet[];
  private rulesRead = 0;
  /** The user's own colours replace the page's. */
  private readonly forcedColors = matchMedia('(forced-colors: active)').matches;

  constructor(private readonly watcher: PageWatcher) {
    this.unread = this.newSheetsOf(watcher.document);
  }

  /** Takes in the sheets that there are. False if that has to go on later, as `isOver` said so. */
  build(isOver: () => boolean): boolean {
    const { unread, watcher } = this;
    for (; unread.length; unread.shift(), this.rulesRead = 0) {
      const rules = this.rulesOf(unread[0]);
      this.complete &&= !!rules;
      for (; rules && this.rulesRead < rules.length; this.rulesRead += RULES_A_STEP) {
        if (isOver()) return false;
        const length = Math.min(RULES_A_STEP, rules.length - this.rulesRead);
        this.addRules([{ cssRules: Array.from({ length }, (_, i) => rules[this.rulesRead + i]) }], watcher.document);
      }
    }
    for (const root of watcher.roots) this.addRoot(root);
    this.limit = Math.min(this.limit, 2 * this.size + SLACK);
    return true;
  }

  get isBloated(): boolean {
    return this.size > this.limit;
  }

  /** Takes in rules that are new or edited. */
  addRules(owners: Iterable<RuleOwner>, root: Root): void {
    const inShadow = root !== this.watcher.document;
    if (!forEachRule(owners, (rule, selector) => this.add(rule, selector, inShadow), this.rulesOf))
      this.complete = false;
  }

  /** Whether a page may style this pseudo-element, or `:target`. */
  styles(pseudo: string): boolean {
    return !this.complete || this.pseudos.has(pseudo);
  }

  get(feature: string): readonly IndexEntry[] {
    for (const item of this.unparsed.get(feature)?.splice(0) ?? []) {
      if (!item.selector) continue;
      for (const one of dependenciesOf(item.selector)) push(this.entries, one.feature, { ...one, rule: item.rule });
      item.selector = null;
    }
    return this.entries.get(feature) ?? NONE;
  }

  impactOf(rule: CSSStyleRule): number {
    let impact = this.impacts.get(rule);
    if (impact === undefined) this.impacts.set(rule, (impact = rule.style ? impactOf(rule.style) : Impact.All));
    return impact;
  }

  /**
   * The groups that can be declared for `element`, or for its `::before` and `::after`. An element's own include
   * `Content` if it may have those.
   */
  declaredFor(element: Element, generated = false): number {
    const root = this.watcher.shadowRootOf(element);
    if (root) this.addRoot(root);
    // `:host`, `::slotted` and `::part` have no subject that is known here.
    if (root || !this.complete || this.forcedColors) return Impact.All;
    const names = element.getAttributeNames();
    // Nor do its parts' pseudo-elements.
    if (names.includes('part') || element.localName === 'q') return Impact.All;
    const ofGenerated = this.generated.of(element, names);
    if (generated) return ofGenerated;
    return (
      ownDeclarations(element, names) |
      this.elements.of(element, names) |
      (ofGenerated & (Group.Content | Group.Animation))
    );
  }

  private readonly rulesOf = (owner: RuleOwner): ArrayLike<CSSRule> | null =>
    rulesOf(owner) ?? this.watcher.foreignSheets.copyOf(owner as CSSStyleSheet)?.cssRules ?? null;

  private addRoot(root: Root): void {
    this.addRules(this.newSheetsOf(root), root);
  }

  private newSheetsOf(root: Root): CSSStyleSheet[] {
    const { seen, watcher } = this;
    const sheets = sheetsOf(root).filter((sheet) => !seen.has(sheet) && !watcher.failedLinks.has(sheet.ownerNode!));
    for (const sheet of sheets) seen.add(sheet);
    return sheets;
  }

  private add(rule: CSSRule, selector: string, inShadow: boolean): void {
    const styleRule = rule as CSSStyleRule;
    const hasStyle = 'style' in rule;
    // Every instance of a component tends to bring a copy of the same rules.
    if (inShadow && hasStyle && this.seenText.size === this.seenText.add(selector + rule.cssText).size) return;
    this.impacts.delete(rule);
    this.variables.add(rule, selector);
    if (!hasStyle) {
      if ('additiveSymbols' in rule)
        this.counterStyles.set((rule as CSSCounterStyleRule).name, rule as CSSCounterStyleRule);
      if (!('start' in rule)) return;
      // What matches the limit of an `@scope` takes all below it out of the scope.
      const { end } = rule as CSSScopeRule;
      if (end) selector = selector ? `${selector},${end}` : end;
    } else if (selector) fileRule(styleRule, selector, this.elements, this.generated);
    // Declarations straight in an `@scope` without a selector style the parent of their sheet.
    else if (rule.parentRule && 'start' in rule.parentRule) this.elements.add('*', styleRule);
    this.size++;
    if (!selector || this.selectors.get(rule) === selector) return;
    this.selectors.set(rule, selector);
    if (selector.includes(':')) for (const name of selector.match(/::[\w-]+|:target/g) ?? []) this.pseudos.add(name);
    const item = { rule: styleRule, selector };
    for (const feature of featuresIn(selector)) push(this.unparsed, feature, item);
  }
}
