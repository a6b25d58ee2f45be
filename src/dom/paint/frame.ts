import type { Rect } from '../geometry/rects.js';
import type { ScrollbarHover } from '../realm/input-marks.js';
import type { Fallbacks } from './fallback/fallbacks.js';
import type { Images } from '../raster/images.js';
import type { Box } from '../read/box.js';
import type { Reader } from '../read/reader.js';
import type { AddOns } from './add-ons.js';
import type { MediaTextures } from './media.js';
import type { PaintResources } from './resources.js';
import type { Surface } from './surface.js';

/** All that painting a view needs besides the tree. */
export interface Frame {
  readonly resources: PaintResources;
  readonly reader: Reader;
  readonly images: Images<Box>;
  readonly addOns: AddOns;
  readonly media: MediaTextures;
  readonly fallbacks: Fallbacks;
  /** The browser's own pixels in a CSS px, to which it snaps boxes. */
  readonly pixelRatio: number;
  readonly hovered: ReadonlySet<Element>;
  readonly active: ReadonlySet<Element>;
  readonly caretVisible: boolean;
  readonly scrollbarHover: ScrollbarHover | null;
  /** The whole view, in device px. */
  readonly view: Rect;
  /** Boxes with a background that stays where it is in the view, whatever scrolls or moves. */
  readonly pinned: Set<Box>;
  /** Where quads go now. */
  surface: Surface;
  notDrawn(box: Box, reason: string): void;
  fellBack(box: Box, reason: string): void;
}

/** Runs `paint` on a new surface, and returns that. */
export function paintGroup(frame: Frame, bounds: Rect, paint: () => void): Surface {
  const outer = frame.surface;
  const group = (frame.surface = outer.group(bounds));
  paint();
  frame.surface = outer;
  return group;
}
