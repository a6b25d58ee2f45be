import { domBackend } from '../dom/backend.js';
import { Input } from '../input/input.js';
import { Router } from '../input/router.js';
import { contentBox } from '../input/screen.js';
import type { Attachment, Display } from '../scene/display.js';
import type { PanelRecord } from '../scene/holes.js';
import type { Pass } from '../scene/passes.js';
import { onArrival, onDemand } from '../base/on-demand.js';
import type { EngineAdapter } from '../scene/engine.js';
import { HolopaneError } from '../base/errors.js';
import type { VirtualFiles } from '../files/virtual-files.js';
import type { ViewOptions } from '../view/options.js';
import { MeshAttachment } from '../scene/sight.js';
import { Stage } from '../scene/stage.js';
import { displayOf, View } from '../view/view.js';
import type { Layers } from '../xr/layers.js';
import type { XRInput } from '../xr/xr-input.js';
import type { TrueColors } from './true-colors.js';
import { LiveCopy, type LiveTexture } from './live-texture.js';
import { checkNumber, type CoreOptions, type OverlayOptions, type PanelOptions } from './options.js';
import { Overlay, overlaySize, type ScreenOverlay } from './overlay.js';
import { panelShape, stripsOf } from './panel-shape.js';

/** What a panel has beside being a mesh. */
export interface PanelMembers<Texture> {
  readonly view: View<Texture>;
  /** The angle in radians that its width bends through, towards the viewer. */
  curvature: number;
  /** Disposes of the mesh and its view. */
  dispose(): void;
}

const isProcessed = (pass: Pass): boolean => pass.isProcessed;

/** What the `Holopane` of both engines has. */
export class HolopaneCore<Mesh, Texture, Source, PanelMesh extends Mesh = Mesh> {
  /** Files that pages find before the network or the disk. */
  readonly files: VirtualFiles;
  readonly input: Input<Texture>;
  readonly #engine: EngineAdapter<Mesh, Texture, Source>;
  readonly #stage: Stage;
  readonly #router: Router;
  readonly #options: CoreOptions<Mesh>;
  readonly #views = new WeakMap<Display, View<Texture>>();
  readonly #listening = new AbortController();
  #overlays: readonly Overlay<Texture>[] = [];
  #liveTextures: readonly LiveCopy[] = [];
  readonly #panels = new Set<PanelRecord<Attachment>>();
  readonly #xrModule = onDemand(() => import('../xr/xr-input.js'));
  readonly #layersModule = onDemand(() => Promise.all([import('../xr/layers.js'), this.#engine.loadHoles()]));
  readonly #colorsModule = onDemand(() => Promise.all([import('./true-colors.js'), this.#engine.loadHoles()]));
  /** What has arrived starts in one frame, watches it, and acts in the next. */
  readonly #onArrival = (): void => this.#stage.demand.request(2);
  #xr: XRInput | null = null;
  #layers: Layers | undefined;
  #trueColors: TrueColors | undefined;
  #wantsLayers = false;
  #updating = false;

