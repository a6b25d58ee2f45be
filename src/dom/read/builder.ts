import { LIMITS, tooDeep, tooManyElements } from '../../base/limits.js';
import { Style } from '../css/style.js';
import { Group, Impact } from '../watch/impact.js';
import { isField, type Tree } from './box-tree.js';
import { Box, holdsCells, TextBox, type BoxKind, type Scope, type TreeNode } from './box.js';
import { anchorOf, readTraits } from './read-traits.js';
import { DocumentScope } from './scope.js';
import { readExtras } from './extras.js';

/** Words are read for one text box at a time, so a long text is cut into boxes of about this many characters. */
const TEXT_BOX_LENGTH = 1500;
/** What an empty pseudo-element needs in order to be seen. Most, such as a clearfix, have none of it. */
const VISIBLE_WITHOUT_TEXT = ['background-image', 'box-shadow', 'backdrop-filter', 'border-style'];

/** What can be declared for an element, or for its `::before` and `::after`, under the box `parent`. */
export function declaredFor(element: Element, parent: Box, generated = false): number {
  const isSlotted = (generated ? parent.parent! : parent).element.localName === 'slot';
  return isSlotted ? Impact.All : parent.scope.index.declaredFor(element, generated);
}

/** Keeps the boxes in step with the DOM's structure. */
export class Builder {
  /** How many boxes it has made. */
  made = 0;
  /** Boxes whose children may be others by now, or have not all been made. */
  private readonly due = new Set<Box>();

  constructor(private readonly tree: Tree) {}

  get isDone(): boolean {
    return !this.due.size;
  }

  /** Drops every box, to read the page anew. */
  restart(): void {
    const { tree } = this;
    if (tree.root) tree.remove(tree.root);
    this.due.clear();
    this.buildViewport(tree.scopes[0], null);
  }

  request(box: Box): void {
    this.due.add(box);
  }

  /** Has `box` built again from nothing. */
  replace(box: Box): void {
    this.tree.damage.change(box);
    this.tree.remove(box);
    this.request(box.parent!);
    this.tree.markLayout(box.parent!);
  }

  /** Has the pseudo-elements of `box` made, if it has come to have one that it lacks. */
  checkGenerated(box: Box): void {
    if (!box.style.mayHave(Group.Content)) return;
    const isNew = (kind: BoxKind, near: TreeNode[]): boolean =>
      near.some((child) => (child as Box).kind === kind) !== !!this.pseudoStyle(box, kind);
    if (isNew('::before', box.children.slice(0, 3)) || isNew('::after', box.children.slice(-1))) this.request(box);
  }

  run(): void {
    for (const box of this.due) {
      if (this.tree.deadline.isOver()) return;
      this.due.delete(box);
      if (!box.removed) this.syncChildren(box);
    }
  }

  /** Brings the list of children in step with the DOM, keeping the boxes that are still there. */
  private syncChildren(box: Box): void {
    const { tree } = this;
    const old = box.children;
    box.children = this.childrenOf(box);
    const kept = old.length ? new Set(box.children) : null;
    for (const child of old) if (!kept!.has(child)) this.drop(child);
    if (!box.measured) return;

    const survivors = old.filter((child) => !child.removed);
    const after = new Map<TreeNode, TreeNode>();
    old.forEach((child, i) => after.set(child, old[i - 1]));
    let next = 0;
    box.children.forEach((child, i) => {
      if (!after.has(child) || after.get(child) !== box.children[i - 1]) tree.markMoved(child);
      // The order of the children is also their paint order.
      if (!after.has(child) || survivors[next++] === child) return;
      tree.damage.change(child);
      tree.markOrder();
      tree.markStacking();
    });
    const last = box.children.at(-1);
    if (last !== old.at(-1) && last) tree.markMoved(last);
    box.dirtyChildren ??= new Set();
    tree.markMoved(box);
  }

  private drop(child: TreeNode): void {
    const parent = child.parent!;
    if (parent.measured) {
      this.tree.damage.change(child);
      parent.disturbed ||=
        holdsCells(parent) ||
        (child instanceof Box && (child.floatBottom > 0 || child.traits.display.startsWith('table-')));
    }
    if (child instanceof Box) this.tree.remove(child);
    else child.removed = true;
  }

  private create(kind: BoxKind, element: Element, style: Style, parent: Box | null, scope = parent!.scope): Box {
    if (this.tree.size > LIMITS.elements) throw tooManyElements();
    const box = new Box(kind, element, style, parent, scope);
    if (box.depth > LIMITS.depth + 8) throw tooDeep();
    box.traits = readTraits(box);
    box.anchor = anchorOf(box);
    this.tree.add(box);
    if (box.isPseudo) readExtras.needed?.fillContent(box);
    this.made++;
    return box;
  }

  private buildViewport(scope: Scope, parent: Box | null): Box {
    const root = scope.document.documentElement;
    scope.reset();
    scope.watcher.clear();
    scope.viewport = this.create('viewport', root, new Style(root), parent, scope);
    scope.page = this.create('page', root, new Style(root), scope.viewport);
    scope.viewport.children = [scope.page];
    scope.page.children = [this.buildElement(root, scope.page)];
    for (const each of scope.watcher.roots) this.tree.markRestyled(each);
    return scope.viewport;
  }

