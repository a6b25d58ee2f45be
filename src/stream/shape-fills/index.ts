import { DomFill, LATE_FILLS } from '../dom-fills.js';
import box from './box.glsl?raw';
import path from './path.glsl?raw';

/** Gives every driver the fills that SVG is drawn with. */
export function defineShapeFills(): void {
  LATE_FILLS.set(DomFill.Path, [path, 2]).set(DomFill.GradientPath, [path, 3]).set(DomFill.Box, [box, 2]);
}