  /** @internal */
  constructor(engine: EngineAdapter<Mesh, Texture, Source>, options: CoreOptions<Mesh>) {
    const { backend = domBackend(), input = true, occlusion = true } = options;
    const { frameBudget = 2, memoryBudget = 256 * 2 ** 20 } = options;
    if (typeof backend?.connect !== 'function') {
      throw new HolopaneError('bad-option', 'The option backend is not a backend.', 'If it is a promise, await it.');
    }
    const { spread = 'xr' } = options;
    if (typeof spread !== 'boolean' && spread !== 'xr')
      throw new HolopaneError('bad-option', `spread is ${spread}.`, "Give true, false or 'xr'.");
    checkNumber('frameBudget', frameBudget, 0);
    checkNumber('memoryBudget', memoryBudget, 0);
    const occludes = occlusion === true ? () => true : occlusion || null;
    this.#engine = engine;
    this.#options = options;
    this.#stage = new Stage(engine, backend, frameBudget, memoryBudget);
    this.#stage.spreads = spread === true;
    this.#router = new Router(this.#stage, occludes as ((mesh: unknown) => boolean) | null);
    this.#stage.events.on('remove', ({ attachments }) => attachments.forEach((attachment) => attachment.unwatch?.()));
    this.files = this.#stage.files;
    const viewOf = (display: Display): View<Texture> => this.#views.get(display)!;
    this.input = new Input(this.#router, viewOf, input, backend.name !== 'dom', this.#listening.signal);
  }

  /** The views that have not been disposed of. */
  get views(): View<Texture>[] {
    return this.#stage.displays.map((display) => this.#views.get(display)!);
  }

  /** The panel of the in-scene keyboard, while it shows. */
  get keyboard(): (PanelMesh & PanelMembers<Texture>) | null {
    return (this.#xr?.keyboard?.panel ?? null) as (PanelMesh & PanelMembers<Texture>) | null;
  }

  /** A view without a mesh. Put its `texture` on a material, and `attach` the mesh for input. */
  createView(options: ViewOptions): View<Texture> {
    if (this.#stage.disposed) {
      throw new HolopaneError('disposed', 'This Holopane has been disposed of.', 'Create a new one.');
    }
    const view = new View<Texture>(this.#stage, { ...options });
    this.#views.set(displayOf(view)!, view);
    return view;
  }

  /** Like `createView`, but resolves once the view is ready. A view that fails to load is disposed of. */
  async loadView(options: ViewOptions): Promise<View<Texture>> {
    const view = this.createView(options);
    try {
      await view.ready;
    } catch (error) {
      view.dispose();
      throw error;
    }
    return view;
  }

  /** An unlit mesh that shows a new view, at 1 mm for each CSS px. */
  createPanel(options: PanelOptions): PanelMesh & PanelMembers<Texture> {
    const { pixelSize = 0.001, grabHandle, grabbable = !!grabHandle } = options ?? {};
    const checkCurvature = (value: number): number => checkNumber('curvature', value, -2 * Math.PI, 2 * Math.PI);
    const curvature = checkCurvature(options?.curvature ?? 0);
    checkNumber('pixelSize', pixelSize, Number.MIN_VALUE);
    const view = this.createView(options);
    const display = displayOf(view)!;
    const panel = this.#engine.createPanel(view.texture, !!options.transparent, () => view.dispose());
    const record = { options: { ...options }, curvature } as PanelRecord<Attachment>;
    const reshape = (): void => {
      record.width = view.width * pixelSize;
      record.height = view.height * pixelSize;
      record.strips = stripsOf(record.curvature);
      panel.reshape(panelShape(record.width, record.height, record.curvature));
      for (const attachment of display.attachments) attachment.reshaped();
    };
    reshape();
    this.attach(panel.mesh, view);
    [record.attachment] = display.attachments;
    if (grabbable) record.attachment.grab = { handle: grabHandle };
    this.#panels.add(record);
    this.#wantsLayers ||= !!options.layer;
    display.events.on('dispose', () => this.#panels.delete(record));
    display.events.on('resize', reshape);
    display.events.on('reveal', panel.reveal);
    display.events.on('dispose', panel.dispose);
    return Object.defineProperties(panel.mesh, {
      view: { value: view },
      curvature: {
        get: () => record.curvature,
        set: (value: number) => {
          record.curvature = checkCurvature(value);
          if (!display.disposed) reshape();
        },
      },
    }) as PanelMesh & PanelMembers<Texture>;
  }

  /** A view in screen space: a HUD. Unlike other views it is transparent and lets clicks through, unless told not to. */
  createOverlay(options: OverlayOptions): ScreenOverlay<Texture> {
    const bounds = { x: options.x, y: options.y, width: options.width, height: options.height };
    const [width, height] = overlaySize(contentBox(this.#engine.device), bounds);
    const view = this.createView({ transparent: true, clickThrough: true, ...options, width, height });
    const overlay = new Overlay(this.#router, view, bounds);
    const display = displayOf(view)!;
    this.#overlays = [...this.#overlays, overlay];
    display.events.on('reveal', () => overlay.place());
    display.events.on('dispose', () => (this.#overlays = this.#overlays.filter((other) => other !== overlay)));
    return overlay;
  }

  /** Lets views show a render target or a texture of the engine's in an `<img>`. */
  createLiveTexture(source: Source): LiveTexture {
    const size = source && typeof source === 'object' ? this.#engine.sizeOf(source) : null;
    if (!size?.every((side) => side >= 1)) {
      const remedy = 'Pass a render target, or a texture that has loaded.';
      throw new HolopaneError('bad-option', 'createLiveTexture() was given nothing that has a size.', remedy);
    }
    const forget = (): unknown => (this.#liveTextures = this.#liveTextures.filter((other) => other !== live));
    const live: LiveCopy = new LiveCopy(this.#stage, source, size, forget);
    this.#liveTextures = [...this.#liveTextures, live];
    return live;
  }

  /** Sends input to `view` through the UVs of `mesh`. Returns the function that detaches it. */
  attach(mesh: Mesh, view: View<Texture>): () => void {
    const display = displayOf(view);
    if (display?.stage !== this.#stage) {
      throw new HolopaneError('bad-view', 'attach() was given no view of this Holopane.', 'Call attach(mesh, view).');
    }
    const attachment = new MeshAttachment(this.#engine, mesh, display);
    this.detach(mesh, view);
    if (display.disposed) attachment.unwatch?.();
    else display.attachments.push(attachment);
    return () => this.detach(mesh, view);
  }

  /** Undoes `attach`, for one view or for all that are on `mesh`. */
  detach(mesh: Mesh, view?: View<Texture>): void {
    for (const { attachments } of view ? [displayOf(view)!] : this.#stage.displays) {
      const at = attachments.findIndex((attachment) => attachment.mesh === mesh);
      const [removed] = at < 0 ? [] : attachments.splice(at, 1);
      removed?.unwatch?.();
      if (removed) this.#router.release((hit) => hit.surface?.attachment === removed);
    }
    this.#stage.sceneVersion++;
  }

  /** Whether a view took this DOM event. */
  consumed(event: Event): boolean {
    return this.input.consumed(event);
  }

  /** For apps that render on demand: `needsupdate` fires when a frame is due, and never at rest. Returns the function that unsubscribes. */
  on(name: 'needsupdate', listener: () => void): () => void {
    if (name !== 'needsupdate')
      throw new HolopaneError(
        'bad-option',
        `Holopane has no event ${name}.`,
        "Listen to 'needsupdate', or to a view's events.",
      );
    if (this.#stage.disposed) return () => {};
    onArrival.add(this.#onArrival);
    return this.#stage.demand.on(listener);
  }

  /** Advances the pages, and brings the textures of those in sight up to date. Call it once a frame, before drawing. */
  update(): void {
    const stage = this.#stage;
    if (stage.disposed || stage.busy || this.#updating) return;
    const timeMs = performance.now();
    const overlays = this.#overlays;
    this.#updating = true;
    try {
      const context = this.#engine.readXR();
      this.#router.isImmersive = !!context;
      stage.spreads = this.#options.spread === true || (this.#options.spread !== false && !!context);
      stage.eye.read();
      this.#engine.endFrame();
      this.#startWhatIsNeeded(!!context);
      if (context) this.#xr?.update(context, timeMs);
      for (let i = 0; i < this.#liveTextures.length; i++) this.#liveTextures[i].update();
      stage.release();
      for (let i = 0; i < overlays.length; i++) overlays[i].prepare(stage.eye.pose.stereo || !!context);
      if (!context) this.#router.update();
      stage.update(timeMs);
      if (context) this.#layers?.update(context);
      this.#trueColors?.update();
      for (let i = 0; i < this.#overlays.length; i++) this.#overlays[i].place();
    } finally {
      this.#updating = false;
    }
  }

  /** Disposes of every view and panel, and removes every listener. */
  dispose(): void {
    if (this.#stage.disposed) return;
    this.#xr?.dispose();
    this.#layers?.dispose();
    this.#trueColors?.dispose();
    this.#xr = null;
    this.#layers = this.#trueColors = undefined;
    for (const live of this.#liveTextures) live.dispose();
    this.#router.release();
    this.#listening.abort();
    onArrival.delete(this.#onArrival);
    this.#stage.dispose();
    this.#engine.dispose();
  }

  /** What few frames need is fetched at the first of them, and starts at the first one after it has come. */
  #startWhatIsNeeded(isImmersive: boolean): void {
    const stage = this.#stage;
    const { xr = true } = this.#options;
    const input = isImmersive && xr && !this.#xr && this.#xrModule();
    if (input) this.#xr = new input.XRInput(this.#router, (panel) => this.createPanel(panel), xr === true ? {} : xr);
    const layers = isImmersive && this.#wantsLayers && !this.#layers && this.#layersModule();
    if (layers) this.#layers = new layers[0].Layers(stage, this.#panels, layers[1]);
    const colors = !this.#trueColors && this.#panels.size && stage.eye.passes.some(isProcessed) && this.#colorsModule();
    if (colors) this.#trueColors = new colors[0].TrueColors(stage, this.#panels, colors[1]);
    this.#router.caster.prepare();
  }
}
