import { changedProperties, Group, Impact, impactOf } from '../watch/impact.js';
import type { Root, RuleOwner } from '../watch/rules.js';
import { EDGE, EMPTY, NTH, NTH_LAST, STATE, STATE_WITHIN, TREE } from '../watch/selector-features.js';
import type { SheetReach } from '../watch/sheet-edits.js';
import type { IndexEntry } from '../watch/style-index.js';
import { changeOfAttribute, changeOfImpact, SVGChange } from '../svg/changes.js';
import type { Tree } from './box-tree.js';
import type { Box, Scope } from './box.js';
import type { Builder } from './builder.js';
import { DEEP, type Restyler } from './restyler.js';
import { reachOfVariables } from './variables.js';

/** Attributes that the browser's own style sheet and layout ignore. */
const INERT_ATTRIBUTE = /^(class|id|style|title|role|tabindex|(data|aria|holopane)-.*)$/;

const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;
const parentOf = (node: Node): Element | null =>
  node.parentElement ?? (node.parentNode as ShadowRoot | null)?.host ?? null;
const tokens = (text: string | null): string[] => text?.toLowerCase().match(/\S+/g) ?? [];
const matches = (element: Node, selector = '*'): boolean =>
  selector === '*' || (isElement(element) && element.matches(selector));
const isCustom = (name: string): boolean => name.startsWith('--');

/** Turns one frame's changes to the DOM into the least that has to be read again. */
export class Invalidation {
  /** The change is too wide to follow, and the page is best read anew. */
  everything = false;
  /** Style sheets have changed, and with them perhaps any animation. */
  sheetsEdited = false;
  private readonly styles = new Map<Element, number>();
  private readonly childLists = new Set<Element>();
  /** Hosts whose shadow tree has other styles. */
  private readonly hosts = new Set<Element>();
  private readonly contents = new Set<Element>();
  /** The custom properties that may have other values, by the element that sets them. */
  private readonly variables = new Map<Element, Set<string>>();
  private readonly queried = new Map<Node, Set<unknown>>();

  constructor(private readonly tree: Tree) {}

  /** `properties` must name the custom ones, or else they may be any. */
  restyle(element: Element | null, impact: number, properties?: Iterable<string>): void {
    if (!element) return;
    if (impact & Group.Custom) {
      impact = properties ? impact & ~Group.Custom : Impact.All;
      const names = this.variables.get(element) ?? new Set();
      for (const name of properties ?? []) if (isCustom(name)) this.variables.set(element, names.add(name));
    }
    // Even so, a transition may have begun or ended.
    this.styles.set(element, (this.styles.get(element) ?? 0) | impact);
  }

  /** Takes all that the scope's watcher has seen. */
  collect(scope: Scope): void {
    const { watcher } = scope;
    if (watcher.everything || scope.page.element !== scope.document.documentElement) this.everything = true;
    if (!this.everything) watcher.sheetEdits.take((root, reach, rules) => this.sheetChanged(scope, root, reach, rules));
    this.everything ||= watcher.fragmentChanged && scope.index.styles(':target');
    if (this.everything) return;
    for (const record of watcher.records) {
      const { target, type } = record;
      if (!target.isConnected) continue;
      if (type === 'attributes')
        this.attributeChanged(scope, target as Element, record.attributeName!, record.oldValue);
      else if (type === 'childList') this.childrenChanged(scope, target, record);
      else if (target.parentNode) this.childrenChanged(scope, target.parentNode);
    }
    for (const element of watcher.states) this.stateChanged(scope, element);
    for (const element of watcher.contents) {
      this.childLists.add(element);
      this.restyle(element, Impact.All);
    }
    for (const canvas of watcher.canvases) this.contents.add(canvas);
    watcher.clear();
  }

  stateChanged(scope: Scope, element: Element): void {
    this.restyle(element, Impact.All);
    this.featureChanged(scope, element, STATE);
    for (let above = parentOf(element); above; above = parentOf(above)) {
      this.featureChanged(scope, above, STATE_WITHIN);
      // A shadow host matches `:focus` for what it holds.
      if (scope.watcher.shadowRootOf(above)) this.featureChanged(scope, above, STATE);
    }
  }

