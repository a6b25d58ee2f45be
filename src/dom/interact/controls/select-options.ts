/** Choosing among a select's options, for list boxes, closed drop-downs and the popup list alike. */
import type { Drag } from '../events/context.js';
import { fireChange, fireInput, inputTime, type PointerSample } from '../events/dispatch.js';
import { elementAt } from '../events/hit-test.js';
import { closest, styleOf } from '../../realm/flat-tree.js';

const TYPE_AHEAD_MS = 1000;
const typed = new WeakMap<Element, { text: string; timeMs: number }>();
/** Where a list box's range starts, and where it ends now. */
const ranges = new WeakMap<Element, [anchor: number, end: number]>();

export const isShown = (option: Element): boolean =>
  [option, option.parentElement!].every((element) => styleOf(element).display !== 'none');

export const canPick = (option: HTMLOptionElement): boolean => !option.matches(':disabled') && isShown(option);

/** Whether a space would go on with a name that is being typed. */
export const isTypingAhead = (select: Element): boolean =>
  inputTime() - (typed.get(select)?.timeMs ?? -Infinity) < TYPE_AHEAD_MS;

/** The index that `key` leads to from `from`. Undefined for a key that means nothing to a list. */
export function optionForKey(select: HTMLSelectElement, from: number, key: string, page = 3): number | undefined {
  const options = [...select.options].filter(canPick);
  const before = options.filter(({ index }) => index < from).reverse();
  const after = options.filter(({ index }) => index > from);
  const steps: Record<string, number> = { ArrowDown: 1, ArrowRight: 1, PageDown: page, End: Infinity };
  Object.assign(steps, { ArrowUp: -1, ArrowLeft: -1, PageUp: -page, Home: -Infinity });
  if (steps[key]) return (steps[key] > 0 ? after : before).slice(0, Math.abs(steps[key])).at(-1)?.index ?? from;
  if (key.length > 1) return undefined;
  const text = (isTypingAhead(select) ? typed.get(select)!.text : '') + key.toLowerCase();
  typed.set(select, { text, timeMs: inputTime() });
  // One letter again and again steps through the options that start with it.
  const cycles = [...text].every((letter) => letter === text[0]);
  const ahead = options.filter(({ index }) => index >= from + +cycles);
  const prefix = cycles ? text[0] : text;
  return [...ahead, ...options].find(({ label }) => label.toLowerCase().startsWith(prefix))?.index ?? from;
}

/** Returns the function that tells the page if the selection is by then another. */
function watchChoice(select: HTMLSelectElement): () => void {
  const chosen = (): string => [...select.selectedOptions].map(({ index }) => index).join();
  const before = chosen();
  return () => {
    if (chosen() === before) return;
    fireInput(select);
    fireChange(select);
  };
}

function selectRange(select: HTMLSelectElement, end: number, extend: boolean, kept: boolean[] = [], on = true): void {
  const anchor = extend && select.multiple ? (ranges.get(select)?.[0] ?? Math.max(0, select.selectedIndex)) : end;
  ranges.set(select, [anchor, end]);
  if (!select.multiple) return void (select.selectedIndex = end);
  for (const option of select.options) {
    const inside = (option.index - anchor) * (option.index - end) <= 0 && canPick(option);
    option.selected = inside ? on : !!kept[option.index];
  }
}

/** Selects an option as the user's choice. */
export function pickOption(select: HTMLSelectElement, index: number, extend = false): void {
  const announce = watchChoice(select);
  selectRange(select, index, extend);
  announce();
}

/** A key on a list box or a closed drop-down. False if it means nothing there. */
export function selectKey(select: HTMLSelectElement, { key, shiftKey }: KeyboardEvent): boolean {
  const from = (select.multiple ? ranges.get(select)?.[1] : undefined) ?? select.selectedIndex;
  const index = optionForKey(select, from, key);
  if (index === undefined) return false;
  if (index < 0) return true;
  pickOption(select, index, shiftKey && key.length > 1);
  select.options[index]?.scrollIntoView({ block: 'nearest' });
  return true;
}

/** A press on an option of a list box. */
export function pressOption(option: HTMLOptionElement, sample: PointerSample): Drag | undefined {
  const select = closest<HTMLSelectElement>(option, 'select');
  if (!select || !canPick(option)) return undefined;
  const announce = watchChoice(select);
  const toggles = sample.ctrlKey || sample.metaKey || sample.pointerType === 'touch';
  const kept = toggles ? [...select.options].map(({ selected }) => selected) : [];
  const on = !kept[option.index];
  selectRange(select, option.index, !!sample.shiftKey, kept, on);
  return {
    move(point) {
      const over = elementAt(select.ownerDocument, point) as HTMLOptionElement | null;
      if (over?.localName === 'option' && select.contains(over) && canPick(over)) {
        selectRange(select, over.index, true, kept, on);
      }
    },
    end: announce,
  };
}
