import { cssColor, fade, parseColor, WHITE, type Color } from '../css/color.js';
import { blurReach, parseShadows, type Shadow } from '../css/shadows.js';
import { edges, heightOf, inflate, offset, roundOut, subtract, widthOf, type Rect } from '../geometry/rects.js';
import { drawBlurred, type Context2D } from '../raster/canvas.js';
import { UNHINTED_FROM, type Font } from '../raster/font.js';
import { Box, type TextBox, type Word } from '../read/box.js';
import { Style } from '../css/style.js';
import { isVertical, UPRIGHT } from '../read/words.js';
import type { Pen } from './pen.js';
import { drawRaster } from './sprites.js';
import { paintDecorations } from './text-decoration.js';

/** Chromium's colours for selected text on Linux. */
const SELECTION: Color = [51, 103, 209, 1];

/** How glyphs are drawn. */
interface Ink {
  fill: Color;
  stroke?: { width: number; color: Color; first: boolean };
  shadow?: Shadow;
}

function inkOf(style: Style): Ink {
  const width = style.px('-webkit-text-stroke-width');
  const stroke = width
    ? { width, color: style.color('-webkit-text-stroke-color'), first: style.get('paint-order').startsWith('stroke') }
    : undefined;
  return { fill: style.color('-webkit-text-fill-color'), stroke };
}

function drawGlyphs(context: Context2D, text: string, { fill, stroke, shadow }: Ink): void {
  if (!shadow) Object.assign(context, { fillStyle: cssColor(fill), strokeStyle: cssColor(stroke?.color ?? fill) });
  context.lineWidth = stroke?.width ?? 1;
  context.miterLimit = 4;
  if (stroke?.first) context.strokeText(text, 0, 0);
  context.fillText(text, 0, 0);
  if (stroke && !stroke.first) context.strokeText(text, 0, 0);
}

/** The start of a word's baseline, and the quarter turns that it is drawn with. */
function placeWord(
  pen: Pen,
  { rect, belowLine = 0 }: Word,
  style: Style,
  font: Font,
): [x: number, y: number, turns: number] {
  if (!isVertical(style))
    return [pen.deviceX(rect.left), pen.baseline(rect.top - belowLine, belowLine + font.ascent), 0];
  if (style.get('writing-mode') === 'sideways-lr')
    return [pen.snapX(rect.left + font.ascent), Math.round(pen.deviceY(rect.bottom)), -1];
  return [pen.snapX(rect.right - font.ascent), Math.round(pen.deviceY(rect.top)), 1];
}

function paintWord(pen: Pen, word: Word, style: Style, font: Font, ink: Ink): void {
  const { stroke, shadow, fill } = ink;
  const { scaleX, scaleY } = pen.space;
  const [ownX, ownY, turns] = placeWord(pen, word, style, font);
  const [exactX, y] = [ownX + (shadow?.x ?? 0) * scaleX, ownY + Math.round((shadow?.y ?? 0) * scaleY)];
  // Like the browser, we place glyphs to a quarter of a px along the line.
  const quarters = Math.round(exactX * 4);
  const [x, fraction] = [quarters >> 2, (quarters & 3) / 4];
  const blur = (shadow?.blur ?? 0) * pen.scale;
  let glyphs = inflate(font.measure(word.text).ink, stroke ? 2 * stroke.width : 0);
  if (turns)
    glyphs =
      turns > 0
        ? edges(-glyphs.bottom, glyphs.left, -glyphs.top, glyphs.right)
        : edges(glyphs.top, -glyphs.right, glyphs.bottom, -glyphs.left);
  const scaled = edges(
    glyphs.left * scaleX,
    glyphs.top * scaleY,
    glyphs.right * scaleX + fraction,
    glyphs.bottom * scaleY,
  );
  const bounds = roundOut(inflate(scaled, Math.ceil(scaleX) + blurReach(blur)));
  const look = shadow ? shadow.color + blur : fill;
  drawRaster(pen, offset(bounds, x, y), {
    key: `${font.key},${scaleX},${scaleY},${fraction},${turns},${look},${stroke ? [stroke.width, stroke.color, stroke.first] : ''},${word.text}`,
    context: font.context,
    draw(context) {
      font.use(context);
      // Chinese, Japanese and Korean mostly come from a stand-in font, which stays hinted too.
      const unhinted = pen.scale >= UNHINTED_FROM && !font.isWebFont && !UPRIGHT.test(word.text);
      if (unhinted && font.keepsWidthsUnhinted) context.textRendering = 'geometricPrecision';
      context.transform(scaleX, 0, 0, scaleY, fraction - bounds.left, -bounds.top);
      if (turns) context.rotate((turns * Math.PI) / 2);
      if (shadow) drawBlurred(context, shadow.color, blur, () => drawGlyphs(context, word.text, ink));
      else drawGlyphs(context, word.text, ink);
    },
  });
}

