import { isFirefox } from '../realm/browser-kind.js';
import { isColor, parseColor, type Color } from '../css/color.js';
import { spaceList } from '../css/values.js';
import { edges, heightOf, inflate, isEmpty, rectAt, rounded, widthOf, type Rect } from '../geometry/rects.js';
import { Box } from '../read/box.js';
import { Style } from '../css/style.js';
import { scrollbarParts, type PartRect } from '../geometry/scrollbar-parts.js';
import { paintBackground } from './background.js';
import { paintBorder } from './border.js';
import { paintBoxShadows } from './box-shadow.js';
import { isDark } from '../read/native-look.js';
import { drawIcon, polyline } from './controls.js';
import type { Pen } from './pen.js';
import { borderShape, fillShape } from './shapes.js';

const toRect = ({ x, y, width, height }: PartRect): Rect => rectAt(x, y, width, height);

/** The browser lays a bar's parts out in whole pixels. */
function onPixels(pen: Pen, { left, top, right, bottom }: Rect): PartRect {
  const [x, endX] = [left, right].map((edge) => pen.toPixel(pen.x + edge) - pen.x);
  const [y, endY] = [top, bottom].map((edge) => pen.toPixel(pen.y + edge) - pen.y);
  return { x, y, width: endX - x, height: endY - y };
}

/** The element whose `::-webkit-scrollbar` rules style the bars of `box`, if any do. */
function customOwner({ element, scope, kind, style }: Box): Element | undefined {
  if (
    isFirefox() ||
    !scope.index.styles('::-webkit-scrollbar') ||
    style.has('scrollbar-color') ||
    style.has('scrollbar-width')
  )
    return undefined;
  return (kind === 'page' ? [scope.document.body, element] : [element]).find((owner) => {
    const bar = owner && new Style(owner, '::-webkit-scrollbar');
    return bar?.has('width') || bar?.has('height');
  });
}

function paintCustomPart(pen: Pen, box: Box, owner: Element, part: string, rect: Rect): void {
  const piece = new Box('::before', owner, new Style(owner, `::-webkit-scrollbar${part}`), box, box.scope);
  piece.traits = { ...box.traits, borderless: false };
  const shape = borderShape(piece, rect);
  paintBackground(pen, piece, shape);
  paintBoxShadows(pen, piece, shape, true);
  paintBorder(pen, piece, shape);
}

function paintArrow(pen: Pen, button: Rect, vertical: boolean, way: number, color: Color): void {
  drawIcon(pen, button, `scroll${[vertical, way, color]}`, (context, width, height) => {
    const [thickness, length] = vertical ? [width, height] : [height, width];
    const thin = thickness < 12;
    // Chromium's arrows are not centred, and at scale 1 they are stepped, which makes them fuller.
    const spare = Math.max(0, length - (thin ? 2 : 5)) / 2;
    const fromTrack = (way < 0 ? Math.ceil(spare) : Math.floor(spare)) + +!vertical;
    const half = 0.3 * thickness + (pen.scale < 1.5 || thin ? 0.5 : 0);
    const along = way > 0 ? fromTrack : length - fromTrack;
    const across = thickness / 2;
    const points = [
      [across - half, along],
      [across + half, along],
      [across, along + way * half],
    ];
    polyline(
      context,
      color,
      points.flatMap((point) => (vertical ? point : point.reverse())),
    );
  });
}

function paintResizer(pen: Pen, box: Box): void {
  const { right, bottom } = box.paddingRect;
  drawIcon(pen, rectAt(right - 15, bottom - 15, 15, 15), 'resizer', (context) => {
    for (const [color, shift] of [
      [[0, 0, 0, 0.6], 0],
      [[255, 255, 255, 0.6], 1],
    ] as const) {
      for (const start of [7, 11]) polyline(context, color, [13.5, start + shift - 0.5, start + shift - 0.5, 13.5], 1);
    }
  });
}

