/**
 * Keeps panels out of post-processing, which would change their CSS colours. The scene gets holes for them, and their
 * pictures go under the processed result. It is loaded when a pass is first seen to be post-processed.
 */
import { columnOf, cross, dot, multiply } from '../base/math.js';
import { PanelPass, type PanelDraw } from '../gpu/webgl/panel-pass.js';
import type { Attachment } from '../scene/display.js';
import { backToFront, rightHanded, type Hole, type HoleKind, type Holes, type PanelRecord } from '../scene/holes.js';
import type { Pass, Region } from '../scene/passes.js';
import type { Stage } from '../scene/stage.js';

type Panel = PanelRecord<Attachment>;

export class TrueColors {
  /** `passes` are those that have its hole and have yet to get its picture. */
  private readonly entries = new Map<Panel, { panel: Panel; hole: Hole; passes: Set<Pass> }>();
  private readonly pass: PanelPass;
  /** The hole is in the canvas's alpha. */
  private readonly hasAlpha: boolean;

  constructor(
    private readonly stage: Stage,
    private readonly panels: ReadonlySet<Panel>,
    private readonly holes: Holes,
  ) {
    this.pass = new PanelPass(stage.driver);
    this.hasAlpha = stage.driver.gl.getContextAttributes()?.alpha !== false;
    holes.onProcessed = (pass) => this.draw(pass);
    stage.events.on('remove', (display) => {
      for (const { panel, hole } of this.entries.values()) {
        if (panel.attachment.display === display && this.entries.delete(panel)) hole.dispose();
      }
    });
  }

  update(): void {
    if (this.entries.size === this.panels.size || !this.hasAlpha) return;
    for (const panel of this.panels) {
      if (this.entries.has(panel)) continue;
      const hole = this.holes.cut(panel.attachment.mesh, (pass) => this.kindFor(panel, pass));
      this.entries.set(panel, { panel, hole, passes: new Set() });
    }
  }

  dispose(): void {
    this.pass.dispose();
  }

  private kindFor(panel: Panel, pass: Pass): HoleKind | null {
    const { hole, passes } = this.entries.get(panel)!;
    if (!pass.isProcessed || !(pass.canvas || pass.wasShown) || pass.pose.stereo || this.stage.busy) return null;
    const isKeptIn = panel.options.postProcessed ?? !this.holes.onlyMapsTones(pass);
    if (isKeptIn || !panel.attachment.display.revealed || !hole.isPlain()) return null;
    passes.add(pass);
    return this.holes.isSeeThrough(pass) ? 'blended' : 'full';
  }

  private draw(pass: Pass): void {
    const { stage } = this;
    const { engine } = stage;
    const due = [...this.entries.values()].filter(({ passes }) => passes.delete(pass));
    if (!due.length || stage.lost) return;
    if (pass.follow()) stage.sceneVersion++;
    for (const { panel } of due) if (panel.attachment.locate()) stage.sceneVersion++;
    const draws = backToFront(due, pass.position).flatMap(({ panel }): PanelDraw[] => {
      const { attachment, width, height, curvature, strips } = panel;
      const { world } = attachment;
      const picture = engine.sourceOf(attachment.display.texture.texture);
      const matrix = multiply(pass.viewProjection, rightHanded(world, engine.leftHanded));
      const isMirrored = dot(cross(columnOf(world, 0), columnOf(world, 1)), columnOf(world, 2)) < 0;
      return picture ? [{ picture, matrix, shape: [width, height, curvature, strips], isMirrored }] : [];
    });
    const inPixels = (region: Region): Region =>
      region.map((share, i) => Math.round(share * (i & 1 ? engine.device.height : engine.device.width))) as Region;
    this.pass.underlay(
      draws.reverse(),
      inPixels(pass.viewport),
      inPixels(pass.scissor),
      !this.holes.isSeeThrough(pass),
    );
    stage.release();
  }
}
