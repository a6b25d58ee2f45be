import { LIMITS, tooDeep, tooManyElements } from '../../base/limits.js';
import { COMPOSITED } from '../watch/impact.js';
import { Box, forEachBox, holdsCells, TextBox, type BoxKind, type Scope, type TreeNode } from './box.js';
import { fillContent, recount } from './counters.js';
import { Damage } from './damage.js';
import { updateInkUpwards, updateTextInk } from './ink.js';
import { Polls } from './polls.js';
import { DocumentScope } from './scope.js';
import type { Scratch } from '../host/scratch.js';
import { Style } from '../css/style.js';
import { needsRebuild } from './traits.js';
import { anchorOf, readTraits } from './read-traits.js';
import { Flattener, matrixOf } from './transforms.js';

/** Words are read for one text box at a time, so a long text is cut into boxes of about this many characters. */
const TEXT_BOX_LENGTH = 1500;
const FIELDS = /^(input|textarea|select)$/;
/** What an empty pseudo-element needs in order to be seen. Most, such as a clearfix, have none of it. */
const VISIBLE_WITHOUT_TEXT = ['background-image', 'box-shadow', 'backdrop-filter', 'border-style'];
const AFFECTS_TEXT = /font|text|letter|word|white|direction|writing|bidi|hyphens|clamp/;

/** The boxes of a view, and the operations that keep them in step with the DOM's structure and styles. */
export class Tree {
  root!: Box;
  readonly scopes: Scope[] = [];
  readonly damage = new Damage();
  readonly flattener = new Flattener();
  readonly polls = new Polls();
  readonly backdropFilters = new Set<Box>();
  /** Boxes whose place follows scroll offsets or other boxes: sticky and anchor-positioned ones. */
  readonly followers = new Set<Box>();
  /** Roots in which styles were read again, and where an animation may so have begun. */
  readonly restyledRoots = new Set<Node>();
  /** Scrollers in which a transform has changed, and so perhaps how far they can scroll. */
  readonly stretched = new Set<Box>();
  /** Counters may have changed. */
  recount = false;
  /** Since the last measuring pass, a box has been made, removed, reordered or given a style that may move things. */
  boxesChanged = false;
  private readonly boxes = new Map<Element, Box>();
  private depth = 0;

  constructor(document: Document, scratch: Scratch) {
    this.scopes.push(new DocumentScope(document, scratch));
  }

  boxOf(element: Element): Box | undefined {
    return this.boxes.get(element);
  }

  /** Drops every box and reads the page anew. */
  rebuild(): void {
    if (this.root) this.remove(this.root);
    this.depth = 0;
    this.root = this.buildViewport(this.scopes[0], null);
  }

  /** Marks the way from the root to `node`, which the next measuring pass follows. */
  markMoved(node: TreeNode): void {
    for (let at = node, parent = node.parent; parent; at = parent, parent = parent.parent) {
      (parent.dirtyChildren ??= new Set()).add(at);
    }
  }

  markLayout(box: Box): void {
    box.dirty = this.boxesChanged = true;
    this.markMoved(box);
  }

  /** Reads the style of `box` again, and with `deep` that of all below it. `layout`: it may have moved things. */
  restyle(box: Box, deep: boolean, layout: boolean, seen = new Set<Box>()): void {
    if (box.removed || seen.has(box)) return;
    if (deep && layout) seen.add(box);
    const changed = box.style.refresh();
    if (box.kind === 'element') this.restyledRoots.add(box.element.getRootNode());
    if (changed.length && !this.applyStyle(box, changed)) return;
    if (layout && !box.traits.hidden) this.markLayout(box);
    if (box.kind === 'element') this.repaintStyledBars(box);
    if (box.traits.replaced && (deep || changed.length)) this.repaintContent(box);
    if (box.kind === 'element' && this.pseudoElementsChanged(box)) this.syncChildren(box);
    for (const child of box.children) {
      // A child may take any property by `inherit`, so a change is followed down for as long as it shows.
      if (child instanceof Box && (deep || changed.length || child.isPseudo)) {
        if (child.kind !== 'viewport' && child.kind !== 'image')
          this.restyle(child, deep, layout && (deep || child.isPseudo), seen);
      }
    }
  }

