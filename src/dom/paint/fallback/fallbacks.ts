import { sameRect, type Rect } from '../../geometry/rects.js';
import type { Box } from '../../read/box.js';
import { uniqueKey } from '../../raster/canvas.js';
import type { ImageListener, Picture } from '../../raster/images.js';

/** An element as the browser has rasterised it. */
export interface Fallback {
  picture: Picture;
  /** What the picture covers, from the box's origin. */
  rect: Rect;
}

interface Entry {
  shown: Fallback | null;
  /** The box's version and the rectangle that were last asked for. */
  version: number;
  rect: Rect;
  busy: boolean;
}

/** Pictures that are kept by their markup, so that a state seen before needs no decoding. */
const MAX_PICTURES = 64;

/**
 * What the painter cannot draw is rasterised by the browser, from a copy of that element in an SVG `foreignObject`.
 * That takes a moment, during which the element's last picture stays.
 */
export class Fallbacks {
  private readonly entries = new WeakMap<Element, Entry & { box: Box }>();
  private readonly pictures = new Map<string, Picture>();

  constructor(private readonly listener: ImageListener<Box>) {}

  /** With `whole`, the picture has the box's own background, border and filter too. */
  get(box: Box, rect: Rect, whole: boolean): Fallback | null {
    let entry = this.entries.get(box.element);
    if (!entry) this.entries.set(box.element, (entry = { box, shown: null, version: -1, rect, busy: false }));
    if (entry.box !== box) Object.assign(entry, { box, version: -1 });
    if ((entry.version !== box.version || !sameRect(entry.rect, rect)) && !entry.busy) {
      Object.assign(entry, { version: box.version, rect, busy: true });
      const done = this.rasterise(box, rect, whole).then(
        (picture) => void (entry.shown = { picture, rect }),
        (error: Error) => this.listener.notDrawn(box, `The browser could not rasterise it: ${error.message}`),
      );
      this.listener.await(
        done.then(() => {
          entry.busy = false;
          this.listener.imageArrived(entry.box);
        }),
      );
    }
    return entry.shown;
  }

  private async rasterise(box: Box, rect: Rect, whole: boolean): Promise<Picture> {
    const { toSVG } = await import('./foreign-object.js');
    const markup = await toSVG(box, rect, whole);
    let picture = this.pictures.get(markup);
    if (!picture) {
      const source = new Image();
      await new Promise((loaded, failed) => {
        source.onload = loaded;
        source.onerror = () => failed(new Error('its copy is not valid SVG.'));
        // Unlike a blob, a data URL leaves a canvas readable in every browser.
        source.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(markup)}`;
      });
      picture = {
        key: uniqueKey(),
        source,
        width: source.width,
        height: source.height,
        hasSize: true,
        hasRatio: true,
        keepsRatio: false,
      };
    }
    this.pictures.delete(markup);
    this.pictures.set(markup, picture);
    if (this.pictures.size > MAX_PICTURES) this.pictures.delete(this.pictures.keys().next().value!);
    return picture;
  }
}
