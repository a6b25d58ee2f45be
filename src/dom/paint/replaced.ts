/** The content of images, canvases, videos and inline SVG, and of whatever the browser rasterises for us. */
import { DomFill } from '../../stream/dom-fills.js';
import { resolvePosition, spaceList } from '../css/values.js';
import { heightOf, rectAt, widthOf, type Rect } from '../geometry/rects.js';
import { urlOf, type Picture } from '../raster/images.js';
import type { Box } from '../read/box.js';
import { paintControlParts } from './controls.js';
import { paintRasterised } from './fallback/paint.js';
import { drawCSSImage, drawPicture, isPixelated, once } from './image.js';
import { INLINE_SVG } from './inline-svg.js';
import type { MediaTexture } from './media.js';
import type { Pen } from './pen.js';
import { borderShape, innerShape } from './shapes.js';
import { quadOf } from './surface.js';

export function paintFallback(pen: Pen, box: Box, reason: string): void {
  for (const name of box.traits.effects ? ['filter', 'mask-image'] : [])
    if (box.style.get(name).includes('#')) pen.frame.addOns.get(INLINE_SVG, box)?.follow(box, box.style.get(name));
  paintRasterised(pen, box, reason, true);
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
  } else if (name === 'svg') frame.addOns.get(INLINE_SVG, box)?.paint(pen, box);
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
