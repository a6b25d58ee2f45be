/**
 * A window is a mesh that shows what another pass has drawn: a monitor, or a portal. A pointer on one goes on through that
 * pass's camera. It is loaded when a pass into a texture is first seen.
 */
import { add, cross, dot, subtract, type Ray } from '../base/math.js';
import type { EngineAdapter, MeshHit, Probe, UV, UVMapping, Window } from '../scene/engine.js';
import type { Pass } from '../scene/passes.js';
import type { Stage } from '../scene/stage.js';

/** The texture's coordinates where `ray` meets the plane of a triangle. */
function uvAt({ points: [a, b, c], uvs }: MeshHit, { matrix: m }: UVMapping, { origin, direction }: Ray): UV {
  const [first, second] = [subtract(b, a), subtract(c, a)];
  const normal = cross(first, second);
  const offset = subtract(add(origin, direction, dot(subtract(a, origin), normal) / dot(direction, normal)), a);
  const [p, q] = [cross(offset, second), cross(first, offset)].map((area) => dot(area, normal) / dot(normal, normal));
  const [u, v] = [0, 1].map((i) => uvs[0][i] * (1 - p - q) + uvs[1][i] * p + uvs[2][i] * q);
  return [m[0] * u + m[2] * v + m[4], m[1] * u + m[3] * v + m[5]];
}

/** The pass of `window` as seen from the canvas, so that a drag can go on through it. Null if it drew nothing at the probe. */
function through(engine: EngineAdapter, window: Window, hit: MeshHit, { pass: outer, ray }: Probe): Pass | null {
  const { pass, mesh, texture, isPortal } = window;
  if (isPortal) return Object.create(pass, { viewport: { value: outer.viewport } });
  const mapping = { matrix: new Float64Array(6), wrapU: 0, wrapV: 0 };
  engine.readMapping(mesh, texture, mapping);
  const rayAt: Pass['rayAt'] = (x, y, leftHanded) =>
    pass.rayAt(...uvAt(hit, mapping, outer.rayAt(x, y, leftHanded)), leftHanded);
  return pass.covers(...uvAt(hit, mapping, ray)) ? Object.create(pass, { rayAt: { value: rayAt } }) : null;
}

/** The pass that the nearest window on any of `probes` shows, unless a mesh there or `above` covers that window. */
export function lookThrough(
  { engine, eye, displays }: Stage,
  windowsOf: (outer: Pass, inner: Pass) => Window[],
  probes: Probe[],
  above: Probe[],
  occludes: ((mesh: unknown) => boolean) | null,
): Pass | null {
  const showsView = (pass: Pass): boolean =>
    displays.some(({ attachments }) => attachments.some(({ mesh }) => engine.draws(pass, mesh)));
  const inners = eye.passes.filter((pass) => !pass.canvas && showsView(pass));
  const [nearest] = probes
    .flatMap((probe) =>
      inners
        .flatMap((inner) => windowsOf(probe.pass, inner))
        .flatMap((window) => {
          const hit = engine.draws(probe.pass, window.mesh) && engine.intersect(probe, window.mesh, window.texture);
          return hit && hit.showsView ? { window, hit, probe } : [];
        }),
    )
    .sort((a, b) => a.hit.distance - b.hit.distance);
  if (!nearest) return null;
  const { window, hit, probe } = nearest;
  const counts = (mesh: unknown): boolean => mesh !== window.mesh && !!occludes?.(mesh);
  const isHidden =
    probes.some((one) => engine.isHidden(one, hit.distance * (1 - 1e-4), hit.rank, counts)) ||
    above.some((one) => engine.isHidden(one, 0, -Infinity, counts));
  return isHidden ? null : through(engine, window, hit, probe);
}
