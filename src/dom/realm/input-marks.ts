/** What the browser would draw from real input, and so what interaction has to tell the painter. */

export type TextField = HTMLInputElement | HTMLTextAreaElement;

/** A selection in a field's value, in UTF-16 offsets. When `start` equals `end` it is a caret. */
export interface FieldSelection {
  field: TextField;
  start: number;
  end: number;
  /** The part of the value that an IME is still composing. */
  composing?: [start: number, end: number];
}

/** A selection in the document. When collapsed it is a caret, so pass that only for editable content. */
export interface RangeSelection {
  range: Range;
}

/** The thumb of a scrollbar or a slider that is under a pointer. For the viewport's, `element` is the root. */
export interface ScrollbarHover {
  element: Element;
  vertical: boolean;
}

export interface InputMarks {
  /** The thumb that is drawn darker. */
  setScrollbarHover(hover: ScrollbarHover | null): void;
  /** Replaces the selection or caret that is shown. */
  setSelection(selection: FieldSelection | RangeSelection | null): void;
  /** The caret's blink phase. */
  setCaretVisible(visible: boolean): void;
  /** The elements in `:hover` and in `:active`, which native controls show by their colours. */
  setPointerState(hovered: ReadonlySet<Element>, active: ReadonlySet<Element>): void;
  /** Says that a state without a mutation record or an event (a rewritten pseudo-class, say) changed on `element`. */
  restyle(element: Element): void;
}
