/** The list of a select, and the suggestions of a field with a datalist. */
import { fireChange, setValue } from '../events/dispatch.js';
import type { Picker } from './picker.js';
import { canPick, isShown, isTypingAhead, optionForKey, pickOption } from '../controls/select-options.js';
import { styleOf, windowOf } from '../../realm/flat-tree.js';
import { createPopup, reveal } from './popup.js';

const STYLES = `
[popover] > div { padding: 0.2em 0.5em; min-height: 1.2em; white-space: pre }
.group { font-weight: bold }
[popover] > .grouped { padding-inline-start: 1.5em }`;
const MOST_ROWS = 20;
const FEWEST_ROWS = 3;
const CLEAR = 'rgba(0, 0, 0, 0)';

interface List extends Pick<Picker, 'owner' | 'box' | 'hover' | 'press' | 'close'> {
  /** The option that is lit. */
  current(): HTMLOptionElement | undefined;
  light(option: HTMLOptionElement | undefined): void;
  /** Closes the list and picks what is lit. */
  accept(): void;
}

function openList(owner: HTMLElement, items: HTMLElement[], pick: (option: HTMLOptionElement) => void): List {
  const { box, add, place, close } = createPopup(owner, STYLES);
  const { fontFamily, fontSize, fontWeight, direction, color, backgroundColor } = styleOf(owner);
  const { width, top, bottom } = owner.getBoundingClientRect();
  Object.assign(box.style, { fontFamily, fontSize, fontWeight, direction, minWidth: `${width}px` });
  // The owner's text colour is readable only on the owner's own, opaque background.
  const themed = backgroundColor.startsWith('rgb(');
  if (themed) Object.assign(box.style, { color, backgroundColor });
  box.role = 'listbox';

  const rows = new Map<Element, HTMLElement>();
  const options = new Map<Element, HTMLOptionElement>();
  for (const item of items as HTMLOptionElement[]) {
    const isOption = item.localName === 'option';
    const text = owner.localName === 'select' ? item.label : item.value;
    const row = add(box, isOption ? '' : 'group', text);
    const style = styleOf(item);
    if (themed || style.backgroundColor !== CLEAR) {
      Object.assign(row.style, { color: style.color, backgroundColor: style.backgroundColor });
    }
    row.classList.toggle('grouped', item.parentElement!.localName === 'optgroup');
    row.classList.toggle('off', item.matches(':disabled'));
    rows.set(item, row);
    if (isOption) row.role = 'option';
    if (isOption && !item.matches(':disabled')) options.set(row, item);
  }
  const rowHeight = box.firstElementChild?.getBoundingClientRect().height ?? 0;
  const room = Math.max(top, windowOf(owner).innerHeight - bottom, FEWEST_ROWS * rowHeight);
  box.style.maxHeight = `${Math.min(room, MOST_ROWS * rowHeight + 2)}px`;
  place();

  let lit: HTMLOptionElement | undefined;
  const mark = (option: HTMLOptionElement | undefined): void => {
    if (option === lit) return;
    rows.get(lit!)?.classList.remove('chosen');
    rows.get((lit = option)!)?.classList.add('chosen');
  };
  const accept = (): void => {
    close();
    if (lit?.isConnected && !lit.matches(':disabled')) pick(lit);
  };
  return {
    owner,
    box,
    close,
    accept,
    current: () => lit,
    light(option) {
      mark(option);
      reveal(rows.get(option!));
    },
    hover: (row) => mark(options.get(row) ?? lit),
    press(row) {
      if (!options.has(row)) return undefined;
      mark(options.get(row));
      return { end: (cancelled) => void (cancelled || accept()) };
    },
  };
}

export function openSelectList(select: HTMLSelectElement): Picker | undefined {
  const items = [...select.querySelectorAll<HTMLElement>('option,optgroup')].filter(isShown);
  if (items.length === 0) return undefined;
  const list = openList(select, items, (option) => canPick(option) && pickOption(select, option.index));
  list.light(select.selectedOptions[0]);
  return {
    ...list,
    key({ key, altKey }) {
      if (key === 'Escape') list.close();
      else if (
        /^(Enter|Tab|F4)$/.test(key) ||
        (altKey && key.startsWith('Arrow')) ||
        (key === ' ' && !isTypingAhead(select))
      ) {
        list.accept();
      } else {
        const index = optionForKey(select, list.current()?.index ?? -1, key, MOST_ROWS - 1);
        if (index === undefined) return false;
        list.light(select.options[index]);
      }
      return true;
    },
  };
}

export function openSuggestions(field: HTMLInputElement): Picker | undefined {
  const typed = field.value.toLowerCase();
  const items = [...(field.list?.options ?? [])].filter(
    ({ value, label, disabled }) => value && !disabled && `${value}\n${label}`.toLowerCase().includes(typed),
  );
  if (items.length === 0) return undefined;
  const list = openList(field, items, ({ value }) => setValue(field, value) && fireChange(field));
  return {
    ...list,
    key({ key }) {
      const at = items.indexOf(list.current()!);
      if (key === 'ArrowDown') list.light(items[(at + 1) % items.length]);
      else if (key === 'ArrowUp') list.light(items.at(Math.max(at, 0) - 1));
      else if (key === 'Escape') list.close();
      else if (key === 'Enter' && at >= 0) list.accept();
      else return false;
      return true;
    },
  };
}
