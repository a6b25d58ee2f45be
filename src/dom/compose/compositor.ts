/** Brings a view's render target up to date with its damage, painting as little as it can. */
import type { RenderTarget } from '../../stream/types.js';
import type { Color } from '../css/color.js';
import { areaOf, EVERYWHERE, offset, rectAt, sameRect, subtract, type Rect } from '../geometry/rects.js';
import type { Frame } from '../paint/frame.js';
import { createLayer, destroyLayer, type Layer } from '../paint/layers.js';
import { Pen } from '../paint/pen.js';
import { PaintHistory } from '../paint/quad-history.js';
import { coveredBy, deviceRects, toDevice, withBackdrops } from '../paint/regions.js';
import type { PaintResources } from '../paint/resources.js';
import type { Split } from '../paint/split.js';
import { StackingPainter } from '../paint/stacking.js';
import { clipTo, Surface } from '../paint/surface.js';
import type { Tree } from '../read/box-tree.js';
import type { Harm } from '../read/damage.js';
import { viewBounds } from '../read/ink.js';
import type { Ground } from './ground.js';
import type { Movers } from './movers.js';
import { Pace } from './pace.js';
import { shortcuts } from './shortcuts.js';
import type { CachedBoxes } from '../paint/order.js';

/** What a frame has that does not depend on the compositor. */
export type Scene = Omit<Frame, 'surface' | 'view'> & { scale: number; background: Color | null };

/** Laying out a pseudo-element can show that more must be painted, which can show another. */
const MAX_ROUNDS = 4;
/** Painting is not worth spreading below this many device px, or on a page of so few quads. */
const [LIGHT_PIXELS, LIGHT_QUADS] = [50_000, 40];
const MANY_MOTIONS = 3;
const NOTHING_CACHED: CachedBoxes = { has: () => false, draw: () => false };

export class Compositor {
  target: RenderTarget | null = null;
  readonly pace = new Pace();
  private layer: Layer | null = null;
  private view = rectAt(0, 0, 0, 0);
  private readonly history: PaintHistory;
  /** Both come with the code that a simple page does without. */
  private movers?: Movers;
  private ground?: Ground;
  /** How many updates have had a move. */
  private motions = 0;
  /** What is left to paint of the damage that was taken: of the ground, and of the view. */
  private groundRegions: Rect[] = [];
  private regions: Rect[] = [];
  /** How many quads were painted for it. */
  private quads = 0;
  /** Whether that damage is the whole view, and how many quads the view had when it last was. */
  private isWhole = false;
  private wholeQuads = Infinity;

  constructor(private readonly resources: PaintResources) {
    this.history = new PaintHistory(resources.atlas);
  }

  /** Whether it has to go on in the next update, even if nothing changes. */
  get isBusy(): boolean {
    return this.isPartPainted || this.movers?.isEmpty === false;
  }

  /** Whether the page moves enough for the shortcuts to be worth fetching. */
  get wantsShortcuts(): boolean {
    return this.motions > MANY_MOTIONS;
  }

  private get isPartPainted(): boolean {
    return this.regions.length + this.groundRegions.length > 0;
  }

  /** Makes a target of this size in device px, unless it has one. */
  prepare(tree: Tree, width: number, height: number): void {
    if (this.layer?.width === width && this.layer.height === height) return;
    this.dispose(false);
    this.layer = createLayer(this.resources.sink, width, height);
    this.target = { textureId: this.layer.textureId, width, height, changed: [] };
    this.view = rectAt(0, 0, width, height);
    tree.damage.add(EVERYWHERE);
  }

  /** Paints the damage, or returns false if the tree's deadline came first. With `still`, nothing counts as moving. */
  run(scene: Scene, still: boolean): boolean {
    const { damage } = scene.reader.tree;
    if (shortcuts.parts && !this.movers) {
      this.movers = new shortcuts.parts.Movers(this.resources.cache);
      this.ground = new shortcuts.parts.Ground(this.resources.cache);
    }
    if (this.isPartPainted) {
      const hasChanged = !damage.isEmpty;
      if (!this.paintRegions(scene)) return false;
      if (hasChanged) this.pace.fellBehind();
    }
    for (let round = 0; round < MAX_ROUNDS && (!round || !damage.isEmpty); round++) {
      const harm = damage.take();
      if (harm.moves.size) this.motions++;
      if (!round) this.movers?.advance(harm, still);
      this.plan(scene, harm);
      if (!this.paintRegions(scene)) return false;
    }
    return true;
  }

  /** Lets go of the boxes. */
  reset(): void {
    this.movers?.clear();
    this.ground?.clear();
    this.groundRegions = [];
    this.regions = [];
  }

  /** With `lost`, the textures are gone already. */
  dispose(lost: boolean): void {
    this.reset();
    this.history.clear();
    if (this.layer && !lost) destroyLayer(this.resources.sink, this.layer);
    this.layer = null;
  }

