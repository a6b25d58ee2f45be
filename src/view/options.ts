import type { LoadRequest, PageSource } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';

/** What a view shows, and how. Give one of `url`, `html` and `element`. */
export interface ViewOptions {
  url?: string | URL;
  html?: string;
  /** An element of the host page. It is given back when the view is disposed of. */
  element?: HTMLElement;
  /** Ultralight only: headers, a referrer or POST data for the load of `url`. */
  request?: LoadRequest;
  /** Ultralight only: the browser that the page and its servers are told it is in. */
  userAgent?: string;
  /** Ultralight only: in place of a page, the inspector of this view. */
  inspect?: object;
  /** In CSS px. Needed, unless `element` gives it. */
  width?: number;
  height?: number;
  /** Device px for each CSS px. The default, `'auto'`, follows the view's size on screen. */
  deviceScale?: number | 'auto';
  /** Default false. */
  transparent?: boolean;
  /** A CSS colour behind the page, unless it is transparent. Default white. */
  background?: string;
  /** Default true. A dom view's scripts have the rights of the host page. */
  scripts?: boolean;
  /** Ultralight only: draw on the GPU. Default true. */
  accelerated?: boolean;
  /** Pointers pass through transparent pixels. Default false, but true for an overlay. */
  clickThrough?: boolean;
  /** Whether a press gives the view the focus. Default true. */
  focusable?: boolean;
  /** Paint even when no attached mesh is in sight of the camera: for a mirror or a second camera. Default false. */
  alwaysPaint?: boolean;
  /** The page may open windows. Default false. */
  allowPopups?: boolean;
  /** The page may navigate the host page. Default false. */
  allowHostNavigation?: boolean;
  /** How long a load may take, in ms. Default 30,000. */
  loadTimeout?: number;
}

export function pageSourceOf({ url, html, element, inspect }: ViewOptions): PageSource {
  if ([url, html, element, inspect].filter((source) => source != null).length > 1) {
    throw new HolopaneError(
      'bad-option',
      'A view was given more than one of url, html, element and inspect.',
      'Give it one.',
    );
  }
  if (url != null) return { url: String(url) };
  return element ? { element } : { html: String(html ?? '') };
}

/** Throws unless a view can have this size, on a GPU whose textures may be `maxTextureSize` wide. */
export function checkSize(width: unknown, height: unknown, deviceScale: unknown, maxTextureSize: number): void {
  if (typeof width !== 'number' || typeof height !== 'number' || !(width >= 1 && height >= 1)) {
    throw new HolopaneError(
      'bad-size',
      `A view cannot have a size of ${width}x${height}.`,
      'Give a width and a height of at least 1, as numbers of CSS px.',
    );
  }
  if (deviceScale !== 'auto' && !(typeof deviceScale === 'number' && deviceScale > 0)) {
    throw new HolopaneError('bad-option', `deviceScale is ${deviceScale}.`, "Give a number above 0, or 'auto'.");
  }
  const scale = deviceScale === 'auto' ? 1 : deviceScale;
  const limit = Math.min(LIMITS.viewSize, Math.floor(maxTextureSize / scale));
  if (Math.max(width, height) > limit) {
    throw new HolopaneError(
      'view-too-large',
      `A view of ${width}x${height} is too large: at a deviceScale of ${scale} the maximum size is ${limit} px, ` +
        `on a GPU whose texture limit is ${maxTextureSize}.`,
      'Make the view smaller and let its page scroll, or lower deviceScale.',
    );
  }
}
