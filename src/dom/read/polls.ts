import type { Box } from './box.js';

type Control = HTMLInputElement & HTMLSelectElement;

interface ControlState {
  box: Box;
  value: string;
  /** Checkedness, or the selected index. */
  choice: number;
}

export interface PollListener {
  controlChanged(box: Box): void;
  scrolled(box: Box): void;
  barsChanged(box: Box): void;
}

const choiceOf = (control: Control): number => control.selectedIndex ?? +control.checked + 2 * +control.indeterminate;

export const scrollerOf = (box: Box): Element =>
  (box.kind === 'page' ? box.scope.document.scrollingElement : null) ?? box.element;

/**
 * Most boxes that could scroll only cut their content off, as for an ellipsis. Nothing but a script or a change of focus
 * scrolls those, and the page's watcher hears of both, unless the element has another window's prototypes.
 */
const isDormant = ({ kind, traits, style, element, scope }: Box): boolean =>
  kind === 'element' &&
  !traits.replaced &&
  !/auto|scroll/.test(style.get('overflow')) &&
  !!scope.document.defaultView &&
  element instanceof scope.document.defaultView.Element;

/**
 * State that a script can change with no event before the next frame: values, checkedness and scroll offsets. It is
 * compared in every frame, through plain arrays so that an idle page makes no garbage.
 */
export class Polls {
  private readonly controls = new Map<Box, ControlState>();
  /** Whether each is dormant. */
  private readonly scrollers = new Map<Box, boolean>();
  private turn = 0;
  private controlList: ControlState[] | null = null;
  private scrollerList: [Box, boolean][] | null = null;

  watch(box: Box): void {
    const control = box.element as Control;
    this.controls.set(box, { box, value: control.value, choice: choiceOf(control) });
    this.controlList = null;
  }

  /** Only a box whose content overflows can scroll. */
  setScrollable(box: Box, scrollable: boolean): void {
    const dormant = scrollable ? isDormant(box) : undefined;
    if (dormant === this.scrollers.get(box)) return;
    if (dormant === undefined) this.scrollers.delete(box);
    else this.scrollers.set(box, dormant);
    this.scrollerList = null;
  }

  forget(box: Box): void {
    if (this.controls.delete(box)) this.controlList = null;
    this.setScrollable(box, false);
  }

  /**
   * Whether anything has changed. With a listener, it also reports each change and takes the controls' new state.
   * Dormant scrollers take turns, unless `all` are asked for.
   */
  check(listener?: PollListener, all = false): boolean {
    let changed = false;
    const controls = (this.controlList ??= [...this.controls.values()]);
    for (let i = 0; i < controls.length; i++) {
      const state = controls[i];
      const control = state.box.element as Control;
      if (control.value === state.value && choiceOf(control) === state.choice) continue;
      if (!listener) return true;
      changed = true;
      state.value = control.value;
      state.choice = choiceOf(control);
      listener.controlChanged(state.box);
    }
    const scrollers = (this.scrollerList ??= [...this.scrollers]);
    for (let i = 0; i < scrollers.length; i++) {
      const box = scrollers[i][0];
      if (scrollers[i][1] && !all && !box.scrollX && !box.scrollY && i !== this.turn % scrollers.length) continue;
      const scroller = scrollerOf(box);
      if (box.idleBarSize && scroller.clientWidth + scroller.clientHeight !== box.idleBarSize) {
        if (!listener) return true;
        listener.barsChanged(box);
      }
      const movedX =
        (box.scrollX !== 0 || box.scrollWidth > box.port!.right - box.port!.left) &&
        scroller.scrollLeft !== box.scrollX;
      if (!movedX && scroller.scrollTop === box.scrollY) continue;
      if (!listener) return true;
      changed = true;
      listener.scrolled(box);
    }
    this.turn++;
    return changed;
  }
}