function paintWords(pen: Pen, text: TextBox, inkFor: (own: Ink) => Ink): void {
  const { fonts } = text.parent.scope;
  for (const word of text.words!) {
    const style = word.style ?? text.style ?? text.parent.style;
    const ink = inkFor(style.derive(inkOf));
    const reach =
      heightOf(word.rect) + (ink.shadow ? Math.abs(ink.shadow.x) + Math.abs(ink.shadow.y) + 2 * ink.shadow.blur : 0);
    if (word.text && (ink.fill[3] || ink.stroke || ink.shadow) && pen.sees(inflate(word.rect, reach))) {
      const font = style.derive(fonts.of);
      // Only a plain fill looks the same glyph by glyph.
      const digits =
        ink.shadow || ink.stroke || isVertical(style) ? null : font.placeDigits(word.text, widthOf(word.rect));
      if (!digits) paintWord(pen, word, style, font, ink);
      digits?.forEach((x, i) =>
        paintWord(pen, { ...word, text: word.text[i], rect: offset(word.rect, x, 0) }, style, font, ink),
      );
    }
  }
}

function selectionColors({ element, scope }: Box): [background: Color, text: Color | null] {
  if (!scope.index.styles('::selection')) return [SELECTION, WHITE];
  const style = new Style(element, '::selection');
  const background = style.color('background-color');
  return background[3] ? [background, style.color('color')] : [SELECTION, WHITE];
}

export function paintText(pen: Pen, text: TextBox): void {
  const style = text.style ?? text.parent.style;
  if (style.get('visibility') !== 'visible') return;
  pen.frame.reader.readWords(text);
  for (const word of text.words!)
    if (word.style && word.style !== text.parent.parent?.style)
      pen.fill(pen.snap(word.rect), word.style.color('background-color'));
  for (const shadow of parseShadows(style.get('text-shadow'))) {
    if (parseColor(shadow.color)[3]) paintWords(pen, text, (ink) => ({ ...ink, shadow }));
  }
  paintDecorations(pen, text, false);
  // A placeholder is no box, so its opacity goes into its colour.
  const opacity = text.style ? text.style.px('opacity') : 1;
  let unselected: Rect[] = [pen.clip.rect];
  if (text.selected) {
    const [background, color] = selectionColors(text.parent);
    for (const rect of text.selected.map((each) => pen.snap(each))) {
      pen.fill(rect, background);
      paintWords(pen.clipped({ rect, radii: null }), text, (ink) => ({ ...ink, fill: color ?? ink.fill }));
      unselected = unselected.flatMap((part) => subtract(part, rect));
    }
  }
  for (const rect of unselected) {
    paintWords(pen.clipped({ rect, radii: null }), text, (ink) =>
      opacity < 1 ? { ...ink, fill: fade(ink.fill, opacity) } : ink,
    );
  }
  paintDecorations(pen, text, true);
}

/** Paints all text in `box` opaque, for `background-clip: text`. */
export function paintTextMask(pen: Pen, box: Box): void {
  const inner = pen.moved(-box.scrollX, -box.scrollY);
  for (const child of box.children) {
    if (child instanceof Box) {
      if (child.anchor === box && !child.traits.hidden) paintTextMask(inner.moved(child.x, child.y), child);
    } else if (inner.sees(child.outer)) {
      pen.frame.reader.readWords(child);
      const opaque: Color = [0, 0, 0, 1];
      paintWords(inner, child, ({ stroke }) => ({ fill: opaque, stroke: stroke && { ...stroke, color: opaque } }));
    }
  }
}
