/** From a panel in the scene to the settings of a quad or a cylinder layer. */
import {
  columnOf,
  cross,
  dot,
  invert,
  length,
  multiply,
  normalize,
  transform,
  type Mat4,
  type Vec3,
} from '../base/math.js';

export interface LayerPose {
  position: Vec3;
  /** x, y, z and w. */
  orientation: number[];
  size: { width: number; height: number } | { radius: number; centralAngle: number; aspectRatio: number };
}

/** How far axes may be from square and alike before a layer would visibly miss its hole. */
const TOLERANCE = 1e-3;

function quaternionOf([x, y, z]: Vec3[]): number[] {
  // Each row is the quaternion times one of its own parts. The one with the largest such part is the most exact.
  const rows = [
    [1 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0], y[2] - z[1]],
    [x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
    [x[2] + z[0], y[2] + z[1], 1 - x[0] - y[1] + z[2], x[1] - y[0]],
    [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + x[0] + y[1] + z[2]],
  ];
  const diagonal = rows.map((row, i) => row[i]);
  const row = rows[diagonal.indexOf(Math.max(...diagonal))];
  return row.map((part) => part / Math.hypot(...row));
}

/**
 * `world` places a right-handed panel, and `toWorld` the session's space. Null for what no layer can be: a panel that is
 * mirrored, sheared, flattened, bent away from the viewer or bent along an ellipse.
 */
export function layerPose(
  world: Mat4,
  toWorld: Mat4,
  { width, height, curvature }: { width: number; height: number; curvature: number },
): LayerPose | null {
  const matrix = multiply(invert(toWorld), world);
  const columns = [0, 1, 2].map((column) => columnOf(matrix, column));
  const [across, up, out] = columns.map(length);
  const axes = columns.map(normalize);
  const isSquare = 1 - dot(cross(axes[0], axes[1]), axes[2]) < TOLERANCE ** 2;
  if (!isSquare || curvature < 0 || curvature >= 2 * Math.PI || (curvature && Math.abs(out / across - 1) > TOLERANCE))
    return null;
  const orientation = quaternionOf(axes);
  if (curvature) {
    const size = {
      radius: (across * width) / curvature,
      centralAngle: curvature,
      aspectRatio: (across * width) / (up * height),
    };
    return { position: transform(matrix, [0, 0, width / curvature]), orientation, size };
  }
  // The standard means whole sides. Quest's browser and the polyfill, which alone have XRMediaBinding, take half sides.
  const share = 'XRMediaBinding' in globalThis ? 0.5 : 1;
  return {
    position: columnOf(matrix, 3),
    orientation,
    size: { width: share * across * width, height: share * up * height },
  };
}
