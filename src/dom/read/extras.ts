/** The reading that a simple page does without. See `../load-extras.ts`. */
import type { Rect } from '../geometry/rects.js';
import type { Images } from '../raster/images.js';
import type { FieldSelection } from '../realm/input-marks.js';
import { CodeSlot } from '../realm/code-slot.js';
import type { Box, PlacedText, Scope, TextBox } from './box.js';

export const readExtras = new CodeSlot<{
  fillContent(box: Box): void;
  recount(scope: Scope, changed: (box: Box) => void): void;
  layOutGenerated(host: Box, images: Images<Box>): void;
  layOutMarker(marker: Box, images: Images<Box>): void;
  showsText(element: Element): boolean;
  fieldRect(box: Box): Rect;
  layOutField(box: Box, selection: FieldSelection | null): void;
  truncate(container: Box, texts: readonly PlacedText[]): void;
  selectedRects(text: TextBox, range: Range, origin: () => [x: number, y: number]): Rect[] | null;
  caretIn(box: Box, range: Range, origin: [x: number, y: number], boxOf: (element: Element) => Box | undefined): Rect;
}>();
