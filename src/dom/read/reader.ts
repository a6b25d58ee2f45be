import { contains, EVERYWHERE, isEmpty, sameRect } from '../geometry/rects.js';

import type { Images } from '../raster/images.js';
import { Animations, type Animated } from './animations.js';
import { Box, type TextBox } from './box.js';
import { readPort, readScroll } from './box-geometry.js';
import { updateInkUpwards, viewBounds } from './ink.js';
import { Invalidation } from './invalidate.js';
import { Measurer } from './measure.js';
import type { Scratch } from '../host/scratch.js';
import { ShownSelection } from './selection.js';
import { ensureWords, placeInLines } from './text.js';
import { Tree } from './box-tree.js';
import { Builder } from './builder.js';
import { Restyler } from './restyler.js';
import { DocumentScope } from './scope.js';
import { Group, Impact } from '../watch/impact.js';
import { readExtras } from './extras.js';

/** Keeps the tree of a page true to its DOM, and reads the costly details of a box when it is first seen. */
export class Reader {
  readonly tree: Tree;
  readonly selection: ShownSelection;
  /** Everything is to be read anew. */
  private stale = true;
  private readonly builder: Builder;
  private readonly restyler: Restyler;
  private readonly measurer: Measurer;
  private readonly animations = new Animations();
  private readonly scrolled = new Set<Box>();
  /** Since the tree was last up to date. */
  private moved = false;
  /** `Builder.made` when animations last got their boxes. */
  private animatedAt = 0;

  constructor(
    document: Document,
    scratch: Scratch,
    private readonly images: Images<Box>,
  ) {
    const tree = (this.tree = new Tree(new DocumentScope(document, scratch)));
    this.builder = new Builder(tree);
    this.restyler = new Restyler(tree, this.builder);
    this.measurer = new Measurer(tree, ({ children }) => {
      for (const child of children) if (child instanceof Box) this.restyler.request(child, Impact.All);
    });
    this.selection = new ShownSelection(tree, this.measurer);
  }

  /** Grows by one for each box that is new or has a new look, and so is slow to paint. */
  get novelty(): number {
    return this.builder.made + this.restyler.changed;
  }

  private get isDone(): boolean {
    return this.builder.isDone && this.restyler.isDone && this.measurer.isDone;
  }

  readAnew(): void {
    this.stale = true;
  }

  /** Whether the page has changed since it was last looked at. Makes no garbage while it has not. */
  hasChanges(): boolean {
    if (this.stale || this.selection.changed || this.animations.running) return true;
    // Catching up can find that a pseudo-element has become visible.
    if (!this.builder.isDone) return true;
    const { scopes } = this.tree;
    for (let i = 0; i < scopes.length; i++) {
      scopes[i].watcher.pollSheets();
      if (scopes[i].watcher.changed) return true;
    }
    return this.tree.polls.check();
  }

  /**
   * Brings the tree up to date, or returns false if `tree.deadline` came first. Transforms may be flattened afterwards,
   * until `finish`.
   */
  update(): boolean {
    const { tree, measurer } = this;
    if (!this.notice()) return false;
    // A container's new size can restyle what is in it.
    do {
      if (!this.readStyles()) return false;
      tree.ink.flush();
      if (tree.takeCountersChanged()) for (const scope of tree.scopes) readExtras.parts?.recount(scope, this.recounted);
      for (const box of this.scrolled) if (!box.removed) readScroll(tree, box);
      for (const box of tree.takeStretched()) this.readStretched(box);
      this.moved = measurer.run() || this.moved;
      if (!measurer.isDone) return false;
      if (!this.isDone) tree.flattener.release();
    } while (!this.isDone);
    if (this.moved || this.scrolled.size) {
      for (const box of tree.followers) {
        if (box.traits.outOfFlow || box.parent!.traits.contents || !isEmpty(viewBounds(box.parent!)))
          measurer.follow(box);
      }
    }
    this.selection.update(this.moved);
    this.moved = false;
    this.scrolled.clear();
    return true;
  }

