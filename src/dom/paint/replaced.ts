/** The content of images, canvases, videos and inline SVG, and of whatever the browser rasterises for us. */
import { DomFill } from '../../stream/dom-fills.js';

import { isChromium } from '../realm/browser-kind.js';
import { resolvePosition, spaceList } from '../css/values.js';
import { heightOf, inflate, offset, rectAt, roundOut, widthOf, type Rect } from '../geometry/rects.js';
import { BROKEN_ICON_SIZE, drawBrokenIcon } from '../raster/broken-image.js';
import { uniqueKey } from '../raster/canvas.js';
import { urlOf, type Picture } from '../raster/images.js';
import { recordSVG, type SVGDrawing } from '../raster/svg.js';
import type { Box } from '../read/box.js';
import { filterReachOf } from '../read/ink.js';

import { paintControlParts } from './controls.js';
import { drawCSSImage, drawPicture, isPixelated, once } from './image.js';

import type { MediaTexture } from './media.js';
import type { Pen } from './pen.js';

import { paintScrollbars } from './scrollbars.js';
import { borderShape, innerShape } from './shapes.js';
import { drawRaster } from './sprites.js';
import { quadOf } from './surface.js';

/** A longer description of an SVG would make every look-up in the atlas slow, and is unlikely to come twice. */
const MAX_SVG_KEY = 2000;

export function paintFallback(pen: Pen, box: Box, reason: string, whole = true): void {
  const reach = inflate(box.ink, filterReachOf(box));
  pen.frame.fellBack(box, reason);
  // The copy lies at the same fraction of a pixel as the box, so that its edges round the same way.
  const [restX, restY] = [pen.x - pen.toPixel(pen.x), pen.y - pen.toPixel(pen.y)];
  const fallback = pen.frame.fallbacks.get(box, offset(roundOut(reach), -restX, -restY), whole);
  if (!fallback) return;
  // An outdated copy stands in until the new one comes, and may be larger than what is repainted then.
  drawPicture(pen.clippedTo(reach), box, fallback.picture, once(pen.snap(fallback.rect)));
  if (whole) paintScrollbars(pen, box);
  if (box.element.localName === 'img' && pen.scale >= 2) sharpenBrokenIcon(pen, box);
}

/** A fallback only ever holds the coarse icon that Chromium puts before a broken image's alternative text. */
function sharpenBrokenIcon(pen: Pen, { element, style, contentRect }: Box): void {
  const { alt, naturalWidth, ownerDocument } = element as HTMLImageElement;
  const framed = !alt || (ownerDocument.compatMode === 'BackCompat' && element.hasAttribute('height'));
  if (naturalWidth || framed || style.get('direction') === 'rtl' || !isChromium()) return;
  const rect = rectAt(contentRect.left, contentRect.top, BROKEN_ICON_SIZE, BROKEN_ICON_SIZE);
  drawRaster(pen.clippedTo(contentRect), pen.snap(rect), { key: 'broken', draw: drawBrokenIcon });
}

/** Where content of a natural size goes, by `object-fit` and `object-position`. */
function fitted(box: Box, width: number, height: number): Rect {
  const room = box.contentRect;
  const fit = box.kind === 'image' ? 'fill' : box.style.get('object-fit');
  if (fit === 'fill') return room;
  const [x, y] = [widthOf(room) / width, heightOf(room) / height];
  const scale = { contain: Math.min(x, y), cover: Math.max(x, y), 'scale-down': Math.min(x, y, 1) }[fit] ?? 1;
  const [left, top] = resolvePosition(
    spaceList(box.style.get('object-position')),
    widthOf(room) - width * scale,
    heightOf(room) - height * scale,
  );
  return rectAt(room.left + left, room.top + top, width * scale, height * scale);
}

function paintPicture(pen: Pen, box: Box, picture: Picture | null): void {
  if (picture) drawPicture(pen, box, picture, once(pen.snap(fitted(box, picture.width, picture.height))));
}

function paintTexture(pen: Pen, box: Box, { textureId, width, height }: MediaTexture): void {
  const rect = pen.snap(fitted(box, width, height));
  const exact = isPixelated(box) || (widthOf(rect) === width && heightOf(rect) === height);
  pen.surface.add(
    {
      ...quadOf(exact ? DomFill.Sprite : DomFill.Image, rect, textureId, rectAt(0, 0, width, height)),
      data: [0, 0, width, height],
    },
    pen.clip,
  );
}

