/** While boxes move over a busy page, all that is painted before the first of them is kept as one picture. */
import { DomFill } from '../../stream/dom-fills.js';
import { areaOf, heightOf, widthOf, type Rect } from '../geometry/rects.js';
import type { Quad } from '../paint/commands.js';
import type { Layer } from '../paint/layers.js';
import { fallbackReason } from '../paint/gaps.js';
import { Split } from '../paint/split.js';
import { quadOf } from '../paint/surface.js';
import type { Tree } from '../read/box-tree.js';
import type { Box } from '../read/box.js';
import type { LayerCache, Slot } from '../paint/layer-cache.js';
import type { Movers } from './movers.js';

/** A ground is made after this many updates in a row that have painted this many quads for moves alone. */
const PATIENCE = 2;
const BUSY_QUADS = 300;

export class Ground {
  private slot: Slot | null = null;
  private cut: Split | null = null;
  private stackingVersion = 0;
  private busyUpdates = 0;

  constructor(private readonly cache: LayerCache) {}

  /** Null while there is no ground. */
  get split(): Split | null {
    return this.cut;
  }

  get layer(): Layer {
    return this.slot!.page.layer;
  }

  quadFor(region: Rect): Quad {
    return { ...quadOf(DomFill.Sprite, region, this.layer.textureId, region), composite: 'copy' };
  }

  /** Drops the ground if it no longer holds or helps. `changed` is what is damaged by more than moves. */
  review(tree: Tree, movers: Movers, changed: Rect[], view: Rect): void {
    const isCalm = changed.reduce((sum, rect) => sum + areaOf(rect), 0) < areaOf(view) / 2;
    if (!isCalm) this.busyUpdates = 0;
    if (!this.cut) return;
    const holds = this.stackingVersion === tree.stackingVersion && canCutAt(this.cut.box, tree, movers);
    if (!holds || !isCalm || !this.cache.use(this.slot)) this.clear();
  }

  /** True if there is a new ground, which is still to be painted. `quads` were painted in the last update. */
  start(tree: Tree, movers: Movers, moved: Iterable<Box>, quads: number, view: Rect): boolean {
    if (this.cut) return false;
    const boxes = quads > BUSY_QUADS ? [...moved].filter((box) => movers.has(box)) : [];
    this.busyUpdates = boxes.length ? this.busyUpdates + 1 : 0;
    if (this.busyUpdates < PATIENCE) return false;
    const [first] = boxes.filter((box) => canCutAt(box, tree, movers)).sort(inPaintOrder);
    this.slot = first ? this.cache.take(widthOf(view), heightOf(view), true) : null;
    if (!this.slot) return false;
    this.cut = new Split(first);
    this.stackingVersion = tree.stackingVersion;
    return true;
  }

  clear(): void {
    this.cache.give(this.slot);
    this.slot = this.cut = null;
    this.busyUpdates = 0;
  }
}

/** Near enough: any cut gives the right picture, and a box that moves below it only costs more. */
const inPaintOrder = (a: Box, b: Box): number =>
  a.traits.zIndex - b.traits.zIndex ||
  (a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1);

/** Whether `box` moves, and is painted straight onto the view after the flow of each context around it. */
function canCutAt(box: Box, tree: Tree, movers: Movers): boolean {
  if (!movers.has(box) || box.removed || tree.blends) return false;
  for (let at: Box | null = box; at; at = at.parent) {
    const { traits, matrix } = at;
    if (traits.zIndex < 0 || traits.topLayer || traits.preserves3d) return false;
    if (at !== box && (traits.effects || movers.has(at) || matrix?.isAxisAligned === false || fallbackReason(at)))
      return false;
  }
  return true;
}
