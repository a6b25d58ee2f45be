/** One sink's connection to an Ultralight engine, in this process or behind the view server. */
import { stockProgram, stockProgram1 } from '../gpu/shaders/stock/programs.js';
import { StreamDecoder } from '../stream/decoder.js';
import type { DrawSink } from '../stream/types.js';
import type { BackendConnection, Page, PageClient, PageSettings } from '../backend/contract.js';
import type { LiveImage } from '../backend/live-images.js';
import type { VirtualFiles } from '../files/virtual-files.js';
import type { GamepadState } from './gamepads.js';
import { LiveImages } from './live-images.js';
import { RemotePage, type PageOwner } from './page.js';
import {
  type Abilities,
  type Fault,
  type Frame,
  type Link,
  type Notice,
  type OpenLink,
  type Request,
  toFault,
} from './protocol.js';

export class RemoteConnection implements BackendConnection, PageOwner {
  /** Grows with each batch of frames that reaches the sink. */
  drawCount = 0;
  /** Why the engine is gone for good, if it is. */
  ended: Fault | undefined;
  private readonly decoder: StreamDecoder;
  private readonly link: Link;
  private readonly pages = new Map<number, RemotePage>();
  /** Frames wait here, since the sink may only be called when the core asks. */
  private frames: Frame[] = [];
  private awaitsReset = true;
  private lastPage = 0;
  private readonly images: LiveImages;
  /** As last sent, in JSON. */
  private gamepads = '[]';
  /** The pages' virtual files, with the version that the engine knows. */
  private files: { set: VirtualFiles; version: number }[] = [];

  constructor(
    sink: DrawSink,
    open: OpenLink,
    private readonly abilities: Abilities,
    private readonly onDispose?: () => void,
  ) {
    sink.usePrograms?.(abilities.major >= 2 ? stockProgram : stockProgram1);
    this.decoder = new StreamDecoder(sink);
    this.images = new LiveImages((request) => this.send(request), this.decoder.substitutes);
    this.link = open((notice) => this.receive(notice));
  }

  get hasFrames(): boolean {
    return this.frames.length > 0;
  }

  get isLocal(): boolean {
    return !!this.link.isLocal;
  }

  createPage(settings: PageSettings, client: PageClient): Page {
    const page = new RemotePage(this, ++this.lastPage, settings, client);
    this.pages.set(this.lastPage, page);
    const { files } = settings;
    if (files && !this.files.some(({ set }) => set === files)) this.files.push({ set: files, version: -1 });
    return page;
  }

  showLive(image: LiveImage, width: number, height: number, read: () => Uint8Array): { src: string; dispose(): void } {
    return this.images.add(image, width, height, read);
  }

  setGamepads(gamepads: GamepadState[]): void {
    if (this.gamepads !== (this.gamepads = JSON.stringify(gamepads))) this.send({ type: 'gamepads', gamepads });
  }

  /** Live textures that no view in sight could show cost nothing. */
  announceImages(besides?: RemotePage): void {
    if (this.images.isEmpty) return;
    const shown = [...this.pages.values()].filter((page) => page.isVisible || page === besides);
    if (shown.length)
      this.images.announce(!this.abilities.accelerated || shown.some((page) => !page.settings.accelerated));
  }

  tick(): void {
    this.announceFiles();
    this.announceImages();
    // Drawing first frees the engine to render this frame, and drawing after shows that render at once.
    this.draw();
    if (!this.ended) this.link.tick();
    this.draw();
  }

  restore(): void {
    this.decoder.reset();
    this.images.forgetTextures();
    this.startAfresh();
  }

  dispose(): void {
    for (const page of this.pages.values()) page.dispose();
    this.end({ code: 'disposed', message: 'The backend connection was disposed.' });
    this.frames = [];
    this.decoder.dispose();
    this.onDispose?.();
  }

  /** The engine is gone for good. Views keep their last picture. */
  end(fault: Fault): void {
    if (this.ended) return;
    this.ended = fault;
    this.link.close();
    for (const page of this.pages.values()) page.lose(fault);
  }

  send(request: Request): void {
    if (request.type !== 'files') this.announceFiles();
    if (request.type === 'dispose') this.forgetPage(request.page);
    if (!this.ended) this.link.send(request);
  }

  /** Replays the frames that have arrived. */
  draw(): void {
    const { frames } = this;
    if (!frames.length) return;
    this.frames = [];
    if (!this.images.isEmpty) this.images.bind();
    try {
      for (let i = 0; i < frames.length; i++) this.replay(frames[i]);
    } catch (error) {
      // Later frames build on this one, so none of them can be drawn.
      return this.end(toFault(error));
    }
    this.drawCount++;
    if (!this.ended) this.link.send({ type: 'drawn', frames: frames.length });
  }

  private replay({ bytes, targets, reset }: Frame): void {
    const { decoder } = this;
    if (reset) {
      decoder.dispose();
      for (const page of this.pages.values()) page.picture = null;
    }
    decoder.decode(bytes);
    for (let i = 0; i < targets.length; i++) {
      const { page: number, textureId: remoteId, width, height } = targets[i];
      const page = this.pages.get(number);
      const textureId = decoder.textureId(remoteId);
      if (page) page.picture = textureId ? { textureId, width, height } : null;
    }
  }

  private startAfresh(): void {
    for (const page of this.pages.values()) page.picture = null;
    this.awaitsReset = true;
    this.send({ type: 'drawn', frames: this.frames.splice(0).length });
    this.send({ type: 'restore' });
  }

  private forgetPage(number: number): void {
    const files = this.pages.get(number)?.settings.files;
    this.pages.delete(number);
    if (!files || [...this.pages.values()].some(({ settings }) => settings.files === files)) return;
    this.files = this.files.filter(({ set }) => set !== files);
    this.sendFiles();
  }

  private announceFiles(): void {
    const { files } = this;
    for (let i = 0; i < files.length; i++) if (files[i].set.version !== files[i].version) return this.sendFiles();
  }

  private sendFiles(): void {
    for (const known of this.files) known.version = known.set.version;
    this.send({ type: 'files', paths: this.files.flatMap(({ set }) => set.list()) });
  }

  private receive(notice: Notice): void {
    if (this.ended) return;
    if (notice.type === 'frame') {
      this.awaitsReset &&= !notice.reset;
      if (this.awaitsReset) this.send({ type: 'drawn', frames: 1 });
      else this.frames.push(notice);
    } else if (notice.type === 'read') {
      void this.readFile(notice.id, notice.path);
    } else if (notice.type === 'image') {
      this.images.takeStandIn(notice.name, notice.textureId);
    } else if (notice.type !== 'lost') {
      this.pages.get(notice.page)?.receive(notice);
    } else if (notice.restarted) {
      this.restart(notice.fault);
    } else {
      this.end(notice.fault);
    }
  }

  private async readFile(id: number, path: string): Promise<void> {
    try {
      const files = this.files.findLast(({ set }) => set.has(path))?.set;
      this.send({ type: 'file', id, bytes: await files?.read(path) });
    } catch (error) {
      this.send({ type: 'file', id, fault: toFault(error) });
    }
  }

  /** A new engine knows nothing. The old pictures stay until its first frame. */
  private restart(fault: Fault): void {
    const pages = [...this.pages.values()];
    this.frames = [];
    this.awaitsReset = true;
    this.gamepads = '[]';
    this.sendFiles();
    this.images.restart();
    for (const page of pages) page.recreate();
    for (const page of pages) page.recover(fault);
  }
}
