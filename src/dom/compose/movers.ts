/**
 * A box that moves or fades in frame after frame is painted once into a layer, which is then only placed. While it moves,
 * that may be half a pixel off, or be stretched from another scale. At rest it is painted as any other box.
 */
import { Matrix } from '../geometry/matrix.js';
import { areaOf, contains, heightOf, inflate, intersect, isEmpty, mapRect } from '../geometry/rects.js';
import { offset, roundOut, widthOf, type Rect } from '../geometry/rects.js';
import { DomFill } from '../../stream/dom-fills.js';
import { fade, WHITE } from '../css/color.js';
import type { CachedBoxes } from '../paint/order.js';
import { Pen } from '../paint/pen.js';
import { clipTo, quadOf, Surface } from '../paint/surface.js';
import { deviceMatrix, warped } from '../paint/warp.js';
import type { Tree } from '../read/box-tree.js';
import type { Box } from '../read/box.js';
import type { Harm } from '../read/damage.js';
import { filterReachOf, movesWhole, viewBounds } from '../read/ink.js';
import type { LayerCache, Slot } from '../paint/layer-cache.js';

/** After this many updates without a move, a box is at rest. An app may move it at a lower rate than it draws. */
const REST = 6;
/** A layer is stretched this much at most, before it is painted at a larger scale. */
const MAX_STRETCH = 1.5;
/** Of a box that is larger than the view, this many CSS px around what is seen are kept. */
const MARGIN = 192;

interface Picture {
  slot: Slot;
  /** From the box's CSS px to the device px that it was painted in, and its bounds in both. */
  matrix: Matrix;
  bounds: Rect;
  covered: Rect;
}

interface Mover {
  /** How often it has moved since its last rest, and in which update last. */
  moves: number;
  movedAt: number;
  picture: Picture | null;
  /** The box's own when it was last seen, and the update in which that was found to be new. */
  inkVersion: number;
  changedAt: number;
  /** It has been shown otherwise than painting it would. */
  isRough: boolean;
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

export class Movers implements CachedBoxes {
  private readonly movers = new Map<Box, Mover>();
  private update = 0;
  /** A layer is being painted, perhaps into the texture that holds the others. */
  private isPainting = false;

  constructor(private readonly cache: LayerCache) {}

  get isEmpty(): boolean {
    return !this.movers.size;
  }

  has(box: Box): boolean {
    return (this.movers.get(box)?.moves ?? 0) > 1;
  }

  /** Takes in one update's moves, and adds the boxes that have come to rest to the damage. With `still`, all have. */
  advance(harm: Harm, still: boolean): void {
    const { movers } = this;
    this.update++;
    for (const box of harm.moves.keys()) this.note(box, 1);
    for (const box of harm.animated) this.note(box, 2);
    for (const box of harm.rests) if (movers.has(box) && !harm.animated.has(box)) movers.get(box)!.movedAt = -REST;
    for (const [box, mover] of movers) {
      if (!still && !box.removed && this.update - mover.movedAt < REST) continue;
      if (mover.isRough && !box.removed) harm.rects.push(viewBounds(box));
      this.cache.give(mover.picture?.slot ?? null);
      movers.delete(box);
    }
  }

  clear(): void {
    for (const { picture } of this.movers.values()) this.cache.give(picture?.slot ?? null);
    this.movers.clear();
  }

  draw(box: Box, pen: Pen, paint: (pen: Pen) => void): boolean {
    const mover = this.movers.get(box);
    if (!mover || mover.moves < 2 || this.isPainting || !canKeep(box, pen)) return false;
    const [outer, x, y] = deviceMatrix(pen, box.matrix);
    const matrix = outer.translate(x, y);
    const inverse = matrix.inverse();
    const ink = inflate(box.ink, filterReachOf(box));
    const opacity = box.traits.faded ? box.style.px('opacity') : 1;
    const isMoved = !box.matrix || box.matrix.isTranslation;
    if (Number.isNaN(inverse.m11) || !opacity) return true;
    const isSpoilt = mover.inkVersion !== box.inkVersion;
    const keepsChanging = isSpoilt && this.update - mover.changedAt < 2;
    if (isSpoilt) Object.assign(mover, { inkVersion: box.inkVersion, changedAt: this.update });
    const needed = intersect(ink, mapRect(inverse, pen.clip.rect));
    if (isEmpty(needed)) return true;
    let { picture } = mover;
    const stretch = stretchOf(matrix, pen);
    if (
      isSpoilt ||
      !this.cache.use(picture?.slot ?? null) ||
      !contains(picture!.covered, needed) ||
      stretch > picture!.matrix.m11 * MAX_STRETCH
    ) {
      // Only a scale makes painting dear enough to go through a layer in every frame.
      const isVain = keepsChanging && isMoved;
      let scale = pen.scale;
      while (stretch > scale * MAX_STRETCH) scale *= MAX_STRETCH;
      const space = isMoved
        ? { ...pen.space, x: outer.m41, y: outer.m42 }
        : { scaleX: scale, scaleY: scale, x: 0, y: 0 };
      const inner = isMoved ? pen.inSpace(space, x, y) : pen.inSpace(space, 0, 0);
      const seen = inflate(mapRect(inverse, pen.frame.view), MARGIN);
      const covered = areaOf(ink) > areaOf(seen) ? intersect(ink, seen) : ink;
      picture = mover.picture = this.repaint(mover.picture, isVain ? null : inner, covered, paint);
      // Painting has laid out something that reaches further than was known.
      if (!picture || box.inkVersion !== mover.inkVersion) return false;
    }
    if (show(picture!, matrix, pen, opacity)) mover.isRough = true;
    return true;
  }