  /** Reads only the transform and opacity of `box` and its pseudo-elements again. */
  recomposite(box: Box): void {
    if (box.removed) return;
    this.restyledRoots.add(box.element.getRootNode());
    for (const each of [box, ...box.children.slice(0, 3), box.children.at(-1)]) {
      if (each !== box && !(each instanceof Box && each.kind[0] === ':')) continue;
      const changed = each.style.refresh(COMPOSITED);
      if (changed.length) this.applyStyle(each, changed);
    }
  }

  /** The inside of a replaced element has changed. */
  repaintContent(box: Box): void {
    this.damage.change(box);
    if (box.kind === 'element' && FIELDS.test(box.element.localName)) box.needsGhost = true;
  }

  /** Brings the list of children in step with the DOM, keeping the boxes that are still there. */
  syncChildren(box: Box): void {
    if (box.removed) return;
    const old = box.children;
    const texts = new Map<Text, TextBox[]>();
    for (const child of old) {
      if (!(child instanceof TextBox) || !child.node) continue;
      if (child.start) texts.get(child.node)!.push(child);
      else texts.set(child.node, [child]);
    }
    if (++this.depth > LIMITS.depth + 8) throw tooDeep();
    box.children = this.childrenOf(box, texts);
    this.depth--;
    if (!box.measured) return;

    const kept = new Set(box.children);
    const survivors = old.filter((child) => kept.has(child));
    const after = new Map(old.map((child, i) => [child, old[i - 1]]));
    for (const child of old) {
      if (kept.has(child)) continue;
      this.damage.change(child);
      box.disturbed ||= holdsCells(box);
      if (!(child instanceof Box)) continue;
      box.disturbed ||= child.floatBottom > 0 || child.traits.display.startsWith('table-');
      this.remove(child);
    }
    let next = 0;
    box.children.forEach((child, i) => {
      if (!after.has(child) || after.get(child) !== box.children[i - 1]) this.markMoved(child);
      // The order of the children is also their paint order.
      if (!after.has(child) || survivors[next++] === child) return;
      this.damage.change(child);
      this.recount = this.boxesChanged = true;
    });
    const last = box.children.at(-1);
    if (last !== old.at(-1) && last) this.markMoved(last);
    box.dirtyChildren ??= new Set();
    this.markMoved(box);
  }

  /** Brings all counted text up to date. */
  updateCounters(): void {
    if (!this.recount) return;
    this.recount = false;
    for (const scope of this.scopes) {
      recount(scope, (box) => {
        this.markLayout(box);
        this.markLayout(box.parent!);
      });
    }
  }

  /** Builds `box` again from nothing. */
  replace(box: Box): void {
    this.damage.change(box);
    this.remove(box);
    this.syncChildren(box.parent!);
    this.markLayout(box.parent!);
  }

  dispose(): void {
    if (this.root) this.remove(this.root);
    this.scopes[0].scratch.forget(this.scopes[0].watcher);
  }

  /** Nothing holds the styles of a scrollbar's parts, so nothing can tell whether they have changed. */
  private repaintStyledBars(box: Box): void {
    const { document, page, index } = box.scope;
    if (!index.styles('::-webkit-scrollbar')) return;
    if (box.port) this.damage.bars(box);
    if (page.port && (box.element === document.body || box.parent === page)) this.damage.bars(page);
  }

