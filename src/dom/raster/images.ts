import { callOf, commaList, spaceList, unquote } from '../css/values.js';
import { uniqueKey } from './canvas.js';

/** A loaded image. Sizes are in CSS px. */
export interface Picture {
  key: string;
  source: (HTMLImageElement | HTMLCanvasElement) & Pick<HTMLImageElement, 'naturalWidth' | 'naturalHeight'>;
  width: number;
  height: number;
  /** False for an SVG that takes whatever size it is given. */
  hasSize: boolean;
  hasRatio: boolean;
  /** An SVG that keeps its `viewBox` in proportion within any box. */
  keepsRatio: boolean;
  motion?: Motion;
}

/** The file of an image that may be animated. Whoever plays it changes the `key` and the `source` of `picture`. */
export interface Motion {
  file: Blob;
  picture: Picture;
}

/** Whatever shows an image, and is told when it has come. */
interface ImageUser {
  readonly element: Element;
}

interface Entry<Box> {
  element: HTMLImageElement;
  picture: Picture | null;
  /** Why it cannot be drawn. */
  fault?: string;
  /** Those to tell when it has come, and when it turns out to be animated. */
  waiting: Set<Box> | null;
}

export interface ImageListener<Box> {
  /** Asks for a paint when `work` is done. */
  await(work: Promise<unknown>): void;
  imageArrived(box: Box): void;
  notDrawn(box: Box, reason: string): void;
}

const MAX_ENTRIES = 512;
export const CROSS_ORIGIN = 'A cross-origin image cannot be read. Serve it with CORS headers, or from the same origin.';

/** The URL and resolution of a CSS `url()` or `image-set()`. */
export function urlOf(image: string): [url: string, density: number] | null {
  const [name, inner] = callOf(image);
  if (name === 'url') return [unquote(inner), 1];
  if (!name.endsWith('image-set')) return null;
  const options = commaList(inner)
    .map(spaceList)
    .map(([source, density]) => ({ source, density: parseFloat(density) || 1 }));
  options.sort((a, b) => a.density - b.density);
  const best = options.find((option) => option.density >= devicePixelRatio) ?? options.at(-1)!;
  const found = urlOf(best.source);
  return found && [found[0], best.density];
}

/** What the start of an animated GIF, PNG or WebP file holds. Only the whole of a GIF tells for sure. */
const ANIMATED_BITMAP = /^GIF8|^.PNG[^]*acTL|^RIFF[^]*ANIM/;
const ANIMATED_SVG = /<(animate|set\b)|@keyframes/;

const fileAt = async (url: string): Promise<Blob> => (await fetch(url, { cache: 'force-cache' })).blob();

