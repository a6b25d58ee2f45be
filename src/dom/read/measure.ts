/**
 * Finds out what layout has moved, which no browser API tells.
 *
 * We follow the marked paths down from the root and compare each box's rectangle with the one we hold. Below a box
 * that kept its size, nothing else is read. Beside each marked box we read its two neighbours, and only if something
 * there has moved do we read all its siblings. Floats and table cells can move boxes that are not their siblings, so a
 * change in one widens the search to the box that contains its effect.
 */

import { Box, forEachBox, holdsCells, isInFlow, lineContainerOf, TextBox, type TreeNode } from './box.js';
import { locate, sameRects, textRects } from './client-rects.js';
import { readElement, readGeometry, readPort } from './box-geometry.js';
import { placeInk, updateInk, updateInkUpwards, updateTextInk } from './ink.js';

import { matrixOf } from './transforms.js';
import type { Tree } from './box-tree.js';
import { truncates } from './box.js';

/** Computed values that follow a box's size. */
const FOLLOW_SIZE = ['padding', 'transform', 'transform-origin', 'perspective-origin'];

const LONG_TABLE = 100;
/** So many boxes outside the flow are read after a changed one. */
const FOLLOWERS = 8;

/** Children that there was no time to measure. */
interface Postponed {
  box: Box;
  children: TreeNode[];
  force: boolean;
}

export class Measurer {
  private readonly postponed: Postponed[] = [];
  /** How many nodes have changed in this pass. */
  private changes = 0;
  /** The lowest edge, in client px, of a changed float whose effect has not been followed up yet. */
  private floatReach = -Infinity;
  private cellChanged = false;
  /** So far in this pass no box is new, gone, restyled or found in another place. */
  private onlyTextChanged = false;

  /** `resized` is told of each container whose queries may have other answers now. */
  constructor(
    private readonly tree: Tree,
    private readonly resized: (container: Box) => void,
  ) {}

  /** Measures all that is marked. True if anything moved. */
  run(): boolean {
    const { tree, postponed } = this;
    const { root } = tree;
    this.changes = 0;
    this.begin(!tree.takeBoxesChanged() && !postponed.length);
    if (!root.measured || root.dirtyChildren) this.measure(root, false);
    while (postponed.length && !tree.deadline.isOver()) {
      this.resume(postponed.shift()!);
      if (root.dirtyChildren) this.measure(root, false);
    }
    return this.changes > 0;
  }

  get isDone(): boolean {
    return !this.postponed.length;
  }

  private begin(onlyTextChanged: boolean): void {
    this.floatReach = -Infinity;
    this.cellChanged = false;
    this.onlyTextChanged = onlyTextChanged;
  }

  private resume({ box, children, force }: Postponed): void {
    if (box.removed) return;
    const hasNew = children.some((child) => !child.measured);
    this.tree.flattener.flattenUpTo(box);
    for (let above: Box | null = box; above && above.kind !== 'viewport'; above = above.parent) locate(above);
    this.begin(false);
    const changed = this.measureRest(box, children, force);
    // The boxes around it have been measured, so a float or a cell that has moved must disturb them anew.
    const disturbs =
      !force && !hasNew && (this.floatReach > -Infinity || this.cellChanged || (changed && hasFloats(box)));
    this.contentChanged(box, hasNew);
    for (let above: Box | null = box; above; above = above.parent) this.sumUp(above);
    this.begin(false);
    if (!disturbs) return;
    box.disturbed = true;
    this.tree.markMoved(box);
  }

  /** Takes the new place of one box that has moved without moving anything else. */
  follow(box: Box): void {
    const anchor = box.anchor!;
    this.tree.flattener.flattenUpTo(box.parent);
    locate(anchor);
    const { x, y } = readElement(this.tree, box);
    if (x === box.x && y === box.y) return;
    this.tree.damage.move(box);
    Object.assign(box, { x, y });
    box.matrix = matrixOf(box);
    updateInkUpwards(box);
  }

  /** The client position of the content of `box`, with all transforms out of the way. */
  contentOrigin(box: Box): [x: number, y: number] {
    this.tree.flattener.flattenUpTo(box);
    locate(box);
    return [box.contentX, box.contentY];
  }

