import type { RenderTarget } from '../stream/types.js';
import type { Diagnosis, PageSettings } from '../backend/contract.js';
import { tooDeep } from '../base/limits.js';
import { parseColor, type Color } from './css/color.js';
import { EVERYWHERE, NOTHING, rectAt } from './geometry/rects.js';
import type { FieldSelection, InputMarks, RangeSelection, ScrollbarHover } from './realm/input-marks.js';
import { isDark } from './read/native-look.js';
import { Diagnostics } from './paint/diagnostics.js';
import type { Frame } from './paint/frame.js';
import { isStackOverflow } from './paint/guard.js';
import { PaintHistory } from './paint/quad-history.js';
import { createLayer, destroyLayer, type Layer } from './paint/layers.js';
import { MediaTextures } from './paint/media.js';
import { Pen } from './paint/pen.js';
import { coveredBy, takeRegions } from './paint/regions.js';
import { PaintResources } from './paint/resources.js';
import { StackingPainter } from './paint/stacking.js';
import { clipTo, Surface } from './paint/surface.js';
import { Fallbacks } from './paint/fallback/fallbacks.js';
import { Images, type ImageListener } from './raster/images.js';
import { Reader } from './read/reader.js';
import type { Box } from './read/box.js';

export { PaintResources };

/** The canvas of a page whose `color-scheme` is dark. */
const DARK_CANVAS: Color = [18, 18, 18, 1];
/** Laying out a pseudo-element can show that more must be painted, which can show another. */
const MAX_ROUNDS = 4;
/** How long `settled` waits for a file that never comes. */
const PATIENCE_MS = 5000;

/** Paints one view's page into its render target, and only where it has changed. */
export class Painter implements InputMarks {
  target: RenderTarget | null = null;
  private reader: Reader | null = null;
  private layer: Layer | null = null;
  private generation: number;
  private size: { width: number; height: number; scale: number };
  private readonly images: Images<Box>;
  private readonly fallbacks: Fallbacks;
  private readonly media: MediaTextures;
  private readonly history: PaintHistory;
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
    this.media = new MediaTextures(resources.sink);
    this.history = new PaintHistory(resources.atlas);
    resources.retain();
  }

  get fallbackShare(): number {
    return this.diagnostics.fallbackShare(rectAt(0, 0, this.size.width, this.size.height));
  }

  /** Null keeps the last picture. */
  setDocument(document: Document | null): void {
    this.reader?.dispose();
    this.reader = document && new Reader(document, this.resources.scratch, this.images);
  }

  resize(width: number, height: number, scale: number): void {
    if (this.reader && (width !== this.size.width || height !== this.size.height)) this.reader.stale = true;
    if (scale !== this.size.scale) this.reader?.tree.damage.add(EVERYWHERE);
    this.size = { width, height, scale };
  }

  needsPaint(): boolean {
    return (
      !!this.reader && (this.reader.hasChanges() || this.media.check() || this.generation !== this.resources.generation)
    );
  }

  paint(): void {
    const { reader } = this;
    if (!reader?.tree.scopes[0].document.documentElement || !reader.tree.scopes[0].document.defaultView) return;
    try {
      this.prepareTarget(reader);
      this.media.check((box) => reader.tree.repaintContent(box));
      reader.update();
      this.diagnostics.sweep();
      for (let round = 0; round < MAX_ROUNDS && !reader.tree.damage.isEmpty; round++) this.paintDamage(reader);
    } catch (error) {
      // A page that cannot be painted keeps its last picture, and is not tried again in every frame.
      this.reader = null;
      reader.dispose();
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
    if (!this.pending.size) return false;
    let timer;
    await Promise.race([Promise.all(this.pending), new Promise((done) => (timer = setTimeout(done, PATIENCE_MS)))]);
    clearTimeout(timer);
    return this.needsPaint();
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
    if (this.layer) destroyLayer(this.resources.sink, this.layer);
    this.layer = this.target = null;
    this.resources.release();
  }

  private await(work: Promise<unknown>): void {
    const done: Promise<unknown> = work.catch(() => {}).then(() => this.pending.delete(done));
    this.pending.add(done);
  }

  private dropLostResources(): void {
    if (this.generation === this.resources.generation) return;
    this.generation = this.resources.generation;
    this.layer = null;
    this.media.forget();
  }

  private prepareTarget(reader: Reader): void {
    const { sink } = this.resources;
    const [width, height] = [this.size.width, this.size.height].map((length) =>
      Math.max(1, Math.round(length * this.size.scale)),
    );
    this.dropLostResources();
    if (this.layer?.width === width && this.layer.height === height) return;
    if (this.layer) destroyLayer(sink, this.layer);
    this.layer = createLayer(sink, width, height);
    this.target = { textureId: this.layer.textureId, width, height, changed: [] };
    this.history.clear();
    reader.tree.damage.add(EVERYWHERE);
  }

  private paintDamage(reader: Reader): void {
    const { resources, diagnostics, settings } = this;
    const { tree } = reader;
    const layer = this.layer!;
    const { scale } = this.size;
    const background = settings.transparent
      ? null
      : isDark(tree.root.style) && isDefault(settings.background)
        ? DARK_CANVAS
        : parseColor(settings.background);
    const view = rectAt(0, 0, layer.width, layer.height);
    for (const region of takeRegions(tree, scale, view)) {
      const surface = new Surface(resources, region, layer);
      const frame: Frame = {
        resources,
        reader,
        surface,
        images: this.images,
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
      const pen = new Pen(frame, { scaleX: scale, scaleY: scale, x: 0, y: 0 }, 0, 0, clipTo(region));
      if (background) pen.fill(region, background);
      tree.damage.covered = coveredBy(region, scale, view);
      new StackingPainter().paintContext(tree.root, pen);
      tree.damage.covered = NOTHING;
      this.history.record(region, surface.contents, this.target!.changed!);
      surface.flush();
    }
  }
}

const isDefault = (background: string): boolean => parseColor(background).join() === '255,255,255,1';
