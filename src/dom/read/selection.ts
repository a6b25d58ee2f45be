import { heightOf, rectAt } from '../geometry/rects.js';
import type { FieldSelection, RangeSelection } from '../realm/input-marks.js';
import { forEachBox, lineContainerOf, TextBox, type Box } from './box.js';
import { textRects } from './client-rects.js';
import { highlightRects, lineHeightOf } from './highlight.js';
import { updateInkUpwards } from './ink.js';
import type { Measurer } from './measure.js';
import type { Tree } from './box-tree.js';

/** The rectangles of the part of `text` that `range` covers. */
function selectedRects(text: TextBox, range: Range, measurer: Measurer): TextBox['selected'] {
  const { node, start } = text;
  if (!node || !range.intersectsNode(node)) return null;
  const from = Math.max(start, range.startContainer === node ? range.startOffset : 0);
  const to = Math.min(start + text.text.length, range.endContainer === node ? range.endOffset : Infinity);
  if (from >= to) return null;
  const rects = textRects(node, from, to, ...measurer.contentOrigin(text.parent));
  const goesOn = to === node.length && range.endContainer !== node && endsLine(node, range);
  return highlightRects(rects, text.parent, lineHeightOf(lineContainerOf(text.parent)), goesOn);
}

/** Whether `range` takes in the break that follows `node`. */
function endsLine(node: Text, range: Range): boolean {
  for (let at: Node = node; at.parentElement; at = at.parentElement) {
    let next = at.nextSibling;
    while (next && next.nodeType !== Node.ELEMENT_NODE && !(next.nodeType === Node.TEXT_NODE && next.nodeValue!.trim()))
      next = next.nextSibling;
    if (next) return next.nodeType === Node.ELEMENT_NODE && (next.nodeName === 'BR' || !isInline(next as Element));
    if (!isInline(at.parentElement)) return !at.parentElement.contains(range.endContainer);
  }
  return false;
}

const isInline = (element: Element): boolean => /^(inline|contents|none|ruby)/.test(getComputedStyle(element).display);

/** Puts the selection or the caret into the boxes that show it. */
export class ShownSelection {
  changed = false;
  private selection: FieldSelection | RangeSelection | null = null;
  private readonly marked: (Box | TextBox)[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly measurer: Measurer,
  ) {}

  set(selection: FieldSelection | RangeSelection | null): void {
    this.changed ||= !!(selection ?? this.selection);
    this.selection = selection;
  }

  inField(element: Element): FieldSelection | null {
    return this.selection && 'field' in this.selection && this.selection.field === element ? this.selection : null;
  }

  /** Damages the caret, for a blink. */
  touchCaret(): void {
    for (const node of this.marked)
      if (!(node instanceof TextBox) && node.caret) this.tree.damage.part(node, node.caret);
  }

  /** `moved`: the layout has changed. */
  update(moved: boolean): void {
    if (this.changed || (this.selection && moved)) this.show();
  }

  private show(): void {
    const { tree, selection } = this;
    this.changed = false;
    for (const node of this.marked.splice(0)) {
      tree.damage.change(node);
      if (node instanceof TextBox) node.selected = null;
      else if (node.traits.replaced) node.needsGhost = true;
      else node.caret = null;
    }
    if (!selection) return;
    const start = 'field' in selection ? selection.field : selection.range.commonAncestorContainer;
    const box = tree.boxOf(start as Element) ?? (start.parentElement && tree.boxOf(start.parentElement));
    if (!box) return;
    if ('field' in selection) {
      tree.repaintContent(box);
      this.marked.push(box);
    } else if (selection.range.collapsed) this.placeCaret(box, selection.range);
    else {
      forEachBox(box, ({ children }) => {
        for (const text of children) {
          if (!(text instanceof TextBox) || !(text.selected = selectedRects(text, selection.range, this.measurer)))
            continue;
          tree.damage.change(text);
          this.marked.push(text);
        }
      });
    }
  }

  private placeCaret(box: Box, { startContainer: node, startOffset }: Range): void {
    const origin = this.measurer.contentOrigin(box);
    const { ascent, descent } = box.style.derive(box.scope.fonts.of);
    const [before, after] = [node.childNodes[startOffset - 1], node.childNodes[startOffset]];
    const [text, offset] = after ? [after, 0] : before ? [before, before.nodeValue?.length ?? 0] : [node, startOffset];
    const rect =
      text.nodeType === Node.TEXT_NODE ? textRects(text as Text, offset, offset, ...origin).at(-1) : undefined;
    const beside = rect ? undefined : this.tree.boxOf(text as Element);
    const { left, top } = box.contentRect;
    const leading = Math.floor(((box.style.px('line-height') || ascent + descent) - ascent - descent) / 2);
    if (rect) box.caret = rectAt(rect.left, rect.top, 1, heightOf(rect));
    else if (beside && beside !== box && beside.traits.inline)
      box.caret = rectAt(beside.x + (after ? 0 : beside.width), beside.y, 1, beside.height);
    else box.caret = rectAt(left, top + leading, 1, ascent + descent);
    updateInkUpwards(box);
    this.tree.damage.part(box, box.caret);
    this.marked.push(box);
  }
}