  /** Turns what has happened to the page into work for the builder and the restyler. False if there was no time. */
  private notice(): boolean {
    const { tree, animations } = this;
    const invalidation = new Invalidation(tree);
    let animationsEdited = false;
    let mayHaveScrolled = this.selection.changed;
    for (const scope of tree.scopes) {
      scope.watcher.poll();
      if (scope.watcher.animations) for (const root of scope.watcher.roots) tree.markRestyled(root);
      animationsEdited ||= scope.watcher.animations;
      mayHaveScrolled ||= scope.watcher.scrolled;
      if (!this.stale) invalidation.collect(scope);
    }
    if (this.stale || invalidation.everything) {
      this.stale = !tree.scopes[0].renewIndex(() => tree.deadline.isOver());
      if (this.stale) return false;
      tree.damage.add(EVERYWHERE);
      this.builder.restart();
      return true;
    }
    tree.polls.check(
      {
        controlChanged: (box) => invalidation.stateChanged(box.scope, box.element),
        scrolled: (box) => this.scrolled.add(box),
        barsChanged: (box) => tree.markLayout(box),
      },
      mayHaveScrolled,
    );
    animationsEdited ||= invalidation.sheetsEdited;
    if (animationsEdited) animations.discover(tree.takeRestyledRoots(), true);
    animations.advance((animated, stopped) => {
      const box = animated.impact & Impact.Composite && tree.boxOf(animated.target);
      if (box) tree.damage.animate(box, stopped);
      this.animate(animated, invalidation);
    }, animationsEdited);
    invalidation.apply(this.builder, this.restyler);
    return true;
  }

  private animate({ target, impact, properties }: Animated, invalidation: Invalidation): void {
    const box = this.tree.boxOf(target);
    if (box) this.restyler.animate(box, impact & Group.Custom && !properties ? Impact.All : impact & Impact.All);
    // Only an inherited value can start a transition elsewhere.
    if (!box || impact & (Group.Custom | Impact.Inherited)) invalidation.restyle(target, impact, properties);
  }

  private readStyles(): boolean {
    const { tree, builder, restyler, animations } = this;
    for (;;) {
      builder.run();
      if (builder.isDone) restyler.run();
      if (!builder.isDone || !restyler.isDone) {
        if (tree.deadline.isOver()) return false;
        continue;
      }
      // What an animation sets is declared nowhere, so a box that was read without knowing of it is read again.
      const found = animations.discover(tree.takeRestyledRoots());
      const unknown = builder.made === this.animatedAt ? found : [...animations.all];
      this.animatedAt = builder.made;
      if (!unknown.length) return true;
      const invalidation = new Invalidation(tree);
      for (const animated of unknown) this.animate(animated, invalidation);
      invalidation.apply(builder, restyler);
    }
  }

  private readonly recounted = (box: Box): void => {
    this.tree.markLayout(box);
    this.tree.markLayout(box.parent!);
  };

  /** Reads the colours that `box` missed while it was out of sight. */
  catchUp(box: Box): void {
    const { deadline, ink } = this.tree;
    deadline.without(() => this.restyler.catchUp(box));
    ink.flush();
  }

  private readStretched(box: Box): void {
    const { scrollWidth, scrollHeight } = box;
    if (readPort(this.tree, box)) this.tree.markLayout(box);
    // A box without a set size grows by a new scrollbar, and keeps its port.
    else if (scrollWidth !== box.scrollWidth || scrollHeight !== box.scrollHeight) this.tree.markMoved(box);
  }

  finish(): void {
    this.tree.flattener.release();
  }

  /** Lays out what the DOM gives no rectangles for. */
  reveal(box: Box): void {
    box.needsGhost = false;
    const before = box.ink;
    const { children } = box;
    const generated = [...children.slice(0, 3), ...children.slice(-1)].filter((child) => (child as Box).isPseudo);
    const places = generated.map((child) => child.outer);
    if (box.traits.replaced && readExtras.needed?.showsText(box.element))
      readExtras.needed?.layOutField(box, this.selection.inField(box.element));
    else readExtras.needed?.layOutGenerated(box, this.images);
    for (const child of box.children.slice(0, 2))
      if ((child as Box).kind === '::marker') readExtras.needed?.layOutMarker(child as Box, this.images);
    updateInkUpwards(box);
    if (!contains(before, box.ink)) this.tree.damage.now(box);
    generated.forEach((child, i) => {
      if (!sameRect(child.outer, places[i]))
        for (const place of [places[i], child.outer]) this.tree.damage.part(box, place);
    });
  }

  readWords(text: TextBox): void {
    if (text.words && !text.node && text.words[0]?.belowLine === undefined && text.parent.traits.inline)
      placeInLines(text);
    ensureWords(text, this.measurer);
  }

  /** An image that `box` waited for has come. */
  imageArrived(box: Box): void {
    if (box.removed) return;
    if (box.isPseudo) box.scope.watcher.contentChanged(box.element);
    this.tree.damage.now(box);
  }

  dispose(): void {
    this.tree.dispose();
  }
}
