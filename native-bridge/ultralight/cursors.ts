/** The CSS keyword of each `ULCursor`, in its order. Panning cursors have none of their own. */
const KEYWORDS = `default crosshair pointer text wait help e-resize n-resize ne-resize nw-resize s-resize se-resize
  sw-resize w-resize ns-resize ew-resize nesw-resize nwse-resize col-resize row-resize ${'all-scroll '.repeat(9)} move
  vertical-text cell context-menu alias progress no-drop copy none not-allowed zoom-in zoom-out grab grabbing`.split(
  /\s+/,
);

export const cursorKeyword = (cursor: number): string => KEYWORDS[cursor] ?? 'default';