/** An image element reports 300x150 for an SVG without a size, and not whether it has a `viewBox`. */
async function describeSVG(file: Blob, picture: Picture): Promise<void> {
  const text = await file.text();
  const tag = /<svg\b[^>]*>/.exec(text)?.[0];
  if (ANIMATED_SVG.test(text)) picture.motion = { file, picture };
  if (!tag) return;
  const sizes = tag.match(/\s(width|height)\s*=\s*["'][\d.]+[a-z]*["']/g)?.length ?? 0;
  const hasViewBox = /\sviewBox\s*=/.test(tag);
  picture.keepsRatio = hasViewBox && !/preserveAspectRatio\s*=\s*["']none/.test(tag);
  picture.hasRatio = sizes === 2 || picture.keepsRatio;
  picture.hasSize = sizes === 2 || (sizes === 1 && hasViewBox);
}

/** The images that one view draws. */
export class Images<Box extends ImageUser> {
  private readonly entries = new Map<string, Entry<Box>>();

  constructor(private readonly listener: ImageListener<Box>) {}

  /** Null while it loads, and if it cannot be drawn. */
  ofCSS(image: string, box: Box): Picture | null {
    const [url, density] = urlOf(image) ?? [];
    const picture = url ? this.get(url, box) : null;
    return picture && density !== 1
      ? { ...picture, width: picture.width / density!, height: picture.height / density! }
      : picture;
  }

  ofElement(image: HTMLImageElement, box: Box): Picture | null {
    if (!image.complete && image.loading !== 'lazy' && image.currentSrc) this.listener.await(image.decode());
    const picture = image.naturalWidth ? this.get(image.currentSrc, box, image) : null;
    // With `srcset`, the natural size depends on the element.
    return picture?.hasSize ? { ...picture, width: image.naturalWidth, height: image.naturalHeight } : picture;
  }

  /** Drawing it has shown that it comes from another origin after all, by a redirect. */
  refuse({ key }: Picture): void {
    for (const entry of this.entries.values())
      if (entry.picture?.key === key) Object.assign(entry, { picture: null, fault: CROSS_ORIGIN });
  }

  private get(url: string, box: Box, loaded?: HTMLImageElement): Picture | null {
    let entry = this.entries.get(url);
    // An element that we borrowed may show another image by now.
    if (entry?.picture && entry.element.currentSrc !== url && entry.element.src !== url) entry = undefined;
    this.entries.delete(url);
    entry ??= this.load(url, box.element.ownerDocument, loaded);
    this.entries.set(url, entry);
    if (this.entries.size > MAX_ENTRIES) {
      const [[oldest, { waiting }]] = this.entries;
      if (!waiting) this.entries.delete(oldest);
    }
    entry.waiting?.add(box);
    if (entry.fault) this.listener.notDrawn(box, entry.fault);
    return entry.picture;
  }

  private load(url: string, owner: Document, loaded?: HTMLImageElement): Entry<Box> {
    const foreign = /^https?:/.test(url) && !url.startsWith(`${location.origin}/`);
    let source = loaded!;
    if (!loaded || (foreign && loaded.crossOrigin === null)) {
      source = owner.createElementNS('http://www.w3.org/1999/xhtml', 'img') as HTMLImageElement;
      if (foreign) source.crossOrigin = 'anonymous';
      source.src = url;
    }
    const describe = (): Picture => {
      const { naturalWidth: width, naturalHeight: height } = source;
      return { key: uniqueKey(), source, width, height, hasSize: true, hasRatio: true, keepsRatio: false };
    };
    const maybeSVG =
      /^data:image\/svg|^blob:/.test(url) ||
      (!url.startsWith('data:') && !/\.(png|jpe?g|gif|webp|avif|bmp|ico)\b/i.test(url));
    const entry: Entry<Box> = { element: source, picture: null, waiting: new Set() };
    const tell = (): void => entry.waiting!.forEach((box) => this.listener.imageArrived(box));
    let file: Blob | undefined;
    const arrive = async (): Promise<void> => {
      if (!source.complete)
        await new Promise((done) => ['load', 'error'].forEach((type) => source.addEventListener(type, done)));
      if (source.naturalWidth) {
        const picture = describe();
        if (maybeSVG) file = await fileAt(url).catch(() => undefined);
        if (file?.type.includes('svg')) await describeSVG(file, picture);
        entry.picture = picture;
      } else entry.fault = foreign ? CROSS_ORIGIN : `The image ${url.slice(0, 200)} did not load.`;
      tell();
    };
    let arrival: Promise<void> | undefined;
    if (source.complete && source.naturalWidth && !maybeSVG) entry.picture = describe();
    else this.listener.await((arrival = arrive()));
    // The first picture does not wait for this.
    const findMotion = async (): Promise<void> => {
      await arrival;
      const { picture } = entry;
      if (!picture || /^data:image\/jp|\.(jpe?g|avif|bmp|ico)\b/i.test(url.slice(0, 500))) return;
      file ??= await fileAt(url);
      if (!ANIMATED_BITMAP.test(await file.slice(0, 8192).text())) return;
      picture.motion = { file, picture };
      tell();
    };
    void findMotion()
      .catch(() => {})
      .then(() => (entry.waiting = null));
    return entry;
  }
}
