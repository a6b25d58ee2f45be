/** Chromium's native controls. We draw them ourselves so that they answer to a pointer within the same frame. */
import { isChromium, isFirefox } from '../realm/browser-kind.js';
import { cssColor, fade, type Color } from '../css/color.js';
import { isKnownCounterStyle } from '../css/counter-styles.js';
import { edges, heightOf, inflate, rectAt, widthOf, type Rect } from '../geometry/rects.js';
import { clamp } from '../../base/math.js';
import type { Context2D } from '../raster/canvas.js';
import type { Box } from '../read/box.js';
import { markerSymbol } from '../read/counters.js';
import { composedRects, isDropDown, showsDate, SPIN_WIDTH } from '../read/field.js';
import { isVertical } from '../read/words.js';
import { paintRing, uniformSides } from './border.js';
import { lookOf, type Look } from './control-look.js';
import { hasNativeLook } from '../read/native-look.js';
import type { Pen } from './pen.js';
import { fillShape } from './shapes.js';
import { drawRaster } from './sprites.js';

const [THUMB, TRACK] = [16, 8];

const typeOf = ({ element }: Box): string =>
  element.localName === 'input' ? (element as HTMLInputElement).type : element.localName;

/** Rasterises a drawing of the size of `rect`, in CSS px. */
export function drawIcon(
  pen: Pen,
  rect: Rect,
  key: string,
  draw: (context: Context2D, width: number, height: number) => void,
): void {
  const { scaleX, scaleY } = pen.space;
  const margin = Math.ceil(pen.scale);
  drawRaster(pen, inflate(pen.snap(rect), margin), {
    key: `icon${scaleX},${scaleY},${key}`,
    draw(context, width, height) {
      context.transform(scaleX, 0, 0, scaleY, margin, margin);
      draw(context, (width - 2 * margin) / scaleX, (height - 2 * margin) / scaleY);
    },
  });
}

/** Draws through `points`, given as x, y, x, y: filled, or as a line of `lineWidth`. */
export function polyline(context: Context2D, color: Color, points: number[], lineWidth = 0): void {
  context.beginPath();
  for (let i = 0; i < points.length; i += 2) context.lineTo(points[i], points[i + 1]);
  Object.assign(context, { fillStyle: cssColor(color), strokeStyle: cssColor(color), lineWidth });
  context[lineWidth ? 'stroke' : 'fill']();
}

function box(pen: Pen, rect: Rect, radius: number, fill: Color, border?: Color): void {
  const shape = pen.snapRounded({ rect, radii: radius ? Array<number>(8).fill(radius) : null });
  fillShape(pen, shape, fill);
  if (border) paintRing(pen, shape, [1, 1, 1, 1], uniformSides('solid', border));
}

function paintToggle(pen: Pen, control: Box, look: Look): void {
  const { checked, indeterminate, type } = control.element as HTMLInputElement;
  const size = Math.min(control.width, control.height);
  const rect = rectAt(Math.floor((control.width - size) / 2), Math.floor((control.height - size) / 2), size, size);
  const radio = type === 'radio';
  const on = checked || (indeterminate && !radio);
  box(pen, rect, radio ? size / 2 : 2, look.field, on && !radio ? undefined : on ? look.accent : look.border);
  if (!on) return;
  if (!radio) box(pen, rect, 2, look.accent);
  drawIcon(pen, rect, `${[type, indeterminate, look.accent, look.field]}`, (context, s) => {
    if (radio) {
      context.arc(s / 2, s / 2, 0.3 * s, 0, 2 * Math.PI);
      context.fillStyle = cssColor(look.accent);
      context.fill();
    } else if (indeterminate)
      polyline(context, look.field, [(2.5 * s) / 13, s / 2, (10.5 * s) / 13, s / 2], (2 * s) / 13);
    else polyline(context, look.field, [0.2 * s, 0.5 * s, 0.4 * s, 0.7 * s, 0.8 * s, 0.2 * s], 0.16 * s);
  });
}

