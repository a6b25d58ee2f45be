/** All of the painter that a simple page does without, as one chunk. */
import { Ground } from './compose/ground.js';
import { Movers } from './compose/movers.js';
import { planScrollCopy } from './compose/scroll-copy.js';
import { shortcuts } from './compose/shortcuts.js';
import { paintBorderImage } from './paint/border-image.js';
import { controlFallbackReason, paintMarkerSymbol, paintNativeFrame } from './paint/controls.js';
import { applyFilters, blendOnto } from './paint/effects.js';
import { paintExtras } from './paint/extras.js';
import { applyMasks } from './paint/mask.js';
import { planesOf } from './paint/planes.js';
import { paintFallback, paintReplaced } from './paint/replaced.js';
import { paintScrollbars } from './paint/scrollbars.js';
import { paintColumnRules, paintTableOrFieldset } from './paint/special-boxes.js';
import { paintCollapsedBorders } from './paint/table.js';
import { fillContent, recount } from './read/counters.js';
import { readExtras } from './read/extras.js';
import { fieldRect, layOutField, showsText } from './read/field.js';
import { layOutGenerated } from './read/generated.js';
import { layOutMarker } from './read/marker.js';
import { caretIn, selectedRects } from './read/selection-rects.js';
import { truncate } from './read/truncation.js';
import { paintLayer } from './paint/image-layers.js';
import { paintDecorations } from './paint/text-decoration.js';

export function installExtras(): void {
  readExtras.parts = {
    fillContent,
    recount,
    layOutGenerated,
    layOutMarker,
    showsText,
    fieldRect,
    layOutField,
    truncate,
    selectedRects,
    caretIn,
  };
  paintExtras.parts = {
    paintReplaced,
    paintScrollbars,
    paintMarkerSymbol,
    paintColumnRules,
    paintTableOrFieldset,
    paintLayer,
    paintDecorations,
    paintFallback,
    paintNativeFrame,
    controlFallbackReason,
    paintBorderImage,
    paintCollapsedBorders,
    applyFilters,
    applyMasks,
    blendOnto,
    planesOf,
  };
  shortcuts.parts = { Movers, Ground, planScrollCopy };
}
