declare module 'holopane' {
  export { type LiveTexture } from 'src/core/live-texture';
  export { type CoreOptions, type OverlayOptions, type PanelOptions } from 'src/core/options';
  export { type ScreenOverlay } from 'src/core/overlay';
  export { domBackend } from 'src/dom/backend';
  export { GPUDriver } from 'src/gpu/driver';
  export { Presenter } from 'src/gpu/present';
  export { type Input, type Point3, type RayPointer, type ViewHit } from 'src/input/input';
  export { type Box } from 'src/input/screen';
  export { StreamDecoder } from 'src/stream/decoder';
  export { StreamEncoder } from 'src/stream/encoder';
  export { HolopaneError } from 'src/stream/errors';
  export {
    BitmapFormat,
    BlendEquation,
    BlendFactor,
    type Command,
    CommandType,
    type DrawSink,
    FillType,
    type GPUState,
    type Geometry,
    type IntRect,
    MAX_CLIPS,
    PATH_VERTEX,
    Program,
    type ProgramLibrary,
    type ProgramSource,
    QUAD_VERTEX,
    type RenderBuffer,
    type RenderTarget,
    type TextureData,
    VertexFormat,
    bytesPerPixel,
    bytesPerVertex,
    createCommand,
  } from 'src/stream/types';
  export {
    type Backend,
    type BackendConnection,
    type ConsoleMessage,
    type Diagnosis,
    type InputFocus,
    type KeyInput,
    type Modifiers,
    type Page,
    type PageClient,
    type PageEvents,
    type PageSettings,
    type PageSource,
    type PointerInput,
    type WheelInput,
  } from 'src/view/backend';
  export { Bitmap } from 'src/view/bitmap';
  export { type FileSource, type GlobOptions, VirtualFiles } from 'src/view/files';
  export { LIMITS } from 'src/view/limits';
  export { type HostFunctions, type PageBridge } from 'src/view/messages-page';
  export { type ViewOptions } from 'src/view/options';
  export { type SizeToContentOptions, type View, type ViewEvents, type ViewStats } from 'src/view/view';
  export { type KeyboardOptions, type XROptions } from 'src/xr/options';
}

declare module 'holopane/three' {
  export { type LiveTexture } from 'src/core/live-texture';
  export { type CoreOptions, type OverlayOptions, type PanelOptions } from 'src/core/options';
  export { type ScreenOverlay } from 'src/core/overlay';
  export { domBackend } from 'src/dom/backend';
  export { type Input, type Point3, type RayPointer, type ViewHit } from 'src/input/input';
  export { type Box } from 'src/input/screen';
  export { HolopaneError } from 'src/stream/errors';
  export { Holopane, type HolopaneOptions, type Panel, type View } from 'src/three/index';
  export {
    type Backend,
    type ConsoleMessage,
    type Diagnosis,
    type InputFocus,
    type KeyInput,
    type Modifiers,
    type PointerInput,
    type WheelInput,
  } from 'src/view/backend';
  export { type Bitmap } from 'src/view/bitmap';
  export { type FileSource, type GlobOptions, VirtualFiles } from 'src/view/files';
  export { LIMITS } from 'src/view/limits';
  export { type HostFunctions, type PageBridge } from 'src/view/messages-page';
  export { type ViewOptions } from 'src/view/options';
  export { type SizeToContentOptions, type ViewEvents, type ViewStats } from 'src/view/view';
  export { type KeyboardOptions, type XROptions } from 'src/xr/options';
}

declare module 'holopane/babylon' {
  export { Holopane, type HolopaneOptions, type Panel, type View } from 'src/babylon/index';
  export { type LiveTexture } from 'src/core/live-texture';
  export { type CoreOptions, type OverlayOptions, type PanelOptions } from 'src/core/options';
  export { type ScreenOverlay } from 'src/core/overlay';
  export { domBackend } from 'src/dom/backend';
  export { type Input, type Point3, type RayPointer, type ViewHit } from 'src/input/input';
  export { type Box } from 'src/input/screen';
  export { HolopaneError } from 'src/stream/errors';
  export {
    type Backend,
    type ConsoleMessage,
    type Diagnosis,
    type InputFocus,
    type KeyInput,
    type Modifiers,
    type PointerInput,
    type WheelInput,
  } from 'src/view/backend';
  export { type Bitmap } from 'src/view/bitmap';
  export { type FileSource, type GlobOptions, VirtualFiles } from 'src/view/files';
  export { LIMITS } from 'src/view/limits';
  export { type HostFunctions, type PageBridge } from 'src/view/messages-page';
  export { type ViewOptions } from 'src/view/options';
  export { type SizeToContentOptions, type ViewEvents, type ViewStats } from 'src/view/view';
  export { type KeyboardOptions, type XROptions } from 'src/xr/options';
}

