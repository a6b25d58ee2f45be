/**
 * Panels with `layer: true` as quad and cylinder layers. A compositor has no depth, so they lie under the scene's layer
 * and their meshes cut holes into it. A panel is an ordinary mesh until its layer is in the session and has its picture.
 */
import { PanelPass } from '../gpu/webgl/panel-pass.js';
import type { Attachment } from '../scene/display.js';
import type { TextureSource, XRContext } from '../scene/engine.js';
import { backToFront, rightHanded, type Hole, type HoleKind, type Holes, type PanelRecord } from '../scene/holes.js';
import type { Pass } from '../scene/passes.js';
import type { Stage } from '../scene/stage.js';
import { layerPose, type LayerPose } from './layer-pose.js';

type Panel = PanelRecord<Attachment>;
type Layer = XRQuadLayer | XRCylinderLayer;

interface Entry {
  panel: Panel;
  hole: Hole;
  layer?: Layer;
  /** What cannot change in a layer: its kind and its size in px. */
  form?: string;
  /** The pose that the layer was last given. */
  placed?: string;
  /** The view's version that the layer has. */
  copied?: number;
  isShown?: boolean;
}

/** Quest's limit, the scene's own layer included, for sessions that do not tell theirs. */
const MAX_LAYERS = 16;
/** They keep a far panel from shimmering, where the compositor has them. */
const MIP_LEVELS = 4;

/** The layers polyfill builds a layer's shape only once, and draws behind the engine's back. */
const isPolyfill = (session: XRSession): boolean => 'isPolyfillActive' in session;

export class Layers {
  private readonly entries = new Map<Panel, Entry>();
  /** Every layer of ours that has not been destroyed, which must wait until it has left the session. */
  private readonly made = new Set<XRLayer>();
  private readonly ours = new WeakSet<XRLayer>();
  private readonly pass: PanelPass;
  private context: XRContext | null = null;
  private binding: XRWebGLBinding | null = null;
  /** How many layers of ours the session is known to take. */
  private room = Infinity;

  constructor(
    private readonly stage: Stage,
    private readonly panels: ReadonlySet<Panel>,
    private readonly holes: Holes,
  ) {
    this.pass = new PanelPass(stage.driver);
  }

  /** After the views are painted, within an XR frame. */
  update(context: XRContext): void {
    const { session } = context;
    if (session !== this.context?.session) {
      this.leave();
      session.addEventListener('end', () => session === this.context?.session && this.leave());
    }
    this.context = context;
    const active = session.renderState.layers;
    if (!active?.length || (!this.room && !this.made.size)) return;
    const others = active.filter((layer) => !this.ours.has(layer));
    const { maxRenderLayers = MAX_LAYERS } = session as { maxRenderLayers?: number };
    const shown = this.choose(Math.min(this.room, maxRenderLayers - others.length));
    const stack = backToFront(shown, this.stage.eye.position).map(({ layer }) => layer!);
    // An app's own backdrop, such as a sky, stays below.
    const wanted = others.toSpliced(
      Math.max(
        0,
        others.findIndex((layer) => 'ignoreDepthValues' in layer || 'textureWidth' in layer),
      ),
      0,
      ...stack,
    );
    for (const entry of shown) if (active.includes(entry.layer!)) this.fill(entry);
    if (!this.stage.release() && this.made.size && isPolyfill(session)) this.stage.engine.restoreState();
    for (const layer of this.made) if (!active.includes(layer) && !wanted.includes(layer)) this.destroy(layer);
    if (wanted.length === active.length && wanted.every((layer, i) => layer === active[i])) return;
    try {
      void session.updateRenderState({ layers: wanted });
    } catch {
      // The session was not asked for layers, or has fewer than it seemed.
      this.room = Math.max(0, stack.length - 1);
    }
  }

  dispose(): void {
    const session = this.context?.session;
    const layers = session?.renderState.layers?.filter((layer) => !this.ours.has(layer));
    try {
      if (this.made.size && layers) void session!.updateRenderState({ layers });
    } catch {
      // It has ended.
    }
    this.leave();
    this.pass.dispose();
  }

  private leave(): void {
    for (const { hole } of this.entries.values()) hole.dispose();
    for (const layer of this.made) this.destroy(layer);
    this.entries.clear();
    this.context = this.binding = null;
    this.room = Infinity;
  }

  private destroy(layer: XRLayer): void {
    this.made.delete(layer);
    (layer as Layer).destroy();
  }

