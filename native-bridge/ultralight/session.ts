/** The engine's side of one link: the views of one sink, and the frames on their way to it. */
import type { GamepadState } from '../../src/remote/gamepads.js';
import { type Fault, type Frame, type Link, type Notice, type Request, toError } from '../../src/remote/protocol.js';
import { nextId } from './ids.js';
import { Op } from './records.js';
import { UltralightView, type ViewRuntime } from './view.js';

/** The engine renders for a sink only while fewer frames than this wait there, so a slow sink gets fewer frames. */
const FRAMES_IN_FLIGHT = 2;
/** Every sink gets every frame, since views share textures. One that lags this far is dropped, and starts afresh. */
const BACKLOG_BYTES = 128 * 2 ** 20;
const NO_BYTES = new Uint8Array(0);

const SPARE_BYTES = 2 ** 16;

interface SessionRuntime extends ViewRuntime {
  sessions: readonly Session[];
  setGamepads(gamepads: GamepadState[]): void;
}

export class Session implements Link {
  readonly isLocal = true;
  /** A view is gone, and the next frame frees its textures. */
  isOwedFrame = false;
  /** The changes of target that go with the next frame. */
  targets: Frame['targets'] = [];
  private readonly views = new Map<number, UltralightView>();
  /** The sizes of the frames that the sink has yet to draw. */
  private undrawn: number[] = [];
  /** Holds one frame, and is free again once the sink has drawn all. */
  private readonly spare = new ArrayBuffer(SPARE_BYTES);
  /** The replay that the sink waits for: 0 for none, and -1 if it needs one that has not been asked for. */
  private replay = -1;
  /** The live textures, by name. */
  private readonly images = new Map<string, { id: number; width: number; height: number }>();
  private files = new Set<string>();
  private readonly reads = new Map<number, (answer: { bytes?: Uint8Array; fault?: Fault }) => void>();

  constructor(
    private readonly runtime: SessionRuntime,
    readonly notify: (notice: Notice) => void,
  ) {
    runtime.sessions = [...runtime.sessions, this];
  }

  get wantsFrame(): boolean {
    return this.isOwedFrame || (this.views.size > 0 && this.undrawn.length < FRAMES_IN_FLIGHT);
  }

  send(request: Request): void {
    if (request.type === 'drawn') {
      if (request.frames >= this.undrawn.length) this.undrawn = [];
      else this.undrawn.splice(0, request.frames);
      if (this.replay >= 0) return;
    }
    switch (request.type) {
      case 'create':
        this.views.get(request.page)?.dispose();
        this.views.set(request.page, new UltralightView(this.runtime, this, request.page, request.settings));
        break;
      case 'dispose':
        this.views.get(request.page)?.dispose();
        this.isOwedFrame = this.views.delete(request.page);
        break;
      case 'drawn':
        break;
      case 'restore':
        this.replay = -1;
        break;
      case 'files':
        this.files = new Set(request.paths);
        this.runtime.files.hasNewFiles = true;
        break;
      case 'image': {
        // It keeps the size that it came with, which is that of its bitmap.
        const image = this.images.get(request.name) ?? { id: nextId(), width: request.width, height: request.height };
        this.images.set(request.name, image);
        this.runtime.shim.post(Op.SetImage, 0, [image.id, image.width, image.height], request.name, request.bytes);
        break;
      }
      case 'remove-image':
        this.removeImage(request.name);
        break;
      case 'gamepads':
        this.runtime.setGamepads(request.gamepads);
        break;
      case 'file':
        this.reads.get(request.id)?.(request);
        this.reads.delete(request.id);
        break;
      default:
        this.views.get(request.page)?.run(request);
    }
    if (this.replay < 0 && this.views.size && this.undrawn.length < FRAMES_IN_FLIGHT) this.startAfresh();
    this.runtime.pump.wake();
  }

  tick(): void {
    this.runtime.pump.frame();
  }

  close(): void {
    if (!this.runtime.sessions.includes(this)) return;
    this.runtime.sessions = this.runtime.sessions.filter((session) => session !== this);
    for (const view of this.views.values()) view.dispose();
    for (const name of this.images.keys()) this.removeImage(name);
    for (const answer of this.reads.values()) answer({});
    this.views.clear();
    this.reads.clear();
    // The engine frees a destroyed view's memory in its next update.
    this.runtime.pump.renderNow(() => {});
  }

  /** `reader` names the replay that these bytes are, or is 0 for the live stream. They are valid only in this call. */
  takeStream(bytes: Uint8Array, reader: number): void {
    if (reader !== this.replay) return;
    this.replay = 0;
    this.sendFrame(this.keep(bytes), reader > 0);
  }

  endTick(): void {
    this.isOwedFrame = false;
    if (this.targets.length && !this.replay) this.sendFrame(NO_BYTES, false);
  }

  takeStandIn(image: number, textureId: number): void {
    for (const [name, { id }] of this.images) if (id === image) this.notify({ type: 'image', name, textureId });
  }

  viewOf(page: number): UltralightView | undefined {
    return this.views.get(page);
  }

  hasFile(path: string): boolean {
    return this.files.has(path);
  }

  readFile(path: string): Promise<Uint8Array | undefined> {
    return new Promise((resolve, reject) => {
      const id = nextId();
      this.reads.set(id, ({ bytes, fault }) => (fault ? reject(toError(fault)) : resolve(bytes)));
      this.notify({ type: 'read', id, path });
    });
  }

  private removeImage(name: string): void {
    this.runtime.shim.post(Op.RemoveImage, 0, [this.images.get(name)?.id ?? 0], name);
    this.images.delete(name);
  }

  /** Copies a frame. New memory would cost a small one more than the rest of its trip. */
  private keep(bytes: Uint8Array): Uint8Array {
    if (this.undrawn.length || bytes.length > SPARE_BYTES) return bytes.slice();
    const copy = new Uint8Array(this.spare, 0, bytes.length);
    copy.set(bytes);
    return copy;
  }

  private sendFrame(bytes: Uint8Array, reset: boolean): void {
    const targets = reset ? [] : this.targets;
    this.targets = [];
    this.undrawn.push(bytes.length);
    this.notify({ type: 'frame', bytes, targets, reset });
    const isLagging = this.undrawn.length > 8 * FRAMES_IN_FLIGHT;
    if (isLagging && this.undrawn.reduce((sum, size) => sum + size) > BACKLOG_BYTES) this.replay = -1;
  }

  /** What was drawn into the engine's render targets is in no replay, so the engine must forget that it drew it. */
  private startAfresh(): void {
    const { shim } = this.runtime;
    this.replay = nextId();
    shim.post(Op.Replay, 0, [this.replay]);
    for (const view of this.views.values()) view.invalidate();
  }
}