  private note(box: Box, moves: number): void {
    let mover = this.movers.get(box);
    if (!mover) {
      mover = { moves: 0, movedAt: 0, picture: null, inkVersion: box.inkVersion, changedAt: -REST, isRough: false };
      this.movers.set(box, mover);
    }
    mover.moves += moves;
    mover.movedAt = this.update;
  }

  private repaint(old: Picture | null, pen: Pen | null, covered: Rect, paint: (pen: Pen) => void): Picture | null {
    const bounds = pen && inflate(roundOut(pen.exact(covered)), 1);
    let slot = old?.slot ?? null;
    const size = (rect: Rect): string => `${widthOf(rect)}x${heightOf(rect)}`;
    if (!bounds || !this.cache.use(slot) || size(slot.texels) !== size(bounds)) {
      this.cache.give(old?.slot ?? null);
      slot = bounds && this.cache.take(widthOf(bounds), heightOf(bounds));
    }
    if (!pen || !bounds || !slot) return null;
    const { frame, space } = pen;
    const outer = frame.surface;
    const origin = offset(bounds, -slot.texels.left, -slot.texels.top);
    frame.surface = new Surface(frame.resources, bounds, slot.page.layer, origin);
    this.isPainting = true;
    try {
      paint(new Pen(frame, space, pen.x, pen.y, clipTo(bounds)));
      frame.surface.flush();
    } finally {
      this.isPainting = false;
      frame.surface = outer;
    }
    const matrix = Matrix.affine(space.scaleX, 0, 0, space.scaleY, pen.deviceX(0), pen.deviceY(0));
    return { slot, matrix, bounds, covered };
  }
}

/** Device px for each of the box's CSS px. */
const stretchOf = ({ m11, m12, m21, m22, m14, m24 }: Matrix, pen: Pen): number =>
  m14 || m24 ? pen.scale : Math.max(Math.hypot(m11, m12), Math.hypot(m21, m22));

/** Whether what `box` shows depends on nothing around it. */
function canKeep(box: Box, { frame }: Pen): boolean {
  if (!movesWhole(box) || frame.pinned.size || box.parent!.kind === 'page') return false;
  if (box.traits.effects && box.style.has('mix-blend-mode')) return false;
  return !hasBackdropFilter(box, frame.reader.tree);
}

function hasBackdropFilter(top: Box, tree: Tree): boolean {
  for (const box of tree.backdropFilters)
    for (let at: Box | null = box; at; at = at.parent) if (at === top) return true;
  return false;
}

/** Returns whether the result differs from painting. */
function show({ slot, matrix: painted, bounds }: Picture, matrix: Matrix, pen: Pen, opacity: number): boolean {
  const { texels, page } = slot;
  const change = matrix.multiply(painted.inverse());
  const color = opacity < 1 ? fade(WHITE, opacity) : WHITE;
  const quad = quadOf(DomFill.Sprite, bounds, page.layer.textureId, texels, color);
  if (!change.isTranslation) {
    pen.surface.add(warped(quad, change, pen.surface.bounds), pen.clip);
    return true;
  }
  const { m41: x, m42: y } = change;
  quad.rect = offset(bounds, Math.round(x), Math.round(y));
  pen.surface.add(quad, pen.clip);
  const perPixel = pen.frame.pixelRatio / pen.scale;
  // A round clip fades a layer as a whole, and painted quads one by one.
  return !!pen.clip.round || painted.m11 !== pen.space.scaleX || ![x, y, x * perPixel, y * perPixel].every(isWhole);
}