declare module 'holopane/react' {
  export { HtmlPanel, type HtmlPanelProps } from 'src/react/html-panel';
  export { useHolopane } from 'src/react/use-holopane';
}

declare module 'holopane/remote' {
  export { type RemoteBackend, type RemoteOptions, connectUltralight } from 'src/remote/index';
}

declare module 'holopane/ultralight' {
  export {
    type Clipboard,
    type LogLevel,
    type UltralightConfig,
    type UltralightOptions,
  } from 'native-bridge/engine/options';
  export { type UltralightBackend, startUltralight } from 'native-bridge/index';
  export { type PageBridge } from 'src/view/messages-page';
}

declare module 'holopane/desktop' {
  export { type Surface } from 'native-bridge/desktop/canvas';
  export { keyFromGLFW } from 'native-bridge/desktop/glfw-keys';
  export { type GLPackage, createHeadless } from 'native-bridge/desktop/headless';
  export { DesktopWindow, type InputTarget, type WindowEvents, type WindowOptions } from 'native-bridge/desktop/window';
}

declare module 'native-bridge/desktop/canvas' {
  export interface Surface {
    readonly gl: WebGL2RenderingContext;
    readonly canvas: HTMLCanvasElement;
  }
}

declare module 'native-bridge/desktop/glfw-keys' {
  import { KeyInput, Modifiers } from 'src/view/backend';
  export function keyFromGLFW(
    type: KeyInput['type'],
    glfwKey: number,
    state?: Modifiers & {
      repeat?: boolean;
      text?: string;
    },
  ): KeyInput;
}

declare module 'native-bridge/desktop/headless' {
  import { Surface } from 'native-bridge/desktop/canvas';
  export function createHeadless(width: number, height: number, createGL?: GLPackage): Surface;
  export interface GLPackage {
    (width: number, height: number, options: object): unknown;
    WebGL2RenderingContext?: unknown;
  }
}

declare module 'native-bridge/desktop/window' {
  import { Surface } from 'native-bridge/desktop/canvas';
  import { Clipboard } from 'native-bridge/engine/options';
  import { PointerInput, WheelInput, KeyInput } from 'src/view/backend';
  export class DesktopWindow implements Surface {
    readonly gl: WebGL2RenderingContext;
    readonly canvas: HTMLCanvasElement;
    readonly clipboard: Clipboard;
    constructor({ title, vsync, msaa, ...options }?: WindowOptions);
    get width(): number;
    get height(): number;
    connect(
      ui: InputTarget,
      backend?: {
        clipboard: Clipboard;
      },
    ): void;
    on<Name extends keyof WindowEvents>(name: Name, listener: (event: WindowEvents[Name]) => void): () => void;
    setCursor(keyword: string): void;
    run(frame: (timeMs: number) => void): Promise<void>;
    close(): void;
    dispose(): void;
  }
  export interface WindowOptions {
    title?: string;
    width?: number;
    height?: number;
    vsync?: boolean;
    msaa?: number;
    fullscreen?: boolean;
  }
  export interface InputTarget {
    readonly input: {
      onCursor: (cursor: string | null) => void;
      readonly focused: {
        readonly hasInputFocus: boolean;
      } | null;
      pointer(input: PointerInput): boolean;
      wheel(input: WheelInput): boolean;
      key(input: KeyInput): boolean;
    };
  }
  export interface WindowEvents {
    pointer: PointerInput;
    wheel: WheelInput;
    key: KeyInput;
    resize: {
      width: number;
      height: number;
    };
  }
}

declare module 'native-bridge/engine/options' {
  export interface Clipboard {
    read(): string | Promise<string>;
    write(text: string): void;
  }
  export type LogLevel = 'error' | 'warn' | 'info' | 'debug';
  export interface UltralightConfig {
    userStylesheet?: string;
    storage?: string;
    fontHinting?: 'smooth' | 'normal' | 'monochrome';
    fontGamma?: number;
    memoryCacheSize?: number;
    rendererThreads?: number;
  }
  export interface UltralightOptions extends UltralightConfig {
    sdk?: string;
    root?: string;
    allow?: readonly string[];
    isolated?: boolean;
    fonts?: {
      standard?: string;
      serif?: string;
      sansSerif?: string;
      fixed?: string;
    };
    accelerated?: boolean;
    clipboard?: Clipboard;
    logger?: (level: LogLevel, text: string) => void;
    scriptTimeout?: number;
  }
}

