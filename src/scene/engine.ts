/** What a plugin gives the core. Meshes are opaque here: the core only hands them back. */
import type { Mat4, Ray, Vec3 } from '../base/math.js';
import type { Device, DeviceTexture } from '../gpu/device.js';
import type { Holes } from './holes.js';
import type { CameraPose, Pass } from './passes.js';

export type UV = [u: number, v: number];

export interface Triangle {
  points: Vec3[];
  uvs: UV[];
}

/** Where a ray meets a mesh. The triangle is in world space, with the mesh's own UVs. */
export interface MeshHit extends Triangle {
  distance: number;
  /** False if the face is drawn with a material of the mesh other than the one that shows the view. */
  showsView: boolean;
  /** A mesh of a higher rank is drawn over one of a lower, whichever is nearer. */
  rank: number;
}

/** A mesh that shows the texture into which a pass has drawn. A portal shows it in screen space, and not by its UVs. */
export interface Window {
  pass: Pass;
  mesh: unknown;
  texture: unknown;
  isPortal: boolean;
}

export const Wrap = { Clamp: 0, Repeat: 1, Mirror: 2 } as const;

/** How a mesh's UVs address a view: `s = m[0] u + m[2] v + m[4]`, `t = m[1] u + m[3] v + m[5]`, with `t` 1 at the top. */
export interface UVMapping {
  matrix: Float64Array;
  wrapU: number;
  wrapV: number;
}

/** A mesh's place. The core owns this object and the plugin fills it, so that a frame makes no garbage. */
export interface Placement {
  matrix: Mat4;
  /** Its local bounds. */
  min: Vec3;
  max: Vec3;
  /** Changes identity when the mesh gets other vertices. */
  geometry: unknown;
  /** False if it may be drawn somewhere that its bounds do not tell. */
  culled: boolean;
}

/** A channel (0 to 3) of an engine's texture, from 0 to 1. `version` changes with its content, and v is 0 in GL's first row. */
export type TexelReader = (source: object, version: number, u: number, v: number, channel: number) => number;

/** A ray through a pass, whose layers, clipping planes and materials decide what it meets. */
export interface Probe {
  ray: Ray;
  pass: Pass;
  /** Distances along the ray. */
  near: number;
  far: number;
  readTexel: TexelReader;
}

/** The engine's texture object for one view. */
export interface EngineTexture<Texture = unknown> {
  readonly texture: Texture;
  /** Whether the engine wants sampling to decode sRGB. */
  readonly srgb: boolean;
  /** Points it at another texture of the device. With null it is transparent. */
  show(source: DeviceTexture | null, width: number, height: number): void;
  /** Called on each update, for settings that the engine would not apply by itself. */
  sync?(): void;
  dispose(): void;
}

/** Triangles in a right-handed space, anticlockwise from the front. */
export interface Shape {
  positions: number[];
  normals: number[];
  uvs: number[];
  indices: number[];
}

/** An unlit mesh of ours that rays pass through, such as a cursor. */
export interface Marker {
  /** Null hides it. */
  place(world: Mat4 | null): void;
  dispose(): void;
}

/** The immersive frame that is being drawn. */
export interface XRContext {
  session: XRSession;
  frame: XRFrame;
  space: XRReferenceSpace;
  /** From `space` to the scene's world. */
  toWorld: Mat4;
}

/** What of an input source is working a view. */
export interface InputClaim {
  stick: boolean;
  /** A source that has no stick teleports by a long press. */
  press: boolean;
}

/** An engine texture as the device sees it. */
export interface TextureSource {
  texture: DeviceTexture;
  width: number;
  height: number;
  /** Sampling gives linear light, not sRGB values. */
  linear: boolean;
  premultiplied: boolean;
}

/** Draws a view over the scene. */
export interface OverlayQuad {
  /** In whole device px from the bottom left of the canvas. A width of 0 hides it. */
  place(x: number, y: number, width: number, height: number): void;
  dispose(): void;
}

export interface PanelMesh<Mesh> {
  mesh: Mesh;
  reshape(shape: Shape): void;
  /** The view has its first picture, so the mesh may be drawn. */
  reveal(): void;
  dispose(): void;
}

export interface EngineAdapter<Mesh = unknown, Texture = unknown, Source = unknown> {
  readonly device: Device;
  /** True if the scene's z axis points away from a viewer who has x to the right and y up. */
  readonly leftHanded: boolean;
  /** The driver has used the context. Make the engine's cache true again, and bind what it had bound. */
  restoreState(): void;
  /** Returns the function that stops watching. */
  watchContext(lost: () => void, restored: () => void): () => void;
  createTexture(anisotropy: number): EngineTexture<Texture>;
  sizeOf(source: Source): [width: number, height: number] | null;
  /** Null until the engine has made its texture on the device. */
  sourceOf(source: Source): TextureSource | null;

  /** False if there is no camera. */
  readCamera(out: CameraPose): boolean;
  /** An update has begun, so the next draw is that of a new frame. */
  endFrame(): void;
  /** The passes of the last frame, in order. Before any was seen, the one that the app's camera would draw. */
  readPasses(): readonly Pass[];
  /** Whether the mesh is in the scene and the layers of a pass. */
  draws(pass: Pass, mesh: Mesh): boolean;
  /** For engines that tell of some draws only through the mesh. Returns the function that stops watching. */
  watchMesh?(mesh: Mesh): () => void;
  /** False if the mesh is not drawn at all. */
  readPlacement(mesh: Mesh, out: Placement): boolean;
  readMapping(mesh: Mesh, texture: Texture, out: UVMapping): void;
  /** A triangle in local space, `share` (0 to 1) of the way through the mesh. Null if it has no UVs. */
  triangleOf(mesh: Mesh, texture: Texture, share: number): Triangle | null;

  /** The nearest point of the mesh that the probe's pass has drawn. */
  intersect(probe: Probe, mesh: Mesh, texture: Texture): MeshHit | null;
  /** Whether a solid mesh that `counts` is drawn over what has this `rank` at this distance. */
  isHidden(probe: Probe, distance: number, rank: number, counts: (mesh: Mesh) => boolean): boolean;
  loadWindows(): Promise<{ windowsOf(outer: Pass, inner: Pass): Window[] }>;
  worldOf(mesh: Mesh): Mat4;
  /** False while the engine has no texture of the app's, so that no material can be a cut-out. */
  hasTextures(): boolean;
  /** Where an engine shows on several canvases, makes `target` the device's canvas and says true if it is one. */
  chooseCanvas?(target: unknown): boolean;
  /** The canvas shows a page's cursor, so the engine must leave it alone. */
  holdCursor?(held: boolean): void;

  /** `dispose` is for the mesh to call when the app disposes of it. */
  createPanel(texture: Texture, transparent: boolean, dispose: () => void): PanelMesh<Mesh>;
  createOverlay(texture: Texture): OverlayQuad;
  createMarker(shape: Shape, grey: number, opacity: number): Marker;
  /** Moves a mesh, and puts it in the scene if it is in none. */
  setWorldMatrix(mesh: Mesh, world: Mat4): void;

  loadHoles(): Promise<Holes<Mesh>>;

  readXR(): XRContext | null;
  /** Whether the engine draws rays from the controllers by itself. */
  drawsRays?(): boolean;
  /**
   * For an engine whose own XR features move the player. At the start of each XR frame it asks `claimOf` what to keep
   * from them. Returns the function that stops.
   */
  shareInput?(isScreen: (mesh: unknown) => boolean, claimOf: (source: XRInputSource) => InputClaim): () => void;
  dispose(): void;
}
