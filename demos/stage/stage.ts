/** What a scene needs of an engine, so that each demo is written once. Space is right-handed, in metres, with y up. */
import type { Backend, Input, LiveTexture, OverlayOptions, PanelOptions, View, ViewOptions } from 'holopane';
import type { VirtualFiles } from 'holopane';
import type { Shape } from './shapes.js';
import type { Vec3 } from './vectors.js';

export interface Pose {
  at?: Vec3;
  /** Pitch, yaw and roll. Roll applies first, and yaw last. */
  turn?: Vec3;
  scale?: number;
  parent?: Prop;
}

export interface Look {
  /** As `#rrggbb`. */
  color?: string;
  /** Lights do not change it. */
  unlit?: boolean;
  /** It adds its colour to what is behind. */
  glow?: boolean;
  image?: HTMLCanvasElement;
  /** It is a glossy screen that shows this view and takes input for it. */
  view?: View;
}

export interface Prop {
  /** The engine's own object. */
  readonly node: unknown;
  place(pose: Pose): void;
}

export interface Solid extends Prop {
  tint(color: string): void;
}

export interface Panel extends Prop {
  readonly view: View;
  bend(curvature: number): void;
}

export interface Eye {
  at: Vec3;
  target: Vec3;
  /** Vertical, in radians. */
  fov: number;
}

export interface Lighting {
  /** Towards the sun. */
  from: Vec3;
  sun: string;
  sky: string;
  ground: string;
}

/** A second camera, whose picture pages can show in an `<img>`. It sees solids, and no panels. */
export interface Feed {
  readonly live: LiveTexture;
  look(eye: Eye): void;
}

export interface Stage {
  /** The part of `Holopane` that is the same in both engines. */
  readonly ui: {
    readonly views: View[];
    readonly files: VirtualFiles;
    readonly input: Input<unknown>;
    createView(options: ViewOptions): View;
    createOverlay(options: OverlayOptions): { view: View };
  };
  panel(options: PanelOptions, pose?: Pose): Panel;
  solid(shape: Shape, look: Look, pose?: Pose): Solid;
  group(pose?: Pose): Prop;
  feed(width: number, height: number): Feed;
  light(lighting: Lighting): void;
  look(eye: Eye): void;
  enterVR(): Promise<XRSession>;
  /** From 0 to 1, in a session that has it. */
  foveation(): number | undefined;
  /** Starts the render loop, which calls these around each frame. */
  run(before: () => void, after: () => void): void;
}

export type CreateStage = (canvas: HTMLCanvasElement, antialias: boolean, backend?: Backend) => Stage;

export const NEAR = 0.1;
export const FAR = 1000;
export const XR_FEATURES = { optionalFeatures: ['local-floor', 'hand-tracking', 'layers'] };