declare module 'native-bridge/index' {
  import { Clipboard, UltralightOptions } from 'native-bridge/engine/options';
  import { Backend } from 'src/view/backend';
  export interface UltralightBackend extends Backend {
    readonly name: 'ultralight';
    readonly version: string;
    readonly engineMilliseconds: number;
    clipboard: Clipboard;
    stop(): Promise<void>;
    dispose(): Promise<void>;
  }
  export function startUltralight(options?: UltralightOptions): Promise<UltralightBackend>;
}

declare module 'src/babylon/index' {
  import { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
  import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
  import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
  import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
  import { Scene } from '@babylonjs/core/scene.js';
  import { PanelMembers, HolopaneCore } from 'src/core/holopane';
  import { CoreOptions } from 'src/core/options';
  import { View as CoreView } from 'src/view/view';
  export type View = CoreView<Texture>;
  export type Panel = Mesh & PanelMembers<Texture>;
  export interface HolopaneOptions extends CoreOptions<AbstractMesh> {
    scene: Scene;
  }
  export class Holopane extends HolopaneCore<AbstractMesh, Texture, BaseTexture, Mesh> {
    constructor(options: HolopaneOptions);
    dispose(): void;
  }
}

declare module 'src/core/holopane' {
  import { LiveTexture } from 'src/core/live-texture';
  import { PanelOptions, OverlayOptions } from 'src/core/options';
  import { ScreenOverlay } from 'src/core/overlay';
  import { Input } from 'src/input/input';
  import { VirtualFiles } from 'src/view/files';
  import { ViewOptions } from 'src/view/options';
  import { View } from 'src/view/view';
  export interface PanelMembers<Texture> {
    readonly view: View<Texture>;
    curvature: number;
    dispose(): void;
  }
  export class HolopaneCore<Mesh, Texture, Source, PanelMesh extends Mesh = Mesh> {
    readonly files: VirtualFiles;
    readonly input: Input<Texture>;
    get views(): View<Texture>[];
    get keyboard(): (PanelMesh & PanelMembers<Texture>) | null;
    createView(options: ViewOptions): View<Texture>;
    createPanel(options: PanelOptions): PanelMesh & PanelMembers<Texture>;
    createOverlay(options: OverlayOptions): ScreenOverlay<Texture>;
    createLiveTexture(source: Source): LiveTexture;
    attach(mesh: Mesh, view: View<Texture>): () => void;
    detach(mesh: Mesh, view?: View<Texture>): void;
    consumed(event: Event): boolean;
    update(): void;
    dispose(): void;
  }
}

declare module 'src/core/live-texture' {
  export interface LiveTexture {
    readonly src: string;
    autoUpdate: boolean;
    refresh(): void;
    dispose(): void;
  }
}

declare module 'src/core/options' {
  import { Box } from 'src/input/screen';
  import { Backend } from 'src/view/backend';
  import { ViewOptions } from 'src/view/options';
  import { XROptions } from 'src/xr/options';
  export interface CoreOptions<Mesh = unknown> {
    backend?: Backend;
    input?: boolean | HTMLElement;
    occlusion?: boolean | ((mesh: Mesh) => boolean);
    frameBudget?: number;
    memoryBudget?: number;
    xr?: boolean | XROptions;
  }
  export interface OverlayOptions extends ViewOptions {
    x?: number;
    y?: number;
  }
  export interface PanelOptions extends ViewOptions {
    pixelSize?: number;
    curvature?: number;
    grabbable?: boolean;
    grabHandle?: Box;
  }
}

declare module 'src/core/overlay' {
  import { Box } from 'src/input/screen';
  import { View } from 'src/view/view';
  export interface ScreenOverlay<Texture = unknown> {
    readonly view: View<Texture>;
    visible: boolean;
    setBounds(bounds: Partial<Box>): void;
    dispose(): void;
  }
}

declare module 'src/dom/backend' {
  import { Backend } from 'src/view/backend';
  export function domBackend(): Backend;
}

declare module 'src/gpu/base-driver' {
  import {
    DrawSink,
    ProgramLibrary,
    TextureData,
    RenderBuffer,
    Geometry,
    Command,
    RenderTarget,
    IntRect,
  } from 'src/stream/types';
  export class BaseDriver implements DrawSink {
    readonly gl: WebGL2RenderingContext;
    readonly stats: DriverStats;
    onAcquire?: () => void;
    constructor(gl: WebGL2RenderingContext);
    get maxTextureSize(): number;
    get maxAnisotropy(): number;
    usePrograms(library: ProgramLibrary): void;
    beginSynchronize(): void;
    endSynchronize(): void;
    nextTextureId(): number;
    createTexture(id: number, data: TextureData): void;
    updateTexture(id: number, data: TextureData, x?: number, y?: number): void;
    destroyTexture(id: number): void;
    nextRenderBufferId(): number;
    createRenderBuffer(id: number, { textureId }: RenderBuffer): void;
    destroyRenderBuffer(id: number): void;
    nextGeometryId(): number;
    createGeometry(id: number, geometry: Geometry): void;
    updateGeometry(id: number, geometry: Geometry): void;
    destroyGeometry(id: number): void;
    updateCommandList(commands: readonly Command[]): void;
    copyTexture(id: number, source: WebGLTexture, { encoding, premultiplied }: CopyOptions): void;
    read(target: RenderTarget, rect?: IntRect): TargetPixels;
    release(): boolean;
    restore(): void;
    dispose(): boolean;
  }
  export interface DriverStats {
    drawCalls: number;
    uploadedBytes: number;
    repaintedPixels: number;
  }
  export interface CopyOptions {
    encoding: 'linear' | 'srgb' | 'gamma';
    premultiplied?: boolean;
  }
  export interface TargetPixels {
    width: number;
    height: number;
    pixels: Uint8Array;
  }
}

declare module 'src/gpu/driver' {
  import { BaseDriver } from 'src/gpu/base-driver';
  export class GPUDriver extends BaseDriver {
    constructor(gl: WebGL2RenderingContext);
  }
}

declare module 'src/gpu/present' {
  import { BaseDriver } from 'src/gpu/base-driver';
  import { RenderTarget } from 'src/stream/types';
  export class Presenter {
    width: number;
    height: number;
    constructor(driver: BaseDriver, options: PresenterOptions);
    get texture(): WebGLTexture | null;
    present(target: RenderTarget | null): boolean;
    dispose(): void;
  }
  export interface PresenterOptions {
    srgb: boolean;
    transparent: boolean;
    anisotropy?: number;
  }
}

declare module 'src/input/input' {
  import { PointerInput, WheelInput, KeyInput } from 'src/view/backend';
  import { View } from 'src/view/view';
  export class Input<Texture = unknown> {
    onCursor: (cursor: string | null) => void;
    get enabled(): boolean;
    set enabled(enabled: boolean);
    get focused(): View<Texture> | null;
    get hovered(): View<Texture> | null;
    consumed(event: Event): boolean;
    pointer(input: PointerInput): boolean;
    wheel(input: WheelInput): boolean;
    key(input: KeyInput): boolean;
    text(text: string): void;
    raycast(origin: Point3, direction: Point3): ViewHit<Texture> | null;
    createPointer(): RayPointer<Texture>;
  }
  export interface Point3 {
    x: number;
    y: number;
    z: number;
  }
  export interface ViewHit<Texture = unknown> {
    view: View<Texture>;
    x: number;
    y: number;
    point: Point3;
    distance: number;
  }
  export interface RayPointer<Texture = unknown> {
    aim(origin: Point3, direction: Point3): ViewHit<Texture> | null;
    press(button?: number): boolean;
    release(button?: number): boolean;
    scroll(deltaX: number, deltaY: number): boolean;
    grab(): boolean;
    drop(): void;
    dispose(): void;
  }
}

declare module 'src/input/screen' {
  export interface Box {
    x: number;
    y: number;
    width: number;
    height: number;
  }
}

declare module 'src/react/html-panel' {
  import { ThreeElements } from '@react-three/fiber';
  import { ReactNode, Ref } from 'react';
  import { Panel } from 'src/three/index';
  export function HtmlPanel(props: HtmlPanelProps): ReactNode;
  export interface HtmlPanelProps extends Omit<ThreeElements['group'], 'children' | 'ref'> {
    width: number;
    height: number;
    children?: ReactNode;
    url?: string;
    html?: string;
    deviceScale?: number | 'auto';
    transparent?: boolean;
    background?: string;
    scripts?: boolean;
    curvature?: number;
    onMessage?: (data: unknown) => void;
    onError?: (error: Error) => void;
    ref?: Ref<Panel | null>;
  }
}

declare module 'src/react/use-holopane' {
  import { Holopane } from 'src/three/index';
  export function useHolopane(): Holopane | null;
}

declare module 'src/remote/index' {
  import { Backend } from 'src/view/backend';
  export interface RemoteOptions {
    reconnectTimeout?: number;
    WebSocket?: new (url: string) => unknown;
  }
  export interface RemoteBackend extends Backend {
    readonly name: 'ultralight';
    readonly version: string;
    readonly isConnected: boolean;
    dispose(): void;
  }
  export function connectUltralight(address: string | URL, options?: RemoteOptions): Promise<RemoteBackend>;
}

declare module 'src/stream/decoder' {
  import { RenderTarget, DrawSink } from 'src/stream/types';
  export class StreamDecoder {
    readonly targets: Map<number, RenderTarget>;
    constructor(sink: DrawSink);
    decode(bytes: Uint8Array): void;
    textureId(producerId: number): number;
    reset(): void;
    dispose(): void;
  }
}

declare module 'src/stream/encoder' {
  import { DrawSink, RenderTarget, TextureData, RenderBuffer, Geometry, Command } from 'src/stream/types';
  export class StreamEncoder implements DrawSink {
    readonly maxTextureSize: number;
    constructor(maxTextureSize?: number);
    take(): Uint8Array;
    setTarget(view: number, target: RenderTarget | null): void;
    beginSynchronize(): void;
    endSynchronize(): void;
    nextTextureId(): number;
    createTexture(id: number, data: TextureData): void;
    updateTexture(id: number, data: TextureData, x?: number, y?: number): void;
    destroyTexture(id: number): void;
    nextRenderBufferId(): number;
    createRenderBuffer(id: number, { textureId, width, height }: RenderBuffer): void;
    destroyRenderBuffer(id: number): void;
    nextGeometryId(): number;
    createGeometry(id: number, geometry: Geometry): void;
    updateGeometry(id: number, geometry: Geometry): void;
    destroyGeometry(id: number): void;
    updateCommandList(commands: readonly Command[]): void;
  }
}

declare module 'src/stream/errors' {
  export class HolopaneError extends Error {
    readonly code: string;
    readonly name = 'HolopaneError';
    constructor(code: string, cause: string, remedy: string, options?: ErrorOptions);
  }
}

declare module 'src/stream/types' {
  export interface DrawSink {
    readonly maxTextureSize: number;
    usePrograms?(library: ProgramLibrary): void;
    beginSynchronize(): void;
    endSynchronize(): void;
    nextTextureId(): number;
    createTexture(id: number, data: TextureData): void;
    updateTexture(id: number, data: TextureData, x?: number, y?: number): void;
    destroyTexture(id: number): void;
    nextRenderBufferId(): number;
    createRenderBuffer(id: number, buffer: RenderBuffer): void;
    destroyRenderBuffer(id: number): void;
    nextGeometryId(): number;
    createGeometry(id: number, geometry: Geometry): void;
    updateGeometry(id: number, geometry: Geometry): void;
    destroyGeometry(id: number): void;
    updateCommandList(commands: readonly Command[]): void;
  }
  export type ProgramLibrary = (program: number, kind: number, isClipped: boolean, alphaUnits: number) => ProgramSource;
  export interface ProgramSource {
    vertex: string;
    fragment: string;
  }
  export interface TextureData {
    width: number;
    height: number;
    format: BitmapFormat;
    pixels?: Uint8Array;
    rowBytes?: number;
    source?: TexImageSource;
    samples?: number;
  }
  export const BitmapFormat: {
    readonly A8: 0;
    readonly BGRA8: 1;
    readonly RGBA8: 2;
  };
  export type BitmapFormat = (typeof BitmapFormat)[keyof typeof BitmapFormat];
  export interface RenderBuffer {
    textureId: number;
    width: number;
    height: number;
  }
  export interface Geometry {
    format: VertexFormat;
    vertices: Uint8Array;
    indices: Uint32Array;
  }
  export const VertexFormat: {
    readonly Path: 0;
    readonly Quad: 1;
  };
  export type VertexFormat = (typeof VertexFormat)[keyof typeof VertexFormat];
  export interface Command {
    type: CommandType;
    state: GPUState;
    geometryId: number;
    indicesCount: number;
    indicesOffset: number;
  }
  export const CommandType: {
    readonly Clear: 0;
    readonly Draw: 1;
    readonly Flush: 2;
  };
  export type CommandType = (typeof CommandType)[keyof typeof CommandType];
  export interface GPUState {
    viewportWidth: number;
    viewportHeight: number;
    transform: Float32Array;
    enableTexturing: boolean;
    enableBlend: boolean;
    blendSrcFactor: number;
    blendDstFactor: number;
    blendEquation: number;
    program: number;
    renderBufferId: number;
    textureIds: Uint32Array;
    uniformInteger: Int32Array;
    uniformScalar: Float32Array;
    uniformVector: Float32Array;
    clipSize: number;
    clip: Float32Array;
    enableScissor: boolean;
    scissor: IntRect;
  }
  export interface IntRect {
    left: number;
    top: number;
    right: number;
    bottom: number;
  }
  export interface RenderTarget {
    textureId: number;
    width: number;
    height: number;
    changed?: IntRect[];
  }
  export const PATH_VERTEX: {
    readonly position: 0;
    readonly color: 8;
    readonly object: 12;
    readonly size: 20;
  };
  export const QUAD_VERTEX: {
    readonly position: 0;
    readonly color: 8;
    readonly texture: 12;
    readonly object: 20;
    readonly data: 28;
    readonly size: 140;
  };
  export const Program: {
    readonly Fill: 0;
    readonly FillPath: 1;
    readonly FilterBasic: 2;
    readonly FilterBlur: 3;
    readonly FilterDropShadow: 4;
  };
  export const FillType: {
    readonly Solid: 0;
    readonly Image: 1;
    readonly Pattern: 2;
    readonly Gradient: 3;
    readonly RoundedRect: 7;
    readonly BoxShadow: 8;
    readonly Blend: 9;
    readonly Mask: 10;
    readonly Glyph: 11;
  };
  export const BlendFactor: {
    readonly Zero: 0;
    readonly One: 1;
    readonly SrcColor: 2;
    readonly InvSrcColor: 3;
    readonly SrcAlpha: 4;
    readonly InvSrcAlpha: 5;
    readonly DestColor: 6;
    readonly InvDestColor: 7;
    readonly DestAlpha: 8;
    readonly InvDestAlpha: 9;
    readonly SrcAlphaSaturate: 10;
  };
  export const BlendEquation: {
    readonly Add: 0;
    readonly Subtract: 1;
    readonly RevSubtract: 2;
    readonly Min: 3;
    readonly Max: 4;
  };
  export const MAX_CLIPS = 8;
  export function createCommand(): Command;
  export const bytesPerPixel: (format: BitmapFormat) => number;
  export const bytesPerVertex: (format: VertexFormat) => number;
}

declare module 'src/three/index' {
  import { PanelMembers, HolopaneCore } from 'src/core/holopane';
  import { CoreOptions } from 'src/core/options';
  import { BasicMesh } from 'src/three/meshes';
  import { View as CoreView } from 'src/view/view';
  import { Texture, Mesh, WebGLRenderer, Object3D, Camera, RenderTarget } from 'three';
  export type View = CoreView<Texture>;
  export type Panel = BasicMesh & PanelMembers<Texture>;
  export interface HolopaneOptions extends CoreOptions<Mesh> {
    renderer: WebGLRenderer;
    scene: Object3D;
    camera: Camera;
  }
  export class Holopane extends HolopaneCore<Mesh, Texture, Texture | RenderTarget, BasicMesh> {
    constructor(options: HolopaneOptions);
    get camera(): Camera;
    set camera(camera: Camera);
    get scene(): Object3D;
    set scene(scene: Object3D);
  }
}

declare module 'src/three/meshes' {
  import { Mesh, BufferGeometry, MeshBasicMaterial } from 'three';
  export type BasicMesh = Mesh<BufferGeometry, MeshBasicMaterial>;
}

declare module 'src/view/backend' {
  import { DrawSink, RenderTarget } from 'src/stream/types';
  import { VirtualFiles } from 'src/view/files';
  export interface Backend {
    readonly name: 'dom' | 'ultralight';
    connect(sink: DrawSink): BackendConnection;
  }
  export interface BackendConnection {
    createPage(settings: PageSettings, client: PageClient): Page;
    tick(timeMs: number): void;
    restore(): void;
    dispose(): void;
  }
  export interface PageSettings {
    width: number;
    height: number;
    deviceScale: number;
    transparent: boolean;
    background: string;
    scripts: boolean;
    accelerated: boolean;
    allowPopups?: boolean;
    allowHostNavigation?: boolean;
    loadTimeout?: number;
    files?: VirtualFiles;
  }
  export interface PageClient {
    emit<Name extends keyof PageEvents>(name: Name, value: PageEvents[Name]): void;
    locate?(
      x: number,
      y: number,
    ): {
      x: number;
      y: number;
    } | null;
  }
  export interface PageEvents {
    message: unknown;
    console: ConsoleMessage;
    cursor: string;
    title: string;
    load: {
      url: string;
    };
    error: Error;
    inputfocus: InputFocus;
    focuschange: boolean;
  }
  export interface ConsoleMessage {
    level: 'log' | 'info' | 'warn' | 'error' | 'debug';
    text: string;
    source: string;
    line: number;
    column: number;
  }
  export interface InputFocus {
    focused: boolean;
    inputMode: string;
  }
  export interface Page {
    readonly target: RenderTarget | null;
    readonly document: Document | null;
    readonly fallbackShare: number;
    load(source: PageSource): Promise<void>;
    needsPaint(): boolean;
    paint(): void;
    settled(): Promise<boolean>;
    resize(width: number, height: number, deviceScale: number): void;
    evaluate(source: string): Promise<unknown>;
    postMessage(data: unknown, transfer?: Transferable[]): void;
    setFocus(focused: boolean): void;
    sendPointer(input: PointerInput): void;
    sendWheel(input: WheelInput): boolean;
    sendKey(input: KeyInput): boolean;
    insertText(text: string): void;
    diagnose(): Diagnosis[];
    readonly canGoBack?: boolean;
    readonly canGoForward?: boolean;
    goBack?(): void;
    goForward?(): void;
    reload?(): void;
    stop?(): void;
    dispose(): void;
  }
  export type PageSource =
    | {
        url: string;
      }
    | {
        html: string;
      }
    | {
        element: HTMLElement;
      };
  export interface PointerInput extends Modifiers {
    type: 'move' | 'down' | 'up' | 'leave' | 'cancel';
    x: number;
    y: number;
    button?: number;
    pointerId?: number;
    pointerType?: 'mouse' | 'touch' | 'pen';
    keepsFocus?: boolean;
  }
  export interface Modifiers {
    altKey?: boolean;
    ctrlKey?: boolean;
    metaKey?: boolean;
    shiftKey?: boolean;
  }
  export interface WheelInput extends Modifiers {
    x: number;
    y: number;
    deltaX?: number;
    deltaY?: number;
  }
  export interface KeyInput extends Modifiers {
    type: 'down' | 'up';
    key: string;
    code?: string;
    repeat?: boolean;
  }
  export interface Diagnosis {
    element: Element;
    status: 'fallback' | 'not-drawn';
    reason: string;
  }
}

declare module 'src/view/bitmap' {
  import { BitmapFormat, IntRect } from 'src/stream/types';
  export class Bitmap {
    readonly width: number;
    readonly height: number;
    readonly pixels: Uint8Array;
    readonly rowBytes: number;
    readonly format: BitmapFormat;
    constructor(width: number, height: number, { format, pixels, rowBytes, premultiplied }?: BitmapOptions);
    get bytesPerPixel(): number;
    get premultiplied(): boolean;
    clone(): Bitmap;
    erase(rect?: IntRect): this;
    draw(
      source: Bitmap,
      x?: number,
      y?: number,
      {
        from,
        blend,
      }?: {
        from?: IntRect;
        blend?: boolean;
      },
    ): this;
    resample(width: number, height: number): Bitmap;
    swapRedBlue(): this;
    toStraightAlpha(): this;
    toPremultipliedAlpha(): this;
    toRGBA(): Uint8Array;
    toPNG(): Promise<Uint8Array<ArrayBuffer>>;
  }
  export interface BitmapOptions {
    format?: BitmapFormat;
    pixels?: Uint8Array;
    rowBytes?: number;
    premultiplied?: boolean;
  }
}

declare module 'src/view/files' {
  export class VirtualFiles {
    version: number;
    get size(): number;
    register(path: string, source: FileSource): void;
    register(files: Record<string, unknown>, options?: GlobOptions): void;
    list(folder?: string): string[];
    clear(path?: string): void;
    has(path: string): boolean;
    read(path: string): Promise<Uint8Array<ArrayBuffer> | undefined>;
  }
  export type FileSource =
    | FileData
    | {
        default: FileData;
      }
    | (() => unknown);
  export type FileData = string | ArrayBuffer | ArrayBufferView | Blob | URL;
  export interface GlobOptions {
    base?: string;
    as?: 'text' | 'url';
  }
}

declare module 'src/view/limits' {
  export const LIMITS: {
    readonly viewSize: 16384;
    readonly elements: 200000;
    readonly depth: 1200;
    readonly messageBytes: number;
    readonly htmlBytes: number;
  };
}

declare module 'src/view/messages-page' {
  export type HostFunctions = Record<string, (...args: never[]) => unknown>;
  export interface PageBridge<Host = HostFunctions, Incoming = unknown, Outgoing = unknown> {
    postMessage(
      data: Outgoing,
      transfer?:
        | Transferable[]
        | {
            transfer?: Transferable[];
          },
    ): void;
    addEventListener(
      type: 'message',
      listener: (event: MessageEvent<Incoming>) => void,
      options?: boolean | AddEventListenerOptions,
    ): void;
    removeEventListener(type: 'message', listener: (event: MessageEvent<Incoming>) => void): void;
    onmessage: ((event: MessageEvent<Incoming>) => void) | null;
    call<Name extends keyof Host & string>(name: Name, ...args: ArgumentsOf<Host[Name]>): ResultOf<Host[Name]>;
    readonly host: {
      [Name in keyof Host]: (...args: ArgumentsOf<Host[Name]>) => ResultOf<Host[Name]>;
    };
  }
  export type ArgumentsOf<F> = F extends (...args: infer Args) => unknown
    ? [Args] extends [never[]]
      ? never[] extends Args
        ? unknown[]
        : Args
      : Args
    : never;
  export type ResultOf<F> = F extends (...args: never[]) => infer Result ? Promise<Awaited<Result>> : never;
}

declare module 'src/view/options' {
  export interface ViewOptions {
    url?: string | URL;
    html?: string;
    element?: HTMLElement;
    width?: number;
    height?: number;
    deviceScale?: number | 'auto';
    transparent?: boolean;
    background?: string;
    scripts?: boolean;
    accelerated?: boolean;
    clickThrough?: boolean;
    focusable?: boolean;
    alwaysPaint?: boolean;
    allowPopups?: boolean;
    allowHostNavigation?: boolean;
    loadTimeout?: number;
  }
}

declare module 'src/view/view' {
  import { PointerInput, WheelInput, KeyInput, Diagnosis, PageEvents } from 'src/view/backend';
  import { Bitmap } from 'src/view/bitmap';
  import { HostFunctions } from 'src/view/messages-page';
  export class View<Texture = unknown> {
    readonly texture: Texture;
    get ready(): Promise<void>;
    get isReady(): boolean;
    get isDisposed(): boolean;
    get width(): number;
    get height(): number;
    get deviceScale(): number;
    set deviceScale(value: number | 'auto');
    get title(): string;
    get document(): Document | null;
    get stats(): ViewStats;
    get hasFocus(): boolean;
    get hasInputFocus(): boolean;
    get canGoBack(): boolean;
    get canGoForward(): boolean;
    loadURL(url: string | URL): Promise<void>;
    loadHTML(html: string): Promise<void>;
    goBack(): void;
    goForward(): void;
    reload(): void;
    resize(width: number, height: number): void;
    sizeToContent(options?: SizeToContentOptions): Promise<void>;
    evaluate<Result = unknown>(source: string): Promise<Result>;
    postMessage(data: unknown, transfer?: Transferable[]): void;
    expose<Host = HostFunctions, Name extends keyof Host & string = keyof Host & string>(
      name: Name,
      fn: Host[Name],
    ): () => void;
    on<Name extends keyof ViewEvents>(name: Name, listener: (value: ViewEvents[Name]) => void): () => void;
    focus(): void;
    blur(): void;
    sendPointer(input: PointerInput): void;
    sendWheel(input: WheelInput): boolean;
    sendKey(input: KeyInput): boolean;
    insertText(text: string): void;
    snapshot(): Promise<Bitmap>;
    diagnose(): Diagnosis[];
    dispose(): void;
  }
  export interface ViewStats {
    drawCalls: number;
    uploadedBytes: number;
    repaintedPixels: number;
    milliseconds: number;
    fallbackShare: number;
  }
  export interface SizeToContentOptions {
    maxWidth?: number;
    maxHeight?: number;
    keepWidth?: boolean;
  }
  export interface ViewEvents extends Omit<PageEvents, 'focuschange'> {
    resize: {
      width: number;
      height: number;
    };
  }
}

declare module 'src/xr/options' {
  export interface KeyboardOptions {
    always?: boolean;
    css?: string;
    html?: string;
    url?: string;
    width?: number;
    height?: number;
  }
  export interface XROptions {
    rays?: boolean;
    cursors?: boolean;
    haptics?: boolean;
    poke?: boolean;
    pointers?: boolean;
    keyboard?: boolean | KeyboardOptions;
  }
}
