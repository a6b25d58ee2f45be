/** Where the parts of a scrollbar lie, as Chromium lays them out. Everything is in CSS px. */

export interface PartRect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface ScrollbarMetrics {
  vertical: boolean;
  /** The whole bar, without the corner that two bars share. The parts come back in the same space. */
  bar: PartRect;
  /** `clientHeight` for a vertical bar, `clientWidth` for a horizontal one. */
  clientSize: number;
  /** `scrollHeight` or `scrollWidth`. */
  scrollSize: number;
  /** The distance from the top or left end, so never negative, even from right to left. */
  offset: number;
  /** Styled with `::-webkit-scrollbar`: no buttons, and a thumb as thick as the bar. */
  custom: boolean;
  /** Firefox's: no buttons either. */
  plain?: boolean;
}

export interface ScrollbarParts {
  /** Between the buttons. */
  track: PartRect;
  /** The top or left one first. Empty for a custom bar. */
  buttons: PartRect[];
  /** Across the whole bar, as it is hit. Null when there is nothing to scroll. */
  thumb: PartRect | null;
  /** The thumb is drawn this far in from both long sides. */
  thumbInset: number;
}

const CLASSIC_THICKNESS = 15;
const BUTTON_LENGTH = 18;
const SHORTEST_THUMB = 17;
const THUMB_INSET = 3;

/** The rectangles of a scrollbar's track, buttons and thumb. */
export function scrollbarParts(metrics: ScrollbarMetrics): ScrollbarParts {
  const { vertical, bar, clientSize, scrollSize, offset, custom } = metrics;
  const length = vertical ? bar.height : bar.width;
  const scale = custom ? 1 : (vertical ? bar.width : bar.height) / CLASSIC_THICKNESS;
  const part = (start: number, size: number): PartRect =>
    vertical ? { ...bar, y: bar.y + start, height: size } : { ...bar, x: bar.x + start, width: size };

  const bare = custom || metrics.plain;
  const button = bare ? 0 : Math.min(Math.round(BUTTON_LENGTH * scale), Math.floor(length / 2));
  const track = length - 2 * button;
  const range = scrollSize - clientSize;
  const natural = Math.round((track * clientSize) / scrollSize);
  const thumb = Math.min(track, Math.max(natural, Math.round(SHORTEST_THUMB * scale)));
  const travel = ((track - thumb) * Math.min(Math.max(offset, 0), range)) / range;
  // Any offset at all moves the thumb off the end.
  const start = travel > 0 && travel < 1 ? 1 : Math.floor(travel);
  return {
    track: part(button, track),
    buttons: bare ? [] : [part(0, button), part(length - button, button)],
    thumb: range > 0 && thumb > 0 ? part(button + start, thumb) : null,
    thumbInset: custom ? 0 : Math[metrics.plain ? 'ceil' : 'round'](THUMB_INSET * scale),
  };
}
