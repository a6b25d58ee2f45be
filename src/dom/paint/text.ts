import { cssColor, fade, parseColor, type Color } from '../css/color.js';
import { blurReach, parseShadows, type Shadow } from '../css/shadows.js';
import { edges, heightOf, inflate, offset, subtract, widthOf, type Rect } from '../geometry/rects.js';
import { drawBlurred, type Context2D } from '../raster/canvas.js';
import type { Font } from '../raster/font.js';
import { Box, type TextBox, type Word } from '../read/box.js';
import type { Style } from '../css/style.js';
import { isVertical } from '../read/words.js';
import { selectionColors } from '../read/selection-colors.js';
import type { Pen } from './pen.js';
import { drawRaster } from './sprites.js';
import { glyphBounds, type Setting } from '../raster/word-masks.js';
import { quadOf } from './surface.js';
import { DomFill } from '../../stream/dom-fills.js';
import { Group } from '../watch/impact.js';
import { paintExtras } from './extras.js';

/** How glyphs are drawn. */
interface Ink {
  fill: Color;
  stroke?: { width: number; color: Color; first: boolean };
  shadow?: Shadow;
}

const isSideways = Object.assign((style: Style): boolean => isVertical(style), { inherits: Group.Other });
const hasOwnStyle = (word: Word): boolean => !!word.style;
const isLight = (color: Color): boolean => 0.21 * color[0] + 0.72 * color[1] + 0.07 * color[2] > 136;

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
  const bounds = glyphBounds(glyphs, scaleX, scaleY, fraction, blurReach(blur));
  const look = shadow ? shadow.color + blur : fill;
  drawRaster(pen, offset(bounds, x, y), {
    key: `${font.key},${scaleX},${scaleY},${fraction},${turns},${look},${stroke ? [stroke.width, stroke.color, stroke.first] : ''},${word.text}`,
    context: font.context,
    draw(context) {
      font.use(context);
      font.hint(context, word.text, pen.scale);
      context.transform(scaleX, 0, 0, scaleY, fraction - bounds.left, -bounds.top);
      if (turns) context.rotate((turns * Math.PI) / 2);
      if (shadow) drawBlurred(context, shadow.color, blur, () => drawGlyphs(context, word.text, ink));
      else drawGlyphs(context, word.text, ink);
    },
  });
}

/** Paints a word, or one digit of it that starts `along` further, from its mask. False if it has none. */
function paintMask(pen: Pen, word: Word, text: string, along: number, setting: Setting, fill: Color): boolean {
  const { rect, belowLine = 0 } = word;
  const quarters = Math.round(pen.deviceX(rect.left + along) * 4);
  const mask = pen.frame.resources.words.get(text, setting, quarters & 3);
  if (!mask) return false;
  const bounds = offset(
    mask.bounds,
    quarters >> 2,
    pen.baseline(rect.top - belowLine, belowLine + setting.font.ascent),
  );
  pen.surface.add(quadOf(DomFill.Sprite, bounds, mask.textureId, mask.texels, fill), pen.clip);
  return true;
}

function paintRun(pen: Pen, words: readonly Word[], style: Style, font: Font, ink: Ink): void {
  const { fill, stroke, shadow } = ink;
  if (!(fill[3] || stroke || shadow)) return;
  const { scaleX, scaleY } = pen.space;
  // Only a plain fill looks the same glyph by glyph, and in any colour.
  const isPlain = !shadow && !stroke && !style.derive(isSideways);
  const setting = isPlain && pen.frame.resources.words.settingFor(font, scaleX, scaleY, isLight(fill));
  const cast = shadow ? Math.abs(shadow.x) + Math.abs(shadow.y) + 2 * shadow.blur : 0;
  for (const word of words) {
    const { text, rect } = word;
    if (!text || !pen.sees(rect, heightOf(rect) + cast)) continue;
    const digits = setting && font.placeDigits(text, widthOf(rect));
    if (digits) {
      digits.forEach((x, i) => {
        if (!paintMask(pen, word, text[i], x, setting, fill))
          paintWord(pen, { ...word, text: text[i], rect: offset(rect, x, 0) }, style, font, ink);
      });
    } else if (!setting || !paintMask(pen, word, text, 0, setting, fill)) paintWord(pen, word, style, font, ink);
  }
}

function paintWords(pen: Pen, text: TextBox, inkFor?: (own: Ink) => Ink): void {
  const paint = (words: readonly Word[], style = text.style ?? text.parent.style): void => {
    const ink = style.derive(inkOf);
    paintRun(pen, words, style, style.derive(text.parent.scope.fonts.of), inkFor?.(ink) ?? ink);
  };
  if (text.words!.some(hasOwnStyle)) for (const word of text.words!) paint([word], word.style);
  else paint(text.words!);
}

/** Whether some box around `text` has a decoration, which may reach it. */
function mayBeDecorated(text: TextBox): boolean {
  for (let box = text.parent; box.kind !== 'page'; box = box.parent!)
    if (box.style.mayHave(Group.Decoration) && box.style.has('text-decoration-line')) return true;
  return false;
}

export function paintText(pen: Pen, text: TextBox): void {
  const style = text.style ?? text.parent.style;
  if (style.get('visibility') !== 'visible') return;
  pen.frame.reader.readWords(text);
  const isPlain = !text.selected && !text.style && !text.words!.some(hasOwnStyle) && !style.has('text-shadow');
  const isDecorated = mayBeDecorated(text);
  if (isPlain && !isDecorated) return paintWords(pen, text);
  for (const word of text.words!)
    if (word.style && word.style !== text.parent.parent?.style)
      pen.fill(pen.snap(word.rect), word.style.color('background-color'));
  for (const shadow of parseShadows(style.get('text-shadow'))) {
    if (parseColor(shadow.color)[3]) paintWords(pen, text, (ink) => ({ ...ink, shadow }));
  }
  if (isDecorated) paintExtras.needed?.paintDecorations(pen, text, false);
  // A placeholder is no box, so its opacity goes into its colour.
  const opacity = text.style ? text.style.px('opacity') : 1;
  let unselected: Rect[] = [pen.clip.rect];
  if (text.selected) {
    const [background, color] = selectionColors(text.parent);
    for (const rect of text.selected.map((each) => pen.snap(each))) {
      pen.fill(rect, background);
      paintWords(pen.clipped({ rect, radii: null }), text, (ink) => ({ ...ink, fill: color }));
      unselected = unselected.flatMap((part) => subtract(part, rect));
    }
  }
  for (const rect of unselected) {
    paintWords(pen.clipped({ rect, radii: null }), text, (ink) =>
      opacity < 1 ? { ...ink, fill: fade(ink.fill, opacity) } : ink,
    );
  }
  if (isDecorated) paintExtras.needed?.paintDecorations(pen, text, true);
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
