/**
 * A panel whose picture is put under the finished scene: as an XR layer, or after post-processing. Its mesh then draws
 * a hole. The hole is depth-tested like any mesh, so what is nearer still covers the picture.
 */
import { columnOf, dot, invert, transform, type Mat4, type Vec3 } from '../base/math.js';
import type { Pass } from './passes.js';

/**
 * A hole dims the scene by the view's alpha. A `full` one sets the scene's alpha to 0, which is exact where nothing
 * lies under the picture but black. A `blended` one dims the alpha too, for a scene through which a room or a page shows.
 */
export type HoleKind = 'full' | 'blended';

export interface Hole {
  /** Whether the mesh still has the material that it was made with, unchanged, so that its picture alone may stand for it. */
  isPlain(): boolean;
  /** As in `MeshHit`. */
  rank(): number;
  dispose(): void;
}

/** What a plugin loads for holes. */
export interface Holes<Mesh = unknown> {
  /** `kindFor` is asked as the mesh is drawn. With null it shows its picture as usual. */
  cut(mesh: Mesh, kindFor: (pass: Pass) => HoleKind | null): Hole;
  /** Whether the post-processing of a pass maps tones, and does nothing else that a panel should share. */
  onlyMapsTones(pass: Pass): boolean;
  /** Whether the page behind the canvas shows where a pass draws nothing. */
  isSeeThrough(pass: Pass): boolean;
  /** Called when a post-processed pass has reached the canvas. */
  onProcessed: ((pass: Pass) => void) | null;
}

/** A panel as `createPanel` made it. */
export interface PanelRecord<Attachment> {
  attachment: Attachment;
  options: { layer?: boolean; postProcessed?: boolean };
  /** In its own units. */
  width: number;
  height: number;
  curvature: number;
  strips: number;
}

/** In a left-handed scene a panel's mesh is mirrored in z. This gives the world matrix of the shape before that. */
export const rightHanded = (world: Mat4, isLeftHanded: boolean): Mat4 =>
  isLeftHanded ? Array.from(world, (value, i) => (i >> 2 === 2 ? -value : value)) : world;

interface Stacked {
  panel: PanelRecord<{ world: Mat4 }>;
  hole: Hole;
}

/**
 * Sorts panels from the back to the front, as seen from `eye`. Distances would not do, since a pop-up may be further
 * away than the nearest edge of the panel that it lies on. So one that is wholly on one side of another's plane decides.
 */
export function backToFront<Entry extends Stacked>(entries: readonly Entry[], eye: Vec3): Entry[] {
  if (entries.length < 2) return [...entries];
  const shapes = entries.map(({ panel: { attachment, width, height }, hole }) => {
    const corners = [0, 1, 2, 3].map((i) =>
      transform(attachment.world, [((i & 1) - 0.5) * width, ((i >> 1) - 0.5) * height, 0]),
    );
    const m = invert(attachment.world);
    const heightOf = (point: Vec3): number => dot([m[2], m[6], m[10]], point) + m[14];
    const distance = Math.hypot(...columnOf(attachment.world, 3).map((value, i) => value - eye[i]));
    return { corners, heightOf, distance, facing: Math.sign(heightOf(eye)), rank: hole.rank() };
  });
  type Shape = (typeof shapes)[number];
  /** 1 if `a` is wholly on the eye's side of `b`, and -1 if wholly on the other. */
  const sideOf = (a: Shape, b: Shape): number =>
    Math.trunc(a.corners.reduce((sum, corner) => sum + Math.sign(b.facing * b.heightOf(corner)), 0) / 4);
  const covers = (a: Shape, b: Shape): boolean => (a.rank - b.rank || sideOf(a, b) - sideOf(b, a)) > 0;
  const left = shapes.toSorted((a, b) => b.distance - a.distance);
  return entries.map(() => {
    const next = left.findIndex((shape) => !left.some((other) => other !== shape && covers(shape, other)));
    return entries[shapes.indexOf(left.splice(Math.max(next, 0), 1)[0])];
  });
}
