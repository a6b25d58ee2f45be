/** Underlines, overlines and lines through. Their places and shapes follow Chromium. */
import { cssColor, type Color } from '../css/color.js';
import { edges, isEmpty, offset, overlaps, rectAt, roundOut, widthOf, type Rect } from '../geometry/rects.js';
import { setDashes } from '../raster/border.js';
import { TILE, type Context2D } from '../raster/canvas.js';
import type { Box, TextBox } from '../read/box.js';
import { isVertical } from '../read/words.js';
import type { Pen } from './pen.js';
import { drawRaster } from './sprites.js';

interface Line {
  kind: string;
  style: string;
  color: Color;
  thickness: number;
  /** Of its top edge, from the baseline. */
  y: number;
}

/** A decoration reaches all text in the flow of the box that sets it. */
function linesOf(text: TextBox): Line[] {
  const lines: Line[] = [];
  for (let box: Box = text.parent; box.kind !== 'page'; box = box.parent!) {
    const { style, traits } = box;
    for (const kind of style.has('text-decoration-line') && !traits.contents
      ? style.get('text-decoration-line').split(' ')
      : []) {
      const { ascent, descent } = text.parent.style.derive(text.parent.scope.fonts.of);
      const em = style.px('font-size');
      const thickness = Math.max(1, Math.round(style.px('text-decoration-thickness', em)) || em / 10);
      const below = style.get('text-underline-position').includes('under');
      const gap = style.has('text-underline-offset')
        ? Math.round(style.px('text-underline-offset', em))
        : below
          ? 0
          : Math.max(1, Math.ceil(thickness / 2));
      const y = {
        underline: gap + (below ? descent : 0),
        overline: -ascent - Math.floor(thickness),
        'line-through': -ascent / 3 - thickness / 2,
      }[kind];
      if (y !== undefined)
        lines.unshift({
          kind,
          y,
          thickness,
          style: style.get('text-decoration-style'),
          color: style.color('text-decoration-color'),
        });
    }
    if (traits.outOfFlow || traits.floating || traits.display.startsWith('inline-') || box.kind === '::marker') break;
  }
  return lines;
}

function drawLine(
  context: Context2D,
  { kind, style, thickness }: Line,
  y: number,
  width: number,
  across: number,
): void {
  const [top, height] = [Math.floor(y + 0.5), Math.floor(thickness)];
  if (style === 'wavy') {
    const [length, swing] = [1 + 2 * Math.round(2 * thickness + 0.5), 0.5 + Math.round(3 * thickness + 0.5)];
    const middle = y + 0.5 + { underline: thickness + 1, overline: -thickness - 1, 'line-through': -0.5 }[kind]!;
    context.rect(0, middle - swing, width, 2 * swing);
    context.clip();
    context.beginPath();
    context.moveTo(-length, middle);
    for (let x = -length; x < width + length; x += length)
      context.bezierCurveTo(x + length / 2, middle + swing, x + length / 2, middle - swing, x + length, middle);
    context.lineWidth = thickness;
    context.stroke();
  } else if (style === 'dashed' || style === 'dotted') {
    const weight = Math.round(thickness);
    // Dashes begin and end on whole pixels.
    const [start, end] = [-across, Math.floor(across + width) - across];
    const margin = setDashes(context, style, weight, end - start, 1);
    const middle = Math.floor(y + Math.max(thickness / 2, 0.5)) + (weight % 2) / 2;
    context.moveTo(start + margin, middle);
    context.lineTo(end - margin, middle);
    context.stroke();
  } else {
    context.fillRect(0, top, width, height);
    const apart =
      kind === 'line-through' ? Math.floor(thickness + 1) : (kind === 'overline' ? -1 : 1) * (thickness + 1);
    if (style === 'double') context.fillRect(0, Math.floor(y + apart + 0.5), width, height);
  }
}

