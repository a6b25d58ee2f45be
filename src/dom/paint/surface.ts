import { DomFill } from '../../stream/dom-fills.js';
import { fade, WHITE, type Color } from '../css/color.js';
import {
  areaOf,
  contains,
  cornerReach,
  edges,
  heightOf,
  inset,
  intersect,
  isEmpty,
  NOTHING,
  offset,
  overlaps,
  subtract,
  widthOf,
} from '../geometry/rects.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import { type Composite, type Quad } from './commands.js';
import type { Layer } from './layers.js';
import type { PaintResources } from './resources.js';

/** In device px. Rectangles are cut on the CPU, and only quads that touch a round corner pay for it in the shader. */
export interface Clip {
  readonly rect: Rect;
  readonly round: readonly RoundedRect[] | null;
}

export const clipTo = (rect: Rect): Clip => ({ rect, round: null });

/** A quad of more pixels than this is worth cutting, so that most of it gets a simpler shader. */
const LARGE = 4096;
/** A fill of more than this is worth a draw without a texture, which parts the quads before it from those after. */
const LARGE_FILL = 4 * LARGE;

function touchesCorner({ rect, radii }: RoundedRect, quad: Rect): boolean {
  const r = radii!;
  const [left, top, right, bottom] = [
    quad.left - rect.left,
    quad.top - rect.top,
    rect.right - quad.right,
    rect.bottom - quad.bottom,
  ];
  return (
    (left < r[0] && top < r[1]) ||
    (right < r[2] && top < r[3]) ||
    (right < r[4] && bottom < r[5]) ||
    (left < r[6] && bottom < r[7])
  );
}

function cut(quad: Quad, rect: Rect, round: Quad['round']): Quad {
  const { rect: whole, texels } = quad;
  const [x, y] = [widthOf(texels) / widthOf(whole), heightOf(texels) / heightOf(whole)];
  const part = inset(texels, [
    (rect.top - whole.top) * y,
    (whole.right - rect.right) * x,
    (whole.bottom - rect.bottom) * y,
    (rect.left - whole.left) * x,
  ]);
  return {
    ...quad,
    rect,
    texels: part,
    round,
    composite: round && quad.composite === 'copy' ? 'over' : quad.composite,
  };
}

export const quadOf = (fill: number, rect: Rect, textureId: number, texels: Rect, color: Color = WHITE): Quad => ({
  fill,
  rect,
  color,
  composite: 'over',
  textureId,
  texels,
  round: null,
});

/** The quads of one region, in paint order: a damaged part of the view, or a group that gets a layer when it must. */
export class Surface {
  private quads: Quad[] = [];
  /** Layers that its quads read. */
  private held: Layer[] = [];
  private started = false;
  private covered = false;

  /** `target` is a layer whose top left pixel is at `origin`. Without it, the surface takes one from the pool. */
  constructor(
    private readonly resources: PaintResources,
    readonly bounds: Rect,
    private target?: Layer,
    private readonly origin = target ? NOTHING : bounds,
  ) {}

  get isBlank(): boolean {
    return !this.started && !this.quads.length;
  }

  /** All that it shows, or null if some of that has been drawn already. */
  get contents(): readonly Quad[] | null {
    return this.started ? null : this.quads;
  }

  /** Goes on from what its layer shows. */
  keep(): void {
    this.started = true;
  }

  /** A new surface for a group. */
  group(bounds = this.bounds): Surface {
    return new Surface(this.resources, bounds);
  }

  add(quad: Quad, clip: Clip = clipTo(this.bounds)): void {
    const { round } = clip;
    if (!round && contains(clip.rect, quad.rect) && contains(this.bounds, quad.rect) && !isEmpty(quad.rect))
      return this.push(quad);
    const rect = intersect(intersect(quad.rect, clip.rect), this.bounds);
    if (isEmpty(rect)) return;
    if (!round?.some((shape) => touchesCorner(shape, rect)))
      return this.push(contains(rect, quad.rect) ? quad : cut(quad, rect, null));
    let plain = areaOf(rect) > LARGE ? rect : NOTHING;
    for (const { rect: outer, radii } of round) {
      const [top, , bottom] = cornerReach(radii);
      plain = intersect(plain, edges(outer.left, outer.top + top, outer.right, outer.bottom - bottom));
    }
    if (!isEmpty(plain)) this.push(cut(quad, plain, null));
    for (const part of subtract(rect, plain)) this.push(cut(quad, part, round));
  }