  private plan(scene: Scene, { rects, moves, scrolls }: Harm): void {
    const { ground, movers, view } = this;
    const { tree } = scene.reader;
    const inDevice = (list: Rect[]): Rect[] => deviceRects(list, scene.scale, view);
    const scrolled = [...scrolls.keys()].filter((box) => !box.removed).map(viewBounds);
    ground?.review(tree, movers!, inDevice([...rects, ...scrolled]), view);
    const split = ground?.split;
    const motion: Rect[] = [];
    for (const [box, before] of moves) {
      const list = !split || split.above.has(box) ? motion : rects;
      list.push(before);
      if (!box.removed) list.push(viewBounds(box));
    }
    if (split) this.groundRegions = inDevice([...rects, ...scrolled]);
    else if (moves.size && ground?.start(tree, movers!, moves.keys(), this.quads, view)) this.groundRegions = [view];
    const copied =
      ground &&
      !ground.split &&
      scrolled.length === 1 &&
      this.copyScrolled(scene, scrolls, inDevice([...rects, ...motion]));
    this.regions = copied || inDevice([...rects, ...scrolled, ...motion]);
    if (!this.regions.length) return;
    this.quads = 0;
    this.isWhole = !split && sameRect(this.regions[0], view);
  }

  /** Returns what is left to paint, if it could copy. */
  private copyScrolled(scene: Scene, scrolls: Harm['scrolls'], damage: Rect[]): Rect[] | undefined {
    const { view } = this;
    const [scroller, before] = [...scrolls].find(([box]) => !box.removed)!;
    const surface = new Surface(this.resources, view, this.layer!);
    const inDevice = (rect: Rect): Rect => toDevice(rect, scene.scale, view);
    const copy = shortcuts.parts!.planScrollCopy(
      scroller,
      before,
      this.penOn(surface, scene),
      this.movers!,
      damage,
      inDevice,
    );
    if (!copy) return undefined;
    const { to, x, y } = copy;
    surface.keep();
    const moved = surface.take(surface.copy(offset(to, -x, -y)));
    surface.add({ ...moved, rect: to, composite: 'copy' });
    surface.flush();
    this.history.clear();
    this.target!.changed!.push(to);
    return copy.regions;
  }

  /** False if there was no time for all. */
  private paintRegions(scene: Scene): boolean {
    const { ground, groundRegions, regions, pace } = this;
    const { tree } = scene.reader;
    // The cache may have needed its room since the last update.
    if (ground?.split) ground.review(tree, this.movers!, [], this.view);
    if (!ground?.split) groundRegions.length = 0;
    const pixels = [...regions, ...groundRegions].reduce((sum, rect) => sum + areaOf(rect), 0);
    const isLight = tree.deadline.isUnused && (pixels < LIGHT_PIXELS || this.wholeQuads < LIGHT_QUADS);
    if (!tree.deadline.isUnused) this.wholeQuads = Infinity;
    for (let isFirst = true; regions.length || groundRegions.length; isFirst = false) {
      const msLeft = isLight ? Infinity : tree.deadline.msLeft;
      if (msLeft <= 0 && !(isFirst && tree.deadline.isUnused)) return false;
      const start = performance.now();
      const list = groundRegions.length ? groundRegions : regions;
      const whole = list.shift()!;
      const region = withBackdrops(tree, pace.stripOf(whole, msLeft), scene.scale, this.view);
      list.unshift(...subtract(whole, region));
      if (list === regions) this.paintView(scene, region);
      else this.paint(scene, new Surface(this.resources, region, ground!.layer), ground!.split!.paint('below')).flush();
      if (msLeft === Infinity) continue;
      this.resources.words.flush();
      pace.painted(region, performance.now() - start);
    }
    if (this.isWhole) this.wholeQuads = this.quads;
    this.isWhole = false;
    return true;
  }

  private paintView(scene: Scene, region: Rect): void {
    const surface = new Surface(this.resources, region, this.layer!);
    const split = this.ground?.split?.paint('above');
    if (split) surface.add(this.ground!.quadFor(region));
    const { contents } = this.paint(scene, surface, split);
    this.quads += contents?.length ?? LIGHT_QUADS;
    this.history.record(region, contents, this.target!.changed!);
    surface.flush();
  }

  private paint(scene: Scene, surface: Surface, split?: Split): Surface {
    const { tree } = scene.reader;
    const pen = this.penOn(surface, scene);
    if (scene.background && !split?.isMuted) pen.fill(surface.bounds, scene.background);
    // What is painted above the ground does not mend the ground.
    const covered = split ? rectAt(0, 0, 0, 0) : coveredBy(surface.bounds, scene.scale, this.view);
    tree.damage.whilePainting(covered, () =>
      new StackingPainter(this.movers ?? NOTHING_CACHED, split).paintContext(tree.root, pen),
    );
    return surface;
  }

  private penOn(surface: Surface, scene: Scene): Pen {
    const frame: Frame = { ...scene, surface, view: this.view };
    return new Pen(frame, { scaleX: scene.scale, scaleY: scene.scale, x: 0, y: 0 }, 0, 0, clipTo(surface.bounds));
  }
}