  /** False if the box had to be replaced. */
  private applyStyle(box: Box, changed: string[]): boolean {
    const { element, scope } = box;
    this.damage.change(box);
    // Their backgrounds and overflow are the viewport's.
    if (element === scope.document.body || box.parent?.kind === 'page') this.damage.change(scope.viewport);
    const [before, after] = [box.traits, readTraits(box)];
    if (needsRebuild(before, after) || changed.some((name) => /^(content|list-style)/.test(name))) {
      this.replace(box.kind === '::marker' ? box.parent! : box);
      return false;
    }
    box.traits = after;
    this.register(box);
    this.recount ||= changed.some((name) => /^(counter|quotes)/.test(name));
    if (before.holdsFixed !== after.holdsFixed) this.reanchor(box);
    if (before.clipsX !== after.clipsX || before.clipsY !== after.clipsY) this.markLayout(box);
    if (!box.measured) return true;
    box.matrix = matrixOf(box);
    if (changed.some((name) => /^(trans|rotate|scale)/.test(name))) {
      let scroller = box.anchor;
      while (scroller && !scroller.port) scroller = scroller.anchor;
      if (scroller) this.stretched.add(scroller);
    }
    const affectsText = changed.some((name) => AFFECTS_TEXT.test(name));
    for (const child of box.children) {
      if (child instanceof Box) {
        if (child.matrix && changed.some((name) => name.startsWith('perspective'))) this.applyStyle(child, []);
        continue;
      }
      if (affectsText && child.node) child.words = null;
      updateTextInk(child);
    }
    updateInkUpwards(box);
    return true;
  }

  /** A new transform, say, makes a box the containing block of positioned descendants. */
  private reanchor(top: Box): void {
    forEachBox(top, (box) => {
      if (!box.traits.outOfFlow || box.anchor === anchorOf(box)) return;
      this.damage.change(box);
      box.anchor = anchorOf(box);
      this.markLayout(box);
    });
  }

  private create(kind: BoxKind, element: Element, style: Style, parent: Box | null, scope = parent!.scope): Box {
    const box = new Box(kind, element, style, parent, scope);
    box.traits = readTraits(box);
    box.anchor = anchorOf(box);
    this.register(box);
    if (box.isPseudo) fillContent(box);
    this.recount = this.boxesChanged = true;
    return box;
  }

  private register(box: Box): void {
    const { traits, style } = box;
    const keep = (set: Set<Box>, member: boolean): unknown => (member && !box.removed ? set.add(box) : set.delete(box));
    keep(this.backdropFilters, traits.effects && style.has('backdrop-filter'));
    keep(
      this.followers,
      box.kind === 'element' &&
        (traits.position === 'sticky' ||
          (traits.outOfFlow && (traits.topLayer || style.get('position-anchor').startsWith('--')))),
    );
    keep(box.scope.topLayer, traits.topLayer);
  }

  private remove(top: Box): void {
    if (top.removed) return;
    this.recount = this.boxesChanged = true;
    forEachBox(top, (box) => {
      box.removed = true;
      this.register(box);
      this.polls.forget(box);
      if (this.boxes.get(box.element) === box) this.boxes.delete(box.element);
      if (box.kind !== 'viewport' || !box.parent) return;
      this.scopes.splice(this.scopes.indexOf(box.scope), 1);
      box.scope.watcher.dispose();
    });
  }

  private buildViewport(scope: Scope, parent: Box | null): Box {
    const root = scope.document.documentElement;
    scope.reset();
    scope.watcher.clear();
    scope.viewport = this.create('viewport', root, new Style(root), parent, scope);
    scope.page = this.create('page', root, new Style(root), scope.viewport);
    scope.viewport.children = [scope.page];
    scope.page.children = [this.buildElement(root, scope.page)];
    for (const each of scope.watcher.roots) this.restyledRoots.add(each);
    return scope.viewport;
  }

  private buildElement(element: Element, parent: Box): Box {
    const old = this.boxes.get(element);
    if (old?.parent === parent) return old;
    if (this.boxes.size > LIMITS.elements) throw tooManyElements();
    const box = this.create('element', element, new Style(element), parent);
    this.boxes.set(element, box);
    this.polls.watch(box);
    if (parent.measured || parent.element !== element.parentNode) this.restyledRoots.add(element.getRootNode());
    box.needsGhost = FIELDS.test(element.localName) && !box.traits.hidden;
    this.syncChildren(box);
    return box;
  }

