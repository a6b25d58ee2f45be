/** Draws borders of every style on a canvas, in device px. Dash spacing and shading follow Chromium. */
import { cssColor, luminance, type Color } from '../css/color.js';
import { heightOf, insetRounded, traceRounded, widthOf, type RoundedRect, type Sides } from '../geometry/rects.js';
import type { Context2D } from './canvas.js';

export interface BorderSide {
  style: string;
  color: Color;
}

export interface Border {
  widths: Sides;
  sides: readonly BorderSide[];
  /** Device px in one of the browser's pixels. */
  unit: number;
}

function scaleBrightness(color: Color, change: number): Color {
  const peak = Math.max(color[0], color[1], color[2]) / 255;
  if (!peak) return change > 0 ? [84, 84, 84, color[3]] : color;
  const factor = Math.min(1, Math.max(0, peak + change)) / peak;
  return [color[0] * factor, color[1] * factor, color[2] * factor, color[3]];
}

/** The colour of a side that looks sunken or raised. */
function shade(color: Color, dark: boolean): Color {
  const lighter = scaleBrightness(color, 0.33);
  if (luminance(color) <= luminance([32, 32, 32, 1])) return dark ? lighter : scaleBrightness(lighter, 0.33);
  if (dark) return scaleBrightness(color, -0.33);
  return luminance(color) > luminance([235, 235, 235, 1]) ? color : lighter;
}

function fillRing(context: Context2D, shape: RoundedRect, widths: Sides, from: number, to: number, color: Color): void {
  const edge = (share: number): RoundedRect =>
    insetRounded(
      shape,
      widths.map((width) => Math.round(width * share)),
    );
  context.beginPath();
  traceRounded(context, edge(from));
  traceRounded(context, edge(to));
  context.fillStyle = cssColor(color);
  context.fill('evenodd');
}

/** The gap nearest to `gap` with which whole dashes fill `length`. */
function fittedGap(length: number, dash: number, gap: number, closed: boolean): number {
  const fewest = Math.floor((closed ? length : length + gap) / (dash + gap));
  const gapFor = (count: number): number => (length - count * dash) / (closed ? count : count - 1);
  const [wide, narrow] = [gapFor(fewest), gapFor(fewest + 1)];
  return narrow <= 0 || Math.abs(wide - gap) < Math.abs(narrow - gap) ? wide : narrow;
}

/** Sets the dashes for a line. Returns how far round dots must keep from its ends. */
export function setDashes(
  context: Context2D,
  style: string,
  width: number,
  length: number,
  unit: number,
  closed = false,
): number {
  const thickness = width / unit;
  const round = style === 'dotted' && thickness > 3;
  const dash = style === 'dashed' ? width * (thickness >= 3 ? 2 : 3) : width;
  const gap = style === 'dashed' && thickness < 3 ? 2 * width : width;
  const fitted = style === 'dotted' && !round ? gap : fittedGap(length, dash, gap, closed);
  context.lineWidth = width;
  context.lineCap = round ? 'round' : 'butt';
  if (length > 2 * dash || round) context.setLineDash(round ? [0, fitted + width - 0.01] : [dash, fitted]);
  return round ? width / 2 : 0;
}

/** As the browser measures it: along chords that stay within half a pixel of each curve. */
function perimeter({ rect, radii }: RoundedRect, unit: number): number {
  let length = 2 * (widthOf(rect) + heightOf(rect));
  for (let i = 0; radii && i < 8; i += 2) {
    const [a, b] = [radii[i], radii[i + 1]];
    let angle = Math.PI / 4;
    while (Math.max(a, b) * (1 - Math.cos(angle)) * Math.cos(angle) > unit / 2) angle /= 2;
    const arc = (Math.PI * (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b)))) / 4;
    length += (arc * Math.sin(angle)) / angle - a - b;
  }
  return length;
}

/** How much the first gap between small square dots grows, by their size and what the length leaves over. */
const DOT_SHIFTS: Record<number, number[]> = { 1: [1, 0], 2: [-1, -1, 0, 1], 3: [1, -1, -1, 0, 1, 1] };

/** Dots and gaps in whole pixels, with a dot at each end. What is left over goes into the ends. */
function smallDots(size: number, length: number): number[] {
  const rest = length % (2 * size);
  const shift = DOT_SHIFTS[size][rest];
  const growth = +(size !== 2 && !rest);
  const pattern = [size + growth, size + shift - growth];
  const last = size + (size === 3 ? growth : 0);
  let room = length - last - 2 * size - shift;
  for (; room > size; room -= 2 * size) pattern.push(size, room > 3 * size ? size : room - size);
  return [...pattern, length, 0];
}