  /** Gives layers to at most `room` panels, the oldest first, and returns those. */
  private choose(room: number): Entry[] {
    const { stage, entries } = this;
    for (const panel of this.panels) {
      if (!panel.options.layer || entries.has(panel)) continue;
      entries.set(panel, { panel, hole: this.holes.cut(panel.attachment.mesh, (pass) => this.kindFor(panel, pass)) });
    }
    const shown: Entry[] = [];
    for (const entry of entries.values()) {
      const { attachment } = entry.panel;
      const isAlive = this.panels.has(entry.panel);
      if (!isAlive && entries.delete(entry.panel)) entry.hole.dispose();
      const pose = isAlive && shown.length < room && attachment.display.revealed && !stage.lost && this.poseOf(entry);
      const isDrawn =
        pose && stage.eye.passes.some((pass) => pass.pose.stereo && stage.engine.draws(pass, attachment.mesh));
      entry.isShown = false;
      if (isDrawn && this.provide(entry, pose)) shown.push(entry);
      else entry.layer = entry.form = undefined;
      if (isDrawn && !entry.layer) this.room = room = shown.length;
    }
    return shown;
  }

  private poseOf({ panel, hole }: Entry): LayerPose | null {
    const { stage } = this;
    const { attachment } = panel;
    if (attachment.locate()) stage.sceneVersion++;
    const world = attachment.shown && hole.isPlain() && rightHanded(attachment.world, stage.engine.leftHanded);
    return world ? layerPose(world, this.context!.toWorld, panel) : null;
  }

  private pictureOf({ panel }: Entry): TextureSource {
    return this.stage.engine.sourceOf(panel.attachment.display.texture.texture)!;
  }

  /** Gives the entry a layer of the right form, in its place. Returns false if the session refuses. */
  private provide(entry: Entry, pose: LayerPose): boolean {
    const { session, space } = this.context!;
    const { width: viewPixelWidth, height: viewPixelHeight } = this.pictureOf(entry);
    const isCurved = 'radius' in pose.size;
    const form = `${isCurved} ${viewPixelWidth} ${viewPixelHeight} ${isPolyfill(session) ? Object.values(pose.size).map((side) => side.toFixed(4)) : ''}`;
    if (form !== entry.form) {
      const mipLevels = Math.min(MIP_LEVELS, 1 + Math.floor(Math.log2(Math.max(viewPixelWidth, viewPixelHeight))));
      const init = {
        space,
        viewPixelWidth,
        viewPixelHeight,
        mipLevels,
        layout: 'mono',
        ...pose.size,
      } as XRQuadLayerInit & XRCylinderLayerInit;
      try {
        this.binding ??= new XRWebGLBinding(session, this.stage.driver.gl);
        const layer = isCurved ? this.binding.createCylinderLayer(init) : this.binding.createQuadLayer(init);
        this.ours.add(layer);
        this.made.add(Object.assign(layer, { blendTextureSourceAlpha: true }));
        Object.assign(entry, { layer, form, placed: undefined, copied: undefined });
      } catch {
        entry.layer = entry.form = undefined;
        return false;
      }
    }
    this.place(entry, pose);
    return true;
  }

  private place(entry: Entry, pose: LayerPose): void {
    const layer = entry.layer!;
    const { space } = this.context!;
    const placed = JSON.stringify(pose);
    if (layer.space !== space) layer.space = space;
    if (placed === entry.placed) return;
    entry.placed = placed;
    const [position, orientation] = [pose.position, pose.orientation].map(([x, y, z, w = 1]) => ({ x, y, z, w }));
    Object.assign(layer, pose.size, { transform: new XRRigidTransform(position, orientation) });
  }

  /** A layer's texture is new and empty each time that it is asked for, so it gets the whole picture or is left alone. */
  private fill(entry: Entry): void {
    const layer = entry.layer!;
    const { version } = entry.panel.attachment.display;
    entry.isShown = true;
    if (version === entry.copied && !layer.needsRedraw) return;
    this.stage.release();
    const picture = this.pictureOf(entry);
    const { colorTexture, viewport } = this.binding!.getSubImage(layer, this.context!.frame);
    this.pass.copy(
      picture,
      colorTexture,
      [viewport.x, viewport.y, viewport.width, viewport.height],
      layer.mipLevels || 1,
    );
    entry.copied = version;
  }

  private kindFor(panel: Panel, pass: Pass): HoleKind | null {
    const entry = this.entries.get(panel)!;
    // The app may have moved the mesh since the update.
    const pose = entry.isShown && pass.pose.stereo && pass.canvas ? this.poseOf(entry) : null;
    if (!pose || 'radius' in pose.size !== entry.form!.startsWith('true')) return null;
    this.place(entry, pose);
    const { environmentBlendMode = 'opaque' } = this.context!.session;
    return environmentBlendMode === 'alpha-blend' ? 'blended' : 'full';
  }
}
