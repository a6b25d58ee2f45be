import type { FieldSelection, RangeSelection } from '../realm/input-marks.js';
import { forEachBox, TextBox, type Box } from './box.js';
import { updateInkUpwards } from './ink.js';
import type { Measurer } from './measure.js';
import type { Tree } from './box-tree.js';
import { readExtras } from './extras.js';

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
          if (!(text instanceof TextBox)) continue;
          const origin = (): [number, number] => this.measurer.contentOrigin(text.parent);
          if (!(text.selected = readExtras.needed?.selectedRects(text, selection.range, origin) ?? null)) continue;
          tree.damage.change(text);
          this.marked.push(text);
        }
      });
    }
  }

  private placeCaret(box: Box, range: Range): void {
    const boxOf = (element: Element): Box | undefined => this.tree.boxOf(element);
    box.caret = readExtras.needed?.caretIn(box, range, this.measurer.contentOrigin(box), boxOf) ?? null;
    if (!box.caret) return;
    updateInkUpwards(box);
    this.tree.damage.part(box, box.caret);
    this.marked.push(box);
  }
}
