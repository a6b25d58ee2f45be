import type { Shape } from '../scene/engine.js';

/** The widest arc of one strip of a curved panel, in radians. */
const STRIP_ANGLE = Math.PI / 90;

export const stripsOf = (curvature: number): number => Math.max(1, Math.ceil(Math.abs(curvature) / STRIP_ANGLE));

/** A rectangle that faces +z, bent towards the viewer through `curvature` radians. Its centre stays at the origin. */
export function panelShape(width: number, height: number, curvature: number): Shape {
  const strips = stripsOf(curvature);
  const radius = width / curvature;
  const shape: Shape = { positions: [], normals: [], uvs: [], indices: [] };
  for (let i = 0; i <= strips; i++) {
    const u = i / strips;
    const angle = (u - 0.5) * curvature;
    const x = curvature ? radius * Math.sin(angle) : (u - 0.5) * width;
    const z = curvature ? radius * (1 - Math.cos(angle)) : 0;
    for (const v of [0, 1]) {
      shape.positions.push(x, (v - 0.5) * height, z);
      shape.normals.push(-Math.sin(angle), 0, Math.cos(angle));
      shape.uvs.push(u, v);
    }
    if (i < strips) shape.indices.push(2 * i, 2 * i + 2, 2 * i + 1, 2 * i + 1, 2 * i + 2, 2 * i + 3);
  }
  return shape;
}