  /** Hands the work over. */
  apply(builder: Builder, restyler: Restyler): void {
    const { tree } = this;
    for (const [element, names] of this.variables) {
      const scope = tree.scopes.find(({ document }) => document === element.ownerDocument);
      if (scope) reachOfVariables(scope, element, names, (user, impact) => this.restyle(user, impact));
    }
    for (const host of this.hosts) {
      const box = tree.boxOf(host);
      if (box) builder.replace(box);
    }
    for (const element of this.childLists) {
      const box = tree.boxOf(element);
      if (box && (!box.traits.replaced || 'contentDocument' in element)) builder.request(box);
      if ('ownerSVGElement' in element) tree.markSVG(element, SVGChange.Children);
      else this.insideChanged(element);
    }
    let reach = 0;
    for (const [element, impact] of this.styles) {
      const box = tree.boxOf(element);
      if (!box && 'ownerSVGElement' in element) {
        tree.markSVG(element, changeOfImpact(impact));
        tree.markRestyled(element.getRootNode());
      } else if (!box) this.insideChanged(element);
      else if (impact) restyler.request(box, impact);
      if (box?.style.mayHave(Group.Animation)) tree.markRestyled(element.getRootNode());
      reach |= impact;
    }
    // What is inherited can start a transition in any shadow tree.
    if (reach & (DEEP | Impact.Inherited))
      for (const { roots } of tree.scopes.map(({ watcher }) => watcher))
        roots.forEach((root) => tree.markRestyled(root));
    for (const element of this.contents) {
      const box = tree.boxOf(element);
      if (box) tree.repaintContent(box);
    }
  }

  private sheetChanged(scope: Scope, root: Root, reach: SheetReach, rules: RuleOwner[]): void {
    const { index, document } = scope;
    const inShadow = root !== document;
    this.everything ||= index.isBloated || (!inShadow && !reach);
    if (this.everything) return;
    index.addRules(rules, root);
    this.sheetsEdited = true;
    this.tree.markRestyled(root);
    if (inShadow) return void this.hosts.add((root as ShadowRoot).host);
    try {
      for (const [selector, impact] of reach!)
        for (const match of root.querySelectorAll(selector)) this.restyle(match, impact);
    } catch {
      // A sheet takes selectors that a query does not, such as those with a namespace.
      this.everything = true;
    }
  }

  /** Something has changed within an element that is drawn whole, such as a select, or HTML in an SVG. */
  private insideChanged(element: Element): void {
    let box: Box | undefined;
    for (let at: Element | null = element; at && !box; at = parentOf(at)) box = this.tree.boxOf(at);
    if (!box?.traits.replaced) return;
    this.tree.markRestyled(element.getRootNode());
    this.tree.repaintContent(box);
    if (box.element.localName !== 'svg') this.tree.markLayout(box);
  }

  private attributeChanged(scope: Scope, element: Element, name: string, before: string | null): void {
    const after = element.getAttribute(name);
    if (after === before) return;
    this.featureChanged(scope, element, `[${name.toLowerCase()}`);
    const svgChange = 'ownerSVGElement' in element ? changeOfAttribute(name) : 0;
    if (svgChange) this.tree.markSVG(element, svgChange);
    if (name === 'style') {
      const properties = changedProperties(before, after);
      this.restyle(element, impactOf(properties), properties);
    } else if (name === 'class' || name === 'id') {
      const [old, now] = [tokens(before), tokens(after)];
      for (const token of [...old, ...now]) {
        if (old.includes(token) !== now.includes(token))
          this.featureChanged(scope, element, (name === 'id' ? '#' : '.') + token);
      }
    } else if ((element as SVGElement).ownerSVGElement) {
      // It may have begun a transition.
      if (svgChange) this.tree.markRestyled(element.getRootNode());
    } else if (!INERT_ATTRIBUTE.test(name)) {
      this.stateChanged(scope, element);
      if (name === 'open') this.childLists.add(element);
      if (name === 'slot' || element.localName === 'slot')
        this.slotsChanged(
          scope,
          element.localName === 'slot' ? (element.getRootNode() as ShadowRoot).host : element.parentElement,
        );
      if (/^(start|value|reversed)$/.test(name)) this.tree.markCounters();
    } else if (name.startsWith('data-') || name === 'title') {
      // `attr()` may show it.
      this.restyle(element, Impact.Held);
    }
  }

