import { Presenter } from '../gpu/present.js';
import { wantedScale, type ScaleRequest } from './auto-scale.js';
import type {
  BackendConnection,
  InputFocus,
  Page,
  PageClient,
  PageSettings,
  PaintTurn,
  PointerInput,
} from '../backend/contract.js';
import { Emitter } from '../base/emitter.js';
import type { EngineAdapter, EngineTexture } from './engine.js';
import type { Eye, MeshAttachment } from './sight.js';
import type { BaseDriver } from '../gpu/base-driver.js';
import type { VirtualFiles } from '../files/virtual-files.js';
import type { DeviceTexture } from '../gpu/device.js';
import { AlphaMap } from './alpha-map.js';

export type Attachment = MeshAttachment<Display>;

/** What the core hears of a view, before the app does. */
interface DisplayEvents {
  resize: void;
  /** Its first picture is in the texture. */
  reveal: void;
  error: Error;
  dispose: void;
}

/** What a display needs of the stage that it is on. */
export interface DisplayHost {
  readonly engine: EngineAdapter;
  readonly driver: BaseDriver;
  readonly connection: BackendConnection;
  readonly files: VirtualFiles;
  readonly lost: boolean;
  readonly frame: number;
  scalesChanged: boolean;
  sceneVersion: number;
  release(): boolean;
  grantScales(): void;
  focus(display: Display): void;
  remove(display: Display): void;
}

/** Those of a view's options that are not its page's source or size. */
export interface DisplayOptions extends Partial<Omit<PageSettings, 'deviceScale' | 'files'>> {
  deviceScale?: number | 'auto';
  clickThrough?: boolean;
  focusable?: boolean;
  alwaysPaint?: boolean;
}

const ANISOTROPY = 16;
/** A longer filter would reach past the colour that is bled around an edge, and darken it. */
const TRANSPARENT_ANISOTROPY = 4;

/** The core's side of a view: its page, its texture and the meshes that show it. */
export class Display implements ScaleRequest {
  readonly events = new Emitter<DisplayEvents>();
  readonly page: Page;
  readonly texture: EngineTexture;
  readonly attachments: Attachment[] = [];
  /** Of the update numbered `frame`. */
  readonly stats = { frame: -1, drawCalls: 0, uploadedBytes: 0, repaintedPixels: 0, milliseconds: 0 };
  /** The device scale in use, the one that it would like, and the one that the budget allows. */
  scale: number;
  wanted: number;
  granted: number;
  fixed: boolean;
  density = 1;
  distance = 0;
  inSight = true;
  /** Set by an overlay, which knows better than any mesh. */
  screen: { visible: boolean; scale: number } | null = null;
  /** The texture may be behind the render target. */
  stale = false;
  /** For how many updates the budget has put its paint off. */
  waited = 0;
  /** How many pointers are on it. */
  hovers = 0;
  cursor = 'default';
  inputFocus: InputFocus = { focused: false, inputMode: '' };
  locate: NonNullable<PageClient['locate']> = () => null;
  /** Grows whenever the engine's texture changes. */
  version = 0;
  revealed = false;
  disposed = false;
  private readonly anisotropy: number;
  private presenter: Presenter | null = null;
  private shown: DeviceTexture | null = null;
  private shownWidth = 0;
  private shownHeight = 0;
  private readonly alpha = new AlphaMap((target, rect) => {
    const { pixels } = this.stage.driver.read(target, rect);
    this.stage.release();
    return pixels;
  });

  constructor(
    readonly stage: DisplayHost,
    readonly options: DisplayOptions,
    public width: number,
    public height: number,
    client: PageClient,
  ) {
    const { deviceScale = 'auto', transparent = false, background = 'white', scripts = true } = options;
    const { accelerated = true, allowPopups, allowHostNavigation, loadTimeout, userAgent } = options;
    this.fixed = deviceScale !== 'auto';
    this.wanted = deviceScale === 'auto' ? 1 : deviceScale;
    this.scale = this.granted = this.wanted;
    const settings = { width, height, transparent, background, scripts, accelerated, files: stage.files };
    try {
      this.page = stage.connection.createPage(
        { ...settings, deviceScale: this.scale, allowPopups, allowHostNavigation, loadTimeout, userAgent },
        client,
      );
    } finally {
      stage.release();
    }
    this.anisotropy = transparent ? TRANSPARENT_ANISOTROPY : ANISOTROPY;
    this.texture = stage.engine.createTexture(this.anisotropy);
  }