  /** True if the node's own rectangle changed. With `force`, all below it is read, whatever is found. */
  private measure(node: TreeNode, force: boolean): boolean {
    if (node instanceof TextBox) return this.measureText(node, force);
    const box = node;
    const { traits } = box;
    const isNew = !box.measured;
    if (traits.hidden || (box.isPseudo && !traits.outOfFlow)) {
      if (box.isPseudo && (isNew || box.dirty)) this.requestGhost(box.parent!);
      box.measured = true;
      box.dirty = false;
      box.dirtyChildren = null;
      return false;
    }
    const [changesBefore, reachBefore, oldFloatBottom] = [this.changes, this.floatReach, box.y + box.floatBottom];
    const floatRestyled = box.dirty && traits.floating;
    this.floatReach = box.disturbed ? Infinity : -Infinity;
    this.cellChanged ||= box.disturbed;
    box.disturbed = false;
    const geometry = readGeometry(this.tree, box);
    const resized =
      isNew ||
      geometry.width !== box.width ||
      geometry.height !== box.height ||
      !sameRects(geometry.fragments, box.fragments);
    const moved = geometry.x !== box.x || geometry.y !== box.y;
    if (resized || moved) {
      this.changes++;
      this.onlyTextChanged = false;
      const shows = isNew
        ? box.parent?.measured !== false
        : moved || box.decorated || traits.stackingContext || box.port;
      // The root is a stacking context, but a longer page alone changes no pixel.
      if (!resized) this.tree.damage.move(box);
      else if (shows && (isNew || moved || box.decorated || box.parent?.kind !== 'page')) this.tree.damage.change(box);
      // Words know how far below the top of their line they lie.
      if (traits.inline && !isNew && geometry.y !== box.y) forgetWords(box);
      if (moved && !isNew) this.tree.shown.willMove(box);
      Object.assign(box, geometry);
      if (!isNew) this.refreshSized(box, resized);
    }
    if (resized || moved || box.anchor?.traits.holdsFixed) box.matrix = matrixOf(box);
    const whole = resized || box.dirty || force || traits.inline || traits.contents;
    const portChanged = (whole || !!box.dirtyChildren) && readPort(this.tree, box);

    if (whole || portChanged) this.measureAll(box, force);
    else {
      if (box.dirtyChildren) this.measureMarked(box);
      if (box.escapees && !this.onlyTextChanged) this.measureEach(box, escapingChildren(box), false);
    }
    if (!isNew && !force) this.widen(box, resized || moved);

    const touched = whole || portChanged || !!box.dirtyChildren;
    if (touched && (resized || box.dirty || this.changes > changesBefore + +moved || box.dirtyChildren))
      this.contentChanged(box, isNew);
    if (touched || box.escapees) this.finish(box);
    else if (moved) placeInk(box);
    if (resized || moved || floatRestyled) {
      this.floatReach = Math.max(this.floatReach, box.clientY + box.floatBottom, box.clientY - box.y + oldFloatBottom);
    }
    this.floatReach = Math.max(this.floatReach, reachBefore);
    this.cellChanged ||= (resized || moved) && !!box.parent?.measured && holdsCells(box.parent);
    return resized || moved || (traits.contents && this.changes > changesBefore);
  }

  private refreshSized(box: Box, resized: boolean): void {
    if (!resized || box.kind === 'viewport' || box.kind === 'page') return;
    box.style.refresh(this.tree.flattener.has(box) ? FOLLOW_SIZE.filter((name) => name !== 'transform') : FOLLOW_SIZE);
    if (box.kind === 'element' && box.style.get('container-type').includes('size')) this.resized(box);
  }

  /** Follows up changed floats and cells. */
  private widen(box: Box, changed: boolean): void {
    const isTable = box.traits.display.endsWith('table');
    if (this.floatReach > -Infinity || (isTable && this.cellChanged)) {
      const contained = box.traits.holdsFloats || (!changed && !box.traits.inline && endsBelow(box, this.floatReach));
      if (!contained) return;
      if (!isTable || this.columnsMayHaveMoved(box)) this.measureAll(box, true);
      this.floatReach = -Infinity;
      if (isTable) this.cellChanged = false;
    }
  }

  /** A long table is judged by the first and last rows of its groups, so that a new row does not cost all of them. */
  private columnsMayHaveMoved(table: Box): boolean {
    const groups = table.children.filter((child) => child instanceof Box);
    if (!groups.some((group) => group.children.length > LONG_TABLE)) return true;
    return groups.some((group) => {
      const before = this.changes;
      this.measure(group, false);
      this.measureEach(group, [...group.children.slice(0, 4), ...group.children.slice(-4)], true);
      return this.changes > before;
    });
  }

  private measureChild(box: Box, child: TreeNode, force: boolean): boolean {
    const shielded = child instanceof Box && child.traits.holdsFloats && !child.traits.display.startsWith('table-');
    return child.parent === box && !child.removed && this.measure(child, force && !shielded);
  }

  private measureEach(box: Box, children: readonly TreeNode[], force: boolean): boolean {
    let changed = false;
    for (const child of children) changed = this.measureChild(box, child, force) || changed;
    return changed;
  }

  /** Like `measureEach`, but leaves for later what there is no time for. */
  private measureRest(box: Box, children: readonly TreeNode[], force: boolean): boolean {
    let changed = false;
    for (let i = 0; i < children.length; i++) {
      if (box.kind === 'element' && this.tree.deadline.isOver()) {
        this.postponed.push({ box, children: children.slice(i), force });
        break;
      }
      changed = this.measureChild(box, children[i], force) || changed;
    }
    return changed;
  }

  private measureAll(box: Box, force: boolean): void {
    const changed = this.measureRest(box, box.children, force);
    // Lines wrap around a float differently once they have moved past it.
    if (changed && !force && box.measured && hasFloats(box)) this.measureRest(box, box.children, true);
  }

