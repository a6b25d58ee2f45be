import { sameRect, type Rect } from '../../geometry/rects.js';
import type { Box } from '../../read/box.js';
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

/** The host page's policy forbids the images that rasters are made of. Boxes are then drawn as well as we can. */
export let isForbidden = false;
export const FORBIDDEN = 'To draw that, the Content Security Policy must allow img-src data:.';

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
      const done = import('./foreign-object.js')
        .then(({ rasterise }) => rasterise(box, rect, whole, this.pictures))
        .then(
          (picture) => {
            entry.shown = picture && { picture, rect };
            isForbidden ||= !picture;
            // Whether a box falls back is kept until it changes.
            if (!picture) entry.box.version++;
          },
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
}