/** Paints the scrollbars that take room in `box`, and its resizer. */
export function paintScrollbars(pen: Pen, box: Box): void {
  const { port, style, paddingRect: padding } = box;
  if (!port || (box.kind !== 'element' && box.kind !== 'page')) return;
  const resizes =
    box.kind === 'element' && style.has('resize') && (!box.traits.replaced || box.element.localName === 'textarea');
  let side =
    port.left > padding.left
      ? edges(padding.left, port.top, port.left, port.bottom)
      : edges(port.right, port.top, padding.right, port.bottom);
  let below = edges(port.left, port.bottom, port.right, padding.bottom);
  if (!isEmpty(side) || !isEmpty(below)) {
    const owner = customOwner(box);
    // A resizer takes the corner even from a single bar.
    if (resizes && isEmpty(below))
      [side, below] = [
        { ...side, bottom: side.bottom - widthOf(side) },
        edges(0, side.bottom - widthOf(side), 0, side.bottom),
      ];
    else if (resizes && isEmpty(side))
      [below, side] = [
        { ...below, right: below.right - heightOf(below) },
        edges(below.right - heightOf(below), 0, below.right, 0),
      ];
    const chosen = spaceList(style.get('scrollbar-color')).filter(isColor);
    const [thumbColor, trackColor] = (
      chosen.length
        ? chosen
        : isDark(style)
          ? ['#9f9f9f', '#2c2c2c']
          : isFirefox()
            ? ['#7e8182', '#cecece']
            : ['#8b8b8b', '#fcfcfc']
    ).map(parseColor);
    const within = pen.clipped(
      pen.snapRounded(box.kind === 'page' ? { rect: padding, radii: null } : borderShape(box)),
    );
    const corner = edges(side.left, below.top, side.right, below.bottom);
    if (owner) paintCustomPart(within, box, owner, '-corner', corner);
    else (resizes ? pen : within).fill(pen.snap(corner), trackColor);
    for (const [bar, vertical] of [
      [side, true],
      [below, false],
    ] as const) {
      const [clientSize, scrollSize] = vertical ? [heightOf(port), box.scrollHeight] : [widthOf(port), box.scrollWidth];
      // A gutter that is only reserved shows no bar.
      if (
        isEmpty(bar) ||
        (scrollSize <= Math.round(clientSize) &&
          style.has('scrollbar-gutter') &&
          !style.get('overflow').includes('scroll'))
      )
        continue;
      const fromRight = !vertical && (box.scrollX < 0 || style.get('direction') === 'rtl');
      const offset = vertical ? box.scrollY : box.scrollX + (fromRight ? scrollSize - clientSize : 0);
      const metrics = {
        vertical,
        clientSize: Math.round(clientSize),
        scrollSize,
        offset,
        custom: !!owner,
        plain: isFirefox(),
      };
      const { thumb, buttons, thumbInset } = scrollbarParts({
        ...metrics,
        bar: onPixels(pen, bar),
      });
      if (owner) {
        for (const part of ['', '-track', '-track-piece']) paintCustomPart(within, box, owner, part, bar);
        if (thumb) paintCustomPart(within, box, owner, '-thumb', toRect(thumb));
        continue;
      }
      within.fill(pen.snap(bar), trackColor);
      buttons.forEach((button, i) => paintArrow(within, toRect(button), vertical, i ? 1 : -1, thumbColor));
      const pill = thumb && pen.snap(inflate(toRect(thumb), vertical ? -thumbInset : 0, vertical ? 0 : -thumbInset));
      const hover = pen.frame.scrollbarHover;
      const lit = hover?.element === box.element && hover.vertical === vertical && !chosen.length;
      const color = lit ? parseColor(isDark(style) ? '#d1d1d1' : '#636363') : thumbColor;
      if (pill) fillShape(within, rounded(pill, Array<number>(8).fill(1e3)), color);
    }
  }
  if (resizes) paintResizer(pen, box);
}
