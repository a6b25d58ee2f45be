/**
 * Finds which pixels of a repainted region can differ, by comparing its quads with those that were there before. A card
 * that moves or a list that scrolls leaves most of its plain background as it was, and that need not be presented again.
 */
import { DomFill } from '../../stream/dom-fills.js';
import { heightOf, intersect, isEmpty, overlaps, sameRect, subtract, widthOf } from '../geometry/rects.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import type { Atlas } from '../raster/atlas.js';
import type { Quad } from './commands.js';

interface Region {
  bounds: Rect;
  quads: readonly Quad[];
}

const MAX_REGIONS = 8;
/** Each new quad may be compared with each old one. A region with more than these has little plain ground anyway. */
const MAX_QUADS = 400;

/** A quad that has no match is compared with all, so after this many the whole region counts as changed. */
const MAX_MISSES = 48;

function sameNumbers(a: readonly number[] | null = null, b: readonly number[] | null = null): boolean {
  if (!a || !b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

const sameCorners = (a: readonly RoundedRect[] | null, b: readonly RoundedRect[] | null): boolean =>
  a === b ||
  (!!a &&
    a.length === b?.length &&
    a.every(({ rect, radii }, i) => sameRect(rect, b[i].rect) && sameNumbers(radii, b[i].radii)));

/** Whether two quads put the same texel on each pixel that they share. */
function sameTexels({ rect: a, texels: from }: Quad, { rect: b, texels: to }: Quad): boolean {
  const stepX = widthOf(from) / widthOf(a);
  const stepY = heightOf(from) / heightOf(a);
  return (
    stepX === widthOf(to) / widthOf(b) &&
    stepY === heightOf(to) / heightOf(b) &&
    from.left + (b.left - a.left) * stepX === to.left &&
    from.top + (b.top - a.top) * stepY === to.top
  );
}

const looksAlike = (a: Quad, b: Quad): boolean =>
  a.fill === b.fill &&
  a.textureId === b.textureId &&
  a.composite === b.composite &&
  overlaps(a.rect, b.rect) &&
  sameTexels(a, b) &&
  sameNumbers(a.color, b.color) &&
  sameNumbers(a.data, b.data) &&
  sameCorners(a.round, b.round);

/** The quads that one layer shows, for the regions that were painted last. */
export class PaintHistory {
  private regions: Region[] = [];
  private evictions = 0;

  constructor(private readonly atlas: Atlas) {}

  clear(): void {
    this.regions = [];
  }

  /** Notes that `bounds` shows `quads` now, and adds to `changed` where that may differ. Null stands for unknown quads. */
  record(bounds: Rect, quads: readonly Quad[] | null, changed: Rect[]): void {
    // A place in the atlas may hold another picture by now.
    if (this.evictions !== this.atlas.evictions) this.clear();
    this.evictions = this.atlas.evictions;
    const before = this.regions.findLast((region) => overlaps(region.bounds, bounds));
    this.regions = this.regions.filter((region) => !overlaps(region.bounds, bounds)).slice(1 - MAX_REGIONS);
    if (!quads || quads.length > MAX_QUADS) return void changed.push(bounds);
    this.regions.push({ bounds, quads });
    if (!before) return void changed.push(bounds);
    changed.push(...subtract(bounds, before.bounds));
    this.compare(before.quads, quads, intersect(bounds, before.bounds), changed);
  }

  /** Pairs quads off in paint order. A pixel that lies in both quads of a pair or in none keeps its colour. */
  private compare(before: readonly Quad[], after: readonly Quad[], within: Rect, changed: Rect[]): void {
    const add = (rect: Rect): void => {
      const part = intersect(rect, within);
      if (!isEmpty(part)) changed.push(part);
    };
    const known = changed.length;
    let [next, misses] = [0, 0];
    for (const quad of after) {
      // Any other texture is drawn into again and again.
      const isSteady = quad.fill === DomFill.Solid || (!quad.alone && this.atlas.holds(quad.textureId));
      let at = isSteady ? next : before.length;
      while (at < before.length && !looksAlike(before[at], quad)) at++;
      if (at === before.length) {
        if (++misses > MAX_MISSES) return void changed.splice(known, Infinity, within);
        add(quad.rect);
        continue;
      }
      while (next < at) add(before[next++].rect);
      const { rect } = before[next++];
      if (sameRect(rect, quad.rect)) continue;
      subtract(rect, quad.rect).forEach(add);
      subtract(quad.rect, rect).forEach(add);
    }
    while (next < before.length) add(before[next++].rect);
  }
}
