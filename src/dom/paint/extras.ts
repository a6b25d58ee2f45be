/** The painting that a simple page does without. See `../load-extras.ts`. */
import type { Filter } from '../css/filters.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Rect, RoundedRect } from '../geometry/rects.js';
import type { Box, TextBox } from '../read/box.js';
import { CodeSlot } from '../realm/code-slot.js';
import type { Pen } from './pen.js';
import type { Clip, Surface } from './surface.js';
import type { Style } from '../css/style.js';

type PaintPart = (pen: Pen, box: Box) => void;

export const paintExtras = new CodeSlot<{
  paintReplaced: PaintPart;
  paintScrollbars: PaintPart;
  paintMarkerSymbol: PaintPart;
  paintColumnRules: PaintPart;
  paintTableOrFieldset: PaintPart;
  paintLayer(
    pen: Pen,
    box: Box,
    style: Style,
    family: 'background',
    layer: number,
    shape: RoundedRect,
    area: RoundedRect,
  ): void;
  paintDecorations(pen: Pen, text: TextBox, over: boolean): void;
  paintFallback(pen: Pen, box: Box, reason: string): void;
  paintNativeFrame(pen: Pen, box: Box): void;
  controlFallbackReason(box: Box): string;
  paintBorderImage(pen: Pen, box: Box, rect: Rect): boolean;
  paintCollapsedBorders(cells: readonly { box: Box; pen: Pen }[]): void;
  applyFilters(source: Surface, filters: readonly Filter[], scale: number, mirror?: boolean): Surface;
  applyMasks(pen: Pen, box: Box, group: Surface): void;
  blendOnto(surface: Surface, group: Surface, mode: string, clip?: Clip, opacity?: number): void;
  planesOf(root: Box): { box: Box; matrix: Matrix }[];
}>();
