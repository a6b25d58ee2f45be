import { changedProperties, Impact, impactOf, includes } from '../watch/impact.js';
import type { Root, RuleOwner } from '../watch/rules.js';
import { EMPTY, NTH, NTH_LAST, STATE, STATE_WITHIN, TREE } from '../watch/selector-features.js';
import type { SheetReach } from '../watch/sheet-edits.js';
import type { Box } from './box.js';
import type { Scope } from './box.js';
import type { Tree } from './box-tree.js';

/** Attributes that the browser's own style sheet and layout ignore. */
const INERT_ATTRIBUTE = /^(class|id|style|title|role|tabindex|(data|aria|holopane)-.*)$/;
/** Parts of an SVG that other elements anywhere may refer to. */
const SVG_RESOURCES = 'defs,symbol,clipPath,mask,filter,pattern,marker,linearGradient,radialGradient';

const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;
const parentOf = (node: Node): Element | null =>
  node.parentElement ?? (node.parentNode as ShadowRoot | null)?.host ?? null;
const tokens = (text: string | null): string[] => text?.toLowerCase().match(/\S+/g) ?? [];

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
  private readonly queried = new Map<Node, Set<string>>();

  constructor(private readonly tree: Tree) {}

  restyle(element: Element | null, impact: number): void {
    if (element) this.styles.set(element, (this.styles.get(element) ?? 0) | impact);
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

  apply(): void {
    const { tree } = this;
    for (const host of this.hosts) {
      const box = tree.boxOf(host);
      if (box?.measured) tree.replace(box);
    }
    for (const element of this.childLists) {
      const box = tree.boxOf(element);
      if (box && (!box.traits.replaced || 'contentDocument' in element)) tree.syncChildren(box);
    }
    const seen = new Set<Box>();
    for (const [element, impact] of this.styles) {
      const box = tree.boxOf(element);
      if (!box) this.insideChanged(element);
      else if (!box.measured) continue;
      else if (impact === Impact.Composite) tree.recomposite(box);
      else tree.restyle(box, includes(impact, Impact.Inherited), includes(impact, Impact.Layout), seen);
    }
    for (const element of this.childLists) this.insideChanged(element);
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
    this.tree.restyledRoots.add(root);
    if (inShadow) return void this.hosts.add((root as ShadowRoot).host);
    try {
      for (const [selector, impact] of reach!)
        for (const match of root.querySelectorAll(selector)) this.restyle(match, impact);
    } catch {
      // A sheet takes selectors that a query does not, such as those with a namespace.
      this.everything = true;
    }
  }

  /** Something has changed within an element that is drawn whole, such as an SVG or a select. */
  private insideChanged(element: Element): void {
    let box: Box | undefined;
    for (let at: Element | null = element; at && !box; at = parentOf(at)) box = this.tree.boxOf(at);
    if (!box?.traits.replaced) return;
    this.tree.restyledRoots.add(element.getRootNode());
    this.tree.repaintContent(box);
    if (box.element.localName !== 'svg') this.tree.markLayout(box);
  }

  private attributeChanged(scope: Scope, element: Element, name: string, before: string | null): void {
    const after = element.getAttribute(name);
    if (after === before) return;
    if ('ownerSVGElement' in element && element.closest(SVG_RESOURCES)) this.everything = true;
    this.featureChanged(scope, element, `[${name.toLowerCase()}`);
    if (name === 'style') this.restyle(element, impactOf(changedProperties(before, after)));
    else if (name === 'class' || name === 'id') {
      const [old, now] = [tokens(before), tokens(after)];
      for (const token of [...old, ...now]) {
        if (old.includes(token) !== now.includes(token))
          this.featureChanged(scope, element, (name === 'id' ? '#' : '.') + token);
      }
    } else if (!INERT_ATTRIBUTE.test(name)) {
      this.stateChanged(scope, element);
      if (name === 'open') this.childLists.add(element);
      if (name === 'slot' || element.localName === 'slot')
        this.slotsChanged(
          scope,
          element.localName === 'slot' ? (element.getRootNode() as ShadowRoot).host : element.parentElement,
        );
      this.tree.recount ||= /^(start|value|reversed)$/.test(name);
    } else if (name.startsWith('data-') || name === 'title') {
      // `attr()` may show it.
      this.restyle(element, Impact.Paint);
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
    const [added, removed] = record ? [[...record.addedNodes], [...record.removedNodes]] : [[], []];
    const hasText = (nodes: Node[]): boolean => nodes.some((node) => isElement(node) || node.nodeValue);
    const stayedFilled = record ? hasText(added) && hasText(removed) && !!parent.firstChild : false;
    if (!stayedFilled && parent.childNodes.length <= Math.max(1, added.length))
      this.featureChanged(scope, element, EMPTY);
    if (!record || ![...added, ...removed].some(isElement)) return;

    if ('ownerSVGElement' in element && element.closest(SVG_RESOURCES)) this.everything = true;
    // A moved element keeps its box, but other rules may match it now.
    for (const node of added) if (isElement(node)) this.restyle(node, Impact.All);
    const nearest = (node: Node | null, way: 'previousElementSibling' | 'nextElementSibling'): Element | null =>
      node && (isElement(node) ? node : (node as Text)[way]);
    const next = nearest(record.nextSibling, 'nextElementSibling');
    this.restyle(nearest(record.previousSibling, 'previousElementSibling'), Impact.All);
    this.restyle(next, Impact.All);
    this.featureChanged(scope, element, TREE);
    for (const entry of [...(next ? scope.index.get(NTH) : []), ...scope.index.get(NTH_LAST)]) {
      const impact = scope.index.impactOf(entry) | Impact.Inherited;
      if (!this.isFirstQuery(parent, `>${entry.key} ${impact}`)) continue;
      for (const child of (parent as ParentNode).children) if (child.matches(entry.key)) this.restyle(child, impact);
    }
  }

  private isFirstQuery(root: Node, query: string): boolean {
    const queries = this.queried.get(root) ?? new Set();
    this.queried.set(root, queries);
    return queries.size < queries.add(query).size;
  }

  private featureChanged(scope: Scope, element: Element, feature: string): void {
    const { index } = scope;
    if (!index.complete && feature !== STATE_WITHIN && feature !== '[style')
      this.restyle(parentOf(element) ?? element, Impact.All);
    for (const entry of index.get(feature)) {
      const { reach, key } = entry;
      const impact = index.impactOf(entry);
      if (reach === 'self') {
        if (key === '*' || element.matches(key)) this.restyle(element, impact);
      } else if (reach === 'shadow') this.restyle(element, Impact.All);
      else {
        const root =
          reach === 'descendants' ? element : reach === 'siblings' ? element.parentNode : element.getRootNode();
        if (!root || !this.isFirstQuery(root, `${key} ${impact}`)) continue;
        for (const match of (root as ParentNode).querySelectorAll(key)) this.restyle(match, impact);
      }
    }
  }
}
