import { fade, type Color } from '../css/color.js';
import { edges, intersect, isEmpty, rounded, roundOut, type Rect, type RoundedRect } from '../geometry/rects.js';
import type { Frame } from './frame.js';
import type { Clip, Surface } from './surface.js';

/** From the CSS px of one transform to device px. */
export interface Space {
  readonly scaleX: number;
  readonly scaleY: number;
  readonly x: number;
  readonly y: number;
  /** A transform scales it, so the browser's pixels no longer fall on the device's. */
  readonly scaled?: boolean;
}

/** Cuts a stretch into the pixels that it covers in part and those that it covers whole. */
function coverage(from: number, to: number): [from: number, to: number, share: number][] {
  const cuts = [...new Set([Math.floor(from), Math.ceil(from), Math.floor(to), Math.ceil(to)])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, i) => [cuts[i], end, (Math.min(end, to) - Math.max(cuts[i], from)) / (end - cuts[i])]);
}

/** An origin and a clip to paint with. It takes CSS px from that origin, and gives device px. */
export class Pen {
  constructor(
    readonly frame: Frame,
    readonly space: Space,
    readonly x: number,
    readonly y: number,
    readonly clip: Clip,
  ) {}

  get surface(): Surface {
    return this.frame.surface;
  }

  /** For lengths that have no direction, such as a blur. */
  get scale(): number {
    return Math.sqrt(this.space.scaleX * this.space.scaleY);
  }

  moved(x: number, y: number): Pen {
    return x || y ? new Pen(this.frame, this.space, this.x + x, this.y + y, this.clip) : this;
  }

  inSpace(space: Space, x: number, y: number): Pen {
    return new Pen(this.frame, space, x, y, this.clip);
  }

  withClip(clip: Clip): Pen {
    return new Pen(this.frame, this.space, this.x, this.y, clip);
  }

  /** Clips to a shape in device px. */
  clipped({ rect, radii }: RoundedRect): Pen {
    const { clip } = this;
    return this.withClip({
      rect: intersect(clip.rect, rect),
      round: radii ? [...(clip.round ?? []), { rect, radii }] : clip.round,
    });
  }

  clippedTo(rect: Rect): Pen {
    return this.clipped({ rect: this.snap(rect), radii: null });
  }

  deviceX(x: number): number {
    return (this.x + x) * this.space.scaleX + this.space.x;
  }

  deviceY(y: number): number {
    return (this.y + y) * this.space.scaleY + this.space.y;
  }

  exact(rect: Rect): Rect {
    return edges(this.deviceX(rect.left), this.deviceY(rect.top), this.deviceX(rect.right), this.deviceY(rect.bottom));
  }

  /** Rounds a position in the space to the browser's own pixels, as it does before any transform. */
  toPixel(position: number): number {
    return Math.round(position * this.frame.pixelRatio) / this.frame.pixelRatio;
  }

  snapX(x: number): number {
    return Math.round(this.toPixel(this.x + x) * this.space.scaleX + this.space.x);
  }

  snapY(y: number): number {
    return Math.round(this.toPixel(this.y + y) * this.space.scaleY + this.space.y);
  }

  /** The device row of a baseline that lies `below` the top of its line. */
  baseline(lineTop: number, below: number): number {
    return Math.round((this.toPixel(this.y + lineTop) + below) * this.space.scaleY + this.space.y);
  }

  snap(rect: Rect): Rect {
    const [left, top] = [this.snapX(rect.left), this.snapY(rect.top)];
    // A hairline never rounds away.
    const thinnest = (size: number): number => +(size > 0.0625);
    return edges(
      left,
      top,
      Math.max(this.snapX(rect.right), left + thinnest(rect.right - rect.left)),
      Math.max(this.snapY(rect.bottom), top + thinnest(rect.bottom - rect.top)),
    );
  }

  snapRounded({ rect, radii }: RoundedRect): RoundedRect {
    const { scaleX, scaleY } = this.space;
    return rounded(this.snap(rect), radii && radii.map((radius, i) => radius * (i % 2 ? scaleY : scaleX)));
  }

  /** The whole device px that `rect` may touch and the clip lets through. */
  visible(rect: Rect): Rect {
    const { left, top, right, bottom } = roundOut(this.exact(rect));
    return intersect(this.clip.rect, edges(left, top, right, bottom));
  }

  /** Whether anything within `reach` of `rect` can show. */
  sees(rect: Rect, reach = 0): boolean {
    const clip = this.clip.rect;
    return (
      this.deviceY(rect.top - reach) < clip.bottom &&
      this.deviceY(rect.bottom + reach) > clip.top &&
      this.deviceX(rect.left - reach) < clip.right &&
      this.deviceX(rect.right + reach) > clip.left &&
      (reach > 0 || !isEmpty(rect)) &&
      !isEmpty(clip)
    );
  }

  /** Fills a rectangle in device px. */
  fill(rect: Rect, color: Color): void {
    this.surface.fill(rect, color, this.clip);
  }

  /** Fills a rectangle in CSS px with anti-aliased edges, as the browser does under a scale. */
  fillSmooth(rect: Rect, color: Color): void {
    const { scaleX, scaleY, x, y } = this.space;
    const [left, right] = [rect.left, rect.right].map((edge) => this.toPixel(this.x + edge) * scaleX + x);
    const [top, bottom] = [rect.top, rect.bottom].map((edge) => this.toPixel(this.y + edge) * scaleY + y);
    for (const row of coverage(top, bottom))
      for (const column of coverage(left, right))
        this.fill(edges(column[0], row[0], column[1], row[1]), fade(color, row[2] * column[2]));
  }
}
