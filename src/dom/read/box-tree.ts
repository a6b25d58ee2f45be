import { forEachBox, type Box, type Scope, type TreeNode } from './box.js';
import { Damage } from './damage.js';
import { Deadline } from './deadline.js';
import { InkQueue } from './ink.js';
import { Polls } from './polls.js';
import { Flattener } from './transforms.js';
import { ShownLayout } from './shown-layout.js';

const FIELDS = /^(input|textarea|select)$/;

export const isField = ({ kind, element }: Box): boolean => kind === 'element' && FIELDS.test(element.localName);

/** The boxes of a view, and the marks that say what is to be read of them. `Builder` and `Restyler` change them. */
export class Tree {
  readonly damage = new Damage();
  readonly flattener = new Flattener();
  readonly polls = new Polls();
  readonly ink = new InkQueue();
  readonly shown = new ShownLayout();
  readonly deadline = new Deadline();
  /** What has changed about elements of inline SVG, as bits of `SVGChange`. Whoever draws them takes these. */
  readonly svgChanges = new Map<Element, number>();
  private readonly documents: Scope[];
  private readonly boxes = new Map<Element, Box>();
  private readonly filtering = new Set<Box>();
  private readonly blending = new Set<Box>();
  private readonly following = new Set<Box>();
  private readonly restyledRoots = new Set<Node>();
  private readonly stretched = new Set<Box>();
  private restackings = 0;
  private countsChanged = false;
  private boxesChanged = false;

  constructor(scope: Scope) {
    this.documents = [scope];
  }

  get root(): Box {
    return this.documents[0].viewport;
  }

  /** The page's own document first, then those of its frames. */
  get scopes(): readonly Scope[] {
    return this.documents;
  }

  get size(): number {
    return this.boxes.size;
  }

  get backdropFilters(): ReadonlySet<Box> {
    return this.filtering;
  }

  get blends(): boolean {
    return this.blending.size > 0;
  }

  /** Grows when boxes that stay may be painted in another order. */
  get stackingVersion(): number {
    return this.restackings;
  }

  /** Boxes whose place follows scroll offsets or other boxes: sticky and anchor-positioned ones. */
  get followers(): ReadonlySet<Box> {
    return this.following;
  }

  boxOf(element: Element): Box | undefined {
    return this.boxes.get(element);
  }

  add(box: Box): void {
    if (box.kind === 'viewport' && box.parent) this.documents.push(box.scope);
    if (box.kind === 'element') {
      this.boxes.set(box.element, box);
      if (isField(box)) this.polls.watch(box);
    }
    this.register(box);
    this.markOrder();
  }

  remove(top: Box): void {
    if (top.removed) return;
    this.markOrder();
    forEachBox(top, (box) => {
      box.removed = true;
      this.register(box);
      this.polls.forget(box);
      if (this.boxes.get(box.element) === box) this.boxes.delete(box.element);
      if (box.kind !== 'viewport' || !box.parent) return;
      this.documents.splice(this.documents.indexOf(box.scope), 1);
      box.scope.watcher.dispose();
    });
  }

  /** Keeps `box` in the lists that its traits call for. */
  register(box: Box): void {
    const { traits, style } = box;
    const keep = (set: Set<Box>, member: boolean): unknown =>
      member && !box.removed ? set.add(box) : set.size && set.delete(box);
    const isAnchored = traits.outOfFlow && (traits.topLayer || style.get('position-anchor').startsWith('--'));
    keep(this.filtering, traits.effects && style.has('backdrop-filter'));
    keep(this.blending, traits.effects && style.has('mix-blend-mode'));
    keep(this.following, box.kind === 'element' && (traits.position === 'sticky' || isAnchored));
    keep(box.scope.topLayer, traits.topLayer);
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

  /** Boxes have come, gone or changed places. */
  markOrder(): void {
    this.countsChanged = this.boxesChanged = true;
  }

  markStacking(): void {
    this.restackings++;
  }

  markCounters(): void {
    this.countsChanged = true;
  }

  /** An animation may have begun in `root`. */
  markRestyled(root: Node): void {
    this.restyledRoots.add(root);
  }

  /** The transform of `box` has changed, and so perhaps how far the box around it can scroll. */
  markStretched(box: Box): void {
    let scroller = box.anchor;
    while (scroller && !scroller.port) scroller = scroller.anchor;
    if (scroller) this.stretched.add(scroller);
  }

  markSVG(element: Element, change: number): void {
    if ('ownerSVGElement' in element) this.svgChanges.set(element, (this.svgChanges.get(element) ?? 0) | change);
  }

  /** The inside of a replaced element has changed. */
  repaintContent(box: Box): void {
    this.damage.change(box);
    if (isField(box)) box.needsGhost = true;
  }

  /** Whether, since the last call, a box has been made, removed, reordered or given a style that may move things. */
  takeBoxesChanged(): boolean {
    const changed = this.boxesChanged;
    this.boxesChanged = false;
    return changed;
  }

  takeCountersChanged(): boolean {
    const changed = this.countsChanged;
    this.countsChanged = false;
    return changed;
  }

  takeRestyledRoots(): Node[] {
    return drain(this.restyledRoots);
  }

  takeStretched(): Box[] {
    return drain(this.stretched).filter((box) => !box.removed);
  }

  dispose(): void {
    if (this.root) this.remove(this.root);
    this.scopes[0].scratch.forget(this.scopes[0].watcher);
  }
}

function drain<Item>(set: Set<Item>): Item[] {
  const items = [...set];
  set.clear();
  return items;
}
