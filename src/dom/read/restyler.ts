import { isEmpty } from '../geometry/rects.js';
import { Group, Impact, impactOf, withDependents } from '../watch/impact.js';
import { changeOfImpact } from '../svg/changes.js';
import type { Tree } from './box-tree.js';
import { Box, forEachBox } from './box.js';
import { declaredFor, type Builder } from './builder.js';
import { updateTextInk, viewBounds } from './ink.js';
import { anchorOf, isTransformed, readTraits } from './read-traits.js';
import { needsRebuild } from './traits.js';
import { matrixOf } from './transforms.js';

/** Added to an impact: it applies to all below the box too, and other rules may match there now. */
export const DEEP = 1 << 31;

const AFFECTS_TEXT = /font|text|letter|word|white|direction|writing|bidi|hyphens|clamp/;
const MOVES = Group.Transform | Group.Motion;

/** Keeps the boxes' styles in step with the DOM. */
export class Restyler {
  /** How many boxes it has found changed in more than their transform and opacity. */
  changed = 0;
  private readonly due = new Map<Box, number>();
  /** What each box has been read for since the page last changed. */
  private readonly done = new Map<Box, number>();

  constructor(
    private readonly tree: Tree,
    private readonly builder: Builder,
  ) {}

  get isDone(): boolean {
    return !this.due.size;
  }

  /** Something that sets `impact` has begun or ceased to apply to `box` or its pseudo-elements. */
  request(box: Box, impact: number): void {
    if (impact & Group.Other) impact |= DEEP;
    else if (!(impact & DEEP)) declare(box, impact);
    this.postpone(box, impact);
  }

  /** An animation sets `impact`, which no rule need declare. */
  animate(box: Box, impact: number): void {
    declare(box, impact);
    this.request(box, impact);
  }

  run(): void {
    for (const [box, impact] of this.due) {
      if (this.tree.deadline.isOver()) break;
      this.due.delete(box);
      this.visit(box, impact);
    }
    this.done.clear();
  }

  /** `box` was left stale out of sight, and is about to be painted. */
  catchUp(box: Box): void {
    const impact = box.staleImpact;
    box.staleImpact = 0;
    this.read(box, impact, 0);
    this.done.clear();
  }

  private postpone(box: Box, impact: number): void {
    this.due.set(box, (this.due.get(box) ?? 0) | impact);
  }

  /** `followed` has the groups that changed in the parent. */
  private visit(box: Box, impact: number, followed = 0): void {
    if (box.removed || (!followed && !(impact & ~(this.done.get(box) ?? 0)))) return;
    if (!((impact | followed) & ~(Impact.Surface | DEEP)) && isOutOfSight(box)) {
      box.staleImpact |= impact | followed;
      this.tree.damage.touch(box);
    } else this.read(box, impact, followed);
  }