function paintMedia(pen: Pen, box: Box, width: number, height: number): void {
  const { frame } = pen;
  if (Math.max(width, height) > frame.resources.sink.maxTextureSize)
    return frame.notDrawn(box, 'It is larger than the largest texture of this GPU.');
  try {
    if (width && height) paintTexture(pen, box, frame.media.copy(box, width, height));
  } catch (error) {
    if ((error as Error).name !== 'SecurityError') throw error;
    frame.notDrawn(
      box,
      'It shows cross-origin content, which cannot be read. Load that with CORS and the crossorigin attribute.',
    );
  }
}

function paintVideo(pen: Pen, box: Box): void {
  const video = box.element as HTMLVideoElement;
  if (video.controls) pen.frame.notDrawn(box, 'The native controls of a video cannot be read. Build controls in HTML.');
  if (video.poster && !video.played.length && !video.currentTime && video.paused)
    paintPicture(pen, box, pen.frame.images.ofCSS(`url(${JSON.stringify(video.poster)})`, box));
  else if (video.readyState >= video.HAVE_CURRENT_DATA || video.seeking)
    paintMedia(pen, box, video.videoWidth, video.videoHeight);
}

const drawings = new WeakMap<Box, { version: number; drawing: SVGDrawing | string }>();

function paintSVG(pen: Pen, box: Box): void {
  const { scope } = box;
  if (drawings.get(box)?.version !== box.version) {
    pen.frame.reader.tree.flattener.flattenUpTo(box);
    const drawing = recordSVG(box.element as SVGSVGElement);
    if (typeof drawing !== 'string' && (drawing.key.length > MAX_SVG_KEY || box.element.querySelector('text')))
      drawing.key = uniqueKey();
    drawings.set(box, { version: box.version, drawing });
  }
  const { drawing } = drawings.get(box)!;
  if (typeof drawing === 'string') return paintFallback(pen, box, `The SVG uses ${drawing}.`, false);
  const { scaleX, scaleY } = pen.space;
  const area = pen.snap(box.port ? box.rect : box.ink);
  const [x, y] = [pen.snapX(0) - area.left, pen.snapY(0) - area.top];
  drawRaster(pen, area, {
    key: `svg${[scaleX, scaleY, x, y]}${drawing.key}`,
    context: box.style.derive(scope.fonts.of).context,
    draw(context) {
      context.transform(scaleX, 0, 0, scaleY, x, y);
      context.letterSpacing = '0px';
      drawing.draw(context);
    },
  });
}

/** Paints what is inside a replaced element, except the text of a field and the page in a frame. */
export function paintReplaced(outer: Pen, box: Box): void {
  const { element, style, kind } = box;
  const { frame } = outer;
  const name = element.localName;
  const image = kind === 'image' ? box.content : /^(url|image-set)/.test(style.get('content')) && style.get('content');
  const clips = kind !== 'image' && (box.port || name !== 'svg');
  const pen = clips ? outer.clipped(outer.snapRounded(innerShape(box, borderShape(box), 'content-box'))) : outer;
  if (image) {
    if (urlOf(image)) paintPicture(pen, box, frame.images.ofCSS(image, box));
    else drawCSSImage(pen, box, image, null, once(pen.snap(box.rect)));
  } else if (name === 'img') {
    const live = frame.media.live(box);
    if (live) paintTexture(pen, box, live);
    else paintPicture(pen, box, frame.images.ofElement(element as HTMLImageElement, box));
  } else if (name === 'svg') paintSVG(pen, box);
  else if (name === 'canvas')
    paintMedia(pen, box, (element as HTMLCanvasElement).width, (element as HTMLCanvasElement).height);
  else if (name === 'video') paintVideo(pen, box);
  else if (name === 'audio')
    frame.notDrawn(box, 'The native controls of audio cannot be read. Build controls in HTML.');
  else if (/frame|embed|object/.test(name)) {
    if (!box.children.length)
      frame.notDrawn(box, 'A cross-origin frame or plug-in cannot be read. Use the Ultralight backend for it.');
  } else if ((element as HTMLInputElement).type === 'image')
    paintPicture(pen, box, frame.images.ofCSS(`url(${JSON.stringify((element as HTMLInputElement).src)})`, box));
  else paintControlParts(outer, box);
}