  private slotsChanged(scope: Scope, host: Element | null | undefined): void {
    const root = host && scope.watcher.shadowRootOf(host);
    for (const slot of root?.querySelectorAll('slot') ?? []) this.childLists.add(slot);
  }

  private childrenChanged(scope: Scope, parent: Node, record?: MutationRecord): void {
    const element = isElement(parent) ? parent : (parent as ShadowRoot).host;
    if (!element) return;
    this.childLists.add(element);
    this.slotsChanged(scope, element);
    if (element.getAttribute('dir') === 'auto') this.restyle(element, Impact.All);
    const [added, removed] = record ? [listOf(record.addedNodes), listOf(record.removedNodes)] : [[], []];
    const hasText = (nodes: Node[]): boolean => nodes.some((node) => isElement(node) || node.nodeValue);
    const stayedFilled = record ? hasText(added) && hasText(removed) && !!parent.firstChild : false;
    if (!stayedFilled && parent.childNodes.length <= Math.max(1, added.length))
      this.featureChanged(scope, element, EMPTY);
    if (!record || !(added.some(isElement) || removed.some(isElement))) return;

    // A moved element keeps its box, but other rules may match it now.
    for (const node of added) if (isElement(node)) this.restyle(node, Impact.All);
    const nearest = (node: Node | null, way: 'previousElementSibling' | 'nextElementSibling'): Element | null =>
      node && (isElement(node) ? node : (node as Text)[way]);
    const next = nearest(record.nextSibling, 'nextElementSibling');
    for (const neighbour of [nearest(record.previousSibling, 'previousElementSibling'), next]) {
      // The browser's own rules tell the first of these from the others.
      if (neighbour?.matches('summary,legend')) this.restyle(neighbour, Impact.All);
      if (neighbour) this.featureChanged(scope, neighbour, EDGE);
    }
    this.featureChanged(scope, element, TREE);
    for (const entry of [...(next ? scope.index.get(NTH) : []), ...scope.index.get(NTH_LAST)]) {
      if (!this.isFirstQuery(parent, entry) || !matches(parent, entry.parent)) continue;
      for (const child of (parent as ParentNode).children)
        if (matches(child, entry.key)) this.applyRule(scope, child, entry, entry.deep ? DEEP : 0);
    }
  }

  private isFirstQuery(root: Node, query: unknown): boolean {
    const queries = this.queried.get(root) ?? new Set();
    this.queried.set(root, queries);
    return queries.size < queries.add(query).size;
  }

  private applyRule(scope: Scope, element: Element, { rule }: IndexEntry, deep = 0): void {
    const impact = scope.index.impactOf(rule);
    this.restyle(element, impact | deep, impact & Group.Custom && !deep ? rule.style : undefined);
  }

  private featureChanged(scope: Scope, element: Element, feature: string): void {
    const { index } = scope;
    if (!index.complete && feature !== STATE_WITHIN && feature !== '[style')
      this.restyle(parentOf(element) ?? element, Impact.All);
    for (const entry of index.get(feature)) {
      const { reach, key, own } = entry;
      if (!matches(element, own)) continue;
      if (reach === 'self') {
        if (matches(element, key)) this.applyRule(scope, element, entry);
      } else if (reach === 'shadow') this.restyle(element, Impact.All);
      else {
        const root =
          reach === 'descendants' ? element : reach === 'siblings' ? element.parentNode : element.getRootNode();
        const impact = index.impactOf(entry.rule);
        if (!root || !this.isFirstQuery(root, impact & Group.Custom ? entry : `${key} ${impact}`)) continue;
        for (const match of listOf((root as ParentNode).querySelectorAll(key))) this.applyRule(scope, match, entry);
      }
    }
  }
}

/** Quicker than a `NodeList`'s iterator. */
function listOf<Item extends Node>(nodes: ArrayLike<Item>): Item[] {
  const list: Item[] = [];
  for (let i = 0, { length } = nodes; i < length; i++) list.push(nodes[i]);
  return list;
}
