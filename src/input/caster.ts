/** From a ray, or a point of the canvas, to the view that is drawn there. */
import { length, type Ray } from '../base/math.js';
import { onDemand } from '../base/on-demand.js';
import type { Attachment } from '../scene/display.js';
import type { MeshHit, Probe, TexelReader } from '../scene/engine.js';
import type { Pass } from '../scene/passes.js';
import type { Stage } from '../scene/stage.js';
import { extend, hitOf, isInside, type Hit } from './hit.js';

type MeshFilter = (mesh: unknown) => boolean;

const isOffscreen = (pass: Pass): boolean => !pass.canvas && !pass.wasShown;

export interface CastOptions {
  /** Occluders nearer than this are the hand or the controller that the ray leaves. */
  near?: number;
  /** Meshes further away are not met. */
  far?: number;
  /** Says whether a hit is hidden, in place of `ask`, which tests the meshes that its filter lets through. */
  judge?: (hit: Hit, ask: (filter?: MeshFilter) => boolean) => boolean;
}

export class Caster {
  private readonly texelReader = onDemand(async () => (await import('./texels.js')).texelReader(this.stage));

  private readonly windows = onDemand(() => Promise.all([import('./windows.js'), this.stage.engine.loadWindows()]));

  /** `occludes` says which other meshes may be in the way. */
  constructor(
    private readonly stage: Stage,
    private readonly occludes: MeshFilter | null,
  ) {}

  /** Fetches what cut-outs and windows need, as soon as there may be any. A first touch could not wait for it. */
  prepare(): void {
    if (this.stage.engine.hasTextures()) this.texelReader();
    if (this.stage.eye.passes.some(isOffscreen)) this.windows();
  }

  /** The nearest point of a view that a ray in the world reaches. */
  fromWorld(ray: Ray, { far = Infinity, ...options }: CastOptions = {}): Hit | null {
    const passes = this.stage.eye.passes.filter(({ canvas }) => canvas).reverse();
    const probes = passes.map((pass) => this.probe(ray, pass, far));
    return this.cast(probes, [], options) || null;
  }

  /** The view at a point of the canvas, in shares from its bottom left. The pass that was drawn last is asked first. */
  fromScreen(x: number, y: number): Hit | null {
    const { engine, eye } = this.stage;
    const above: Probe[] = [];
    let together: Probe[] = [];
    const passes = eye.passes.filter((pass) => pass.canvas === engine.device.canvas && pass.covers(x, y)).reverse();
    for (const [i, pass] of passes.entries()) {
      if (pass.pose.stereo) break;
      const ray = pass.rayAt(x, y, engine.leftHanded);
      together.push(this.probe(ray, pass, ray.reach));
      // Passes that share a camera and a depth buffer make one picture.
      if (pass.keepsDepth && !pass.isOpaque && passes[i + 1]?.camera === pass.camera) continue;
      const direct = this.cast(together, above);
      const hit = direct || (this.throughWindow(together, above, x, y) ?? direct);
      if (hit !== null || pass.isOpaque) return hit || null;
      above.push(...together);
      together = [];
    }
    return null;
  }

  /** Follows a drag that began at `from`: over its mesh whatever is in front, and beyond it along its last plane. */
  follow(ray: Ray, from: Hit): Hit {
    const { attachment, pass } = from.surface!;
    const probe = this.probe(ray, pass, Infinity);
    const meshHit = this.intersect(probe, attachment);
    return (meshHit && hitOf(attachment, meshHit, probe)) ?? extend(from, ray) ?? from;
  }

  private throughWindow(probes: Probe[], above: Probe[], x: number, y: number): Hit | null {
    const { engine, eye } = this.stage;
    const loaded = eye.passes.some(isOffscreen) && this.windows();
    const pass = loaded && loaded[0].lookThrough(this.stage, loaded[1].windowsOf, probes, above, this.occludes);
    if (!pass) return null;
    const ray = pass.rayAt(x, y, engine.leftHanded);
    return this.cast([this.probe(ray, pass, ray.reach)], []) || null;
  }

  private probe(ray: Ray, pass: Pass, far: number): Probe {
    const readTexel: TexelReader = (...texel) => this.texelReader()?.(...texel) ?? 1;
    return { ray, pass, near: 0, far, readTexel };
  }

  private intersect(probe: Probe, attachment: Attachment): MeshHit | null {
    const { stage } = this;
    if (attachment.locate()) stage.sceneVersion++;
    return attachment.shown ? stage.engine.intersect(probe, attachment.mesh, attachment.display.texture.texture) : null;
  }

  /** Null if the ray meets no mesh of a view, and false if it does but is stopped. What is `above` covers at any depth. */
  private cast(probes: Probe[], above: Probe[], { near = 0, judge }: CastOptions = {}): Hit | null | false {
    const { engine, displays } = this.stage;
    const attachments = displays.flatMap((display) => display.attachments);
    const met = attachments
      .flatMap((attachment) => {
        const probe = probes.find(({ pass }) => engine.draws(pass, attachment.mesh));
        const meshHit = probe && this.intersect(probe, attachment);
        return meshHit ? { attachment, meshHit, probe } : [];
      })
      .sort(({ meshHit: a }, { meshHit: b }) => b.rank - a.rank || a.distance - b.distance);
    for (const [i, { attachment, meshHit, probe }] of met.entries()) {
      const hit = hitOf(attachment, meshHit, probe);
      if (!hit || !isInside(hit)) {
        // Another view may be on this part of the same mesh.
        if (met[i + 1]?.attachment.mesh === attachment.mesh) continue;
        return false;
      }
      if (!hit.display.catches(hit.x, hit.y)) continue;
      // A bezel in the very plane of its screen does not hide it.
      const reach = meshHit.distance - length(hit.surface!.right) / 16;
      const { occludes } = this;
      if (!occludes || reach <= near) return hit;
      const screens = new Set(attachments.map(({ mesh }) => mesh));
      const ask = (filter?: MeshFilter): boolean => {
        const counts = (mesh: unknown): boolean => !screens.has(mesh) && occludes(mesh) && filter?.(mesh) !== false;
        const hides = (other: Probe): boolean =>
          other.pass.camera === probe.pass.camera && engine.isHidden({ ...other, near }, reach, meshHit.rank, counts);
        return probes.some(hides) || above.some((other) => engine.isHidden(other, 0, -Infinity, counts));
      };
      return !(judge ? judge(hit, ask) : ask()) && hit;
    }
    return null;
  }
}