  private pseudoStyle(box: Box, kind: BoxKind): Style | null {
    const { traits, element } = box;
    if (traits.hidden || traits.skipsContent) return null;
    if (kind === '::backdrop') return traits.topLayer ? new Style(element, kind) : null;
    if (kind === '::marker') return traits.display.includes('list-item') ? new Style(element, kind) : null;
    // Of the replaced elements, only a checkbox or radio button without its native look shows pseudo-elements.
    if (
      traits.replaced &&
      !(element.matches('input[type=checkbox],input[type=radio]') && box.style.get('appearance') === 'none')
    )
      return null;
    const { content } = getComputedStyle(element, kind);
    if (content === 'none' || content === 'normal' || !content) return null;
    const style = new Style(element, kind);
    if (style.get('display') === 'none') return null;
    const seen =
      !/^" *"$/.test(content) ||
      style.color('background-color')[3] ||
      style.outlined ||
      VISIBLE_WITHOUT_TEXT.some((name) => style.has(name));
    return seen || style.has('counter-increment') ? style : null;
  }

  private pseudoElementsChanged(box: Box): boolean {
    const present = (kind: BoxKind, near: TreeNode[]): boolean => near.some((child) => (child as Box).kind === kind);
    return (
      present('::before', box.children.slice(0, 3)) !== !!this.pseudoStyle(box, '::before') ||
      present('::after', box.children.slice(-1)) !== !!this.pseudoStyle(box, '::after')
    );
  }

  private childrenOf(box: Box, texts: Map<Text, TextBox[]>): TreeNode[] {
    const { element, traits, scope } = box;
    const children: TreeNode[] = [];
    const addPseudo = (kind: BoxKind): void => {
      const style = this.pseudoStyle(box, kind);
      if (!style) return;
      const old = box.children.find((child) => child instanceof Box && child.kind === kind && !child.removed);
      children.push(old ?? this.create(kind, element, style, box));
    };
    for (const kind of ['::backdrop', '::marker', '::before'] as const) addPseudo(kind);
    if (traits.replaced) {
      const inner = traits.hidden ? null : (element as HTMLIFrameElement).contentDocument;
      const old = box.children[0];
      if (old instanceof Box && old.kind === 'viewport') this.remove(old);
      if (inner?.documentElement && inner.defaultView) {
        this.scopes.push(new DocumentScope(inner, scope.scratch));
        children.push(this.buildViewport(this.scopes.at(-1)!, box));
      }
    } else if (!traits.hidden && !traits.skipsContent) {
      for (const node of renderedChildren(box, scope.watcher.shadowRootOf(element))) {
        if (node.nodeType === Node.ELEMENT_NODE) children.push(this.buildElement(node as Element, box));
        else if (node.nodeType === Node.TEXT_NODE && !isGap(node as Text, box, children.at(-1))) {
          children.push(...textBoxes(box, node as Text, texts.get(node as Text)));
        }
      }
    }
    addPseudo('::after');
    return children;
  }
}

/** An element's children in the flat tree. */
function renderedChildren({ element }: Box, shadowRoot: ShadowRoot | null): Node[] {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes?.() : null;
  if (assigned?.length) return assigned;
  const nodes: Node[] = [];
  for (let node = (shadowRoot ?? element).firstChild; node; node = node.nextSibling) nodes.push(node);
  if (element.localName !== 'details' || (element as HTMLDetailsElement).open) return nodes;
  return nodes.filter((node) => (node as Element).localName === 'summary').slice(0, 1);
}

/** Space between blocks or items is never drawn. After inline content it may carry an underline or a selection. */
function isGap({ data }: Text, { traits }: Box, previous?: TreeNode): boolean {
  if (traits.inline || /[^ \t\n\r]/.test(data)) return false;
  return (
    traits.hasItems ||
    !previous ||
    (previous instanceof Box && !/^(inline|ruby|contents)/.test(previous.traits.display))
  );
}

function textBoxes(parent: Box, node: Text, old?: TextBox[]): TextBox[] {
  const { data } = node;
  if (old?.map((box) => box.text).join('') === data) return old;

  const boxes: TextBox[] = [];
  for (let start = 0; start < data.length;) {
    const gap = data.slice(start + TEXT_BOX_LENGTH).search(/\s|(?<=[。、，])/);
    const end = gap < 0 ? data.length : start + TEXT_BOX_LENGTH + gap;
    boxes.push(new TextBox(parent, node, data.slice(start, end), start));
    start = end;
  }
  return boxes;
}
