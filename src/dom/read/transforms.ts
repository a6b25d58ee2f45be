import { heightOf, widthOf } from '../geometry/rects.js';
import type { Box } from './box.js';
import { locate } from './client-rects.js';
import { scrollerOf } from './polls.js';
import { about, ownTransform } from '../css/transform.js';
import { Matrix } from '../geometry/matrix.js';

/** The value of `Box.matrix`. */
export function matrixOf(box: Box): Matrix | null {
  const { traits, anchor } = box;
  if (!traits.transformed && !traits.preserves3d) return null;
  const own = ownTransform(box.style, box.width, box.height);
  const matrix = own.is2D && own.isTranslation ? own : about(own, box.style, 'transform-origin');
  if (!anchor?.traits.holdsFixed || anchor.kind === 'viewport' || !anchor.style.has('perspective')) return matrix;
  const depth = -1 / Math.max(1, anchor.style.px('perspective'));
  const perspective = new Matrix([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, depth, 0, 0, 0, 1]);
  const [dx, dy] = [box.x - anchor.scrollX, box.y - anchor.scrollY];
  return about(perspective, anchor.style, 'perspective-origin', dx, dy).multiply(matrix);
}

const NO_TRANSFORM = { transform: 'translate(0)', translate: 'none', rotate: 'none', scale: 'none' };
/**
 * Chromium loses the room that a transform takes if it comes back without a layout, in a block that an inline box holds.
 * This property asks for a layout and moves nothing.
 */
const RELAYOUT = { shapeMargin: '0.001px' };

function isInBlockInInline(box: Box): boolean {
  for (let at = box; at.parent; at = at.parent)
    if (at.parent.traits.inline && !at.traits.inline && !at.traits.atomic) return true;
  return false;
}

/** Sets styles on top of the cascade. Returns the function that takes them off. */
function override(element: Element, styles: Keyframe): () => void {
  const effect = new KeyframeEffect(element, [styles, styles], { duration: 1, fill: 'both' });
  const animation = new Animation(effect, element.ownerDocument.timeline);
  animation.currentTime = 0;
  return () => animation.cancel();
}

/**
 * The DOM's rectangles include transforms. While we read them, a script animation overrides each transform on the way.
 * That leaves no mutation record, starts no transition, and is gone before the page or the browser can see it.
 */
export class Flattener {
  private readonly overrides = new Map<Box, () => void>();
  /** Scrollers above flattened boxes, with their offsets and what frees their scrollbars. */
  private readonly held = new Map<Box, { left: number; top: number; free?: () => void }>();

  has(box: Box): boolean {
    return this.overrides.has(box);
  }

  /** Returns the translation that stays in the box's rectangles: a plain one is cheaper to subtract. */
  flatten(box: Box, width = box.width, height = box.height): [number, number] {
    if (!box.traits.transformed || box.kind !== 'element' || this.has(box)) return [0, 0];
    const matrix = ownTransform(box.style, width, height);
    if (matrix.is2D && matrix.isTranslation) return [matrix.m41, matrix.m42];
    for (let above = box.anchor; above && !this.held.has(above); above = above.anchor) this.hold(above);
    this.overrides.set(box, override(box.element, { ...NO_TRANSFORM, ...(isInBlockInInline(box) && RELAYOUT) }));
    if (box.style.has('transform') && box.style.live('transform') !== 'matrix(1, 0, 0, 1, 0, 0)') this.force(box);
    this.noteLostScroll(box);
    return [0, 0];
  }

  /** Without the transform of `box` there may be less to scroll, which moves all that has been located around it. */
  private noteLostScroll(box: Box): void {
    let moved = false;
    for (const [above, { left, top }] of this.held) {
      if (!left && !top) continue;
      const { scrollLeft, scrollTop } = scrollerOf(above);
      moved ||= above.lostX !== left - scrollLeft || above.lostY !== top - scrollTop;
      [above.lostX, above.lostY] = [left - scrollLeft, top - scrollTop];
    }
    if (moved) for (let above = box.parent; above && above.kind !== 'viewport'; above = above.parent) locate(above);
  }

  /** Only the `style` attribute beats an `!important` transform, and that the page's observers can see. */
  private force(box: Box): void {
    const { element, style, scope } = box;
    const own = element.getAttribute('style');
    const set = (text: string | null): void => {
      scope.watcher.unseen(() =>
        text === null ? element.removeAttribute('style') : element.setAttribute('style', text),
      );
      style.live('transform');
    };
    const still = `${own ?? ''};transition:none!important`;
    set(`${still};transform:translate(0)!important`);
    const cancel = this.overrides.get(box)!;
    this.overrides.set(box, () => {
      cancel();
      set(still);
      set(own);
    });
  }

  flattenUpTo(box: Box | null): void {
    for (; box && box.kind !== 'viewport'; box = box.parent) this.flatten(box);
  }

  /** Whether the scroll size that the DOM reports for `box` is that of flattened content. */
  holds(box: Box): boolean {
    return this.held.has(box);
  }

  release(): void {
    for (const undo of this.overrides.values()) undo();
    for (const [box, { left, top, free }] of this.held) {
      free?.();
      box.lostX = box.lostY = 0;
      const scroller = scrollerOf(box);
      if ((left || top) && (scroller.scrollLeft !== left || scroller.scrollTop !== top))
        scroller.scrollTo({ left, top, behavior: 'instant' });
    }
    this.overrides.clear();
    this.held.clear();
  }

  /** Without its transform, content needs other room. That must neither change scrollbars nor cut an offset short. */
  private hold(box: Box): void {
    const { port, paddingRect, kind, style, element } = box;
    if (!port || kind === 'viewport') return;
    const { body } = box.scope.document;
    const owner =
      kind === 'page' && body && style.get('overflow') === 'visible' && getComputedStyle(body).overflow !== 'visible'
        ? body
        : element;
    const bar = (room: number): string => (room > 0 ? 'scroll' : 'hidden');
    const bars = {
      overflowX: bar(heightOf(paddingRect) - heightOf(port)),
      overflowY: bar(widthOf(paddingRect) - widthOf(port)),
    };
    const automatic =
      kind === 'page' ? /auto|visible/.test(getComputedStyle(owner).overflow) : style.get('overflow').includes('auto');
    const { scrollLeft: left, scrollTop: top } = scrollerOf(box);
    this.held.set(box, { left, top, free: automatic ? override(owner, bars) : undefined });
  }
}
