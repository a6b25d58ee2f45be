/** All the views on one device, and the frame that brings their textures up to date. */
import type { BaseDriver } from '../gpu/base-driver.js';
import { bytesAt, grantScales } from './auto-scale.js';
import type { Backend, BackendConnection, PaintTurn } from '../backend/contract.js';
import type { Display, DisplayHost } from './display.js';
import { Emitter } from '../base/emitter.js';
import type { EngineAdapter } from './engine.js';
import { VirtualFiles } from '../files/virtual-files.js';
import { Eye } from './sight.js';
import { Demand } from './demand.js';

interface StageEvents {
  /** The focused view, or its focused field, changed. */
  focus: void;
  cursor: void;
  remove: Display;
}

/** Views with nothing to paint take turns at being measured. */
const IDLE_MEASURES = 4;
/** Work below both of these is never put off, however slow the machine: a few small changes land together. */
const LIGHT_VIEWS = 4;
const LIGHT_PIXELS = 2 ** 20;
/** A hovered view goes before any that has waited for fewer updates than this. */
const HOVER_LEAD = 4;
/** How often pages are advanced while something is awaited and no render loop runs, in ms. */
const PUMP_INTERVAL = 16;

const urgencyOf = (display: Display): number => display.waited + (display.hovers ? HOVER_LEAD : 0);
const byUrgency = (a: Display, b: Display): number => urgencyOf(b) - urgencyOf(a) || a.distance - b.distance;

export class Stage implements DisplayHost {
  readonly events = new Emitter<StageEvents>();
  readonly files = new VirtualFiles();
  readonly driver: BaseDriver;
  readonly connection: BackendConnection;
  readonly eye: Eye;
  /** Replaced, never changed, so that a view may be disposed of in the middle of a walk over them. */
  displays: readonly Display[] = [];
  focused: Display | null = null;
  frame = 0;
  /** Grows when an attached mesh is found to have moved, appeared or gone. */
  sceneVersion = 0;
  scalesChanged = false;
  lost = false;
  /** How often the context has been restored. */
  restores = 0;
  disposed = false;
  /** Inside a tick or a paint, where a page's script may call back. */
  busy = false;
  /** Whether a page's changes may take several frames to show. */
  spreads = false;
  readonly demand = new Demand(
    () => this.tick(performance.now()),
    () => this.isDue(),
  );
  /** The sum of the versions of the scene and its textures, after the last update. */
  private drawnVersion = 0;
  private spareMemory = 0;
  private readonly queue: Display[] = [];
  private readonly unwatch: () => void;
  private nextIdle = 0;
  private awaited = 0;
  private pumpTimer: ReturnType<typeof setInterval> | undefined;

  constructor(
    readonly engine: EngineAdapter,
    backend: Backend,
    private readonly frameBudget: number,
    private readonly memoryBudget: number,
  ) {
    this.eye = new Eye(engine);
    this.driver = engine.device.createDriver();
    this.connection = backend.connect(this.driver);
    this.release();
    this.unwatch = engine.watchContext(
      () => (this.lost = true),
      () => this.restore(),
    );
  }

  /** Gives the context back to the engine. Returns whether the driver had used it. */
  release(): boolean {
    const touched = this.driver.release();
    if (touched && !this.lost) this.engine.restoreState();
    return touched;
  }

  add(display: Display): void {
    this.displays = [...this.displays, display];
    this.scalesChanged = true;
  }

  remove(display: Display): void {
    this.displays = this.displays.filter((other) => other !== display);
    this.scalesChanged = true;
    this.sceneVersion++;
    if (this.focused === display) this.focus(null);
    this.events.emit('remove', display);
  }

  focus(display: Display | null): void {
    const previous = this.focused;
    if (previous === display || display?.disposed) return;
    this.focused = display;
    previous?.page.setFocus(false);
    if (this.focused === display) display?.page.setFocus(true);
    this.events.emit('focus', undefined);
  }

  grantScales(): void {
    this.scalesChanged = false;
    const scales = grantScales(this.displays, this.memoryBudget, this.driver.maxTextureSize);
    this.displays.forEach((display, i) => (display.granted = display.fixed ? display.wanted : scales[i]));
    const used = this.displays.reduce((sum, display) => sum + bytesAt(display, display.granted), 0);
    this.spareMemory = this.memoryBudget - used;
  }

  /** One frame. The caller has read the camera. */
  update(timeMs: number): void {
    this.paintDue(timeMs);
    this.drawnVersion = this.version;
    this.demand.drawn();
  }

  /** Paints one view now, in sight or not. `stats` gets the cost added. With `spreads`, it takes a frame's time. */
  flush(display: Display, stats?: Display['stats'], spreads = false): void {
    this.tick(performance.now());
    if (this.lost || display.disposed) return;
    this.eye.read();
    if (display.measure(this.eye)) this.sceneVersion++;
    if (this.scalesChanged) this.grantScales();
    this.paint(display, stats, spreads ? this.startTurn() : undefined);
    this.release();
  }

