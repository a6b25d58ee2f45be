import { contains, EVERYWHERE, isEmpty, sameRect } from '../geometry/rects.js';

import type { Images } from '../raster/images.js';
import { Animations } from './animations.js';
import type { Box, TextBox } from './box.js';
import { layOutField, showsText } from './field.js';
import { layOutGenerated } from './generated.js';
import { readPort, readScroll } from './box-geometry.js';
import { updateInkUpwards, viewBounds } from './ink.js';
import { Invalidation } from './invalidate.js';
import { layOutMarker } from './marker.js';
import { Measurer } from './measure.js';
import type { Scratch } from '../host/scratch.js';
import { ShownSelection } from './selection.js';
import { ensureWords, placeInLines } from './text.js';
import { Tree } from './box-tree.js';

/** Keeps the tree of a page true to its DOM, and reads the costly details of a box when it is first seen. */
export class Reader {
  readonly tree: Tree;
  readonly selection: ShownSelection;
  /** Everything is to be read anew. */
  stale = true;
  private readonly measurer: Measurer;
  private readonly animations = new Animations();

  constructor(
    document: Document,
    scratch: Scratch,
    private readonly images: Images<Box>,
  ) {
    this.tree = new Tree(document, scratch);
    this.measurer = new Measurer(this.tree);
    this.selection = new ShownSelection(this.tree, this.measurer);
  }

  /** Makes no garbage while nothing changes. */
  hasChanges(): boolean {
    if (this.stale || this.selection.changed || this.animations.running || !this.tree.damage.isEmpty) return true;
    const { scopes } = this.tree;
    for (let i = 0; i < scopes.length; i++) {
      scopes[i].watcher.pollSheets();
      if (scopes[i].watcher.changed) return true;
    }
    return this.tree.polls.check();
  }

  /** Brings the tree up to date. Transforms may be flattened afterwards, until `finish`. */
  update(): void {
    const { tree, measurer } = this;
    const invalidation = new Invalidation(tree);
    const scrolled: Box[] = [];
    let animationsEdited = false;
    let mayHaveScrolled = this.selection.changed;
    for (const scope of tree.scopes) {
      scope.watcher.poll();
      if (scope.watcher.animations) for (const root of scope.watcher.roots) tree.restyledRoots.add(root);
      animationsEdited ||= scope.watcher.animations;
      mayHaveScrolled ||= scope.watcher.scrolled;
      if (!this.stale) invalidation.collect(scope);
    }
    animationsEdited ||= invalidation.sheetsEdited;
    const rebuilds = this.stale || invalidation.everything;
    if (rebuilds) {
      tree.rebuild();
      tree.damage.add(EVERYWHERE);
    } else {
      tree.polls.check(
        {
          controlChanged: (box) => invalidation.stateChanged(box.scope, box.element),
          scrolled: (box) => scrolled.push(box),
          barsChanged: (box) => tree.markLayout(box),
        },
        mayHaveScrolled,
      );
      if (animationsEdited) this.animations.discover(tree.restyledRoots, true);
      this.animations.advance(invalidation, animationsEdited);
      invalidation.apply();
    }
    this.stale = false;
    this.animations.discover(tree.restyledRoots);
    tree.restyledRoots.clear();
    tree.updateCounters();
    for (const box of scrolled) if (!box.removed) readScroll(tree, box);
    for (const box of tree.stretched) if (!box.removed) this.readStretched(box);
    tree.stretched.clear();
    const moved = measurer.run();
    if (!rebuilds && (moved || scrolled.length)) {
      for (const box of tree.followers) {
        if (box.traits.outOfFlow || box.parent!.traits.contents || !isEmpty(viewBounds(box.parent!)))
          measurer.follow(box);
      }
    }
    this.selection.update(moved || rebuilds);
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
    if (box.traits.replaced && showsText(box.element)) layOutField(box, this.selection.inField(box.element));
    else layOutGenerated(box, this.images);
    for (const child of box.children.slice(0, 2))
      if ((child as Box).kind === '::marker') layOutMarker(child as Box, this.images);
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
