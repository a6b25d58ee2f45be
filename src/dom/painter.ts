import type { RenderTarget } from '../stream/types.js';
import type { Diagnosis, PageSettings, PaintTurn, PointerInput } from '../backend/contract.js';
import { tooDeep } from '../base/limits.js';
import { parseColor, type Color } from './css/color.js';
import { EVERYWHERE, rectAt } from './geometry/rects.js';
import type { FieldSelection, InputMarks, RangeSelection, ScrollbarHover } from './realm/input-marks.js';
import { isDark } from './read/native-look.js';
import { AddOns } from './paint/add-ons.js';
import { expectSVG } from './paint/inline-svg.js';
import { Diagnostics } from './paint/diagnostics.js';
import { isStackOverflow } from './paint/guard.js';
import { MediaTextures } from './paint/media.js';
import { PaintResources } from './paint/resources.js';
import { Fallbacks } from './paint/fallback/fallbacks.js';
import { Images, type ImageListener } from './raster/images.js';
import { Reader } from './read/reader.js';
import type { Box } from './read/box.js';
import { Compositor, type Scene } from './compose/compositor.js';
import { hasExtras, isSimple, loadExtras } from './load-extras.js';
import { CodeSlot } from './realm/code-slot.js';

export { PaintResources };

/** The canvas of a page whose `color-scheme` is dark. */
const DARK_CANVAS: Color = [18, 18, 18, 1];
/** With more new boxes than this, painting is slow. */
const MUCH_NOVELTY = 30;
/** How long `settled` waits for a file that never comes. */
const PATIENCE_MS = 5000;

/** Paints one view's page into its render target, and only where it has changed. */
export class Painter implements InputMarks {
  /** The target holds part of a picture. That may outlast its document, until the next one has covered it. */
  isBehind = false;
  private reader: Reader | null = null;
  /** The scale has changed, and the picture at the new one is not whole yet. */
  private isRescaling = false;
  private novelty = 0;
  /** Painting waits for the rest of the painter's code, which has been asked for. */
  private isWaiting = false;
  private fetching: Promise<void> | null = null;
  private hasFailed = false;
  private generation: number;
  private size: { width: number; height: number; scale: number };
  private readonly images: Images<Box>;
  private readonly fallbacks: Fallbacks;
  private readonly addOns: AddOns;
  private readonly media: MediaTextures;
  private readonly compositor: Compositor;
  private readonly pinned = new Set<Box>();
  private readonly diagnostics = new Diagnostics();
  private readonly pending = new Set<Promise<unknown>>();
  private hovered: ReadonlySet<Element> = new Set();
  private active: ReadonlySet<Element> = new Set();
  private caretVisible = true;
  private scrollbarHover: ScrollbarHover | null = null;
  private disposed = false;

  constructor(
    private readonly resources: PaintResources,
    private readonly settings: PageSettings,
    private readonly onError: (error: Error) => void,
  ) {
    const listener: ImageListener<Box> = {
      await: (work) => this.await(work),
      imageArrived: (box) => this.reader?.imageArrived(box),
      notDrawn: (box, reason) => this.diagnostics.note(box, 'not-drawn', reason),
    };
    this.size = { width: settings.width, height: settings.height, scale: settings.deviceScale };
    this.generation = resources.generation;
    this.images = new Images<Box>(listener);
    this.fallbacks = new Fallbacks(listener);
    this.addOns = new AddOns(listener);
    this.media = new MediaTextures(resources.sink);
    this.compositor = new Compositor(resources);
    resources.retain();
  }

  get target(): RenderTarget | null {
    return this.disposed ? null : this.compositor.target;
  }

  get fallbackShare(): number {
    return this.diagnostics.fallbackShare(rectAt(0, 0, this.size.width, this.size.height));
  }

  /** Null keeps the last picture. */
  setDocument(document: Document | null): void {
    this.reader?.dispose();
    this.addOns.clear();
    this.compositor.reset();
    this.pinned.clear();
    this.reader = document && new Reader(document, this.resources.scratch, this.images);
    this.hasFailed = false;
    if (document?.documentElement && !hasExtras() && !isSimple(document)) this.fetchExtras(true);
  }

