import { Impact, impactOf } from './impact.js';
import type { PageWatcher } from './page-watcher.js';
import { forEachRule, sheetsOf, type Root, type RuleOwner } from './rules.js';
import { dependenciesOf, type Dependency } from './selector-features.js';

export interface IndexEntry extends Dependency {
  rule: CSSStyleRule;
}

/** Entries outlive their rules. An index may grow by its own size and this many rules before it is made anew. */
const SLACK = 2000;

/** A document's style rules by the features that they depend on, so that a change restyles only what it can reach. */
export class StyleIndex {
  /** False when a sheet could not be read, so that any change may restyle anything near it. */
  complete = true;
  readonly counterStyles = new Map<string, CSSCounterStyleRule>();
  /** The pseudo-elements that some rule names, and `:target` if one does. */
  private readonly pseudos = new Set<string>();
  private readonly entries = new Map<string, IndexEntry[]>();
  private seen = new WeakSet<CSSStyleSheet>();
  private selectors = new WeakMap<CSSRule, string>();
  private readonly impacts = new WeakMap<CSSRule, number>();
  private size = 0;
  private limit = 0;
  private readonly seenText = new Set<string>();
  private readonly seenRoots = new WeakSet<Node>();
  private version = -1;
  private builtVersion = -1;

  constructor(private readonly watcher: PageWatcher) {}

  /** With `rebuild` false, only the sheets of new shadow roots are added. */
  update(rebuild: boolean): void {
    const { sheetVersion } = this.watcher;
    if (sheetVersion === (rebuild ? this.builtVersion : this.version)) return;
    this.version = sheetVersion;
    if (rebuild) {
      this.builtVersion = sheetVersion;
      for (const known of [this.entries, this.seenText, this.pseudos, this.counterStyles]) known.clear();
      this.seen = new WeakSet();
      this.selectors = new WeakMap();
      this.size = 0;
      this.complete = true;
    }
    for (const root of this.watcher.roots) {
      if (!rebuild && this.seenRoots.has(root)) continue;
      this.seenRoots.add(root);
      const sheets = sheetsOf(root).filter(
        (sheet) => !this.seen.has(sheet) && !this.watcher.failedLinks.has(sheet.ownerNode!),
      );
      for (const sheet of sheets) this.seen.add(sheet);
      this.addRules(sheets, root);
    }
    if (rebuild) this.limit = 2 * this.size + SLACK;
  }

  get isBloated(): boolean {
    return this.size > this.limit;
  }

  /** Takes in rules that are new or edited. */
  addRules(owners: Iterable<RuleOwner>, root: Root): void {
    const inShadow = root !== this.watcher.document;
    if (!forEachRule(owners, (rule, selector) => this.add(rule, selector, inShadow))) this.complete = false;
  }

  /** Whether a page may style this pseudo-element, or `:target`. */
  styles(pseudo: string): boolean {
    return !this.complete || this.pseudos.has(pseudo);
  }

  get(feature: string): readonly IndexEntry[] {
    return this.entries.get(feature) ?? [];
  }

  impactOf({ rule }: IndexEntry): number {
    if (!this.impacts.has(rule)) this.impacts.set(rule, rule.style ? impactOf(rule.style) : Impact.All);
    return this.impacts.get(rule)!;
  }

  private add(rule: CSSRule, selector: string, inShadow: boolean): void {
    if ('additiveSymbols' in rule) {
      this.counterStyles.set((rule as CSSCounterStyleRule).name, rule as CSSCounterStyleRule);
    }
    // What matches the limit of an `@scope` takes all below it out of the scope.
    const { end } = rule as CSSScopeRule;
    if (end) selector = selector ? `${selector},${end}` : end;
    if (!selector || !('selectorText' in rule || 'style' in rule || 'start' in rule)) return;
    this.impacts.delete(rule);
    if (this.selectors.get(rule) === selector) return;
    this.selectors.set(rule, selector);
    // Every instance of a component tends to bring a copy of the same rules.
    if (inShadow && this.seenText.size === this.seenText.add(selector + rule.cssText).size) return;
    this.size++;
    for (const name of selector.match(/::[\w-]+|:target/g) ?? []) this.pseudos.add(name);
    for (const dependency of dependenciesOf(selector)) {
      const list = this.entries.get(dependency.feature);
      const entry = { ...dependency, rule: rule as CSSStyleRule };
      if (list) list.push(entry);
      else this.entries.set(dependency.feature, [entry]);
    }
  }
}