/** Paints one line along one piece of text, leaving gaps where descenders cross it. */
function paintLine(pen: Pen, text: TextBox, piece: Rect, line: Line): void {
  const { style, scope } = text.parent;
  const font = style.derive(scope.fonts.of);
  const { scaleX, scaleY } = pen.space;
  const skips = line.kind === 'underline' && style.get('text-decoration-skip-ink') !== 'none';
  const words = skips
    ? text.words!.filter(
        (word) =>
          overlaps(word.rect, piece) &&
          word.rect.top === piece.top &&
          font.measure(word.text).ink.bottom >= line.y - 0.5,
      )
    : [];
  // The browser places an underline from where the text was before it was rounded to a pixel.
  const rest = line.kind === 'underline' ? pen.y + piece.top - pen.toPixel(pen.y + piece.top) : 0;
  const across = /dashed|dotted/.test(line.style) ? (pen.x + piece.left) % 1 : 0;
  const [x, baseline] = [pen.deviceX(piece.left), pen.snapY(piece.top + font.ascent)];
  const room = line.style === 'solid' ? 2 : 3 * line.thickness + 2;
  const local = edges(
    -Math.ceil(scaleX),
    (line.y - room) * scaleY,
    widthOf(piece) * scaleX + 1,
    (line.y + line.thickness + room) * scaleY,
  );
  const area = roundOut(offset(local, Math.floor(x), baseline));
  const fraction = Math.round((x - Math.floor(x)) * 16) / 16;
  drawRaster(pen, area, {
    key: `line${[font.key, scaleX, scaleY, fraction, rest, across, Object.values(line), widthOf(piece), words.map((word) => word.rect.left - piece.left + word.text)]}`,
    context: font.context,
    draw(context, width) {
      const tileWidth = Math.min(TILE, width + context.getTransform().e);
      context.transform(scaleX, 0, 0, scaleY, Math.ceil(scaleX) + fraction, baseline - area.top);
      context.fillStyle = context.strokeStyle = '#fff';
      if (words.length) {
        const top = line.style === 'wavy' ? Math.floor(line.y + rest + 1.2 - 0.42 * line.thickness) : line.y + rest;
        const depth = { wavy: 3 * line.thickness, double: 2 * line.thickness + 1 }[line.style] ?? line.thickness;
        font.use(context).textRendering = 'geometricPrecision';
        clipToGaps(context, tileWidth, top + 0.5, top + depth - 0.5, Math.min(line.thickness, 13), () => {
          for (const word of words) context.fillText(word.text, word.rect.left - piece.left, 0);
        });
      }
      context.fillStyle = context.strokeStyle = cssColor(line.color);
      context.beginPath();
      drawLine(context, line, line.y + rest, widthOf(piece), across);
    },
  });
}

/** Clips out the columns in which the glyphs that `draw` draws cross the band from `top` to `bottom`. */
function clipToGaps(
  context: Context2D,
  size: number,
  top: number,
  bottom: number,
  margin: number,
  draw: () => void,
): void {
  const matrix = context.getTransform();

  const covered = new Float32Array(size);
  // Slanted strokes reach furthest at the band's edges, so those are looked at once more under a glass.
  for (const [from, depth] of [
    [top, Math.max(bottom - top, 0.5)],
    [top, 0.25],
    [Math.max(top, bottom - 0.25), 0.25],
  ]) {
    // Canvas rounds a baseline to a pixel, so it is made to fall on one.
    const stretch = Math.max(1, Math.floor((4 * from) / depth)) / Math.max(from, 0.1);
    context.setTransform(matrix.a, 0, 0, stretch, matrix.e, -from * stretch);
    draw();
    const { data } = context.getImageData(0, 0, size, 4);
    for (let i = 0; i < 4 * size; i++) covered[i % size] = Math.max(covered[i % size], data[i * 4 + 3] / 255);
    context.resetTransform();
    context.clearRect(0, 0, size, TILE);
  }
  context.beginPath();
  for (let column = 0, start = 0; column <= size; column++) {
    if (column < size && covered[column] < 0.03) continue;
    const end = column < size ? Math.round(column + 1 - covered[column] - margin * matrix.a) : size;
    if (end > start) context.rect(start, 0, end - start, TILE);
    start = Math.round(column + covered[column] + margin * matrix.a);
  }
  context.clip();
  context.setTransform(matrix);
}

/** Paints the lines that go behind the glyphs, or with `front` those that go over them. */
export function paintDecorations(pen: Pen, text: TextBox, front: boolean): void {
  for (const line of linesOf(text)) {
    if ((line.kind === 'line-through') !== front || !line.color[3]) continue;
    const { style, scope } = text.parent;
    for (const piece of text.cutLines ?? text.lines) {
      if (isEmpty(piece)) continue;
      if (!isVertical(style)) paintLine(pen, text, piece, line);
      else {
        const x = piece.right - style.derive(scope.fonts.of).ascent - line.y - line.thickness;
        pen.fill(pen.snap(rectAt(x, piece.top, Math.floor(line.thickness), piece.bottom - piece.top)), line.color);
      }
    }
  }
}
