/** While a new picture is spread over frames, the page is ahead of what the user sees. This knows the layout that is seen. */
import { contains, rectAt } from '../geometry/rects.js';
import { Box } from './box.js';

export class ShownLayout {
  /** Where boxes were that have moved since, or null for those that are new. */
  private readonly before = new Map<Box, [x: number, y: number] | null>();

  /** Call before `box` gets another place. */
  willMove(box: Box): void {
    if (!this.before.has(box)) this.before.set(box, [box.x, box.y]);
  }

  /** `box` and all in it have never been seen. */
  added(box: Box): void {
    this.before.set(box, null);
  }

  /** The picture has caught up. */
  clear(): void {
    this.before.clear();
  }

  /**
   * The point of the page that is shown at `x`, `y`, or null if that is gone. `boxAt` asks the page as it is now, and
   * gives undefined for an element that has no box yet.
   */
  pointFor(root: Box, x: number, y: number, boxAt: (x: number, y: number) => Box | undefined): [number, number] | null {
    const now = boxAt(x, y);
    if (now && this.wasAt(now, x, y)) return [x, y];
    const seen = this.find(root, x, y);
    const origin = seen && this.originOf(seen);
    if (!origin) return null;
    const { left, top } = seen.element.getBoundingClientRect();
    const point: [number, number] = [x + left - origin[0], y + top - origin[1]];
    return boxAt(...point) === seen ? point : null;
  }

  private wasAt(box: Box, x: number, y: number): boolean {
    const origin = this.originOf(box);
    if (!origin) return false;
    // What a transform turns or scales is taken to have stayed.
    for (let at: Box | null = box; at; at = at.anchor) if (at.matrix?.isTranslation === false) return true;
    return (
      !box.parent ||
      box.parent.kind === 'page' ||
      contains(rectAt(...origin, box.width, box.height), rectAt(x, y, 0, 0))
    );
  }

  private originOf(box: Box): [x: number, y: number] | null {
    for (let at: Box | null = box; at; at = at.parent) if (this.before.get(at) === null) return null;
    let [x, y] = [0, 0];
    for (let at = box; at.anchor; at = at.anchor) {
      const [ownX, ownY] = this.before.get(at) ?? [at.x, at.y];
      x += ownX + (at.matrix?.m41 ?? 0) - at.anchor.scrollX;
      y += ownY + (at.matrix?.m42 ?? 0) - at.anchor.scrollY;
    }
    return [x, y];
  }

  /** The innermost box that was at the point. */
  private find(box: Box, x: number, y: number): Box | undefined {
    if (box.kind === 'element' && !box.traits.contents && !this.wasAt(box, x, y)) return undefined;
    for (const child of box.children.toReversed()) {
      const found = child instanceof Box && !child.isPseudo && !child.traits.hidden && this.find(child, x, y);
      if (found) return found;
    }
    return box.kind === 'element' && !box.traits.contents ? box : undefined;
  }
}