  resize(width: number, height: number, scale: number): void {
    if (this.reader && (width !== this.size.width || height !== this.size.height)) this.reader.readAnew();
    if (scale !== this.size.scale) {
      this.reader?.tree.damage.add(EVERYWHERE);
      this.compositor.reset();
      this.compositor.pace.expectSlowness();
      this.isRescaling = true;
    }
    this.size = { width, height, scale };
  }

  needsPaint(): boolean {
    const { reader, compositor } = this;
    if (!reader || this.isWaiting) return false;
    if (this.isBehind || compositor.isBusy || !reader.tree.damage.isEmpty || this.hasChanges(reader)) return true;
    compositor.pace.rested();
    return false;
  }

  /** Without `turn`, it paints all there is, and what moves as if it stood still. */
  paint(turn?: PaintTurn): void {
    const { reader, compositor } = this;
    if (!reader?.tree.scopes[0].document.documentElement || !reader.tree.scopes[0].document.defaultView) return;
    if (this.isWaiting) return;
    const { misses } = CodeSlot;
    try {
      const spreads = turn && (turn.spread || (this.isRescaling && !this.hasChanges(reader)));
      reader.tree.deadline.set(spreads ? compositor.pace.begin(turn.deadline) : Infinity);
      this.dropLostResources();
      const { width, height, scale } = this.size;
      compositor.prepare(reader.tree, Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
      this.media.check((box) => reader.tree.repaintContent(box));
      this.isBehind = !reader.update() || !compositor.run(this.sceneOf(reader), !turn);
      const hasMissed = misses !== CodeSlot.misses;
      if (hasMissed || (compositor.wantsShortcuts && !hasExtras())) this.fetchExtras(hasMissed);
      if (this.isBehind) return;
      this.isRescaling = false;
      reader.tree.shown.clear();
      compositor.pace.shown();
    } catch (error) {
      // A page that cannot be painted keeps its last picture, and is not tried again in every frame.
      this.setDocument(null);
      this.onError(isStackOverflow(error) ? tooDeep() : (error as Error));
    } finally {
      reader.finish();
      this.resources.submit();
      this.media.sweep();
    }
  }

  async settled(): Promise<boolean> {
    for (const { document } of this.reader?.tree.scopes ?? [])
      if (document.fonts.status === 'loading') this.await(document.fonts.ready);
    if (this.resources.scratch.loading) this.await(this.resources.scratch.loading);
    // No picture at all can be had without it, so this wait has no end but the network's.
    if (this.isWaiting) return this.fetching!.then(() => true);
    if (!this.pending.size) return false;
    let timer;
    await Promise.race([Promise.all(this.pending), new Promise((done) => (timer = setTimeout(done, PATIENCE_MS)))]);
    clearTimeout(timer);
    return this.needsPaint();
  }

  /** `input` as it must be to meet what the user sees, which may be behind the page. Null for a press on what is gone. */
  aim(input: PointerInput): PointerInput | null {
    const tree = this.isBehind ? this.reader?.tree : null;
    if (!tree?.root?.measured) return input;
    const boxAt = (x: number, y: number): Box | undefined => {
      let element = tree.scopes[0].document.elementFromPoint(x, y);
      // The parts of an SVG have no boxes.
      while (element && (element as SVGElement).ownerSVGElement) element = (element as SVGElement).ownerSVGElement;
      return element ? tree.boxOf(element) : tree.root;
    };
    const point = tree.shown.pointFor(tree.root, input.x, input.y, boxAt);
    return point ? { ...input, x: point[0], y: point[1] } : input.type === 'down' ? null : input;
  }

  diagnose(): Diagnosis[] {
    return this.diagnostics.list();
  }

  setSelection(selection: FieldSelection | RangeSelection | null): void {
    this.reader?.selection.set(selection);
  }

  setCaretVisible(visible: boolean): void {
    if (visible !== this.caretVisible) this.reader?.selection.touchCaret();
    this.caretVisible = visible;
  }

  setPointerState(hovered: ReadonlySet<Element>, active: ReadonlySet<Element>): void {
    for (const element of new Set([...hovered, ...active, ...this.hovered, ...this.active])) {
      const changed =
        hovered.has(element) !== this.hovered.has(element) || active.has(element) !== this.active.has(element);
      const box =
        changed && /^(input|button|select|textarea)$/.test(element.localName) && this.reader?.tree.boxOf(element);
      if (box && box.style.get('appearance') !== 'none') this.reader!.tree.damage.now(box);
    }
    [this.hovered, this.active] = [new Set(hovered), new Set(active)];
  }

  setScrollbarHover(hover: ScrollbarHover | null): void {
    for (const each of [this.scrollbarHover, hover]) {
      const box = each && this.reader?.tree.boxOf(each.element);
      const scroller = box?.parent?.kind === 'page' ? box.parent : box;
      if (scroller?.port) this.reader!.tree.damage.bars(scroller);
    }
    this.scrollbarHover = hover;
  }

  restyle(element: Element): void {
    this.reader?.tree.boxOf(element)?.scope.watcher.stateChanged(element);
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.setDocument(null);
    this.dropLostResources();
    this.media.sweep(true);
    this.compositor.dispose(false);
    this.resources.cache.endPaint();
    this.resources.release();
  }

  private await(work: Promise<unknown>): void {
    const done: Promise<unknown> = work.catch(() => {}).then(() => this.pending.delete(done));
    this.pending.add(done);
  }

  /** With `waits`, the picture stays as it is until the code has come, and the page is then read anew. */
  private fetchExtras(waits: boolean): void {
    if (this.fetching && (!waits || this.hasFailed)) return;
    if (waits) this.isWaiting = this.isBehind = true;
    const fail = (error: Error): void => {
      this.hasFailed = true;
      this.onError(error);
    };
    const goOn = (): void => {
      if (!waits) return;
      this.isWaiting = false;
      this.reader?.readAnew();
    };
    this.fetching = loadExtras().catch(fail).then(goOn);
  }

  private dropLostResources(): void {
    if (this.generation === this.resources.generation) return;
    this.generation = this.resources.generation;
    this.compositor.dispose(true);
    this.media.forget();
  }

  private hasChanges(reader: Reader): boolean {
    return (
      reader.hasChanges() ||
      this.media.check() ||
      this.addOns.hasChanges() ||
      this.generation !== this.resources.generation
    );
  }

  /** Call once the tree is up to date. */
  private sceneOf(reader: Reader): Scene {
    const { resources, diagnostics, settings, pinned } = this;
    const { tree, novelty } = reader;
    expectSVG(this.addOns, tree);
    this.addOns.update(tree);
    tree.svgChanges.clear();
    diagnostics.sweep();
    for (const box of pinned) if (box.removed) pinned.delete(box);
    if (Math.abs(novelty - this.novelty) > MUCH_NOVELTY) this.compositor.pace.expectSlowness();
    this.novelty = novelty;
    const isDarkCanvas = isDark(tree.root.style) && isDefault(settings.background);
    return {
      resources,
      reader,
      pinned,
      scale: this.size.scale,
      background: settings.transparent ? null : isDarkCanvas ? DARK_CANVAS : parseColor(settings.background),
      images: this.images,
      addOns: this.addOns,
      media: this.media,
      fallbacks: this.fallbacks,
      pixelRatio: resources.scratch.pixelRatio(tree.scopes[0].watcher),
      hovered: this.hovered,
      active: this.active,
      caretVisible: this.caretVisible,
      scrollbarHover: this.scrollbarHover,
      notDrawn: (box, reason) => diagnostics.note(box, 'not-drawn', reason),
      fellBack: (box, reason) => diagnostics.note(box, 'fallback', reason),
    };
  }
}

const isDefault = (background: string): boolean => parseColor(background).join() === '255,255,255,1';
