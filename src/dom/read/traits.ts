export const XHTML = 'http://www.w3.org/1999/xhtml';

/** What a box's style says about its part in layout and paint order. */
export interface Traits {
  display: string;
  hidden: boolean;
  contents: boolean;
  /** A non-replaced inline box, which lines can break. */
  inline: boolean;
  replaced: boolean;
  /** Painted in one go with the inline content: an inline block, or a flex or grid item. */
  atomic: boolean;
  floating: boolean;
  position: string;
  outOfFlow: boolean;
  topLayer: boolean;
  stackingContext: boolean;
  zIndex: number;
  /** It has opacity, a filter, a mask or the like. */
  effects: boolean;
  faded: boolean;
  transformed: boolean;
  preserves3d: boolean;
  /** It is the containing block of fixed descendants. */
  holdsFixed: boolean;
  clipsX: boolean;
  clipsY: boolean;
  /** Floats do not reach in or out. */
  holdsFloats: boolean;
  /** It lays its children out as flex or grid items. */
  hasItems: boolean;
  /** It lies in or sets up columns. */
  columns: boolean;
  /** A table, or a part of one, whose borders are drawn by the collapsing model. */
  collapsed: boolean;
  borderless: boolean;
  skipsContent: boolean;
}

const STRUCTURAL = ['display', 'replaced', 'floating', 'position', 'topLayer', 'columns', 'skipsContent'] as const;

/** Whether a box must be built again, because other boxes exist below it now or are laid out differently. */
export const needsRebuild = (a: Traits, b: Traits): boolean => STRUCTURAL.some((name) => a[name] !== b[name]);