  private read(box: Box, impact: number, followed: number): void {
    const { tree } = this;
    const { style, kind, element } = box;
    if (impact & (DEEP | Impact.Inherited)) this.done.set(box, (this.done.get(box) ?? 0) | impact);
    if (impact & DEEP && (kind === 'element' || box.isPseudo))
      style.declare(declaredFor(element, box.parent!, box.isPseudo));
    if (followed && style.mayHave(Group.Animation)) tree.markRestyled(element.getRootNode());
    const names = style.refresh(withDependents((impact & Impact.All) | followed));
    const changed = impactOf(names);
    if (changed && !this.apply(box, names, changed)) return;
    if (box.traits.hidden) return;
    if (impact & Impact.Layout || changed & Impact.Layout) tree.markLayout(box);
    if (kind === 'element' && (impact | followed) & ~Impact.Composite) this.restyleParts(box, impact | followed);

    // A child may take any property by `inherit`, so a change is followed down for as long as it shows.
    const below = impact & DEEP ? impact : impact & Impact.Inherited;
    const { children } = box;
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (!(child instanceof Box) || child.kind === 'viewport' || child.kind === 'image') continue;
      const own = child.isPseudo ? impact : below;
      const follows = changed & Impact.Inherited || child.style.mayHave(changed) ? changed : 0;
      if (!own && !follows) continue;
      if (!tree.deadline.isOver()) this.visit(child, own, follows);
      else this.postpone(child, own | (follows && Group.Animation));
    }
  }

  /** What an element has beside its own box, and holds no style for. */
  private restyleParts(box: Box, impact: number): void {
    const { tree } = this;
    const { document, page, viewport, index } = box.scope;
    this.builder.checkGenerated(box);
    if (box.traits.replaced && impact & (Impact.Inherited | DEEP)) {
      if (box.element.localName === 'svg')
        tree.markSVG(box.element, changeOfImpact(impact & (Impact.Inherited | DEEP)));
      else tree.repaintContent(box);
    }
    if (box.parent === page && [page, viewport].filter(({ style }) => style.refresh(Impact.All).length).length)
      tree.damage.change(viewport);
    if (!index.styles('::-webkit-scrollbar')) return;
    if (box.port) tree.damage.bars(box);
    if (page.port && (box.element === document.body || box.parent === page)) tree.damage.bars(page);
  }

  /** False if the box has to be replaced. */
  private apply(box: Box, names: string[], changed: number): boolean {
    const { tree } = this;
    const { element, scope, traits: before } = box;
    if (changed & MOVES && box.measured) tree.markStretched(box);
    if (!(changed & ~Impact.Composite) && keepsTraits(box)) {
      if (!box.measured) return true;
      tree.damage.move(box);
      if (!(changed & MOVES)) return true;
      box.matrix = matrixOf(box);
      tree.ink.moved(box);
      return true;
    }
    this.changed++;
    tree.damage.change(box);
    // Their backgrounds and overflow are the viewport's.
    const isCanvas = box.parent?.kind === 'page' || element === scope.document.body;
    if (isCanvas && changed & (Group.Background | Group.Overflow | Group.Other)) tree.damage.change(scope.viewport);
    // A decoration reaches the text of descendants, whose own styles do not show it.
    if (changed & Group.Decoration) forEachBox(box, (each) => each.inkVersion++);
    if (box.traits.replaced) tree.repaintContent(box);
    if (!(changed & ~Impact.Surface)) return true;
    const after = readTraits(box);
    if (needsRebuild(before, after) || names.some((name) => /^(content|list-style)/.test(name))) {
      this.builder.replace(box.kind === '::marker' ? box.parent! : box);
      return false;
    }
    box.traits = after;
    const restacks = before.zIndex !== after.zIndex || before.stackingContext !== after.stackingContext;
    if (restacks || names.includes('order') || names.includes('direction')) tree.markStacking();
    tree.register(box);
    if (names.some((name) => /^(counter|quotes)/.test(name))) tree.markCounters();
    if (before.holdsFixed !== after.holdsFixed) this.reanchor(box);
    if (before.clipsX !== after.clipsX || before.clipsY !== after.clipsY) tree.markLayout(box);
    if (!box.measured) return true;
    this.place(box);
    const affectsText = names.some((name) => AFFECTS_TEXT.test(name) && !name.endsWith('color'));
    for (const child of box.children) {
      if (!(child instanceof Box)) {
        if (affectsText && child.node) child.words = null;
        updateTextInk(child);
      } else if (child.matrix && changed & Group.Depth) this.place(child);
    }
    return true;
  }

  private place(box: Box): void {
    box.matrix = matrixOf(box);
    this.tree.ink.add(box);
  }

  /** A new transform, say, makes a box the containing block of positioned descendants. */
  private reanchor(top: Box): void {
    forEachBox(top, (box) => {
      if (!box.traits.outOfFlow || box.anchor === anchorOf(box)) return;
      this.tree.damage.change(box);
      box.anchor = anchorOf(box);
      this.tree.markLayout(box);
    });
  }
}

function declare(box: Box, impact: number): void {
  const { style, children } = box;
  style.declare(impact);
  if (!style.mayHave(Group.Content)) return;
  for (const child of [...children.slice(0, 3), children.at(-1)])
    if (child instanceof Box && child.isPseudo) child.style.declare(impact);
}

/** Whether a box that has another transform or opacity still has one, and so stacks as before. */
const keepsTraits = ({ traits, style }: Box): boolean =>
  traits.transformed === (!traits.inline && isTransformed(style)) && traits.faded === (style.get('opacity') !== '1');

/** The root and the body may paint the canvas wherever they are, and a table's parts share their borders. */
const isOutOfSight = (box: Box): boolean =>
  box.measured &&
  !box.escapees &&
  !box.isPseudo &&
  !box.traits.collapsed &&
  box.parent!.kind !== 'page' &&
  box.element !== box.scope.document.body &&
  isEmpty(viewBounds(box));
