import { BitmapFormat, type DrawSink } from '../../stream/types.js';
import { liveTextureOf } from '../../backend/live-images.js';
import type { Box } from '../read/box.js';
import { unobservableCanvases } from '../watch/hidden-changes.js';

export interface MediaTexture {
  textureId: number;
  width: number;
  height: number;
}

interface Entry extends MediaTexture {
  box: Box;
  /** The box's version when it was last copied. */
  version: number;
  /** The time of a video's frame, or a live texture's version, when last drawn. */
  moment: number;
}

type Media = HTMLCanvasElement & HTMLVideoElement & HTMLImageElement;

/** The clock of each video when it was last asked for its frame, and the time of that frame. */
const videoTimes = new WeakMap<HTMLVideoElement, { clock: number; frame: number }>();

/** A video's clock runs on between its frames. `requestVideoFrameCallback` would tell, but it stops with the window's frames. */
function frameTimeOf(video: HTMLVideoElement): number {
  const clock = video.currentTime;
  if (videoTimes.get(video)?.clock !== clock) {
    let time = clock;
    try {
      const frame = new VideoFrame(video);
      time = frame.timestamp;
      frame.close();
    } catch {
      // The browser is too old for that, or the video has no frame that we may read.
    }
    videoTimes.set(video, { clock, frame: time });
  }
  return videoTimes.get(video)!.frame;
}

/** What moves on by itself. NaN, which never equals itself, for a canvas whose drawing we cannot see. */
function momentOf({ element }: Box): number {
  const media = element as Media;
  if (element.localName === 'video') return frameTimeOf(media);
  if (element.localName === 'img') return liveTextureOf(media.src)?.version ?? -1;
  return unobservableCanvases.has(media) || !(element instanceof element.ownerDocument.defaultView!.Element) ? NaN : 0;
}

/** The canvases, videos and live textures that a view shows, each in a texture of its own. */
export class MediaTextures {
  private entries: Entry[] = [];

  constructor(private readonly sink: DrawSink) {}

  /** Whether any has a new frame. With `changed`, it is told each. */
  check(changed?: (box: Box) => void): boolean {
    let any = false;
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i];
      const moment = entry.box.removed ? entry.moment : momentOf(entry.box);
      if (moment === entry.moment) continue;
      if (!changed) return true;
      any = true;
      entry.moment = moment;
      changed(entry.box);
    }
    return any;
  }

  live(box: Box): MediaTexture | undefined {
    const texture = liveTextureOf((box.element as Media).src);
    if (texture) this.entryOf(box);
    return texture;
  }

  /** The current frame. Throws a `SecurityError` for one that no script may read. */
  copy(box: Box, width: number, height: number): MediaTexture {
    const { sink } = this;
    const entry = this.entryOf(box);
    const data = { width, height, format: BitmapFormat.RGBA8, source: box.element as Media };
    if (entry.width !== width || entry.height !== height) {
      if (entry.textureId) sink.destroyTexture(entry.textureId);
      Object.assign(entry, { textureId: sink.nextTextureId(), width, height, version: -1 });
      sink.createTexture(entry.textureId, data);
    } else if (entry.version !== box.version) sink.updateTexture(entry.textureId, data);
    entry.version = box.version;
    return entry;
  }

  /** Frees the textures of removed boxes, or of `all`. */
  sweep(all = false): void {
    if (!all && !this.entries.some((entry) => entry.box.removed)) return;
    for (const { box, textureId } of this.entries)
      if (textureId && (all || box.removed)) this.sink.destroyTexture(textureId);
    this.entries = all ? [] : this.entries.filter((entry) => !entry.box.removed);
  }

  /** The textures are gone with the context. */
  forget(): void {
    this.entries = [];
  }

  private entryOf(box: Box): Entry {
    let entry = this.entries.find((each) => each.box === box);
    if (!entry)
      this.entries.push((entry = { box, textureId: 0, width: 0, height: 0, version: -1, moment: momentOf(box) }));
    return entry;
  }
}