  private buildElement(element: Element, parent: Box): Box {
    // The content of a `<details>` inherits by way of a pseudo-element.
    const inherited = parent.kind === 'element' && parent.element.localName !== 'details' ? parent.style : null;
    const style = new Style(element, undefined, inherited, declaredFor(element, parent));
    const box = this.create('element', element, style, parent);
    if (parent.measured || parent.element !== element.parentNode) this.tree.markRestyled(element.getRootNode());
    if (parent.measured) this.tree.shown.added(box);
    if (box.traits.replaced) this.tree.markSVG(element, 0);
    box.needsGhost = isField(box) && !box.traits.hidden;
    if (!box.traits.hidden) this.syncChildren(box);
    return box;
  }

  private pseudoStyle(box: Box, kind: BoxKind): Style | null {
    const { traits, element } = box;
    if (traits.hidden || traits.skipsContent) return null;
    if (kind === '::backdrop') return traits.topLayer ? new Style(element, kind) : null;
    if (kind === '::marker') return traits.display.includes('list-item') ? new Style(element, kind) : null;
    if (!box.style.mayHave(Group.Content)) return null;
    // Of the replaced elements, only a checkbox or radio button without its native look shows pseudo-elements.
    if (
      traits.replaced &&
      !(element.matches('input[type=checkbox],input[type=radio]') && box.style.get('appearance') === 'none')
    )
      return null;
    const style = new Style(element, kind, box.style, declaredFor(element, box, true));
    if (!style.has('content') || style.get('display') === 'none') return null;
    const seen =
      !/^" *"$/.test(style.get('content')) ||
      style.color('background-color')[3] ||
      style.outlined ||
      VISIBLE_WITHOUT_TEXT.some((name) => style.has(name));
    return seen || style.has('counter-increment') ? style : null;
  }

  private addPseudo(box: Box, kind: BoxKind, children: TreeNode[]): void {
    const style = this.pseudoStyle(box, kind);
    if (!style) return;
    const old = box.children.find((child) => child instanceof Box && child.kind === kind && !child.removed);
    children.push(old ?? this.create(kind, box.element, style, box));
  }

  private childrenOf(box: Box): TreeNode[] {
    const { element, traits, scope, kind } = box;
    if (kind === 'page') return [this.buildElement(scope.document.documentElement, box)];
    const children: TreeNode[] = [];
    this.addPseudo(box, '::backdrop', children);
    this.addPseudo(box, '::marker', children);
    this.addPseudo(box, '::before', children);
    if (traits.replaced) {
      const inner = traits.hidden ? null : (element as HTMLIFrameElement).contentDocument;
      const old = box.children[0];
      if (old instanceof Box && old.kind === 'viewport') this.tree.remove(old);
      if (inner?.documentElement && inner.defaultView)
        children.push(this.buildViewport(new DocumentScope(inner, scope.scratch), box));
    } else if (!traits.hidden && !traits.skipsContent) this.addNodes(box, children);
    this.addPseudo(box, '::after', children);
    return children;
  }

  private addNodes(box: Box, children: TreeNode[]): void {
    const { tree } = this;
    const texts = textsByNode(box.children);
    let isLate = false;
    for (const node of renderedChildren(box)) {
      const type = node.nodeType;
      if (type === Node.ELEMENT_NODE) {
        const old = tree.boxOf(node as Element);
        if (old?.parent === box) children.push(old);
        else if (!(isLate ||= tree.deadline.isOver())) children.push(this.buildElement(node as Element, box));
      } else if (type === Node.TEXT_NODE) {
        const { data } = node as Text;
        if (!isGap(data, box, children.at(-1))) addText(box, node as Text, data, texts?.get(node), children);
      }
    }
    if (isLate) this.request(box);
  }
}

function textsByNode(children: readonly TreeNode[]): Map<Node, TextBox[]> | undefined {
  let texts: Map<Node, TextBox[]> | undefined;
  for (const child of children) {
    if (!(child instanceof TextBox) || !child.node) continue;
    if (child.start) texts!.get(child.node)!.push(child);
    else (texts ??= new Map()).set(child.node, [child]);
  }
  return texts;
}

/** An element's children in the flat tree. */
function renderedChildren({ element, scope }: Box): Node[] {
  const { localName } = element;
  const assigned = localName === 'slot' ? (element as HTMLSlotElement).assignedNodes?.() : null;
  if (assigned?.length) return assigned;
  const nodes: Node[] = [];
  const parent = scope.watcher.shadowRootOf(element) ?? element;
  for (let node = parent.firstChild; node; node = node.nextSibling) nodes.push(node);
  if (localName !== 'details' || (element as HTMLDetailsElement).open) return nodes;
  return nodes.filter((node) => (node as Element).localName === 'summary').slice(0, 1);
}

/** Space between blocks or items is never drawn. After inline content it may carry an underline or a selection. */
function isGap(data: string, { traits }: Box, previous?: TreeNode): boolean {
  if (traits.inline || /[^ \t\n\r]/.test(data)) return false;
  return (
    traits.hasItems ||
    !previous ||
    (previous instanceof Box && !/^(inline|ruby|contents)/.test(previous.traits.display))
  );
}

function addText(parent: Box, node: Text, data: string, old: TextBox[] | undefined, children: TreeNode[]): void {
  if (old?.map((box) => box.text).join('') === data) return void children.push(...old);
  for (let start = 0; start < data.length;) {
    const gap = data.slice(start + TEXT_BOX_LENGTH).search(/\s|(?<=[。、，])/);
    const end = gap < 0 ? data.length : start + TEXT_BOX_LENGTH + gap;
    children.push(new TextBox(parent, node, data.slice(start, end), start));
    start = end;
  }
}
