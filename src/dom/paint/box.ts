/** What a box paints behind its content: shadows, background and border. */
import { edges, EVERYWHERE, heightOf, inflate, subtract, widthOf, type Rect } from '../geometry/rects.js';
import { Box, isInFlow } from '../read/box.js';
import { isVertical } from '../read/words.js';
import { hasBackground, paintBackground } from './background.js';
import { paintBorder } from './border.js';
import { paintBoxShadows } from './box-shadow.js';
import { missingPart } from './gaps.js';
import type { Pen } from './pen.js';
import { borderShape } from './shapes.js';
import { lookOf } from './decorations.js';
import { paintGroup } from './frame.js';
import { clipTo } from './surface.js';
import { hasNativeLook } from '../read/native-look.js';
import { paintExtras } from './extras.js';

/** The box whose background is the canvas's: the root, or else the body (Backgrounds 3, section 2.11). */
function canvasSource(root: Box): Box {
  if (hasBackground(root.style)) return root;
  const { body } = root.scope.document;
  return (
    (root.children.find((child) => child instanceof Box && child.element === body && !child.traits.hidden) as Box) ??
    root
  );
}

export function paintCanvas(pen: Pen, root: Box): void {
  paintBackground(pen, root, { rect: root.rect, radii: null }, canvasSource(root).style, pen.clip.rect);
}

export function paintDecoration(pen: Pen, box: Box, rect: Rect, borderGap?: Rect): void {
  const shape = borderShape(box, rect);
  const root = box.scope.page.children[0] as Box;
  paintBoxShadows(pen, box, shape, false);
  if (box.kind === 'element' && (box.traits.replaced || box.element.localName === 'button')) {
    if (hasNativeLook(box)) return paintExtras.needed?.paintNativeFrame(pen, box);
  }
  if (box !== root && (box.parent !== root || box !== canvasSource(root))) paintBackground(pen, box, shape);
  paintBoxShadows(pen, box, shape, true);
  for (const part of borderGap ? subtract(inflate(rect, 1), borderGap).map((each) => pen.clippedTo(each)) : [pen]) {
    const hasImage =
      !box.traits.borderless &&
      box.style.has('border-image-source') &&
      paintExtras.needed?.paintBorderImage(part, box, rect);
    if (!box.traits.borderless && !hasImage) paintBorder(part, box, shape);
  }
}

function paintKnownLook(pen: Pen, box: Box): boolean {
  const { frame, space } = pen;
  const isSpecial =
    box.depth < box.scope.page.depth + 3 ||
    box.traits.replaced ||
    box.traits.borderless ||
    box.element.localName === 'button';
  const look = !isSpecial && !space.scaled && box.style.derive(lookOf);
  if (!look) return false;
  // Corners shrink to fit the box before it is moved to whole pixels.
  const key = `${space.scaleX},${frame.pixelRatio},${box.width},${box.height},${look}`;
  const quads = frame.resources.decorations.get(key, pen.snap(box.rect), (bounds) => {
    return paintGroup(frame, bounds, () => paintDecoration(pen.withClip(clipTo(bounds)), box, box.rect)).contents!;
  });
  for (const quad of quads ?? []) pen.surface.add(quad, pen.clip);
  return !!quads;
}

/** The pieces of a broken box are slices of one long box (Fragmentation 3, section 5.4). */
export function paintFragments(pen: Pen, box: Box, all: readonly Rect[]): void {
  const { style, traits } = box;
  const blocks = box.children.filter(
    (child): child is Box =>
      child instanceof Box &&
      traits.inline &&
      isInFlow(child) &&
      !/inline|ruby|contents/.test(child.traits.display) &&
      !child.traits.floating,
  );
  // The rectangles of an inline box include those of blocks within it, which it does not decorate.
  const fragments = all.filter(
    (rect) =>
      !blocks.some((block) => block.y + block.height / 2 > rect.top && block.y + block.height / 2 < rect.bottom),
  );
  const clones = (style.get('box-decoration-break') || style.get('-webkit-box-decoration-break')) === 'clone';
  const down = traits.inline === isVertical(style);
  const sizeOf = down ? heightOf : widthOf;
  const total = fragments.reduce((sum, rect) => sum + sizeOf(rect), 0);
  let done = 0;
  for (const rect of !down && style.get('direction') === 'rtl' ? fragments.toReversed() : fragments) {
    const [before, after] = [done, total - done - sizeOf(rect)];
    done += sizeOf(rect);
    const whole = down
      ? edges(rect.left, rect.top - before, rect.right, rect.bottom + after)
      : edges(rect.left - before, rect.top, rect.right + after, rect.bottom);
    const [start, end] = [before ? rect : EVERYWHERE, after > 0.001 ? rect : EVERYWHERE];
    const slice = down
      ? { ...EVERYWHERE, top: start.top, bottom: end.bottom }
      : { ...EVERYWHERE, left: start.left, right: end.right };
    if (clones) paintDecoration(pen, box, rect);
    else paintDecoration(pen.clippedTo(slice), box, whole);
  }
}

export const isVisible = (box: Box): boolean => box.style.get('visibility') === 'visible';

/** Finds whether `box` has anything to paint, and anything that cannot be. */
function examine(pen: Pen, box: Box): void {
  const { style, traits, element } = box;
  const isRoot = box.parent!.kind === 'page';
  const hasImage = style.has('background-image');
  // The canvas shows the background of the root or the body, where only an image follows the root's size.
  const ownBackground = isRoot
    ? canvasSource(box).style.has('background-image')
    : hasBackground(style) && (hasImage || element !== box.scope.document.body || hasBackground(box.parent!.style));
  box.decorated =
    ownBackground ||
    traits.replaced ||
    traits.collapsed ||
    box.borders.some(Boolean) ||
    style.outlined ||
    style.has('box-shadow') ||
    style.has('border-image-source') ||
    traits.columns;
  const missing = missingPart(box);
  if (missing) pen.frame.notDrawn(box, missing);
  box.examinedAt = box.version;
}

export function paintBox(pen: Pen, box: Box): void {
  const { style, traits, kind, element } = box;
  if (kind !== 'element' && !/^::(before|after|backdrop)/.test(kind)) return;
  if (box.examinedAt !== box.version) examine(pen, box);
  if (!box.decorated || !isVisible(box)) return;
  const isSpecial = traits.display.includes('table') || element.localName === 'fieldset';
  if (isSpecial) paintExtras.needed?.paintTableOrFieldset(pen, box);
  else if (box.fragments) paintFragments(pen, box, box.fragments);
  else if (!paintKnownLook(pen, box)) paintDecoration(pen, box, box.rect);
  if (traits.columns && !traits.inline && (style.has('column-count') || style.has('column-width')))
    paintExtras.needed?.paintColumnRules(pen, box);
}