  /** Awaits `work`, and advances the pages meanwhile if no render loop does. */
  async pump<T>(work: Promise<T>): Promise<T> {
    let { frame } = this;
    let quiet = 0;
    if (!this.awaited++) {
      this.pumpTimer = setInterval(() => {
        quiet = frame === this.frame ? quiet + 1 : -3;
        frame = this.frame;
        if (quiet > 0) this.tick(performance.now());
      }, PUMP_INTERVAL);
    }
    try {
      return await work;
    } finally {
      if (!--this.awaited) clearInterval(this.pumpTimer);
    }
  }

  dispose(): void {
    for (const display of this.displays) display.dispose();
    this.disposed = true;
    clearInterval(this.pumpTimer);
    this.demand.dispose();
    this.unwatch();
    this.events.clear();
    this.connection.dispose();
    if (this.driver.dispose() && !this.lost) this.engine.restoreState();
  }

  private get version(): number {
    let sum = this.sceneVersion;
    for (let i = 0; i < this.displays.length; i++) sum += this.displays[i].version;
    return sum;
  }

  /** Whether a frame would differ from the last one. */
  private isDue(): boolean {
    return this.version !== this.drawnVersion || this.displays.some((one) => one.inSight && one.needsPaint());
  }

  private startTurn(): PaintTurn {
    return { deadline: performance.now() + this.frameBudget, spread: this.spreads };
  }

  private paintDue(timeMs: number): void {
    const start = performance.now();
    const { queue, driver } = this;
    const { drawCalls, uploadedBytes, repaintedPixels } = driver.stats;
    this.frame++;
    const drewInTick = this.tick(timeMs);
    if (this.lost || this.disposed) return;
    const count = this.collect();
    if (!count) return;
    const due = queue.splice(0).slice(0, count).sort(byUrgency);
    // A backend that draws all its pages in one tick cannot say whose work it was.
    const share = drewInTick ? 1 / count : 0;
    const shared = {
      drawCalls: Math.ceil((driver.stats.drawCalls - drawCalls) * share),
      uploadedBytes: Math.ceil((driver.stats.uploadedBytes - uploadedBytes) * share),
      repaintedPixels: Math.ceil((driver.stats.repaintedPixels - repaintedPixels) * share),
      milliseconds: (performance.now() - start) * share,
    };
    const turn = this.startTurn();
    due.forEach((display, i) => {
      const isHeavy =
        this.spreads || i >= LIGHT_VIEWS || driver.stats.repaintedPixels - repaintedPixels >= LIGHT_PIXELS;
      if (i && isHeavy && performance.now() >= turn.deadline) display.waited++;
      else this.paint(display, Object.assign(display.stats, shared, { frame: this.frame }), turn);
    });
    this.release();
  }

  /** Returns whether the backend drew. */
  private tick(timeMs: number): boolean {
    if (this.disposed || this.busy) return false;
    const { drawCalls, uploadedBytes } = this.driver.stats;
    this.busy = true;
    try {
      this.connection.tick(timeMs);
    } catch (error) {
      for (const display of this.displays) this.report(display, error);
    }
    this.busy = false;
    this.release();
    return this.driver.stats.drawCalls !== drawCalls || this.driver.stats.uploadedBytes !== uploadedBytes;
  }

  /** Puts the views that are due for a paint at the start of `queue`, and returns how many they are. */
  private collect(): number {
    const { displays, queue } = this;
    let dirty = 0;
    this.nextIdle = (this.nextIdle + IDLE_MEASURES) % (displays.length || 1);
    for (let i = 0; i < displays.length; i++) {
      const display = displays[i];
      const hasTurn = (i + displays.length - this.nextIdle) % displays.length < IDLE_MEASURES;
      const needsPaint = display.needsPaint();
      if ((needsPaint || hasTurn || display.hovers) && display.measure(this.eye)) this.sceneVersion++;
      // A hidden view is painted only to give memory back.
      if (needsPaint && (display.inSight || display.granted < display.scale || display.page.isBehind))
        queue[dirty++] = display;
      display.texture.sync?.();
    }
    if (!this.scalesChanged) return dirty;
    this.grantScales();
    for (const display of displays) {
      if (display.inSight && display.granted !== display.scale && !queue.includes(display)) queue[dirty++] = display;
    }
    return dirty;
  }

  private paint(display: Display, stats?: Display['stats'], turn?: PaintTurn): void {
    if (display.disposed) return;
    const start = performance.now();
    const { drawCalls, uploadedBytes, repaintedPixels } = this.driver.stats;
    this.busy = true;
    try {
      this.connection.setSpareMemory?.(this.spareMemory);
      display.paint(turn);
    } catch (error) {
      this.report(display, error);
    }
    this.busy = false;
    if (!stats) return;
    stats.drawCalls += this.driver.stats.drawCalls - drawCalls;
    stats.uploadedBytes += this.driver.stats.uploadedBytes - uploadedBytes;
    stats.repaintedPixels += this.driver.stats.repaintedPixels - repaintedPixels;
    stats.milliseconds += performance.now() - start;
  }

  /** A context is lost some time before its event says so, and whatever fails meanwhile is drawn again anyway. */
  private report(display: Display, error: unknown): void {
    if (!this.lost && !this.engine.device.isLost()) display.events.emit('error', error as Error);
  }

  private restore(): void {
    for (const display of this.displays) display.forgetTexture();
    this.driver.restore();
    this.restores++;
    this.lost = false;
    this.connection.restore();
    this.release();
    for (const display of this.displays) display.texture.show(null, 1, 1);
  }
}