/** A track of `thickness` across the middle of `rect`, filled between `from` and `to`. */
function paintTrack(pen: Pen, rect: Rect, thickness: number, from: number, to: number, look: Look): void {
  const top = rect.top + (heightOf(rect) - thickness) / 2;
  const track = edges(rect.left, top, rect.right, top + thickness);
  const radius = Math.min(40, thickness / 2);
  box(pen, track, radius, look.track);
  box(pen.clippedTo(edges(from, track.top, to, track.bottom)), track, radius, look.slider);
  box(pen, track, radius, [0, 0, 0, 0], look.dark || look.border[3] < 1 ? look.border : fade(look.border, 0.5));
}

function paintRange(pen: Pen, control: Box, look: Look): void {
  const input = control.element as HTMLInputElement;
  const [low, high] = [+input.min || 0, input.max ? +input.max : 100];
  const rtl = control.style.get('direction') === 'rtl';
  const share = clamp((input.valueAsNumber - low) / (high - low) || 0, 0, 1);
  const room = control.contentRect;
  const left = room.left + (rtl ? 1 - share : share) * (widthOf(room) - THUMB);
  const track = edges(room.left + 1, room.top, room.right - 1, room.bottom);
  paintTrack(pen, track, TRACK, rtl ? left + THUMB / 2 : 0, rtl ? control.width : left + THUMB / 2, look);
  // The thumb has a hover state of its own.
  const { frame } = pen;
  const { slider } = frame.scrollbarHover?.element === input ? look : lookOf(control, { ...frame, hovered: new Set() });
  drawIcon(pen, rectAt(left, room.top + (heightOf(room) - THUMB) / 2, THUMB, THUMB), `thumb${slider}`, (context) => {
    context.arc(THUMB / 2, THUMB / 2, THUMB / 2 - 0.5, 0, 2 * Math.PI);
    context.fillStyle = cssColor(slider);
    context.fill();
  });
}

/** Why a control has to be rasterised by the browser, or '' if we draw it. */
export function controlFallbackReason(control: Box): string {
  const type = typeOf(control);
  const { element, style, scope } = control;
  if (showsDate(element)) return '';
  if (
    /^(meter|color|file|date|time|month|week|datetime-local)$/.test(type) ||
    (type === 'select' && !isDropDown(element))
  ) {
    return `The browser draws the inside of a ${type} control.`;
  }
  const native = hasNativeLook(control);
  if (/^(range|progress)$/.test(type)) {
    const styledParts =
      type === 'range' && scope.index.styles('::-webkit-slider-thumb') && style.get('appearance') === 'none';
    if (!native || styledParts || isVertical(style) || (element as HTMLProgressElement).position < 0)
      return `The parts of this ${type} control are styled.`;
  }
  const hasOwnLook = native || (type === 'select' && style.get('appearance') !== 'none');
  // Firefox leaves native controls out of an image, so there we draw them in any case.
  return hasOwnLook &&
    !isChromium() &&
    !isFirefox() &&
    !/^(text|textarea|button|search|url|tel|email|password)$/.test(type)
    ? 'Only Chromium’s native controls are drawn directly.'
    : '';
}

/** Paints the native look of a control in place of its background and border. */
export function paintNativeFrame(pen: Pen, control: Box): void {
  const type = typeOf(control);
  const look = lookOf(control, pen.frame);
  if (/checkbox|radio/.test(type)) paintToggle(pen, control, look);
  else if (type === 'range') paintRange(pen, control, look);
  else if (type === 'progress') {
    const filled = (control.element as HTMLProgressElement).position * control.width;
    const start = control.style.get('direction') === 'rtl' ? control.width - filled : 0;
    paintTrack(
      pen,
      control.rect,
      control.height / 2,
      start,
      start + filled,
      lookOf(control, { ...pen.frame, hovered: new Set(), active: new Set() }),
    );
  } else if (/^(button|submit|reset)$/.test(type))
    box(pen, control.rect, isFirefox() ? 4 : 2, look.button, look.buttonBorder);
  else if (type === 'select' && isFirefox()) box(pen, control.rect, 4, look.button, look.buttonBorder);
  else box(pen, control.rect, 2, type === 'select' ? look.field : control.style.color('background-color'), look.border);
}