  fill(rect: Rect, color: Color, clip: Clip): void {
    const area = areaOf(intersect(rect, clip.rect));
    if (!color[3] || !area) return;
    if (area > LARGE_FILL || (color[3] === 1 && contains(rect, this.bounds))) {
      return this.add(
        { ...quadOf(DomFill.Solid, rect, 0, NOTHING, color), composite: color[3] < 1 ? 'over' : 'copy' },
        clip,
      );
    }
    this.add(
      quadOf(DomFill.Sprite, rect, this.resources.atlas.white().page.textureId, edges(0.5, 0.5, 0.5, 0.5), color),
      clip,
    );
  }

  /** Draws what it has so far into its layer, and returns a quad that shows it. */
  flush(): Quad {
    const { bounds, origin } = this;
    const { commands, layers } = this.resources;
    const layer = (this.target ??= layers.take(widthOf(bounds), heightOf(bounds)));
    const texels = offset(bounds, -origin.left, -origin.top);
    if (!this.started && !this.covered) commands.clear(layer, texels);
    commands.draw(layer, origin.left, origin.top, bounds, this.quads);
    for (const held of this.held.splice(0)) layers.give(held);
    this.quads = [];
    this.started = true;
    return {
      ...quadOf(DomFill.Sprite, bounds, layer.textureId, texels),
      data: [texels.left, texels.top, texels.right, texels.bottom],
    };
  }

  /** Finishes `group`, and returns a quad that shows it, for use on this surface. */
  take(group: Surface): Quad {
    const quad = group.flush();
    this.held.push(group.target!);
    return quad;
  }

  /** Draws `group` on this surface. */
  draw(group: Surface, clip?: Clip, opacity = 1, composite: Composite = 'over'): void {
    const { quads } = group;
    // Quads that do not overlap fade one by one as they would together, and so need no layer.
    const isSimple = (quad: Quad, i: number): boolean =>
      !quad.alone &&
      quad.fill !== DomFill.Blur &&
      (quad.composite === 'over' || quad.composite === 'copy') &&
      !(quad.round && clip?.round) &&
      (opacity === 1 || !quads.some((other, j) => j < i && overlaps(other.rect, quad.rect)));
    if (composite === 'over' && !group.started && (quads.length < 40 || opacity === 1) && quads.every(isSimple)) {
      this.held.push(...group.held);
      for (const quad of quads) {
        const faded = opacity < 1 ? { ...quad, color: fade(quad.color, opacity), composite } : quad;
        this.add(faded, quad.round ? { rect: clip?.rect ?? this.bounds, round: quad.round } : clip);
      }
    } else this.add({ ...this.take(group), color: fade(WHITE, opacity), composite }, clip);
  }

  /** A new surface with what this one shows in `rect`. */
  copy(rect: Rect): Surface {
    const copy = this.group(rect);
    copy.add({ ...this.flush(), composite: 'copy' });
    copy.flush();
    return copy;
  }

  private push(quad: Quad): void {
    if (quad.composite === 'copy') {
      // What an opaque fill hides need not be drawn. Only large earlier quads are worth the search.
      if (contains(quad.rect, this.bounds)) [this.quads, this.covered] = [[], true];
      else if (areaOf(quad.rect) > 8 * LARGE) this.hide(quad.rect);
    }
    this.quads.push(quad);
  }

  private hide(rect: Rect): void {
    this.quads = this.quads.flatMap((under) => {
      if (contains(rect, under.rect)) return [];
      if (under.alone || areaOf(intersect(under.rect, rect)) < 8 * LARGE) return under;
      return subtract(under.rect, rect).map((part) => cut(under, part, under.round));
    });
  }
}