function strokeDashes(context: Context2D, shape: RoundedRect, { widths, sides, unit }: Border, side: number): void {
  const { style, color } = sides[side];
  const width = widths[side];
  context.strokeStyle = cssColor(color);
  context.beginPath();
  if (shape.radii) {
    const centre = insetRounded(
      shape,
      widths.map((each) => Math.floor(each / unit / 2) * unit),
    );
    if (!setDashes(context, style, width, Math.floor(perimeter(centre, unit) / unit) * unit, unit, true)) {
      traceRounded(context, shape);
      traceRounded(context, insetRounded(shape, widths));
      context.clip('evenodd');
      context.beginPath();
      context.lineWidth = 2.2 * Math.max(...widths);
    }
    traceRounded(context, centre);
  } else {
    const { left, top, right, bottom } = shape.rect;
    const across = [top + width / 2, right - width / 2, bottom - width / 2, left + width / 2][side];
    const [start, end] = side % 2 ? [top, bottom] : [left, right];
    const margin = setDashes(context, style, width, end - start, unit);
    const size = Math.round(width / unit);
    if (style === 'dotted' && size in DOT_SHIFTS)
      context.setLineDash(smallDots(size, Math.round((end - start) / unit)).map((each) => each * unit));
    for (const along of [start + margin, end - margin])
      context.lineTo(side % 2 ? across : along, side % 2 ? along : across);
  }
  context.stroke();
}

function drawSide(context: Context2D, shape: RoundedRect, border: Border, side: number): void {
  const { style, color } = border.sides[side];
  const ring = (from: number, to: number, fill: Color): void => fillRing(context, shape, border.widths, from, to, fill);
  const topOrLeft = side === 0 || side === 3;
  const thickness = border.widths[side] / border.unit;
  if (style === 'dashed' || style === 'dotted') strokeDashes(context, shape, border, side);
  else if (style === 'double' && thickness >= 3) {
    ring(0, Math.round(thickness / 3) / thickness, color);
    ring(Math.round((2 * thickness) / 3) / thickness, 1, color);
  } else if ((style === 'groove' || style === 'ridge') && thickness >= 2) {
    const outerIsDark = topOrLeft === (style === 'groove');
    const half = Math[topOrLeft ? 'ceil' : 'floor'](thickness / 2) / thickness;
    ring(0, half, shade(color, outerIsDark));
    ring(half, 1, shade(color, !outerIsDark));
  } else ring(0, 1, style === 'inset' || style === 'outset' ? shade(color, topOrLeft === (style === 'inset')) : color);
}

/** Clips to one side's share of the ring: up to the lines from the outer through the inner corners. */
function clipToSide(
  context: Context2D,
  { rect, radii }: RoundedRect,
  widths: Sides,
  side: number,
  square: boolean[],
): void {
  const [width, height] = [widthOf(rect), heightOf(rect)];
  const mitre = (corner: number): [number, number][] => {
    const [right, bottom] = [corner === 1 || corner === 2, corner > 1];
    const [dx, dy] = [widths[right ? 1 : 3], widths[bottom ? 2 : 0]];
    const [rx, ry] = [(radii?.[corner * 2] ?? 0) - dx, (radii?.[corner * 2 + 1] ?? 0) - dy];
    // The line ends on the chord of the inner curve.
    const reach = rx > 0 && ry > 0 ? Math.min(1 + 1 / (dx / rx + dy / ry), width / dx, height / dy) : 1;
    return [0, reach].map((t) => [
      right ? rect.right - dx * t : rect.left + dx * t,
      bottom ? rect.bottom - dy * t : rect.top + dy * t,
    ]);
  };
  const [first, second] = [side, (side + 1) % 4].map((corner, i) => {
    const points = mitre(corner);
    if (square[i]) points[1][side % 2] = points[0][side % 2];
    return points;
  });
  context.beginPath();
  const centre: [number, number][] = radii
    ? [[rect.left + (widths[3] + width - widths[1]) / 2, rect.top + (widths[0] + height - widths[2]) / 2]]
    : [];
  for (const [x, y] of [first[1], first[0], second[0], second[1], ...centre]) context.lineTo(x, y);
  context.clip();
}

export const isDashed = ({ style }: BorderSide): boolean => style === 'dashed' || style === 'dotted';

export function drawBorder(context: Context2D, shape: RoundedRect, border: Border): void {
  const { sides, widths } = border;
  const drawn = [0, 1, 2, 3].filter((side) => widths[side]);
  const first = sides[drawn[0]];
  const uniform = drawn.every(
    (side) => sides[side].style === first.style && `${sides[side].color}` === `${first.color}`,
  );
  if (uniform && /solid|double/.test(first.style)) return drawSide(context, shape, border, drawn[0]);
  for (const side of drawn) {
    if (!sides[side].color[3]) continue;
    context.save();
    const continues = (other: number): boolean =>
      !shape.radii &&
      isDashed(sides[side]) &&
      sides[side].color[3] === 1 &&
      JSON.stringify(sides[other % 4]) === JSON.stringify(sides[side]);
    clipToSide(context, shape, widths, side, [continues(side + 3), continues(side + 1)]);
    if (shape.radii || !isDashed(sides[side])) {
      // Adding the sides' coverage leaves no seam where they meet.
      context.globalCompositeOperation = 'lighter';
    }
    drawSide(context, shape, border, side);
    context.restore();
  }
}
