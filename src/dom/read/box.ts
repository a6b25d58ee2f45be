/**
 * The retained tree: one `Box` for each element and pseudo-element, and `TextBox`es for text, in CSS px.
 *
 * A box's position is relative to its *anchor*: its parent if it is in flow, else its containing block. It is taken
 * before the anchor's scroll offset and the box's own transform. So scrolling, a transform, or a move of a whole subtree
 * changes one number in one box, and nothing below it is read again.
 */
import { inset, NOTHING, rectAt, type Rect, type Sides } from '../geometry/rects.js';
import type { Style } from '../css/style.js';
import type { Traits } from './traits.js';
import type { DocumentScope } from './scope.js';
import type { Matrix } from '../geometry/matrix.js';

export type Scope = DocumentScope<Box>;
export type TreeNode = Box | TextBox;

/** A run of text that is rasterised in one piece. */
export interface Word {
  text: string;
  rect: Rect;
  /** The browser rounds the top of a line to a pixel, but not how far below that a word lies. */
  belowLine?: number;
  /** That of `::first-letter` or `::first-line`, where one applies. */
  style?: Style;
}

export class TextBox {
  /** One rectangle for each piece of a line, in the parent's content. */
  lines: Rect[] = [];
  /** Null until the text is first seen. */
  words: Word[] | null = null;
  /** What an ellipsis has left of the lines. */
  cutLines: Rect[] | null = null;
  selected: Rect[] | null = null;
  outer = NOTHING;
  measured = false;
  removed = false;
  /** In place of the parent's, for a placeholder. */
  style: Style | null = null;

  /** `node` is null for text that the DOM has no node for. A long node is cut into several boxes. */
  constructor(
    readonly parent: Box,
    readonly node: Text | null,
    readonly text: string,
    readonly start = 0,
  ) {}
}

export type BoxKind = 'element' | 'viewport' | 'page' | '::before' | '::after' | '::marker' | '::backdrop' | 'image';

export class Box {
  children: TreeNode[] = [];
  readonly depth: number;
  anchor: Box | null = null;
  traits!: Traits;

  x = 0;
  y = 0;
  width = 0;
  height = 0;
  /** The pieces of a box that is broken over lines or columns, from its own origin. */
  fragments: Rect[] | null = null;
  /** About its own origin, with `transform-origin` and the parent's perspective folded in. */
  matrix: Matrix | null = null;
  scrollX = 0;
  scrollY = 0;
  /** What is left of the padding box beside the scrollbars, for a box that clips. */
  port: Rect | null = null;
  scrollWidth = 0;
  scrollHeight = 0;
  /** `clientWidth + clientHeight` while it has a bar with nothing to scroll, which Chromium may drop at any later layout. */
  idleBarSize = 0;
  /** Where the origin was in the document's viewport, without transforms. True only while measuring. */
  clientX = 0;
  clientY = 0;
  /** How much of its scroll offset the DOM has lost while transforms in it are flattened. */
  lostX = 0;
  lostY = 0;

  /** Bounds of all that it and the boxes anchored to it draw, from its own origin. */
  ink = NOTHING;
  /** The same in its anchor's content, after its filter and transform. */
  outer = NOTHING;
  /** Descendants that are anchored above it, and so lie outside `ink`. */
  escapees: Box[] | null = null;
  /** The `outer` bounds of each run of `CHUNK` children, so that long lists are skipped in strides. */
  chunks: Rect[] | null = null;
  /** Some descendant is positioned or a stacking context. */
  holdsStacked = false;
  /** How far down floats in it reach, from its own origin, where it does not contain them. */
  floatBottom = -Infinity;

  measured = false;
  /** Colours that it and all below it have yet to be read for, as it was out of sight when they changed. */
  staleImpact = 0;
  /** Its children may have moved. */
  dirty = false;
  /** It has lost a float or a table part, which may have moved boxes outside it. */
  disturbed = false;
  /** Those of its children that may have changed, or hold something that may. */
  dirtyChildren: Set<TreeNode> | null = null;
  /** It has pseudo-elements or a value to be laid out in the scratch document when next seen. */
  needsGhost = false;
  /** Whether it has drawn anything of its own, so that a new size must be repainted. */
  decorated = false;
  /** Its `version` when that was found. */
  examinedAt = -1;
  /** Why the browser has to rasterise it, and its `version` when that was found. */
  fallback = '';
  fallbackAt = -1;
  removed = false;

  /** A pseudo-element's text, or an image box's CSS image. */
  content = '';
  caret: Rect | null = null;
  /** Grows whenever what it shows may have changed, for boxes that are rasterised whole. */
  version = 0;
  /** Grows with any damage within it. Its own moving and fading is none. */
  inkVersion = 0;

  constructor(
    readonly kind: BoxKind,
    /** For a box without an element, the nearest one. */
    readonly element: Element,
    readonly style: Style,
    readonly parent: Box | null,
    readonly scope: Scope,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get rect(): Rect {
    return rectAt(0, 0, this.width, this.height);
  }

  /** Where its scrolled content starts, like `clientX`. */
  get contentX(): number {
    return this.clientX - this.scrollX + this.lostX;
  }

  get contentY(): number {
    return this.clientY - this.scrollY + this.lostY;
  }

  get borders(): Sides {
    return this.traits.borderless ? NO_SIDES : this.style.derive(borderWidths);
  }

  get paddingRect(): Rect {
    return inset(this.rect, this.borders);
  }

  get contentRect(): Rect {
    return inset(this.port ?? this.paddingRect, this.style.derive(paddings));
  }

  get isPseudo(): boolean {
    return this.kind[0] === ':' || this.kind === 'image';
  }
}

export const CHUNK = 32;
const NO_SIDES: Sides = [0, 0, 0, 0];

export const borderWidths = (style: Style): Sides => style.sides('border-width');
export const paddings = (style: Style): Sides => style.sides('padding');

/** Visits `box` and every box below it, in tree order. */
export function forEachBox(box: Box, visit: (box: Box) => void): void {
  visit(box);
  for (const child of box.children) if (child instanceof Box) forEachBox(child, visit);
}

/** Whether a child takes part in its parent's layout. */
export const isInFlow = (node: TreeNode): boolean =>
  node instanceof TextBox || !(node.traits.hidden || node.traits.outOfFlow || node.kind === '::marker');

/** Whether the children of `box` are table rows or cells, or are wrapped in anonymous ones. */
export const holdsCells = ({ traits }: Box): boolean => /table(-row|-.*group|$)/.test(traits.display);

/** The nearest box, from `box` up, that holds lines. */
export function lineContainerOf(box: Box): Box {
  while (box.parent && (box.traits.inline || box.traits.contents)) box = box.parent;
  return box;
}

export const truncates = ({ traits, style, kind }: Box): boolean =>
  kind !== 'page' &&
  traits.clipsX &&
  ((!traits.hasItems && style.get('text-overflow') === 'ellipsis') || style.has('-webkit-line-clamp'));

export interface PlacedText {
  text: TextBox;
  /** From the text's coordinates to the container's. */
  x: number;
  y: number;
}