  /** Finds whether the view is in sight and which scale it wants. Returns whether a mesh of it moved. */
  measure(eye: Eye): boolean {
    const { attachments, screen, inSight: wasInSight, wanted } = this;
    let moved = false;
    if (screen || !attachments.length) {
      this.inSight = screen?.visible ?? true;
      this.density = screen?.scale ?? (globalThis.devicePixelRatio || 1);
      this.distance = 0;
      if (!this.fixed) this.wanted = this.density;
    } else {
      this.inSight = this.options.alwaysPaint === true;
      this.density = this.inSight ? 1 : 0;
      this.distance = Infinity;
      for (let i = 0; i < attachments.length; i++) {
        const attachment = attachments[i];
        if (attachment.measure(eye)) moved = true;
        if (!attachment.inSight) continue;
        this.inSight = true;
        this.density = Math.max(this.density, attachment.density || 1);
        this.distance = Math.min(this.distance, attachment.distance);
      }
      if (!this.fixed && this.inSight) this.wanted = wantedScale(this.density, wanted);
    }
    if (this.wanted !== wanted || this.inSight !== wasInSight) this.stage.scalesChanged = true;
    if (this.inSight !== wasInSight) this.page.setVisible?.(this.inSight);
    return moved;
  }

  needsPaint(): boolean {
    return this.stale || this.granted !== this.scale || this.page.needsPaint();
  }

  /** Draws the page's changes and copies them into the engine's texture. The caller releases the driver. */
  paint(turn?: PaintTurn): void {
    const { page } = this;
    if (this.granted !== this.scale) page.resize(this.width, this.height, (this.scale = this.granted));
    // A scale that the app has set is a change like any other.
    if (page.needsPaint()) page.paint(turn && this.fixed && !turn.spread ? { ...turn, deadline: Infinity } : turn);
    this.waited = 0;
    if (page.isBehind) return;
    this.stale = false;
    const { target } = page;
    if (!target || this.disposed) return;
    const { transparent = false, clickThrough } = this.options;
    if (transparent && clickThrough) this.alpha.painted(target);
    const { anisotropy } = this;
    this.presenter ??= new Presenter(this.stage.driver, { srgb: this.texture.srgb, transparent, anisotropy });
    if (this.presenter.present(target)) this.version++;
    const { texture } = this.presenter;
    if (texture === this.shown && target.width === this.shownWidth && target.height === this.shownHeight) return;
    this.stage.release();
    this.texture.show((this.shown = texture), (this.shownWidth = target.width), (this.shownHeight = target.height));
    if (!this.revealed) this.events.emit('reveal', void (this.revealed = true));
  }

  resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.stage.grantScales();
    this.page.resize(width, height, (this.scale = this.granted));
    this.stage.release();
    this.stage.sceneVersion++;
    this.events.emit('resize', undefined);
  }

  /** A press also focuses the view, unless it is not focusable. */
  sendPointer(input: PointerInput): void {
    const { keepsFocus = this.options.focusable === false } = input;
    if (input.type === 'down' && !keepsFocus) this.stage.focus(this);
    this.page.sendPointer(keepsFocus ? { ...input, keepsFocus } : input);
  }

  /** Whether a pointer at `x`, `y` (CSS px) meets the view, and does not pass through. */
  catches(x: number, y: number): boolean {
    return this.revealed && (this.stage.lost || !this.alpha.isClear(x / this.width, y / this.height, this.stage.frame));
  }

  /** The context was lost, and the presenter's texture with it. */
  forgetTexture(): void {
    this.shown = null;
    this.stale = true;
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.stage.remove(this);
    this.page.dispose();
    this.presenter?.dispose();
    this.stage.release();
    this.attachments.length = 0;
    this.events.emit('dispose', undefined);
    this.events.clear();
    this.texture.dispose();
  }
}