function underlineComposition(pen: Pen, field: Box, rects: Rect[]): void {
  const inner = pen.clippedTo(field.contentRect).moved(-field.scrollX, -field.scrollY);
  for (const { left, right, bottom } of rects)
    inner.fill(inner.snap(edges(left, bottom - 2, right, bottom - 1)), field.style.color('color'));
}

/** The arrow of a drop-down, the spin buttons of a number, and the line under text that an IME is composing. */
export function paintControlParts(pen: Pen, control: Box): void {
  const { element, style } = control;
  const composed = composedRects.get(control);
  if (composed) underlineComposition(pen, control, composed);
  if (style.get('appearance') !== 'auto' && !style.get('appearance').startsWith('menulist')) return;
  if (isDropDown(element)) {
    const { left, right } = control.paddingRect;
    const x = style.get('direction') === 'rtl' ? left + 4 : right - 12;
    const color = style.color('color');
    drawIcon(pen, rectAt(x, Math.floor(control.height / 2) - 2, 8, 4), `arrow${color}`, (context) =>
      polyline(context, color, [0, 0, 4, 4, 8, 0], 2),
    );
  } else if (
    typeOf(control) === 'number' &&
    element.matches(':read-write') &&
    (pen.frame.hovered.has(element) || element.matches(':focus'))
  ) {
    const { right, top, bottom } = control.contentRect;
    const { dark } = lookOf(control, pen.frame);
    const rect = edges(right - SPIN_WIDTH, top, right, bottom);
    pen.fill(pen.snap(rect), dark ? [44, 44, 44, 1] : [252, 252, 252, 1]);
    drawIcon(pen, rect, 'spin', (context, width, height) => {
      for (const way of [-1, 1]) {
        const [x, y] = [width / 2, height / 2 + (way * height) / 4];
        polyline(context, [139, 139, 139, 1], [x - 4.5, y - 2.5 * way, x + 4.5, y - 2.5 * way, x, y + 2.5 * way]);
      }
    });
  }
}

/** A bullet or disclosure triangle. */
export function paintMarkerSymbol(pen: Pen, marker: Box): void {
  const symbol = markerSymbol(marker);
  const type = marker.parent!.style.get('list-style-type');
  if (marker.content && !isKnownCounterStyle(type, marker.scope.index.counterStyles)) {
    pen.frame.notDrawn(marker, `The counter style ${type} is shown as decimal. Define it with @counter-style.`);
  }
  if (!symbol || marker.children.length) return;
  const color = marker.style.color('color');
  const rtl = marker.style.get('direction') === 'rtl';
  const exactSize = marker.width;
  // Unlike a bullet, a triangle is not moved to whole pixels.
  const rest = [pen.x, pen.y].map((at) => (symbol.startsWith('disclosure') ? +(at - pen.toPixel(at)).toFixed(2) : 0));
  drawIcon(pen, marker.rect, `${[symbol, color, rtl, exactSize, rest]}`, (context, width, height) => {
    context.translate(rest[0], rest[1]);
    const scale = (points: number[]): number[] => points.map((value) => value * exactSize);
    context.fillStyle = context.strokeStyle = cssColor(color);
    if (symbol === 'square') context.fillRect(0, 0, width, height);
    else if (symbol === 'disclosure-open') polyline(context, color, scale([0, 0.07, 0.5, 0.93, 1, 0.07]));
    else if (symbol === 'disclosure-closed')
      polyline(context, color, scale(rtl ? [1, 0, 0.14, 0.5, 1, 1] : [0, 0, 0.86, 0.5, 0, 1]));
    else {
      context.ellipse(width / 2, height / 2, width / 2, height / 2, 0, 0, 2 * Math.PI);
      context[symbol === 'disc' ? 'fill' : 'stroke']();
    }
  });
}