  private measureMarked(box: Box): void {
    const { children } = box;
    const marked = box.dirtyChildren!;
    const plainFlow = !box.traits.hasItems && !box.traits.columns;
    if (marked.size > 16) return this.measureAll(box, false);
    for (const child of marked) {
      const index = children.indexOf(child);
      if (index < 0) continue;
      const changed = this.measure(child, false);
      // A box outside the flow moves nothing, but may be the only mark of a sibling that has gone.
      if (!isInFlow(child) && this.onlyTextChanged) continue;
      const isBlock =
        child instanceof Box &&
        !child.traits.atomic &&
        !child.traits.inline &&
        !child.traits.floating &&
        !child.traits.contents;
      if (changed && isInFlow(child) && !(plainFlow && isBlock)) return this.measureAll(box, false);
      // New text moves a neighbour only by way of some box around that text.
      const standsAlone = plainFlow && (isBlock || (child as Box).traits?.floating) && !holdsCells(box);
      if (standsAlone && this.onlyTextChanged) continue;
      for (const step of [-1, 1]) {
        let at = index + step;
        while (children[at] && !isLaidOutInFlow(children[at])) at += step;
        if (children[at] && !marked.has(children[at]) && this.measure(children[at], false))
          return this.measureAll(box, false);
      }
      // A float, or a box at its static position, follows the flow without being part of it.
      for (const next of children.slice(index + 1, index + 1 + FOLLOWERS)) {
        if (isLaidOutInFlow(next)) break;
        if (!(next instanceof Box) || !this.measure(next, false)) continue;
        if (next.traits.floating) return this.measureAll(box, false);
      }
    }
  }

  private measureText(text: TextBox, force: boolean): boolean {
    const { node, parent, start } = text;
    if (!node) return false;
    const lines = textRects(node, start, start + text.text.length, parent.contentX, parent.contentY);
    const changed = !text.measured || !sameRects(lines, text.lines);
    // Lines of equal widths can still break elsewhere.
    if (changed || ((parent.dirty || force) && lines.length > 1)) {
      if (parent.measured) this.tree.damage.change(text);
      this.changes += +changed;
      this.cellChanged ||= changed && parent.measured && holdsCells(parent);
      Object.assign(text, { lines, words: null, measured: true });
      updateTextInk(text);
    }
    return changed;
  }

  private requestGhost(box: Box): void {
    box.needsGhost = true;
    if (box.measured) this.tree.damage.change(box);
  }

  /** What is laid out from a box's content, rather than read, has to be laid out again. */
  private contentChanged(box: Box, isNew: boolean): void {
    if (box.isPseudo) return void (box.needsGhost = true);
    if (box.kind !== 'element') return;
    const isGenerated = (child?: TreeNode): boolean =>
      child instanceof Box && child.isPseudo && !child.traits.outOfFlow;
    const { children } = box;
    if (box.traits.replaced && !isNew) this.tree.repaintContent(box);
    if (isGenerated(children[0]) || isGenerated(children[1]) || isGenerated(children.at(-1))) box.needsGhost = true;
    if (isNew || lineContainerOf(box) !== box || !truncates(box)) return;
    this.tree.damage.change(box);
    forgetWords(box);
  }

  private finish(box: Box): void {
    box.measured = true;
    box.dirty = false;
    box.dirtyChildren = null;
    this.sumUp(box);
  }

  /** Works out what follows from the children's places. */
  private sumUp(box: Box): void {
    const { traits } = box;
    let floatBottom = traits.floating ? box.height + Math.max(0, box.style.px('margin-bottom')) + 0.01 : -Infinity;
    if (!traits.holdsFloats) {
      for (const child of box.children) {
        if (child instanceof Box && child.floatBottom + child.y > box.height + 0.02)
          floatBottom = Math.max(floatBottom, child.floatBottom + child.y);
      }
    }
    box.floatBottom = floatBottom;
    updateInk(box);
  }
}

const hasFloats = (box: Box): boolean => box.children.some((child) => child instanceof Box && child.floatBottom > 0);

/** Whether `box` and the blocks around it all reach down to `y`. One with a set height lets its floats out. */
function endsBelow(box: Box, y: number): boolean {
  for (let at: Box | null = box; at && !at.traits.holdsFloats; at = at.parent)
    if (!at.traits.inline && !at.traits.contents && at.clientY + at.height + 0.02 < y) return false;
  return true;
}

function forgetWords(top: Box): void {
  forEachBox(top, (box) => {
    for (const child of box.children) {
      if (!(child instanceof TextBox)) continue;
      if (child.node) child.words = null;
      else for (const word of child.words ?? []) word.belowLine = undefined;
    }
  });
}

/** The children that are placed from a box above this one, or hold one that is. */
const escapingChildren = (box: Box): TreeNode[] =>
  box.children.filter((child) => child instanceof Box && (child.escapees || child.anchor !== box));

const isLaidOutInFlow = (node: TreeNode): boolean =>
  node instanceof TextBox ? node.lines.length > 0 : isInFlow(node) && !node.isPseudo && !node.traits.floating;
