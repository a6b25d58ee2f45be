/** A canvas only ever draws the first frame of an image, and Safari has no `ImageDecoder`. So frames are put together here. */
import { heightOf, widthOf, type Rect } from '../../geometry/rects.js';
import { createContext, type Context2D } from '../canvas.js';
import type { Picture } from '../images.js';
import { splitAPNG } from './apng.js';
import { textAt, type Clip } from './clip.js';
import { splitGIF } from './gif.js';
import { splitWebP } from './webp.js';

export interface Player {
  /** Whether `advance` would show another frame. */
  isDue(now: number): boolean;
  /** Gives the picture its next frame. */
  advance(now: number): void;
}

/** Browsers show a frame of no more than 10 ms for 100. */
const durationOf = (milliseconds: number): number => (milliseconds > 10 ? milliseconds : 100);
/** An SVG has no frames, and each look at it is a new raster. */
const SVG_INTERVAL = 30;

const spread = (rect: Rect): [number, number, number, number] => [rect.left, rect.top, widthOf(rect), heightOf(rect)];

class ClipPlayer implements Player {
  private readonly key: string;
  private readonly context: Context2D;
  private clip?: Clip;
  /** How many frames have been shown. */
  private shown = 0;
  private next: ImageBitmap | null = null;
  private dueAt = 0;
  /** What was there before a frame that is taken back. */
  private covered?: Context2D;

  constructor(
    private readonly picture: Picture,
    file: Blob,
  ) {
    this.key = picture.key;
    this.context = this.createCanvas();
    // A file that cannot be taken apart keeps the still that the browser gave.
    this.open(file).catch(() => {});
  }

  isDue(now: number): boolean {
    return !!this.next && now >= this.dueAt;
  }

  advance(now: number): void {
    const { context, next } = this;
    const { frames, plays } = this.clip!;
    const index = this.shown++ % frames.length;
    const [before, frame] = [frames[index - 1], frames[index]];
    if (!before) context.reset();
    else if (before.disposal !== 'keep') context.clearRect(...spread(before.rect));
    if (before?.disposal === 'restore')
      context.drawImage(this.covered!.canvas, ...spread(before.rect), ...spread(before.rect));
    if (frame.disposal === 'restore') {
      this.covered ??= this.createCanvas();
      this.covered.reset();
      this.covered.drawImage(context.canvas, 0, 0);
    }
    if (!frame.blends) context.clearRect(...spread(frame.rect));
    context.drawImage(next!, frame.x, frame.y);
    next!.close();
    this.next = null;
    // A frame keeps its key, so that the next time round it is in the atlas.
    Object.assign(this.picture, { source: context.canvas, key: `${this.key}:${index}` });
    const duration = durationOf(frame.milliseconds);
    this.dueAt = (now - this.dueAt < duration ? this.dueAt : now) + duration;
    if (this.shown !== plays * frames.length) this.decode().catch(() => {});
  }

  /** It stands in for the image, size and all. */
  private createCanvas(): Context2D {
    const { naturalWidth, naturalHeight } = this.picture.source;
    const context = createContext(document);
    Object.assign(context.canvas, { width: naturalWidth, height: naturalHeight, naturalWidth, naturalHeight });
    return context;
  }

  private async open(file: Blob): Promise<void> {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const kind = textAt(bytes, 1, 3);
    this.clip = (kind === 'PNG' ? splitAPNG : kind === 'IFF' ? splitWebP : splitGIF)(bytes);
    if (this.clip.frames.length > 1) await this.decode();
  }

  private async decode(): Promise<void> {
    const { frames } = this.clip!;
    this.next = await createImageBitmap(new Blob(frames[this.shown % frames.length].parts));
  }
}

/** In ms, and never too short: as if all its times followed each other, as often as any is repeated. */
function longestRunOf(svg: string): number {
  if (/indefinite|infinite|\.(end|begin|repeat)/.test(svg)) return Infinity;
  const times = [...svg.matchAll(/(?:dur|begin)=["']([\d.]+)["']|[\s:"',;]([\d.]+)(m?s|min)(?=[\s;,"'}])/g)];
  const total = times.reduce(
    (sum, [, bare, value, unit]) => sum + +(bare ?? value) * ({ ms: 1, min: 60_000 }[unit] ?? 1000),
    0,
  );
  const counts = [...svg.matchAll(/(?:repeatCount=["']|animation[\w-]*:(?:[^;}"]*\s)?)(\d+)(?=[\s;"'}])/g)];
  return total * Math.max(1, ...counts.map(([, count]) => +count));
}

/** The browser runs an SVG's animation itself, and a canvas draws it as it stands. */
class SVGPlayer implements Player {
  private readonly key: string;
  private dueAt = 0;
  private endsAt = Infinity;

  constructor(
    private readonly picture: Picture,
    file: Blob,
  ) {
    this.key = picture.key;
    void file.text().then((text) => (this.endsAt = performance.now() + longestRunOf(text)));
  }

  isDue(now: number): boolean {
    return now >= this.dueAt;
  }

  advance(now: number): void {
    this.picture.key = `${this.key}:${now}`;
    this.dueAt = now > this.endsAt ? Infinity : now + SVG_INTERVAL;
  }
}

export const createPlayer = (picture: Picture, file: Blob): Player =>
  file.type.includes('svg') ? new SVGPlayer(picture, file) : new ClipPlayer(picture, file);
